/** A cache written by one release is read by the next, unless `CACHE_VERSION` tells them apart. */

import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { type EngineName, WORD_ENGINE_NAMES } from '../../../src/engines/names.js';
import { CACHE_VERSION } from '../../../src/platform/store/cache.js';
import { ModelReader } from '../../../src/platform/store/model-reader.js';
import { loadDecoderSetup } from '../../../src/translator/setup.js';
import { fixture } from '../../cli/run.js';

/**
 * By cache version, a digest of what each engine loads from its newest model in `fixtures/models`. A new engine adds
 * a line. When a digest changes, raise the version and give it an entry of its own.
 */
const DIGESTS: Record<number, Partial<Record<EngineName, string>>> = {
  1: {
    ibm: '60d85cab413d9ae0',
    phrase: '832299c4517cad5c',
    transducer: '9ceec4683f1c578e',
    example: '1f8d5541fbc83047',
    word: 'd0fc39bd4a7fbed1',
  },
  2: {
    ibm: '094fd548ef52f67a',
    phrase: 'b04c59370c873cc3',
    transducer: 'bc5759981a06cb2a',
    example: '5bbb611a1fb21020',
    word: '458e3334cbdb0859',
  },
  3: {
    ibm: 'ad2a8ae68dbc1a9b',
    phrase: '97532bcc30a3f887',
    transducer: 'f199d2bf58142662',
    example: '0f6f2d99b7996fcc',
    word: 'a29a861b46be66ac',
  },
  4: {
    ibm: 'cd4a5b5218443113',
    phrase: 'c4cdbd459b8e6ced',
    transducer: 'c75642a48040403a',
    example: 'fbfab8bb895f33b1',
    word: 'e984540a9ab39272',
  },
};

/** Keeps the values as well as names and types, since the layout of a flat array shows only in them. */
function outline(value: unknown, path: string): unknown {
  if (value instanceof Int32Array) return ['Int32Array', ...value];
  if (value instanceof Float32Array || value instanceof Float64Array) {
    return [value.constructor.name, ...Array.from(value, (number) => number.toPrecision(5))];
  }
  if (Array.isArray(value)) return value.map((item, at) => outline(item, `${path}[${at}]`));
  if (typeof value !== 'object' && typeof value !== 'function') return value;
  if (value === null) return value;
  if (![Object.prototype, null].includes(Object.getPrototypeOf(value))) {
    throw new Error(`${path} is a ${value.constructor.name}, which the cache can't hold`);
  }
  const keys = Object.keys(value).sort();
  return Object.fromEntries(keys.map((key) => [key, outline(Reflect.get(value, key), `${path}.${key}`)]));
}

it.each(WORD_ENGINE_NAMES)('the %s engine loads what this cache version stands for', async (engine) => {
  const newest = readdirSync(fixture('models'))
    .sort()
    .findLast((name) => name.endsWith(`-${engine}`));
  const { tables, text } = await loadDecoderSetup(ModelReader.open(fixture(`models/${newest}`)));
  const loaded = JSON.stringify(outline({ tables, text }, engine));
  const digest = createHash('sha256').update(loaded).digest('hex').slice(0, 16);
  const recorded = DIGESTS[CACHE_VERSION]?.[engine];
  const remedy = recorded
    ? 'raise CACHE_VERSION in src/platform/store/cache.ts, then record the digest'
    : 'record the digest';
  expect(digest, remedy).toBe(recorded);
});
