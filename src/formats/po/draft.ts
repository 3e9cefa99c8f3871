/** Pre-translation of a gettext PO file: fills the empty entries, marks them fuzzy and keeps the rest. */

import { DataError } from '../../platform/errors.js';
import type { Input } from '../../platform/files/input.js';
import { LineWarnings } from '../../platform/files/line-warnings.js';
import { guessLanguage, isGuessable } from '../../text/languages/guess.js';
import { canonicalTag, isWrittenAlike } from '../../text/languages/names.js';
import type { DraftDocument, DraftOptions, FilledDocument, MarkedText } from '../draft-document.js';
import { confidenceLines, isWeak, type Marks, mergeMarks, originLine, warningLines } from '../draft-marks.js';
import { PoBytes } from './bytes.js';
import { type Catalog, fitsEntry, MARK_PREFIX, markComments, messagesOf, readCatalog } from './catalog.js';
import { charsetToWrite } from './charset.js';
import { type PoEntry, type PoField, quotePo } from './entries.js';
import { isLanguage } from './header.js';

const isBlank = (translations: PoField[]): boolean => translations.every(({ text }) => text === '');

export async function openPoDraft(input: Input, options: DraftOptions): Promise<DraftDocument> {
  const catalog = await readCatalog(input, options);
  const { file, entries, header, headerEntry } = catalog;
  checkLanguages(catalog, options);
  const empty = entries.filter(({ id, translations }) => id.text !== '' && isBlank(translations));
  if (header.pluralForms !== undefined && !header.pluralRule && empty.some(({ plural }) => plural)) {
    options.reporter?.warn(
      `${file}: line ${headerEntry?.id.line}: Plural-Forms is not a valid rule, so the first form is taken for the singular; correct the header`,
    );
  }
  const messages = empty.map((entry) => messagesOf(entry, header));

  function fill(drafts: MarkedText[], minConfidence?: number): FilledDocument {
    const { charset, encode } = charsetToWrite(catalog);
    const output = new PoBytes(catalog, encode);
    // Marks are about a draft, so they go once it is finished or emptied.
    const unmarked = entries.filter(({ flags, translations }) => !flags.includes('fuzzy') || isBlank(translations));
    for (const { line } of unmarked.flatMap(markComments)) output.remove(line);
    const leftEmpty = (cause: string): LineWarnings =>
      new LineWarnings(file, `is left empty, as its translation ${cause}`, options.reporter);
    const unwritable = leftEmpty(`does not fit ${charset}; convert the file to UTF-8 with msgconv`);
    const misformatted = leftEmpty('would change its format codes');
    const filled: Marks[] = [];
    let next = 0;
    let weakCount = 0;
    for (const [at, entry] of empty.entries()) {
      const forms = messages[at].map(() => drafts[next++]);
      const texts = forms.map(({ text }, form) => withEdgeBreaks(messages[at][form].text, text));
      const marks = mergeMarks(forms);
      if (isWeak(marks, minConfidence)) {
        weakCount++;
        removeFuzzy(output, entry);
      } else if (!texts.every((text) => output.canHold(text))) unwritable.add(entry.id.line);
      else if (!texts.every((text, form) => fitsEntry(entry, header, form, text))) misformatted.add(entry.id.line);
      else {
        filled.push(marks);
        writeEntry(output, entry, texts, marks);
      }
    }
    unwritable.finish();
    misformatted.finish();
    if (headerEntry && filled.length > 0) {
      const { line, lastLine } = headerEntry.translations[0];
      // msgfmt rejects translations under a template's blank charset or plural rule.
      output.substitute(line, lastLine, /(?<=charset=)[\w.:-]+/i, charset);
      if (![undefined, 'CHARSET', charset].includes(header.charset)) {
        options.reporter?.warn(`${file}: the charset in its header is changed from ${header.charset} to ${charset}`);
      }
      if (header.pluralForms === undefined) addPluralRule(output, file, headerEntry, empty, options);
    }
    return { bytes: output.toBytes(), entries: filled, weakCount };
  }
  return { messages: messages.flat(), fill };
}

/** msgfmt wants a line break at either end of a translation exactly where the original has one. */
function withEdgeBreaks(original: string, translation: string): string {
  let text = translation || original;
  if (original.startsWith('\n') !== text.startsWith('\n')) text = text[0] === '\n' ? text.trimStart() : `\n${text}`;
  if (original.endsWith('\n') !== text.endsWith('\n')) text = text.endsWith('\n') ? text.trimEnd() : `${text}\n`;
  return text;
}

function checkLanguages({ file, header, entries }: Catalog, options: DraftOptions): void {
  const { from, to, reporter } = options;
  const guess = guessLanguage(entries.map(({ id }) => id.text));
  const idLanguage = header.sourceLanguage ?? (isGuessable(from) || guess === 'en' ? guess : undefined);
  const { language } = header;
  // A model reads any region's spelling, but writes only its own.
  const canRead = (tag: string): boolean =>
    isWrittenAlike(tag, from) && (tag !== canonicalTag(to) || tag === canonicalTag(from));
  if ((language && !isLanguage(language, to, from)) || (idLanguage && !canRead(idLanguage))) {
    throw new DataError(
      `${file}: is to be translated from ${idLanguage ?? 'en'} into ${language ?? 'an unnamed language'}, but the ` +
        `model translates ${from} into ${to}; use another model, or correct Language or X-Source-Language in the header`,
    );
  }
  if (idLanguage === undefined && !isLanguage('en', from, to)) {
    reporter?.warn(`${file}: msgid is usually English, but is translated as ${from}, the model's source language`);
  }
}

function removeFuzzy(output: PoBytes, { flags, flagsLine }: PoEntry): void {
  if (flagsLine === undefined || !flags.includes('fuzzy')) return;
  if (flags.length === 1) output.remove(flagsLine);
  else output.substitute(flagsLine, flagsLine, /,\s*fuzzy\b/, '');
}

function writeEntry(output: PoBytes, entry: PoEntry, drafts: string[], marks: Marks): void {
  const { plural, translations, flags, flagsLine, firstLine, bodyLine } = entry;
  const lines = drafts.flatMap((draft, form): string[] => {
    const keyword = plural ? `msgstr[${form}]` : 'msgstr';
    const parts = draft.split(/(?<=\n)/).map(quotePo);
    return parts.length === 1 ? [`${keyword} ${parts[0]}`] : [`${keyword} ""`, ...parts];
  });
  output.replace(translations[0].line, translations[translations.length - 1].lastLine, lines);
  if (marks.isApproved) {
    removeFuzzy(output, entry);
    return;
  }
  if (flagsLine === undefined) output.insertBefore(bodyLine, '#, fuzzy');
  else if (!flags.includes('fuzzy')) output.substitute(flagsLine, flagsLine, /#,/, '#, fuzzy,');
  // Each goes above the one before.
  for (const mark of [originLine(marks), ...confidenceLines(marks), ...warningLines(marks)].reverse())
    output.insertBefore(firstLine, MARK_PREFIX + mark);
}

function addPluralRule(output: PoBytes, file: string, header: PoEntry, filled: PoEntry[], options: DraftOptions): void {
  const { line, lastLine, text } = header.translations[0];
  const count = filled.find(({ plural }) => plural)?.translations.length;
  const isTemplate = text.includes('nplurals=INTEGER');
  if (count === undefined && !isTemplate) return;
  const tag = canonicalTag(options.to);
  const zeroIsSingular = /^[a-z]{2,3}(-[A-Z]{2})?$/.test(tag) && new Intl.PluralRules(tag).select(0) === 'one';
  const formula = count === 1 ? '0' : zeroIsSingular ? '(n > 1)' : '(n != 1)';
  const rule = `nplurals=${count ?? 2}; plural=${formula};`;
  if (isTemplate) output.substitute(line, lastLine, /nplurals=INTEGER; *plural=EXPRESSION;?/, rule);
  else output.insertAfter(lastLine, quotePo(`${/(^|\n)$/.test(text) ? '' : '\n'}Plural-Forms: ${rule}\n`));
  options.reporter?.warn(`${file}: has no plural rule, so "${rule}" is put in the header; check that it suits ${tag}`);
}
