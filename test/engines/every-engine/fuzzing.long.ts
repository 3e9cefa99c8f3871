import { describe } from 'vitest';
import { WORD_ENGINE_NAMES } from '../../../src/engines/names.js';
import { fuzz } from './fuzzing.js';

describe.each(WORD_ENGINE_NAMES)('the %s engine', (engine) => fuzz(engine, 300));
