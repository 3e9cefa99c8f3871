import { z } from 'zod';
import type { ModelReader } from '../store/model-reader.js';
import type { Engine } from './engine.js';
import { exampleEngine } from './example/engine.js';
import { ibmEngine } from './ibm/engine.js';
import { ENGINE_NAMES, type EngineName } from './names.js';
import { phraseEngine } from './phrase/engine.js';
import { transducerEngine } from './transducer/engine.js';
import { wordEngine } from './word/engine.js';

export const ENGINES: Record<EngineName, Engine> = {
  ibm: ibmEngine,
  phrase: phraseEngine,
  transducer: transducerEngine,
  example: exampleEngine,
  word: wordEngine,
};

export const engineNameOf = (reader: ModelReader): EngineName => reader.field('engine', z.enum(ENGINE_NAMES));
