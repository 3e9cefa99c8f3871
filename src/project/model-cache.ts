/** A model for each language in `.smt/`, kept up with what people have translated. It is safe to delete. */

import { join } from 'node:path';
import { z } from 'zod';
import { checkPair } from '../checks/message.js';
import { filesRead } from '../corpus/convert.js';
import { writeExactPair } from '../formats/exact-pair.js';
import type { Pair } from '../formats/pair.js';
import { DataError } from '../platform/errors.js';
import { inputOf } from '../platform/files/bytes.js';
import { inputName } from '../platform/files/input.js';
import { VERSION } from '../platform/files/package-file.js';
import { exists, readIfThere, remove, replaceFile } from '../platform/files/small-files.js';
import { counted } from '../platform/report-numbers.js';
import { type Reporter, silentReporter } from '../platform/reporter.js';
import { digestOf } from '../platform/store/journal.js';
import { checksum } from '../platform/store/manifest.js';
import { ModelReader } from '../platform/store/model-reader.js';
import { train } from '../training/train.js';
import { CorrectionStore } from '../translator/learning/correction-store.js';
import { checksumOf } from './lock.js';
import { type Project, pathIn, resourcesOf, SETTINGS_FILE } from './settings.js';

const CACHE_FOLDER = '.smt';
/** Up to this share of changed pairs, a model learns them as corrections, and is not trained again. */
const MAX_LEARNED_SHARE = 0.1;
/** Tuning takes longer than the training of a smaller corpus, and gains little on it. */
const MIN_TUNED_PAIRS = 10_000;

/** `inputs` is a checksum of all but the project's own pairs, each of which has one in `pairs`. */
const stateSchema = z.object({ inputs: z.string(), pairs: z.array(z.string()) });

function readState(path: string): z.infer<typeof stateSchema> | undefined {
  try {
    return stateSchema.parse(JSON.parse(readIfThere(path)?.toString() ?? ''));
  } catch {
    return undefined;
  }
}

const checksumOfPair = (pair: Pair): string => checksumOf(writeExactPair(pair));

/** False if the model must be trained again. */
function catchUp(model: string, trained: Set<string>, pairs: Pair[], hasMemories: boolean): boolean {
  const reader = ModelReader.open(model);
  const added = pairs.filter((pair) => !trained.has(checksumOfPair(pair)));
  const gone = trained.size - (new Set(pairs.map(checksumOfPair)).size - added.length);
  const size = hasMemories ? reader.manifest.statistics.pairs : trained.size;
  if (Math.max(added.length, gone) > MAX_LEARNED_SHARE * size) return false;
  const store = new CorrectionStore(reader);
  const current = new Set(added.map(digestOf));
  store.forget((correction) => !current.has(digestOf(correction)));
  if (added.length > 0) store.learn(added);
  return true;
}

export interface ModelJob {
  project: Project;
  language: string;
  pairs: Pair[];
  threads?: number;
}

/** Makes the folder, and keeps it out of Git. */
export async function openCache(project: Project): Promise<void> {
  const path = pathIn(project, join(CACHE_FOLDER, '.gitignore'));
  if (!exists(path)) await replaceFile(path, '*\n');
}

/** Returns the model's folder. */
export async function updateModel(
  { project, language: to, pairs: given, threads }: ModelJob,
  reporter: Reporter,
): Promise<string> {
  const { from } = project;
  const { memories, base } = resourcesOf(project, to);
  const pairs = given.filter((pair) => checkPair(pair, { source: from, target: to })[0]?.severity !== 'error');
  if (pairs.length + memories.length === 0 && base === undefined)
    throw new DataError(
      `${to}: nothing is translated yet, so there is nothing to learn from; give it "memories" or a "base" in ${SETTINGS_FILE}`,
    );
  const cache = pathIn(project, CACHE_FOLDER);
  const [model, statePath] = [join(cache, to), join(cache, `${to}.json`)];
  const contents = (await filesRead({ files: memories })).map((file) =>
    checksum(readIfThere(inputName(file)) ?? Buffer.alloc(0)),
  );
  const inputs = checksumOf(JSON.stringify([VERSION, from, base, contents]));
  const state = readState(statePath);
  if (state?.inputs === inputs && exists(model) && catchUp(model, new Set(state.pairs), pairs, memories.length > 0))
    return model;

  reporter.info(`${to}: training on ${counted(pairs.length, 'pair')}${memories.length > 0 ? ' and the memories' : ''}`);
  for (const path of [statePath, model]) remove(path);
  const own = inputOf(`${to}.json`, Buffer.from(`[${pairs.map(writeExactPair).join(',\n')}]`));
  const isLong = base !== undefined || memories.length > 0 || pairs.length >= MIN_TUNED_PAIRS;
  await train({
    // Of two stored translations with equal claims, the first is given back.
    files: [...(pairs.length > 0 ? [own] : []), ...memories],
    from,
    to,
    model,
    threads,
    ...(base === undefined ? { engine: 'phrase', tune: isLong } : { base }),
    reporter: isLong ? reporter : silentReporter,
  });
  await replaceFile(statePath, JSON.stringify({ inputs, pairs: pairs.map(checksumOfPair) }));
  return model;
}
