/** Fills the empty targets of an XLIFF file and marks them for review. */

import { DataError } from '../../platform/errors.js';
import { type Input, inputName } from '../../platform/files/input.js';
import { canonicalTag, isSameLanguage, isWrittenAlike } from '../../text/languages/names.js';
import type { DraftDocument, DraftOptions, FilledDocument, MarkedText } from '../draft-document.js';
import { isWeak, mergeMarks } from '../draft-marks.js';
import { type Edit, withAttributes, XmlEditor } from '../xml/editor.js';
import { ancestorNamed, childNamed, inherited, type XmlElement } from '../xml/element.js';
import { asksForTranslation, StandIns } from '../xml/stand-ins.js';
import { readXmlUnits } from '../xml/units.js';
import { detailsOf, isFinished, messageOf } from './details.js';
import { type Attributes, marksOf, noteEdits, tradosMarks, version1Marks, version2Marks } from './marks.js';
import { restore, xmlOf } from './restore.js';
import {
  type Holder,
  holdersOf,
  isCopy,
  isUntranslated,
  pluralGroupOf,
  type Segment,
  unitOf,
  XLIFF,
} from './segments.js';
import { mergeTemplate } from './template.js';

/** The draft of each segment that is filled, as XML content. */
type Contents = Map<Segment, MarkedText>;

const fits = (tag: string | undefined, asked: string): boolean => !tag || isSameLanguage(tag, asked);

/** Some tools export a template with the source's language as the target's too. */
function isTemplate({ sourceLanguage, targetLanguage }: Holder, to: string): boolean {
  return !fits(targetLanguage, to) && sourceLanguage?.toLowerCase() === targetLanguage?.toLowerCase();
}

const isEmpty = (element: XmlElement | undefined): boolean =>
  (element?.children ?? []).every((child) => typeof child === 'string' && child.trim() === '');

function isLocked(element: XmlElement | undefined): boolean {
  return Object.entries(element?.attributes ?? {}).some(
    ([name, value = '']) => /(^|:)locked$/.test(name) && /^(true|yes|locked|1)$/i.test(value),
  );
}

function isBlank(holder: Holder, segment: Segment, to: string): boolean {
  return (
    isEmpty(segment.target ?? holder.target) ||
    isUntranslated(holder, segment) ||
    (isTemplate(holder, to) && isCopy(segment))
  );
}

function segmentsToFill(holder: Holder, to: string, wanted: DraftOptions['entries']): Segment[] {
  const { element, source, segments } = holder;
  if (!(holder.isTranslatable || asksForTranslation(source)) || isLocked(element) || isLocked(element.parent))
    return [];
  const isWanted = (segment: Segment): boolean =>
    isBlank(holder, segment, to) ||
    (segment.target !== undefined && (wanted === 'all' || (wanted === 'unfinished' && !isFinished(holder, segment))));
  return segments.filter((segment) => !isLocked(segment.status) && !isEmpty(segment.source) && isWanted(segment));
}

/** Puts `content` into an element. One that held only comments keeps them. */
function fillElement(editor: XmlEditor, element: XmlElement, content: string, marks: Attributes): Edit {
  const [start, end] = editor.tagsAround(element);
  const comments = isEmpty(element) ? editor.text.slice(element.contentStart, editor.contentEndOf(element)).trim() : '';
  return {
    start: editor.startOf(element),
    end: element.end,
    text: withAttributes(start, marks) + comments + content + end,
  };
}

/** The content of a whole target: what lies between the source's segments, with the translations in their place. */
function targetContent(editor: XmlEditor, { source, segments }: Holder, contents: Contents): string {
  if (segments[0].source === source) return contents.get(segments[0])?.text ?? '';
  let content = '';
  let copied = source.contentStart;
  for (const segment of segments) {
    const [start, end] = editor.tagsAround(segment.source);
    content +=
      editor.text.slice(copied, editor.startOf(segment.source)) + start + (contents.get(segment)?.text ?? '') + end;
    copied = segment.source.end;
  }
  return content + editor.text.slice(copied, editor.contentEndOf(source));
}

/** A new target, on a line of its own if the source is. */
function addTarget(editor: XmlEditor, { element, source }: Holder, content: string, marks: Attributes): Edit {
  const last = childNamed(element, 'seg-source') ?? source;
  const name = editor.nameLike(last, 'target');
  const space = source.attributes['xml:space'];
  const tag = withAttributes(`<${name}>`, { ...(space && { 'xml:space': space }), ...marks });
  return { start: last.end, end: last.end, text: `${editor.spaceBefore(last)}${tag}${content}</${name}>` };
}

function targetEdits(
  editor: XmlEditor,
  holder: Holder,
  contents: Contents,
  weak: Set<Segment>,
  language: string,
): Edit[] {
  const { element, target, segments } = holder;
  const marks: Attributes = {
    ...(element.name !== 'segment' && version1Marks(mergeMarks([...contents.values()]))),
    ...(target?.attributes['xml:lang'] && isTemplate(holder, language) && { 'xml:lang': language }),
  };
  if (!target) return [addTarget(editor, holder, targetContent(editor, holder, contents), marks)];
  if (isEmpty(target) || segments[0].target === target)
    return [fillElement(editor, target, targetContent(editor, holder, contents), marks)];
  const filled = segments.flatMap((segment): Edit[] => {
    const content = weak.has(segment) ? '' : contents.get(segment)?.text;
    return segment.target && content !== undefined ? [fillElement(editor, segment.target, content, {})] : [];
  });
  return [editor.setAttributes(target, marks), ...filled];
}

/** The marks that lie outside the target. */
function statusEdits(editor: XmlEditor, holder: Holder, contents: Contents): Edit[] {
  const { element, segments } = holder;
  const merged = mergeMarks([...contents.values()]);
  const { isApproved } = merged;
  const isWhole = segments.every(
    (segment) => contents.has(segment) || (!isEmpty(segment.target) && isFinished(holder, segment)),
  );
  const marks = {
    ...(element.name === 'segment' && version2Marks(merged)),
    ...(element.attributes.approved === 'yes' && !isApproved && { approved: 'no' }),
    // translate-toolkit takes no unit for finished without this.
    ...(element.name !== 'segment' && isApproved && isWhole && { approved: 'yes' }),
    ...(element.attributes['mq:status'] && { 'mq:status': isApproved ? 'ManuallyConfirmed' : 'PreTranslated' }),
  };
  const statuses = new Map([...contents].flatMap(([{ status }, draft]) => (status ? [[status, draft]] : [])));
  return [
    ...(Object.keys(marks).length > 0 ? [editor.setAttributes(element, marks)] : []),
    ...Array.from(statuses, ([status, draft]) => editor.setAttributes(status, tradosMarks(draft))),
  ];
}

/**
 * Leaves a holder that gets no draft empty and unmarked. A copy of the source would pass for a translation once a
 * template has its language, and the state of an earlier draft no longer holds.
 */
function emptyingEdits(editor: XmlEditor, holder: Holder, weak: Set<Segment>): Edit[] {
  const { element, target, segments } = holder;
  const wasDraft =
    segments.every((segment) => weak.has(segment)) && segments.some((segment) => marksOf(holder, segment).origin);
  const copies = segments.flatMap((segment) =>
    weak.has(segment) && segment.target && !isEmpty(segment.target) ? [segment.target] : [],
  );
  const edits = copies.map((copy) => fillElement(editor, copy, '', {}));
  if (!wasDraft) return edits;
  if (element.name === 'segment')
    return [...edits, editor.setAttributes(element, { state: 'initial', subState: undefined })];
  if (!target || copies.includes(target)) return edits;
  return [...edits, editor.setAttributes(target, { state: 'needs-translation', 'state-qualifier': undefined })];
}

/** Trados keeps the marks of an earlier draft for each segment. */
function clearedStatusEdits(editor: XmlEditor, holder: Holder, weak: Set<Segment>): Edit[] {
  return holder.segments.flatMap((segment) =>
    segment.status && weak.has(segment) && marksOf(holder, segment).origin
      ? [editor.setAttributes(segment.status, { conf: undefined, origin: undefined })]
      : [],
  );
}

/** XLIFF 2 must name its target language once it has a target, and a template names the wrong one. */
function languageEdits(editor: XmlEditor, holders: Holder[], language: string): Edit[] {
  const owners = new Map<XmlElement, string>();
  for (const holder of holders) {
    const isVersion2 = holder.element.name === 'segment';
    const [name, attribute] = isVersion2 ? ['xliff', 'trgLang'] : ['file', 'target-language'];
    if (!isTemplate(holder, language) && (!isVersion2 || inherited(holder.element, attribute))) continue;
    owners.set(ancestorNamed(holder.element, name), attribute);
  }
  return Array.from(owners, ([owner, attribute]) => editor.setAttributes(owner, { [attribute]: language }));
}

/** The holders in the model's languages, whatever the source's region. A language that is not named fits any model. */
async function readHolders(file: string, editor: XmlEditor, { from, to, reporter }: DraftOptions): Promise<Holder[]> {
  const fitsByDirection = new Map<string, boolean>();
  const holders: Holder[] = [];
  for await (const units of readXmlUnits(file, [editor.text], XLIFF, reporter)) {
    for (const holder of units.flatMap(holdersOf)) {
      const { sourceLanguage, targetLanguage } = holder;
      const direction = `from ${sourceLanguage ?? 'an unnamed language'} to ${targetLanguage ?? 'an unnamed language'}`;
      const isFit =
        fitsByDirection.get(direction) ??
        (isWrittenAlike(sourceLanguage ?? from, from) && (fits(targetLanguage, to) || isTemplate(holder, to)));
      fitsByDirection.set(direction, isFit);
      if (isFit) holders.push(holder);
    }
  }
  const others = [...fitsByDirection].filter(([, isFit]) => !isFit).map(([direction]) => direction);
  if (others.length === 0) return holders;
  const mismatch = `${others.slice(0, 5).join(' and ')}, but the model translates from ${from} to ${to}`;
  if (holders.length === 0) throw new DataError(`${file}: runs ${mismatch}; use a model for the file's languages`);
  reporter?.warn(`${file}: some units run ${mismatch}; they are left as they are`);
  return holders;
}

function byUnit(holders: Holder[]): Holder[][] {
  const units: Holder[][] = [];
  for (const [at, holder] of holders.entries()) {
    if (at === 0 || unitOf(holder) !== unitOf(holders[at - 1])) units.push([]);
    units[units.length - 1].push(holder);
  }
  return units;
}

/** Gives each plural form the lowest confidence of its group, so that the forms are kept or left together. */
function withPluralConfidence(
  drafts: (MarkedText | undefined)[],
  groups: (XmlElement | undefined)[],
): (MarkedText | undefined)[] {
  const lowest = new Map<XmlElement | undefined, number>();
  for (const [at, group] of groups.entries()) {
    const confidence = drafts[at]?.confidence;
    if (group && confidence !== undefined) lowest.set(group, Math.min(lowest.get(group) ?? 1, confidence));
  }
  return drafts.map((draft, at) => draft && { ...draft, confidence: lowest.get(groups[at]) ?? draft.confidence });
}

export async function openXliffDraft(input: Input, options: DraftOptions): Promise<DraftDocument> {
  const { existing, entries } = options;
  const editor = await (existing === undefined
    ? XmlEditor.open(input, options)
    : mergeTemplate(input, existing, options));
  const language = canonicalTag(options.to);
  const holders = await readHolders(inputName(existing ?? input), editor, options);
  const toFill = holders
    .map((holder) => ({
      holder,
      blanks: segmentsToFill(holder, language, entries).map((segment) => ({
        segment,
        standIns: new StandIns(segment.source),
      })),
    }))
    .filter(({ blanks }) => blanks.length > 0);

  function fill(drafts: (MarkedText | undefined)[], minConfidence?: number): FilledDocument {
    const entryDrafts = withPluralConfidence(
      drafts,
      toFill.flatMap(({ holder, blanks }) => blanks.map(() => pluralGroupOf(holder))),
    );
    let [next, keptCount] = [0, 0];
    const filled: Contents = new Map();
    const weak = new Set<Segment>();
    const edits = toFill.flatMap(({ holder, blanks }): Edit[] => {
      const contents: Contents = new Map();
      for (const { segment, standIns } of blanks) {
        const draft = entryDrafts[next++];
        if (!draft) continue;
        const isCleared = draft.text === '' && draft.confidence === undefined;
        if (isWeak(draft, minConfidence) && !isBlank(holder, segment, language)) keptCount++;
        else if (isCleared || isWeak(draft, minConfidence)) weak.add(segment);
        else contents.set(segment, restore(editor, standIns, draft));
      }
      for (const [segment, draft] of contents) filled.set(segment, draft);
      const cleared = clearedStatusEdits(editor, holder, weak);
      if (contents.size === 0) return [...emptyingEdits(editor, holder, weak), ...cleared];
      return [
        ...targetEdits(editor, holder, contents, weak, language),
        ...statusEdits(editor, holder, contents),
        ...cleared,
      ];
    });
    const notes = byUnit(holders).flatMap((unit) => noteEdits(editor, unit, filled, weak));
    const languages = languageEdits(
      editor,
      toFill
        .filter(({ blanks }) => blanks.some(({ segment }) => filled.has(segment) || weak.has(segment)))
        .map(({ holder }) => holder),
      language,
    );
    return {
      bytes: editor.apply([...edits, ...notes, ...languages]),
      entries: [...filled.values()],
      weakCount: weak.size + keptCount,
    };
  }
  const all = toFill.flatMap(({ holder, blanks }) => blanks.map((blank) => ({ holder, ...blank })));
  return {
    messages: all.map(({ holder, segment, standIns }) => messageOf(holder, segment, standIns)),
    details: all.map(({ holder, segment }) => detailsOf(holder, segment, isBlank(holder, segment, language))),
    codesOf: (at) =>
      Object.fromEntries(Array.from(all[at].standIns.markup, ([standIn, markup]) => [standIn, xmlOf(editor, markup)])),
    fill,
  };
}
