/** Pre-translation of a gettext PO file: fills the empty entries, marks them fuzzy and keeps the rest. */
import { DataError } from '../../errors.js';
import { inputOf, readBytes } from '../../files/bytes.js';
import { type Input, inputName, notingEncodings, type ReadOptions } from '../../files/input.js';
import { LineWarnings } from '../../files/line-warnings.js';
import { readLines } from '../../files/lines.js';
import { guessLanguage, isGuessable } from '../../text/languages/guess.js';
import { canonicalTag } from '../../text/languages/names.js';
import { isNamed } from '../../text/tokenizer.js';
import type { DraftDocument } from '../draft-document.js';
import { PoBytes } from './bytes.js';
import { isPoHeader, type PoEntry, PoParser, quotePo } from './entries.js';
import { isLanguage, type PoHeader, pluralRuleOf, poEncoding, readPoHeader } from './header.js';

type DraftOptions = ReadOptions & { from: string; to: string };

/** A stretch of text within one line, without the space at its edges. Tabs and other controls are layout too. */
const SEGMENT = /[^\s\p{Cc}](?:[^\p{Cc}\u2028\u2029]*[^\s\p{Cc}])?/gu;
const PERCENT_CODE = /%%|%(?:\([^()]*\))?[-+ #'\d$.*]*(?:<\w+>|[hlLqjzt]*[a-zA-Z@])?/g;
const BRACE_CODE = /\{[^{}]*\}|[{}]/g;
const TWO_PLAIN_FORMS = /plural\s*=\s*\(?\s*n\s*(!=|>)\s*1\s*\)?\s*;?$/;
const MAX_PLURAL_FORMS = 20;

export async function openPoDraft(input: Input, options: DraftOptions): Promise<DraftDocument> {
  const file = inputName(input);
  const chunks: Buffer[] = [];
  for await (const chunk of readBytes(input)) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  const encodings = new Map<string, string>();
  const lines = await readLines(inputOf(file, bytes), {
    reporter: notingEncodings(options.reporter, encodings),
    encoding: poEncoding(file, bytes, options),
  });
  const encoding = encodings.get(file) ?? 'utf-8';
  const parser = new PoParser(file);
  const entries = parser.push(lines).concat(parser.finish());
  const headerEntry = entries.find(isPoHeader);
  const header = readPoHeader(file, headerEntry);
  checkLanguages(file, header, entries, options);

  const empty = entries.filter(({ id, translations }) => id.text !== '' && translations.every(({ text }) => !text));
  const originals = new Map(empty.map((entry) => [entry, originalsOf(entry, header)]));
  const sources = [...new Set([...originals.values()].flat().flatMap((text) => text.match(SEGMENT) ?? []))];

  function fill(translations: string[]): Uint8Array {
    const translated = new Map(sources.map((source, index) => [source, translations[index]?.trim() || source]));
    const output = new PoBytes(bytes, encoding, lines.length);
    const leftEmpty = (cause: string): LineWarnings =>
      new LineWarnings(file, `is left empty, as its translation ${cause}`, options.reporter);
    const unwritable = leftEmpty(`does not fit ${encoding}; convert the file to UTF-8 with msgconv`);
    const misformatted = leftEmpty('would change its format codes');
    for (const [entry, texts] of originals) {
      const drafts = texts.map((text) => text.replace(SEGMENT, (source) => translated.get(source) ?? source));
      if (!drafts.every((draft) => output.canHold(draft))) unwritable.add(entry.id.line);
      else if (drafts.some((draft, form) => formatCodes(entry, draft) !== formatCodes(entry, texts[form]))) {
        misformatted.add(entry.id.line);
      } else writeEntry(output, entry, drafts);
    }
    unwritable.finish();
    misformatted.finish();
    if (headerEntry && empty.length > 0) {
      const { line, lastLine } = headerEntry.translations[0];
      // msgfmt rejects translations under a template's blank charset or plural rule.
      const charset = encoding.startsWith('utf-') ? 'UTF-8' : encoding;
      output.substitute(line, lastLine, /charset=CHARSET/, `charset=${charset}`);
      if (header.pluralForms === undefined) addPluralRule(output, file, headerEntry, empty, options);
    }
    return output.toBytes();
  }
  return { sources, fill };
}

function checkLanguages(file: string, header: PoHeader, entries: PoEntry[], options: DraftOptions): void {
  const { from, to, reporter } = options;
  const guess = guessLanguage(entries.map(({ id }) => id.text));
  const idLanguage = header.sourceLanguage ?? (isGuessable(from) || guess === 'en' ? guess : undefined);
  const { language } = header;
  if ((language && !isLanguage(language, to, from)) || (idLanguage && !isLanguage(idLanguage, from, to))) {
    throw new DataError(
      `${file}: is to be translated from ${idLanguage ?? 'en'} into ${language ?? 'an unnamed language'}, but the ` +
        `model translates ${from} into ${to}; use another model, or correct Language or X-Source-Language in the header`,
    );
  }
  if (idLanguage === undefined && !isLanguage('en', from, to)) {
    reporter?.warn(`${file}: msgid is usually English, but is translated as ${from}, the model's source language`);
  }
}

/** The text to translate for each `msgstr` of an entry. */
function originalsOf(entry: PoEntry, header: PoHeader): string[] {
  const { id, plural, translations, flags } = entry;
  if (!plural) return [id.text];
  const count = Math.min(header.pluralRule?.count ?? translations.length, MAX_PLURAL_FORMS);
  // msgfmt checks every form against the plural. Only a form for n = 1 may omit the number, and never in Python.
  const codes = formatCodes(entry, id.text);
  const mayOmit = !flags.includes('python-format') && TWO_PLAIN_FORMS.test(header.pluralForms ?? 'plural=n!=1');
  const usesSingular = count > 1 && (codes === formatCodes(entry, plural.text) || (codes === '' && mayOmit));
  const singular = usesSingular ? pluralRuleOf(header, count).singular : -1;
  return Array.from({ length: count }, (_, form) => (form === singular ? id.text : plural.text));
}

/** The format codes of a text, if the entry's flags say that a program will interpret them. Named ones have no order. */
function formatCodes({ flags }: PoEntry, text: string): string {
  const format = flags.find((flag) => flag.endsWith('-format') && !flag.startsWith('no-'));
  if (format === undefined) return '';
  const codes = [...(text.match(/brace|csharp|^java-format|rust/.test(format) ? BRACE_CODE : PERCENT_CODE) ?? [])];
  return (codes.every(isNamed) ? codes.sort() : codes).join(' ');
}

function writeEntry(output: PoBytes, entry: PoEntry, drafts: string[]): void {
  const { plural, translations, flags, flagsLine, bodyLine } = entry;
  const lines = drafts.flatMap((draft, form): string[] => {
    const keyword = plural ? `msgstr[${form}]` : 'msgstr';
    const parts = draft.split(/(?<=\n)/).map(quotePo);
    return parts.length === 1 ? [`${keyword} ${parts[0]}`] : [`${keyword} ""`, ...parts];
  });
  output.replace(translations[0].line, translations[translations.length - 1].lastLine, lines);
  if (flags.includes('fuzzy')) return;
  if (flagsLine === undefined) output.insertBefore(bodyLine, '#, fuzzy');
  else output.substitute(flagsLine, flagsLine, /#,/, '#, fuzzy,');
}

function addPluralRule(output: PoBytes, file: string, header: PoEntry, filled: PoEntry[], options: DraftOptions): void {
  const { line, lastLine, text } = header.translations[0];
  const count = filled.find(({ plural }) => plural)?.translations.length;
  const isBlank = text.includes('nplurals=INTEGER');
  if (count === undefined && !isBlank) return;
  const tag = canonicalTag(options.to);
  const zeroIsSingular = /^[a-z]{2,3}(-[A-Z]{2})?$/.test(tag) && new Intl.PluralRules(tag).select(0) === 'one';
  const formula = count === 1 ? '0' : zeroIsSingular ? '(n > 1)' : '(n != 1)';
  const rule = `nplurals=${count ?? 2}; plural=${formula};`;
  if (isBlank) output.substitute(line, lastLine, /nplurals=INTEGER; *plural=EXPRESSION;?/, rule);
  else output.insertAfter(lastLine, quotePo(`${/(^|\n)$/.test(text) ? '' : '\n'}Plural-Forms: ${rule}\n`));
  options.reporter?.warn(`${file}: has no plural rule, so "${rule}" is put in the header; check that it suits ${tag}`);
}
