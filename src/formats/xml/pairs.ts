/** What reading TMX and XLIFF have in common: choosing the languages, and accounting for every unit. */

import { type Input, inputName, NoPairsError } from '../../platform/files/input.js';
import { plural } from '../../platform/report-numbers.js';
import type { FormatOptions, Pair } from '../pair.js';
import type { XmlElement } from './element.js';
import { LanguageChooser } from './languages.js';
import { taggedPair } from './tagged.js';
import { openXmlText } from './text.js';
import { readXmlUnits, type XmlFormat } from './units.js';

/** A text in each of its languages. */
export interface Entry {
  line: number;
  variants: { language: string | undefined; text: string; segment: XmlElement | undefined }[];
  context?: string;
  /** Holds when the first variant is the source. */
  plural?: Pair['plural'];
  /** Why it is no translation in any language, worded to follow "skipped 3 segments". */
  flaw?: string;
  /** It awaits its translation. */
  isPending?: boolean;
}

export interface PairFormat extends XmlFormat {
  entriesOf(unit: XmlElement): Entry[];
  /** An entry has exactly two sides, so one that names no language can be inferred. */
  isBilingual: boolean;
  /** Adds what else the file says about a pair, given the segments of its two sides. */
  complete?(pair: Pair, source: XmlElement, target: XmlElement): Pair;
}

const LINES_SHOWN = 3;
const TAGS_SHOWN = 5;

type Skipped = Map<string, { count: number; lines: number[] }>;

function describeSkipped(skipped: Skipped): string[] {
  return Array.from(skipped, ([reason, { count, lines }]) => {
    const places = `${plural(lines.length, 'line')} ${lines.join(', ')}${count > LINES_SHOWN ? ', ...' : ''}`;
    return `skipped ${count} ${plural(count, 'segment')} ${reason} (${places})`;
  });
}

export async function* readXmlPairs(input: Input, format: PairFormat, options: FormatOptions): AsyncGenerator<Pair[]> {
  const { from, to, reporter } = options;
  const file = inputName(input);
  const languages = new LanguageChooser(from, to);
  const otherLanguages = `without both ${from} and ${to}`;
  const skipped: Skipped = new Map();
  const used = [new Set<string>(), new Set<string>()];
  let assumed: string | undefined;
  let pairCount = 0;
  let isAllPending = true;

  /** The pair, or the reason why there is none. */
  function toPair({ line, variants, flaw, context, plural: forms }: Entry): Pair | string {
    const tags = variants.map(({ language }) => languages.see(language));
    const unnamed = format.isBilingual ? tags.indexOf('') : -1;
    if (unnamed >= 0 && tags[1 - unnamed] !== '') tags[unnamed] = languages.other(tags[1 - unnamed]);
    if (!languages.choose(tags)) return otherLanguages;
    if (flaw !== undefined) return flaw;
    const chosen = languages.choose(tags.map((tag, at) => (variants[at].text === '' ? '' : tag)));
    if (!chosen) return 'with an empty side';
    if (unnamed >= 0) assumed = tags[unnamed];
    for (const side of [0, 1]) if (used[side].size < TAGS_SHOWN) used[side].add(tags[chosen[side]]);
    const [source, target] = [variants[chosen[0]], variants[chosen[1]]];
    const pair: Pair = { source: source.text, target: target.text, file, line };
    const tagged = source.segment && target.segment && taggedPair(source.segment, target.segment);
    if (tagged) pair.tagged = tagged;
    if (context !== undefined) pair.context = context;
    if (forms && chosen[0] === 0) pair.plural = forms;
    return (source.segment && target.segment && format.complete?.(pair, source.segment, target.segment)) || pair;
  }

  function skip(reason: string, line: number): void {
    const tally = skipped.get(reason) ?? { count: 0, lines: [] };
    skipped.set(reason, tally);
    if (tally.count++ < LINES_SHOWN && !tally.lines.includes(line)) tally.lines.push(line);
  }

  const { chunks } = await openXmlText(input, options);
  for await (const units of readXmlUnits(file, chunks, format, reporter)) {
    const pairs: Pair[] = [];
    for (const entry of units.flatMap(format.entriesOf)) {
      isAllPending &&= entry.isPending === true;
      const outcome = toPair(entry);
      if (typeof outcome === 'string') skip(outcome, entry.line);
      else pairs.push(outcome);
    }
    pairCount += pairs.length;
    if (pairs.length > 0) yield pairs;
  }

  if (pairCount === 0) {
    if (skipped.size === 0) throw new NoPairsError(`${file}: has no translation units`);
    if (isAllPending) {
      throw new NoPairsError(`${file}: nothing is translated yet, so it has no pair; smt decode can draft its targets`);
    }
    skipped.delete(otherLanguages);
    const advice = skipped.size > 0 ? describeSkipped(skipped).join('; ') : 'choose two with --from and --to';
    throw new NoPairsError(
      `${file}: has no ${from}-${to} pair; languages found: ${languages.describeSeen()}; ${advice}`,
    );
  }
  const [sources, targets] = used.map((tags) => [...tags].join(', '));
  reporter?.info(`${file}: ${format.title}, read from ${sources} to ${targets}`);
  if (assumed) reporter?.warn(`${file}: names only one of its languages; the other is taken to be ${assumed}`);
  for (const message of describeSkipped(skipped)) reporter?.warn(`${file}: ${message}`);
}
