/** Pre-translation of a gettext PO file: fills entries, marks them fuzzy and keeps the rest. */

import { DataError } from '../../platform/errors.js';
import type { Input } from '../../platform/files/input.js';
import { LineWarnings } from '../../platform/files/line-warnings.js';
import { guessLanguage, isGuessable } from '../../text/languages/guess.js';
import { canonicalTag, isWrittenAlike } from '../../text/languages/names.js';
import type { Warning } from '../../text/message/message.js';
import { gettextRuleOf } from '../../text/plurals/forms.js';
import type { DraftDocument, DraftOptions, FilledDocument, MarkedText } from '../draft-document.js';
import { isWeak, type Marks, markLines, mergeMarks } from '../draft-marks.js';
import { PoBytes } from './bytes.js';
import { type Catalog, fitsEntry, isBlank, MARK_PREFIX, markComments, messagesOf, readCatalog } from './catalog.js';
import { charsetToWrite } from './charset.js';
import { detailsOf } from './details.js';
import { type PoEntry, quotePo } from './entries.js';
import { isLanguage } from './header.js';
import { parsePluralRule } from './plural-rule.js';
import { mergeTemplate } from './template.js';

const MISFORMATTED: Warning = { kind: 'placeholder', message: "it does not take the source's format codes" };

/** A catalog with no plural rule and no plural translation gets the rule of its language. */
function withPluralRule(catalog: Catalog, language: string): Catalog {
  const { header, entries } = catalog;
  if (header.pluralForms !== undefined || entries.some((entry) => entry.plural && !isBlank(entry))) return catalog;
  return { ...catalog, header: { ...header, pluralRule: parsePluralRule(gettextRuleOf(language).text) } };
}

export async function openPoDraft(input: Input, options: DraftOptions): Promise<DraftDocument> {
  const { existing, entries: wanted = 'empty' } = options;
  const stated = await (existing === undefined ? readCatalog(input, options) : mergeTemplate(input, existing, options));
  const catalog = withPluralRule(stated, options.to);
  const { file, entries, header, headerEntry } = catalog;
  checkLanguages(catalog, options);
  const chosen = entries.filter(
    (entry) =>
      entry.id.text !== '' &&
      (wanted === 'all' || isBlank(entry) || (wanted === 'unfinished' && entry.flags.includes('fuzzy'))),
  );
  if (header.pluralForms !== undefined && !header.pluralRule && chosen.some(({ plural }) => plural)) {
    options.reporter?.warn(
      `${file}: line ${headerEntry?.id.line}: Plural-Forms is not a valid rule, so the first form is taken for the singular; correct the header`,
    );
  }
  const messages = chosen.map((entry) => messagesOf(entry, header));

  function fill(drafts: (MarkedText | undefined)[], minConfidence?: number): FilledDocument {
    const { charset, encode } = charsetToWrite(catalog);
    const output = new PoBytes(catalog, encode);
    const removeMarks = (entry: PoEntry): void => {
      for (const { line } of markComments(entry)) output.remove(line);
    };
    // Marks are about a draft, so they go once it is finished or emptied.
    entries.filter((entry) => !entry.flags.includes('fuzzy') || isBlank(entry)).forEach(removeMarks);
    const left = (cause: string): LineWarnings =>
      new LineWarnings(file, `is left empty, as its translation ${cause}`, options.reporter);
    const unwritable = left(`does not fit ${charset}; convert the file to UTF-8 with msgconv`);
    const misformatted = left('would change its format codes');
    const filled: Marks[] = [];
    let next = 0;
    let weakCount = 0;
    for (const [at, entry] of chosen.entries()) {
      const forms = messages[at].map(() => drafts[next++]);
      const given = forms.filter((draft) => draft !== undefined);
      if (given.length === 0) continue;
      const texts = forms.map((draft, form) =>
        draft ? textOf(messages[at][form].text, draft) : (entry.translations[form]?.text ?? ''),
      );
      const marks = mergeMarks(given);
      const fits = (text: string, form: number): boolean => text === '' || fitsEntry(entry, header, form, text);
      const isPartlyReviewed = given.length < forms.length && entry.flags.includes('fuzzy');
      if (isPartlyReviewed || texts.includes('') || !texts.every(fits)) marks.isApproved = false;
      if (isWeak(marks, minConfidence)) {
        weakCount++;
        if (isBlank(entry)) removeFuzzy(output, entry);
      } else if (!texts.every((text) => output.canHold(text))) unwritable.add(entry.id.line);
      else if (texts.some((text, form) => forms[form]?.confidence !== undefined && !fits(text, form)))
        misformatted.add(entry.id.line);
      else {
        // What a person wrote is kept, but not as finished.
        if (!texts.every(fits)) marks.warnings.push(MISFORMATTED);
        filled.push(marks);
        removeMarks(entry);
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
      if (catalog !== stated) addPluralRule(output, catalog, headerEntry, options);
    }
    return { bytes: output.toBytes(), entries: filled, weakCount };
  }
  return { messages: messages.flat(), details: detailsOf(chosen, catalog, stated), fill };
}

/** msgfmt wants a line break at either end of a translation exactly where the original has one. */
function textOf(original: string, { text: translation, confidence }: MarkedText): string {
  // A person may clear an entry. An engine that answers with nothing gets the original.
  if (translation === '' && confidence === undefined) return '';
  let text = translation || original;
  if (original.startsWith('\n') !== text.startsWith('\n')) text = text[0] === '\n' ? text.trimStart() : `\n${text}`;
  if (original.endsWith('\n') !== text.endsWith('\n')) text = text.endsWith('\n') ? text.trimEnd() : `${text}\n`;
  return text;
}

function checkLanguages({ file, header, entries }: Catalog, options: DraftOptions): void {
  const { from, to, reporter } = options;
  if (to === 'und') return;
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
  if (marks.isApproved || drafts.every((draft) => draft === '')) {
    removeFuzzy(output, entry);
    return;
  }
  if (flagsLine === undefined) output.insertBefore(bodyLine, '#, fuzzy');
  else if (!flags.includes('fuzzy')) output.substitute(flagsLine, flagsLine, /#,/, '#, fuzzy,');
  // Each goes above the one before.
  for (const mark of markLines(marks).reverse()) output.insertBefore(firstLine, MARK_PREFIX + mark);
}

function addPluralRule(output: PoBytes, { file, entries }: Catalog, header: PoEntry, options: DraftOptions): void {
  const { line, lastLine, text } = header.translations[0];
  const isTemplate = text.includes('nplurals=INTEGER');
  if (!isTemplate && !entries.some(({ plural }) => plural)) return;
  const rule = gettextRuleOf(options.to).text;
  if (isTemplate) output.substitute(line, lastLine, /nplurals=INTEGER; *plural=EXPRESSION;?/, rule);
  else output.insertAfter(lastLine, quotePo(`${/(^|\n)$/.test(text) ? '' : '\n'}Plural-Forms: ${rule}\n`));
  options.reporter?.warn(
    `${file}: has no plural rule, so "${rule}" is put in the header; check that it suits ${canonicalTag(options.to)}`,
  );
}
