import type { Command } from 'commander';
import { type CorpusFlags, corpusOptions, repeatable, withCorpusFlags, withExample, withThreadsFlag } from './flags.js';
import { printJson } from './terminal.js';

interface TuneFlags extends CorpusFlags {
  model: string;
  without?: string[];
  threads?: number;
  json?: boolean;
}

async function runTune(files: string[], flags: TuneFlags): Promise<void> {
  const corpus = corpusOptions(files, flags);
  const { tune } = await import('../training/tune.js');
  const manifest = await tune({ ...flags, ...corpus });
  corpus.reporter?.info(
    `Saved the new ${'threshold' in manifest.settings ? 'threshold' : 'weights'} to ${flags.model}`,
  );
  if (flags.json) await printJson(manifest);
}

export function registerTune(program: Command): void {
  const command = withCorpusFlags(program.command('tune'), { readsModel: 'always' })
    .description("Fit a model's weights, or its threshold, to pairs that it was not trained on")
    .requiredOption('--model <folder>', 'the translation model to change')
    .option('--without <part>', 'hold this part of the score at weight 0; may be repeated', repeatable)
    .option('--json', "print the model's summary as JSON")
    .action(runTune);
  withExample(withThreadsFlag(command), 'smt tune --source dev.fr --target dev.en --model model');
}
