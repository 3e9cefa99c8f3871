/** How often each beam ends on a worse score than a much wider one, and how fast it is. */
import type { EngineName } from '../../src/engines/names.js';
import { loadEngine } from '../../src/engines/registry.js';
import { smt } from '../command.js';
import { percent, table, whole } from '../markdown.js';
import type { Suite, Workspace } from '../workspace.js';

/** The other engines' searches are exact. */
const WITH_A_BEAM: EngineName[] = ['ibm', 'phrase', 'transducer'];
/** Beams, as multiples of the engine's default. */
const FACTORS = [0.25, 0.5, 1, 2];
const WIDEST_FACTOR = 10;
/** Equal scores can differ by this much, from rounding. */
const TOLERANCE = 1e-4;

interface Decoding {
  scores: number[];
  wordsPerSecond: number;
}

async function decode(source: string, model: string, beam: number): Promise<Decoding> {
  const { output, seconds } = await smt('decode', source, '--model', model, '--json', '--beam', String(beam));
  const lines = output.split('\n').slice(0, -1);
  const results = lines.map((line) => JSON.parse(line) as { source: string; score: number });
  const words = results.reduce((sum, result) => sum + (result.source.match(/\S+/g)?.length ?? 0), 0);
  return { scores: results.map(({ score }) => score), wordsPerSecond: words / seconds };
}

async function measure(workspace: Workspace, set: string, engine: EngineName): Promise<string[][]> {
  const source = workspace.data(set, 'test.fr');
  const { model } = await workspace.train(set, engine);
  const { defaultBeam } = await loadEngine(engine);
  // The first run on a model also writes its cache, which would count against one beam.
  await smt('decode', workspace.write('first.fr', '.\n'), '--model', model);
  const widest = await decode(source, model, WIDEST_FACTOR * defaultBeam);
  const rows: string[][] = [];
  for (const factor of FACTORS) {
    const beam = Math.max(1, Math.round(factor * defaultBeam));
    const { scores, wordsPerSecond } = await decode(source, model, beam);
    const worse = scores.filter((score, at) => score < widest.scores[at] - TOLERANCE).length;
    const label = factor === 1 ? `${beam} (the default)` : String(beam);
    rows.push([engine, label, whole(worse), percent(worse, scores.length), whole(wordsPerSecond)]);
  }
  return [...rows, [engine, String(WIDEST_FACTOR * defaultBeam), '', '', whole(widest.wordsPerSecond)]];
}

export const searchErrorsSuite: Suite = {
  sets: ['hansard'],
  async run(workspace, [set]) {
    const rows = [['Engine', 'Beam', 'Worse than the widest', 'Share of sentences', 'Words a second, whole process']];
    for (const engine of WITH_A_BEAM) rows.push(...(await measure(workspace, set, engine)));
    return table(`Search errors on ${set}`, rows);
  },
};
