import { readPairBatches } from '../corpus/pairs.js';
import type { Languages } from '../corpus/training-corpus.js';
import { showCell } from '../formats/table/columns.js';
import { DataError } from '../platform/errors.js';
import { type Input, inputName } from '../platform/files/input.js';
import { LineWarnings } from '../platform/files/line-warnings.js';
import { type Reporter, silentReporter } from '../platform/reporter.js';
import { placeholderKind } from '../text/message/placeholders.js';
import { type Term, termKey } from '../text/terms.js';
import { tokenizerFor } from '../text/tokenizer.js';

const oneLine = (cell: string): string => cell.trim().replace(/\s+/g, ' ');

/** The usable entries of a bilingual file. Of several for one term, the first counts. */
export async function readTerms(
  input: Input,
  { source: from, target: to }: Languages,
  reporter: Reporter = silentReporter,
): Promise<Term[]> {
  const name = inputName(input);
  // The readers' advice names flags that only the commands for a corpus have.
  const advise = (message: string): string =>
    message.replace(
      /; [^;]*--(columns|from)\b[^;]*$/,
      `; a header row such as ${from},${to} says which column is which`,
    );
  const told: Reporter = { ...silentReporter, warn: (message: string): void => reporter.warn(advise(message)) };
  const blank = new LineWarnings(name, 'is skipped, as it lacks a term or its translation', reporter);
  const coded = new LineWarnings(name, 'is skipped, as format codes, tags and addresses are always copied', reporter);
  const entries = new Map<string, { term: Term; line: number }>();
  try {
    for await (const pairs of readPairBatches({ files: [input], from, to, reporter: told })) {
      for (const { file, line, ...pair } of pairs) {
        const term = { source: oneLine(pair.source), target: oneLine(pair.target) };
        const [source, target] = [tokenizerFor(from).split(term.source), tokenizerFor(to).split(term.target)];
        const first = entries.get(termKey(source));
        if (source.length === 0 || target.length === 0) blank.add(line);
        else if ([...source, ...target].some((token) => (placeholderKind(token) ?? 'code') !== 'code')) coded.add(line);
        else if (first === undefined) entries.set(termKey(source), { term, line });
        else if (first.term.target !== term.target) {
          reporter.warn(
            `${file}: line ${line} translates ${showCell(term.source)} as ${showCell(term.target)}, but line ` +
              `${first.line} has ${showCell(first.term.target)}, which is used; remove one of the two`,
          );
        }
      }
    }
  } catch (error) {
    throw error instanceof DataError ? new DataError(advise(error.message)) : error;
  }
  blank.finish();
  coded.finish();
  if (entries.size === 0)
    throw new DataError(`${name}: has no usable term; give a term and its translation on each row`);
  return Array.from(entries.values(), ({ term }) => term);
}
