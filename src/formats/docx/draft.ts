/** Translates the text of a Word file. */

import { type Input, inputName } from '../../platform/files/input.js';
import { counted } from '../../platform/report-numbers.js';
import type { DraftDocument, DraftOptions, FilledDocument, MarkedText } from '../draft-document.js';
import { isWeak } from '../draft-marks.js';
import { MISFIT } from '../prose/document.js';
import { withLanguage } from './language.js';
import { openPackage } from './package.js';
import { Part, type PartText } from './part.js';

/** The kinds of part that have text, with the names of their first elements. */
const TEXT_PARTS = { main: 'document', footnotes: 'footnotes', endnotes: 'endnotes', header: 'hdr', footer: 'ftr' };
const MARKED_PARTS = ['styles', 'settings', 'core-properties'];

/** A tracked insertion that is cut into several needs a number for each. */
function withDistinctInsertions(xml: string): string {
  const seen = new Set<string>();
  let next = 1e9;
  return xml.replace(/(<\w+:(?:ins|rPrChange)\s[^>]*?:id=")(\d+)/g, (whole, start: string, id: string) => {
    const isNew = !seen.has(id);
    seen.add(id);
    return isNew ? whole : start + next++;
  });
}

export async function openDocxDraft(input: Input, { to, reporter }: DraftOptions): Promise<DraftDocument> {
  const name = inputName(input);
  const file = await openPackage(input);
  const parts = new Map<string, Part>();
  for (const [kind, root] of Object.entries(TEXT_PARTS))
    for (const part of file.partsOf(kind)) parts.set(part, await Part.read(`${name}: ${part}`, file.text(part), root));
  const others = file.partsOf('chart').length + file.partsOf('diagramData').length;
  if (others > 0) reporter?.warn(`${name}: the text of its charts and diagrams is not translated; it has ${others}`);
  const all = [...parts.values()].flatMap(({ texts }) => texts);
  const originals = new Set(all.flatMap(({ text, isTwin }) => (isTwin ? [] : text)));
  const texts = all.filter(({ text, isTwin }) => !isTwin || !originals.has(text));

  function fill(given: (MarkedText | undefined)[], minConfidence?: number): FilledDocument {
    const drafts = new Map(
      texts.flatMap((text, at): [PartText, MarkedText][] =>
        given[at] && !isWeak(given[at], minConfidence) ? [[text, given[at]]] : [],
      ),
    );
    const byText = new Map(Array.from(drafts, ([{ text }, draft]) => [text, draft]));
    const misfits = new Set<PartText>();
    const changed = new Map<string, string>();
    for (const [path, part] of parts) {
      const xml = part.write(
        (text) => (drafts.get(text) ?? (text.isTwin ? byText.get(text.text) : undefined))?.text,
        (text) => drafts.has(text) && misfits.add(text),
      );
      if (xml !== part.xml) changed.set(path, withDistinctInsertions(xml));
    }
    if (changed.size > 0)
      for (const path of [...parts.keys(), ...MARKED_PARTS.flatMap(file.partsOf)])
        changed.set(path, withLanguage(changed.get(path) ?? file.text(path), to));
    const [first] = misfits;
    if (first)
      reporter?.warn(
        `${name}: ${counted(misfits.size, 'segment')} left untranslated, since the translation did not fit the formatting; the first is "${first.text.slice(0, 60)}"`,
      );
    const entries = Array.from(drafts, ([text, draft]) =>
      misfits.has(text) ? { ...draft, warnings: [...draft.warnings, MISFIT] } : draft,
    );
    return { bytes: file.save(changed), entries, weakCount: given.filter(Boolean).length - entries.length };
  }
  return {
    messages: texts.map(({ text, message }) => ({ text, syntaxes: 'prose', ...(!message && { keepsLayout: true }) })),
    codesOf: (at) => texts[at].message?.codes((range) => texts[at].block.paragraph?.describe(range) ?? '') ?? {},
    fill,
  };
}
