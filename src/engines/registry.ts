/** What is known of each engine without loading it, and the way to load it. */

import { z } from 'zod';
import type { ModelReader } from '../platform/store/model-reader.js';
import type { EngineName } from './names.js';
import { ENGINE_NAMES } from './names.js';
import type { Trainer, WordEngine } from './words/word-engine.js';

/** Options that only some engines have a use for. */
export type OptionGroup =
  | 'languageModel'
  | 'distortion'
  | 'labels'
  | 'tuning'
  | 'lattices'
  | 'memory'
  | 'examples'
  | 'compounds'
  | 'distinctPairs'
  | 'corrections'
  | 'repairs'
  | 'context'
  | 'cluster'
  | 'base';

interface Entry {
  takes: OptionGroup[];
  decoding(): Promise<{ engine: WordEngine }>;
  training(): Promise<{ trainer: Trainer }>;
}

const ENGINES: Record<EngineName, Entry> = {
  ibm: {
    takes: ['languageModel', 'distortion', 'tuning', 'memory', 'cluster'],
    decoding: () => import('./ibm/engine.js'),
    training: () => import('./ibm/training.js'),
  },
  phrase: {
    takes: [
      'languageModel',
      'tuning',
      'memory',
      'compounds',
      'distinctPairs',
      'corrections',
      'repairs',
      'context',
      'cluster',
    ],
    decoding: () => import('./phrase/engine.js'),
    training: () => import('./phrase/training.js'),
  },
  transducer: {
    takes: ['languageModel', 'tuning', 'lattices', 'memory'],
    decoding: () => import('./transducer/engine.js'),
    training: () => import('./transducer/training.js'),
  },
  example: {
    takes: ['languageModel', 'labels', 'tuning', 'memory', 'examples'],
    decoding: () => import('./example/engine.js'),
    training: () => import('./example/training.js'),
  },
  word: {
    takes: [],
    decoding: () => import('./word/engine.js'),
    training: () => import('./word/training.js'),
  },
  // Its word engine is the guide of its network.
  neural: {
    takes: ['languageModel', 'tuning', 'memory', 'compounds', 'distinctPairs', 'corrections', 'repairs', 'base'],
    decoding: () => import('./phrase/engine.js'),
    training: () => import('./phrase/training.js'),
  },
};

export const loadEngine = async (name: EngineName): Promise<WordEngine> => (await ENGINES[name].decoding()).engine;

export const loadTrainer = async (name: EngineName): Promise<Trainer> => (await ENGINES[name].training()).trainer;

export const takes = (name: EngineName, group: OptionGroup): boolean => ENGINES[name].takes.includes(group);

export const enginesTaking = (group: OptionGroup): EngineName[] => ENGINE_NAMES.filter((name) => takes(name, group));

export const engineNameOf = (reader: ModelReader): EngineName => reader.field('engine', z.enum(ENGINE_NAMES));

/** False for a neural model of the base alone, which was made from no pairs. */
export const hasWordEngine = ({ manifest }: ModelReader): boolean => !manifest.network || manifest.statistics.pairs > 0;
