/** Refuses options that contradict each other or the engine, before any work. */

import type { CorpusOptions } from '../corpus/pairs.js';
import { languagesOf } from '../corpus/training-corpus.js';
import type { OptionGroup } from '../engines/registry.js';
import { enginesTaking, takes } from '../engines/registry.js';
import { UsageError } from '../platform/errors.js';
import { adviseBases } from './base-advice.js';
import type { TrainOptions } from './settings.js';

export function devSetOptions(options: TrainOptions): CorpusOptions | undefined {
  const { dev: files = [], devSource: source, devTarget: target, from, to, columns, encoding, reporter } = options;
  if ((source === undefined) !== (target === undefined)) {
    throw new UsageError('--dev-source and --dev-target go together');
  }
  if (source === undefined && files.length === 0) return undefined;
  const { engine = 'ibm' } = options;
  if (!takes(engine, 'tuning')) throw new UsageError(`the ${engine} engine has nothing to tune; drop the dev set`);
  if (options.tune === false) throw new UsageError('--no-tune leaves no use for a dev set; drop one or the other');
  return { files, source, target, from, to, columns: files.length > 0 ? columns : undefined, encoding, reporter };
}

const SPECIAL_OPTIONS: [option: keyof TrainOptions, flag: string, group: OptionGroup][] = [
  ['order', '--order', 'languageModel'],
  ['smoothing', '--smoothing', 'languageModel'],
  ['lm', '--lm', 'languageModel'],
  ['lmText', '--lm-text', 'languageModel'],
  ['distortion', '--distortion', 'distortion'],
  ['context', '--context', 'context'],
  ['cluster', '--cluster', 'cluster'],
  ['base', '--base', 'base'],
  ['minutes', '--minutes', 'base'],
  ['device', '--device', 'base'],
  ['labelColumn', '--label-column', 'labels'],
];

const WHY_NOT: Partial<Record<OptionGroup, string>> = {
  languageModel: 'has no language model',
  distortion: 'learns its own reordering',
  context: 'has no context model',
  labels: 'has no use for labels',
  base: 'has no pretrained network',
  cluster: 'trains on one machine',
};

export function refuseConflicts(options: TrainOptions): void {
  const { engine = 'ibm', lm, order, smoothing, lmText } = options;
  for (const [option, flag, group] of SPECIAL_OPTIONS) {
    const isGiven = [options[option] || []].flat().length > 0;
    if (!isGiven || takes(engine, group)) continue;
    const takers = enginesTaking(group);
    const named = `${new Intl.ListFormat('en-GB').format(takers)} ${takers.length > 1 ? 'engines' : 'engine'}`;
    throw new UsageError(`${flag} is for the ${named}; the ${engine} engine ${WHY_NOT[group]}`);
  }
  if (takes(engine, 'base') && options.base === undefined)
    throw new UsageError(`the ${engine} engine needs --base; ${adviseBases(languagesOf(options))}`);
  if (options.recall === false && takes(engine, 'examples')) {
    throw new UsageError(
      `the ${engine} engine translates from the stored pairs; drop --no-recall, or choose another engine`,
    );
  }
  if (lm !== undefined && (order !== undefined || smoothing !== undefined || lmText?.length)) {
    throw new UsageError('--lm is a finished language model; drop --order, --smoothing and --lm-text');
  }
}
