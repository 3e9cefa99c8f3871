/** Fills the empty targets of an XLIFF file and marks them for review. */
import { DataError } from '../../errors.js';
import { type Input, inputName, type ReadOptions } from '../../files/input.js';
import { canonicalLanguage } from '../../text/languages/names.js';
import type { DraftDocument } from '../draft-document.js';
import { type Edit, withAttributes, XmlEditor } from '../xml/editor.js';
import { childNamed, inherited, type XmlElement } from '../xml/element.js';
import { StandIns } from '../xml/stand-ins.js';
import { readXmlUnits } from '../xml/units.js';
import { restore } from './restore.js';
import { DRAFT_SUB_STATE, type Holder, holdersOf, type Segment, XLIFF } from './segments.js';

type DraftOptions = ReadOptions & { from: string; to: string };
/** The XML content of each segment that is filled. */
type Contents = Map<Segment, string>;

const VERSION_1_DRAFT = { state: 'needs-review-translation', 'state-qualifier': 'mt-suggestion' };
const VERSION_2_DRAFT = { state: 'translated', subState: DRAFT_SUB_STATE };
const TRADOS_DRAFT = { conf: 'Draft', origin: 'mt' };

const isEmpty = (element: XmlElement | undefined): boolean =>
  (element?.children ?? []).every((child) => typeof child === 'string' && child.trim() === '');

function isLocked(element: XmlElement | undefined): boolean {
  return Object.entries(element?.attributes ?? {}).some(
    ([name, value = '']) => /(^|:)locked$/.test(name) && /^(true|yes|locked|1)$/i.test(value),
  );
}

function segmentsToFill(holder: Holder): Segment[] {
  const { element, target, segments } = holder;
  if (!holder.isTranslatable || isLocked(element) || isLocked(element.parent)) return [];
  const isTargetEmpty = isEmpty(target);
  return segments.filter(
    (segment) =>
      !isLocked(segment.status) &&
      !isEmpty(segment.source) &&
      (segment.target ? isEmpty(segment.target) : isTargetEmpty),
  );
}

/** Puts `content` into an element that holds at most white space and comments. */
function fillElement(editor: XmlEditor, element: XmlElement, content: string, marks: Record<string, string>): Edit {
  const [start, end] = editor.tagsAround(element);
  const comments = editor.text.slice(element.contentStart, editor.contentEndOf(element)).trim();
  return {
    start: editor.startOf(element),
    end: element.end,
    text: withAttributes(start, marks) + comments + content + end,
  };
}

/** The content of a whole target: what lies between the source's segments, with the translations in their place. */
function targetContent(editor: XmlEditor, { source, segments }: Holder, contents: Contents): string {
  if (segments[0].source === source) return contents.get(segments[0]) ?? '';
  let content = '';
  let copied = source.contentStart;
  for (const segment of segments) {
    const [start, end] = editor.tagsAround(segment.source);
    content += editor.text.slice(copied, editor.startOf(segment.source)) + start + (contents.get(segment) ?? '') + end;
    copied = segment.source.end;
  }
  return content + editor.text.slice(copied, editor.contentEndOf(source));
}

/** A new target, on a line of its own if the source is. */
function addTarget(
  editor: XmlEditor,
  { element, source }: Holder,
  content: string,
  marks: Record<string, string>,
): Edit {
  const last = childNamed(element, 'seg-source') ?? source;
  const start = editor.startOf(last);
  const indentation = editor.text.slice(editor.text.lastIndexOf('>', start) + 1, start);
  const name = `${/^<([^\s:>]+:)?/.exec(editor.startTag(last))?.[1] ?? ''}target`;
  const space = source.attributes['xml:space'];
  const tag = withAttributes(`<${name}>`, { ...(space && { 'xml:space': space }), ...marks });
  return { start: last.end, end: last.end, text: `${indentation}${tag}${content}</${name}>` };
}

function targetEdits(editor: XmlEditor, holder: Holder, contents: Contents): Edit[] {
  const { element, target, segments } = holder;
  const marks: Record<string, string> = element.name === 'segment' ? {} : VERSION_1_DRAFT;
  if (!target) return [addTarget(editor, holder, targetContent(editor, holder, contents), marks)];
  if (isEmpty(target)) return [fillElement(editor, target, targetContent(editor, holder, contents), marks)];
  const filled = segments.flatMap((segment): Edit[] => {
    const content = contents.get(segment);
    return segment.target && content !== undefined ? [fillElement(editor, segment.target, content, {})] : [];
  });
  return [editor.setAttributes(target, marks), ...filled];
}

/** The marks that lie outside the target. */
function statusEdits(editor: XmlEditor, { element }: Holder, contents: Contents): Edit[] {
  const marks = {
    ...(element.name === 'segment' && VERSION_2_DRAFT),
    ...(element.attributes.approved === 'yes' && { approved: 'no' }),
    ...(element.attributes['mq:status'] && { 'mq:status': 'PreTranslated' }),
  };
  const statuses = new Set([...contents.keys()].flatMap(({ status }) => status ?? []));
  return [
    ...(Object.keys(marks).length > 0 ? [editor.setAttributes(element, marks)] : []),
    ...Array.from(statuses, (status) => editor.setAttributes(status, TRADOS_DRAFT)),
  ];
}

/** XLIFF 2 must name its target language once it has a target. */
function languageEdits(editor: XmlEditor, element: XmlElement | undefined, language: string): Edit[] {
  if (element?.name !== 'segment' || inherited(element, 'trgLang')) return [];
  let root = element;
  while (root.parent) root = root.parent;
  return [editor.setAttributes(root, { trgLang: language })];
}

/** The holders in the model's languages, whatever their region. A language that is not named fits any model. */
async function readHolders(file: string, editor: XmlEditor, { from, to, reporter }: DraftOptions): Promise<Holder[]> {
  const fits = (tag: string | undefined, asked: string): boolean =>
    !tag || canonicalLanguage(tag) === canonicalLanguage(asked);
  const fitsByDirection = new Map<string, boolean>();
  const holders: Holder[] = [];
  for await (const units of readXmlUnits(file, [editor.text], XLIFF, reporter)) {
    for (const holder of units.flatMap(holdersOf)) {
      const { sourceLanguage, targetLanguage } = holder;
      const direction = `from ${sourceLanguage ?? 'an unnamed language'} to ${targetLanguage ?? 'an unnamed language'}`;
      const isFit = fitsByDirection.get(direction) ?? (fits(sourceLanguage, from) && fits(targetLanguage, to));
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

export async function openXliffDraft(input: Input, options: DraftOptions): Promise<DraftDocument> {
  const editor = await XmlEditor.open(input, options);
  const drafts = (await readHolders(inputName(input), editor, options))
    .map((holder) => ({
      holder,
      blanks: segmentsToFill(holder).map((segment) => ({ segment, standIns: new StandIns(segment.source) })),
    }))
    .filter(({ blanks }) => blanks.length > 0);
  return {
    sources: drafts.flatMap(({ blanks }) => blanks.map(({ standIns }) => standIns.text)),
    fill(translations: string[]): Uint8Array {
      let next = 0;
      const edits = drafts.flatMap(({ holder, blanks }): Edit[] => {
        const contents = new Map(
          blanks.map(({ segment, standIns }) => [
            segment,
            restore(editor, standIns, { text: translations[next++], origin: 'engine', warnings: [], confidence: 0 })
              .text,
          ]),
        );
        return [...targetEdits(editor, holder, contents), ...statusEdits(editor, holder, contents)];
      });
      return editor.apply([...edits, ...languageEdits(editor, drafts[0]?.holder.element, options.to)]);
    },
  };
}
