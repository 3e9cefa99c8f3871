import { readFileSync } from 'node:fs';
import { WorkerPool } from '../../../../src/platform/parallel/pool.js';
import { silentReporter } from '../../../../src/platform/reporter.js';
import { alignHierarchically } from '../../../../src/statistical/translation-model/trees/hierarchical-alignment.js';
import { PairPacker, tokenizersFor } from '../../../../src/tools/align/corpus.js';
import { fixture } from '../../../cli/run.js';

export function samplePairs() {
  const [sources, targets] = ['fr', 'en'].map((side) =>
    readFileSync(fixture(`train.${side}`), 'utf8')
      .trimEnd()
      .split('\n'),
  );
  return sources.map((source, at) => [source, targets[at]]);
}

export async function alignedCorpus(pairs: string[][]) {
  const packer = new PairPacker(tokenizersFor({ source: 'fr', target: 'en' }), new WorkerPool(1));
  for (const [source, target] of pairs) packer.add({ source, target });
  const { blocks, vocabularies } = packer.finish();
  const bitext = blocks.whole();
  const alignment = await alignHierarchically(bitext, vocabularies, new WorkerPool(1), silentReporter);
  return { bitext, vocabularies, alignment };
}
