import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import type { Span } from '../../statistical/decoder/search-space.js';
import { spanEnd } from '../../statistical/decoder/search-space.js';
import type { SourceSentence } from '../../statistical/decoder/sentence-decoder.js';
import { ORDINARY } from '../../text/token-kinds.js';
import type { PhraseOption, PhraseTables } from './options.js';
import { firstUnit } from './table.js';

/**
 * For each word of an option, the source position that it translates and the one that it copies, or -1. A unit names
 * the source word that it translates, so its link is to that word's first free place in the phrase.
 */
export function traceWords(
  { units, phrases }: PhraseTables,
  sentence: SourceSentence,
  span: Span<PhraseOption>,
  option: PhraseOption,
): Record<'links' | 'copiedFrom', number[]> {
  const [start, end] = [span.start, spanEnd(span)];
  const [links, copiedFrom]: number[][] = [[], []];
  let nextCopy = start;
  for (let at = 0; at < option.words.length; at++) {
    while (nextCopy < end && sentence.kinds[nextCopy] === ORDINARY) nextCopy++;
    const copy =
      option.pair < 0 && option.origins === undefined
        ? start
        : nextCopy < end && sentence.copies[nextCopy] === option.words[at]
          ? nextCopy++
          : -1;
    let link = copy;
    if (copy < 0 && option.origins !== undefined) link = option.origins[at] < 0 ? -1 : start + option.origins[at];
    else if (copy < 0) {
      const origin = units.source[phrases.entries[firstUnit(option.pair) + at]];
      for (let position = start; position < end && origin !== UNKNOWN; position++) {
        if (sentence.words[position] === origin && (link < 0 || links.includes(link))) link = position;
      }
    }
    links.push(link < 0 && end - start === 1 && option.words.length === 1 ? start : link);
    copiedFrom.push(copy);
  }
  return { links, copiedFrom };
}
