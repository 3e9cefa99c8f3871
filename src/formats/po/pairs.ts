import { readBytes } from '../../platform/files/bytes.js';
import { type Input, inputName, NoPairsError } from '../../platform/files/input.js';
import { readLineBatches } from '../../platform/files/lines.js';
import { peek } from '../../platform/files/peek.js';
import { primaryLanguage } from '../../platform/language-tag.js';
import { guessLanguage } from '../../text/languages/guess.js';
import { EXACT_PAIR, type ExactPair, isSameText, readExactPair } from '../exact-pair.js';
import type { FormatOptions, Pair } from '../pair.js';
import { formatOf } from './catalog.js';
import { isPoHeader, type PoEntry, type PoField, PoParser } from './entries.js';
import { isLanguage, type PoHeader, pluralRuleOf, poEncoding, readPoHeader } from './header.js';

const SAMPLE_ENTRIES = 200;
/** Enough to reach the header, and the first text beyond ASCII, which may belie its charset. */
const SAMPLE_BYTES = 1 << 20;

/** Streams the finished translations of a gettext PO file. */
export async function* readPoPairs(input: Input, options: FormatOptions): AsyncGenerator<Pair[]> {
  const file = inputName(input);
  const parser = new PoParser(file);
  const { head, all, close } = await peek(
    readEntries(input, parser, options),
    (read) => read.flat().length >= SAMPLE_ENTRIES,
  );
  const skipped = { fuzzy: 0, untranslated: 0 };
  let finished = 0;
  try {
    const sample = head.flat();
    let header = readPoHeader(file, sample.find(isPoHeader));
    let idIsSource: boolean | undefined;
    for await (const entries of all) {
      const pairs: Pair[] = [];
      for (const entry of entries) {
        if (isPoHeader(entry)) {
          // Concatenated files each bring a header, and may differ in language.
          header = readPoHeader(file, entry);
          idIsSource = undefined;
        } else if (entry.translations.some(({ text }) => text === '')) skipped.untranslated++;
        else if (entry.flags.includes('fuzzy')) skipped.fuzzy++;
        else {
          finished++;
          idIsSource ??= isIdTheSource(file, header, sample, options);
          pairs.push(...pairsOf(entry, header, idIsSource, file));
        }
      }
      if (pairs.length > 0) yield pairs;
    }
  } finally {
    await close();
  }
  const reasons = Object.entries({ ...skipped, obsolete: parser.obsolete })
    .filter(([, count]) => count > 0)
    .map(([reason, count]) => `${count} ${reason}`)
    .join(', ');
  if (finished === 0) throw new NoPairsError(`${file}: has no finished translation${reasons && ` (${reasons})`}`);
  if (reasons !== '') options.reporter?.info(`${file}: entries skipped: ${reasons}`);
}

async function* readEntries(input: Input, parser: PoParser, options: FormatOptions): AsyncGenerator<PoEntry[]> {
  const name = inputName(input);
  const isEnough = (read: Buffer[]): boolean => read.reduce((size, { length }) => size + length, 0) >= SAMPLE_BYTES;
  const { head, all, close } = await peek(readBytes(input), isEnough);
  try {
    const encoding = poEncoding(name, Buffer.concat(head), options);
    const whole: Input = { name, stream: all };
    for await (const lines of readLineBatches(whole, { ...options, encoding })) yield parser.push(lines);
    yield parser.finish();
  } finally {
    await close();
  }
}

/** A plural entry gives two pairs, or one in a language with a single form. */
function formsOf({ id, plural, translations }: PoEntry, header: PoHeader): [PoField, PoField][] {
  if (!plural || translations.length === 1) return [[plural ?? id, translations[0]]];
  const { singular, general } = pluralRuleOf(header, translations.length);
  const last = translations.length - 1;
  return [
    [id, translations[Math.min(singular, last)]],
    [plural, translations[Math.min(general, last)]],
  ];
}

/** What smt wrote beside an entry that could not hold a pair, if the entry is still as written. */
function exactPairOf({ notes, translations }: PoEntry): ExactPair | undefined {
  const note = notes.find((text) => text.startsWith(`${EXACT_PAIR}:`));
  const exact = note === undefined ? undefined : readExactPair(note.slice(EXACT_PAIR.length + 1));
  const written = translations.map(({ text }) => text).join();
  return exact && [exact.target, `${exact.plural?.forms}`].some((text) => isSameText(text, written))
    ? exact
    : undefined;
}

function pairsOf(entry: PoEntry, header: PoHeader, idIsSource: boolean, file: string): Pair[] {
  const exact = idIsSource ? exactPairOf(entry) : undefined;
  if (exact) return [{ ...exact, file, line: entry.id.line }];
  const format = formatOf(entry);
  const pairs = formsOf(entry, header).map(([id, translation]): Pair => {
    const [source, target] = idIsSource ? [id, translation] : [translation, id];
    const pair: Pair = { source: source.text, target: target.text, file, line: id.line };
    if (entry.context) pair.context = entry.context.text;
    if (format !== undefined) pair.format = format;
    if (entry.plural) pair.isPluralForm = true;
    return pair;
  });
  if (entry.plural && idIsSource) {
    const forms = entry.translations.map(({ text }) => text);
    pairs[0].plural = { singular: entry.id.text, plural: entry.plural.text, forms };
  }
  return pairs;
}

/** Settles the direction and reports it, or refuses a file in other languages. */
function isIdTheSource(file: string, header: PoHeader, sample: PoEntry[], options: FormatOptions): boolean {
  const { from, to, columns, reporter } = options;
  const describe = (idIsSource: boolean): string =>
    `${file}: gettext PO; ${from} is ${idIsSource ? 'msgid' : 'msgstr'}, ${to} is ${idIsSource ? 'msgstr' : 'msgid'}`;
  const asked = /^\s*(?:(msgid)\s*,\s*msgstr|msgstr\s*,\s*msgid)\s*$/.exec(columns ?? '');
  if (asked) {
    reporter?.info(describe(asked[1] !== undefined));
    return asked[1] !== undefined;
  }

  const { language } = header;
  const idLanguage = header.sourceLanguage ?? (translatesIntoEnglish(header, sample) ? undefined : 'en');
  const fits = (tag: string | undefined, wanted: string, other: string): boolean =>
    tag === undefined || isLanguage(tag, wanted, other);
  const idIsSource = fits(idLanguage, from, to) && fits(language, to, from);
  if (!idIsSource && !(fits(idLanguage, to, from) && fits(language, from, to))) {
    throw new NoPairsError(
      `${file}: has no pair in ${from} and ${to}; its languages are ${idLanguage ?? 'unnamed'} (msgid) and ` +
        `${language ?? 'unnamed'} (msgstr); choose with --from and --to, or overrule with --columns msgid,msgstr`,
    );
  }
  if (idLanguage !== undefined && language !== undefined) reporter?.info(describe(idIsSource));
  else {
    const missing = language === undefined ? 'Language' : 'X-Source-Language';
    reporter?.warn(`${describe(idIsSource)}; name the ${missing} in its header if that is wrong`);
  }
  return idIsSource;
}

/** An English catalogue either translates from some other language, or only respells English. */
function translatesIntoEnglish({ language }: PoHeader, sample: PoEntry[]): boolean {
  if (language === undefined || primaryLanguage(language) !== 'en') return false;
  const guess = guessLanguage(sample.map(({ id }) => id.text));
  if (guess !== undefined) return guess !== 'en';
  const copies = sample.filter(({ id, translations }) => id.text === translations[0].text);
  return (language === 'en' || language === 'en-US') && 3 * copies.length < sample.length;
}
