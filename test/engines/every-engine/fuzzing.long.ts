import { describe } from 'vitest';
import { ENGINE_NAMES } from '../../../src/engines/names.js';
import { fuzz } from './fuzzing.js';

describe.each(ENGINE_NAMES)('the %s engine', (engine) => fuzz(engine, 300));
