/** `npm run bench -- DATA_FOLDER [suite[:set]...]`: Markdown on standard output, progress on standard error. */

import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { WORD_ENGINE_NAMES } from '../src/engines/names.js';
import { UsageError } from '../src/platform/errors.js';
import { alignmentSuite } from './suites/alignment.js';
import { checkSuite } from './suites/check.js';
import { clusterSuite } from './suites/cluster.js';
import { correctedTermsSuite } from './suites/corrected-terms.js';
import { documentsSuite } from './suites/documents.js';
import { engineSuite } from './suites/engine.js';
import { glossarySuite } from './suites/glossary.js';
import { languageModelSuite } from './suites/language-model.js';
import { largeSuite } from './suites/large.js';
import { latticesSuite } from './suites/lattices.js';
import { learningSuite } from './suites/learning.js';
import { neuralSuite } from './suites/neural.js';
import { neuralLearningSuite } from './suites/neural-learning.js';
import { neuralSpeedSuite } from './suites/neural-speed.js';
import { pageSuite } from './suites/page.js';
import { paperSuite } from './suites/paper.js';
import { phrasePartsSuite } from './suites/phrase-parts.js';
import { polaritySuite } from './suites/polarity.js';
import { predictionSuite } from './suites/prediction.js';
import { readingSuite } from './suites/reading.js';
import { scoringSuite } from './suites/scoring.js';
import { searchErrorsSuite } from './suites/search-errors.js';
import { sentenceAlignmentSuite } from './suites/sentence-alignment.js';
import { serverSuite } from './suites/server.js';
import { syncSuite } from './suites/sync.js';
import { threadsSuite } from './suites/threads.js';
import { transductionSuite } from './suites/transduction.js';
import { trustSuite } from './suites/trust.js';
import { variantsSuite } from './suites/variants.js';
import { type Suite, Workspace } from './workspace.js';

const SUITES = new Map<string, Suite>([
  ['engines', engineSuite(WORD_ENGINE_NAMES)],
  ['polarity', polaritySuite],
  ['trust', trustSuite()],
  ['neural', neuralSuite],
  ['neural-speed', neuralSpeedSuite],
  ['neural-learning', neuralLearningSuite],
  ['corrected-terms', correctedTermsSuite],
  ['context', engineSuite(['phrase'], ['--context'])],
  ['context-trust', trustSuite(['--context'])],
  ['learning', learningSuite],
  ['server', serverSuite],
  ['check', checkSuite],
  ['sync', syncSuite],
  ['documents', documentsSuite],
  ['page', pageSuite],
  ['large', largeSuite],
  ['cluster', clusterSuite],
  ['transduction', transductionSuite],
  ['lattices', latticesSuite],
  ['language-model', languageModelSuite],
  ['phrase-parts', phrasePartsSuite],
  ['variants', variantsSuite],
  ['search-errors', searchErrorsSuite],
  ['threads', threadsSuite],
  ['paper', paperSuite],
  ['reading', readingSuite],
  ['sentence-alignment', sentenceAlignmentSuite],
  ['alignment', alignmentSuite],
  ['glossary', glossarySuite],
  ['scoring', scoringSuite],
  ['prediction', predictionSuite],
]);

/** Rows of `engines`, so a run of every suite leaves them out. */
const SINGLE_ENGINES = new Map<string, Suite>(WORD_ENGINE_NAMES.map((name) => [name, engineSuite([name])]));

const USAGE = `usage: npm run bench -- DATA_FOLDER [suite[:set]...]\nsuites: ${[...SUITES.keys(), ...WORD_ENGINE_NAMES].join(', ')}`;

/** The suite that an argument such as `ibm` or `ibm:hansard` names, with the sets to run it on. */
function choose(argument: string): Suite {
  const [name, set] = argument.split(':');
  const suite = SUITES.get(name) ?? SINGLE_ENGINES.get(name);
  if (suite === undefined) throw new UsageError(`there is no suite "${name}"\n${USAGE}`);
  if (set === undefined) return suite;
  if (!suite.sets.includes(set)) throw new UsageError(`${name} runs on ${suite.sets.join(', ')}, not on "${set}"`);
  return { ...suite, sets: [set] };
}

async function main([folder, ...names]: string[]): Promise<void> {
  if (folder === undefined || folder.startsWith('-')) throw new UsageError(`name the data folder\n${USAGE}`);
  // npm runs scripts in the package's root, wherever it was called from.
  const data = resolve(process.env.INIT_CWD ?? '.', folder);
  const suites = (names.length > 0 ? names : [...SUITES.keys()]).map(choose);
  const folders = suites.flatMap(({ sets, folderOf }) => sets.map((set) => join(data, folderOf?.(set) ?? set)));
  const missing = folders.find((path) => !existsSync(path));
  if (missing !== undefined) throw new Error(`${missing}: no such folder; docs/benchmarks.md has the layout`);

  const workspace = new Workspace(data);
  process.on('exit', () => workspace.remove());
  process.on('SIGINT', () => process.exit(130));
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown CPU'}, Node ${process.version}`);
  for (const { run, sets } of suites) console.log(`\n${await run(workspace, sets)}`);
}

await main(process.argv.slice(2)).catch((error: Error) => {
  console.error(`error: ${error.message}`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
