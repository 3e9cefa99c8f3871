/** `smt predict next`: one JSON line out for each line in. */
import { z } from 'zod';
import type { Completion } from '../../tools/predict/completion.js';
import { loadPredictor } from '../../tools/predict/load.js';
import type { Predictor } from '../../tools/predict/text-predictor.js';
import { takeStandardInput } from '../streams.js';
import { print } from '../terminal.js';

const MAX_CHARACTERS = 10_000;
const EXAMPLE = '{"source": "Thank you.", "prefix": "Mer"}';

const text = (key: string): z.ZodString =>
  z.string(`"${key}" must be a string`).max(MAX_CHARACTERS, `"${key}" is over ${MAX_CHARACTERS} characters long`);
const requestSchema = z.strictObject(
  { source: text('source'), prefix: text('prefix').default('') },
  { error: (issue) => (issue.code === 'unrecognized_keys' ? `unknown key "${issue.keys[0]}"` : 'not a JSON object') },
);

type Answer = { completions: Completion[] } | { error: string; line: number };

export function answer(predictor: Pick<Predictor, 'complete'>, request: string, line: number, count?: number): Answer {
  const refuse = (cause: string): Answer => ({ error: `line ${line}: ${cause}; send a line like ${EXAMPLE}`, line });
  if (request.includes('\ufffd')) return refuse('not UTF-8 text');
  let value: unknown;
  try {
    value = JSON.parse(request.trim());
  } catch {
    return refuse('not valid JSON');
  }
  const { data, error } = requestSchema.safeParse(value);
  if (data === undefined) return refuse(error.issues[0].message);
  return { completions: predictor.complete(data.source, data.prefix, count) };
}

/** The lines of standard input. Unlike the reader of corpora, it never gives up on the stream for one bad line. */
async function* requests(): AsyncGenerator<string> {
  let pending = '';
  for await (const chunk of takeStandardInput().setEncoding('utf8')) {
    const lines: string[] = chunk.split('\n');
    lines[0] = pending + lines[0];
    pending = lines.pop() ?? '';
    yield* lines;
  }
  if (pending !== '') yield pending;
}

export async function runNext(flags: { model: string; nBest?: number }): Promise<void> {
  const predictor = await loadPredictor(flags.model);
  let line = 0;
  for await (const request of requests()) await print(JSON.stringify(answer(predictor, request, ++line, flags.nBest)));
}
