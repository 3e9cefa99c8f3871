import type { FormatOptions, Pair } from '../formats/pair.js';
import { guessLanguage, isGuessable } from '../text/languages/guess.js';
import { canonicalLanguage } from '../text/languages/names.js';

const SAMPLE_PAIRS = 300;
const MIN_COPIES = 3;
const MIN_COPY_SHARE = 0.9;

/** Passes pairs on, and warns if the first of them look swapped or have the same text on both sides. */
export async function* checkSides(
  name: string,
  batches: AsyncGenerator<Pair[]>,
  options: FormatOptions,
): AsyncGenerator<Pair[]> {
  const sample: Pair[] = [];
  const check = (): void => {
    const fault = findFault(sample, options);
    if (fault !== undefined) options.reporter?.warn(`${name}: ${fault}`);
  };
  for await (const pairs of batches) {
    for (let index = 0; index < pairs.length && sample.length < SAMPLE_PAIRS; index++) {
      const pair = pairs[index];
      if (/\p{L}/u.test(pair.source) && pair.target.trim() !== '' && sample.push(pair) === SAMPLE_PAIRS) check();
    }
    yield pairs;
  }
  if (sample.length < SAMPLE_PAIRS) check();
}

function findFault(sample: Pair[], { from, to }: FormatOptions): string | undefined {
  const [sourceLanguage, targetLanguage] = [from, to].map(canonicalLanguage);
  if (sourceLanguage === targetLanguage) return undefined;
  const copies = sample.filter(({ source, target }) => source.trim() === target.trim()).length;
  if (copies >= Math.max(MIN_COPIES, MIN_COPY_SHARE * sample.length)) {
    return `both sides are the same text in ${copies} of the first ${sample.length} pairs; one should translate the other`;
  }
  if (!isGuessable(from) || !isGuessable(to)) return undefined;
  const sourceIsWrong = guessLanguage(sample.map(({ source }) => source)) === targetLanguage;
  const targetGuess = guessLanguage(sample.map(({ target }) => target));
  if (sourceIsWrong && targetGuess === sourceLanguage) {
    return (
      `the sides look swapped: the source looks like ${to} and the target like ${from}; ` +
      'exchange the files or columns, or set --from and --to'
    );
  }
  return undefined;
}
