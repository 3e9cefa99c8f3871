/** Connects a typing session to the terminal. */
import { emitKeypressEvents, type Key } from 'node:readline';
import { UsageError } from '../../platform/errors.js';
import { GrowingFile } from '../../platform/files/growing-file.js';
import { checkInput } from '../../platform/files/input.js';
import { readLines } from '../../platform/files/lines.js';
import { counted } from '../../platform/report-numbers.js';
import { loadPredictor } from '../../tools/predict/load.js';
import type { ReadFlags } from '../flags.js';
import { createReporter } from '../terminal.js';
import { drawTyping } from './screen.js';
import { TypingSession } from './session.js';

/** The codes that turn on and off the alternate screen and bracketed paste. */
const [ENTER_SCREEN, LEAVE_SCREEN] = ['\x1b[?1049h\x1b[?2004h', '\x1b[?2004l\x1b[?1049l'];
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface TypeFlags extends ReadFlags {
  model: string;
  output: string;
}

/** Runs the session in the terminal. Settles when it ends, with the terminal restored. */
function interact(session: TypingSession): Promise<void> {
  const { stdin, stdout } = process;
  return new Promise((resolve, reject) => {
    let redraw: NodeJS.Immediate | undefined;
    const stop = (): void => {
      clearImmediate(redraw);
      stdin.off('keypress', onKey).off('end', stop);
      stdout.off('resize', update);
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      stdout.write(LEAVE_SCREEN);
      stdin.setRawMode(false).pause();
      resolve();
    };
    const guarded = (work: () => void): void => {
      try {
        work();
      } catch (error) {
        reject(error);
        stop();
      }
    };
    const draw = (): void => {
      stdout.write(drawTyping(session.view, stdout.columns || 80, stdout.rows || 24));
      session.saveDraft();
    };
    // Schedules a redraw, so that keys that arrive together are drawn once.
    const update = (): void => {
      clearImmediate(redraw);
      redraw = setImmediate(guarded, draw);
    };
    const onKey = (_: unknown, key: Key): void => guarded(() => (session.press(key) ? update() : stop()));
    emitKeypressEvents(stdin);
    // Ignore errors, as a terminal that has hung up can't be restored.
    stdin.on('error', () => {});
    stdin.setRawMode(true).on('keypress', onKey).on('end', stop);
    stdout.on('resize', update).write(ENTER_SCREEN);
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
    update();
  });
}

export async function runType(path: string, flags: TypeFlags): Promise<void> {
  if (path === '-') throw new UsageError('standard input is the keyboard here; name the file to translate');
  if (!process.stdin.isTTY || !process.stdout.isTTY || process.env.TERM === 'dumb') {
    throw new UsageError('smt predict type needs a terminal; from a program, use smt predict next');
  }
  const reporter = createReporter(flags);
  await checkInput(path);
  const sources = await readLines(path, { encoding: flags.encoding, reporter });
  const predictor = await loadPredictor(flags.model);
  const output = new GrowingFile(flags.output, [path]);
  const session = new TypingSession(predictor, path, sources, output);
  if (session.strayDraft !== '') {
    reporter.warn(`${output.draftPath}: dropped text that was typed for another sentence: ${session.strayDraft}`);
  }
  try {
    if (!session.isFinished) await interact(session);
    session.saveDraft();
  } catch (error) {
    if (session.draft !== '') reporter.warn(`this sentence was not saved: ${session.draft}`);
    throw error;
  }
  const done = `${flags.output} has ${output.lines.length} of ${counted(sources.length, 'line')}`;
  reporter.info(session.isFinished ? `Finished: ${done}` : `${done}; run the same command to go on`);
}
