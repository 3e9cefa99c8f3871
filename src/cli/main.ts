import { Command, CommanderError } from 'commander';
import { errorCode, UsageError } from '../platform/errors.js';
import { VERSION } from '../platform/files/package-file.js';
import { registerAlign } from './align.js';
import { registerAlignSentences } from './align-sentences.js';
import { registerCheck } from './check.js';
import { registerCorpus } from './corpus.js';
import { registerDecode } from './decode.js';
import { registerEval } from './eval/command.js';
import { withExample, withHelpCommand } from './flags.js';
import { registerGlossary } from './glossary.js';
import { HELP_LAYOUT } from './help.js';
import { registerInspect } from './inspect.js';
import { registerLearn } from './learn.js';
import { registerLm } from './lm.js';
import { registerPredict } from './predict/command.js';
import { registerServe } from './serve.js';
import { Unsuccessful } from './status.js';
import { type Streams, setStreams, streams } from './streams.js';
import { registerSync } from './sync.js';
import { clearProgress } from './terminal.js';
import { registerTrain } from './train.js';
import { registerTune } from './tune.js';

/** The commands under their headings in the help, the main job first. */
const COMMAND_GROUPS: Record<string, ((program: Command) => void)[]> = {
  'Train, translate and score:': [
    registerTrain,
    registerDecode,
    registerEval,
    registerLearn,
    registerServe,
    registerTune,
    registerInspect,
  ],
  "Keep a project's locales:": [registerCheck, registerSync],
  'Prepare sentence pairs:': [registerCorpus, registerAlignSentences],
  'Other tools:': [registerAlign, registerGlossary, registerPredict, registerLm],
};

export function createProgram(): Command {
  const program = new Command('smt')
    .description('Statistical machine translation: learn from sentence pairs, translate, and score the result.')
    .version(VERSION, '-V, --version', 'print the version number')
    .helpOption('-h, --help', 'show this help')
    .configureHelp(HELP_LAYOUT)
    .configureOutput({
      writeOut: (text) => streams().stdout.write(text),
      writeErr: (text) => streams().stderr.write(text),
    })
    .exitOverride();
  for (const [heading, commands] of Object.entries(COMMAND_GROUPS)) {
    program.commandsGroup(heading);
    for (const register of commands) register(program);
  }
  return withExample(
    withHelpCommand(program),
    'smt train --source train.fr --target train.en --model model',
    'smt decode test.fr --model model > out.en',
    'smt eval out.en --reference test.en',
  );
}

/** Tells of a failure, and returns its exit status. */
function report(error: unknown): number {
  clearProgress();
  if (error instanceof Unsuccessful) return 1;
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  streams().stderr.write(`error: ${error instanceof Error ? error.message : String(error)}\n`);
  return error instanceof UsageError ? 2 : 1;
}

/** Runs one command on the given streams, and returns its exit status. `argv` holds the words after `smt`. */
export async function main(argv: string[], standardStreams: Streams): Promise<number> {
  setStreams(standardStreams);
  try {
    await createProgram().parseAsync(argv, { from: 'user' });
    return 0;
  } catch (error) {
    return report(error);
  }
}

/** Runs `main` with the process's arguments and streams. */
export async function runAsProcess(): Promise<void> {
  process.stdout.on('error', (error) => process.exit(errorCode(error) === 'EPIPE' ? 0 : report(error)));
  // Progress that nobody reads any more must not end the work.
  process.stderr.on('error', () => {});
  const status = await main(process.argv.slice(2), process);
  // An open standard input would keep a failed run alive, so it is ended as soon as its message is out.
  if (status !== 0) process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));
}
