/** How a draft is marked in XLIFF: its origin in the state's qualifier, and its confidence and warnings in notes. */

import type { Origin } from '../../text/message/message.js';
import { type Marks, markLines, readMarks } from '../draft-marks.js';
import type { Edit, XmlEditor } from '../xml/editor.js';
import { childNamed, childrenNamed, type XmlElement } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';
import { plainText } from '../xml/inline.js';
import { type Holder, notesOf, type Segment, unitOf } from './segments.js';

/** XLIFF 2 has no state for a draft, so one is `initial`, refined as each tool may refine a state. */
const SUB_STATES: Record<Origin, string> = { engine: 'smt:needs-review', memory: 'smt:needs-review-memory' };
const AUTHOR = 'smt';

/** One that is `undefined` is removed. */
export type Attributes = Record<string, string | undefined>;

export const version1Marks = ({ origin, isApproved }: Marks): Attributes =>
  isApproved
    ? { state: 'translated', 'state-qualifier': undefined }
    : {
        state: 'needs-review-translation',
        'state-qualifier': origin === 'memory' ? 'leveraged-tm' : 'mt-suggestion',
      };
export const version2Marks = ({ origin, isApproved }: Marks): Attributes =>
  isApproved ? { state: 'reviewed', subState: undefined } : { state: 'initial', subState: SUB_STATES[origin] };
export const tradosMarks = ({ origin, isApproved }: Marks): Attributes =>
  isApproved
    ? { conf: 'Translated', origin: 'interactive' }
    : {
        conf: 'Draft',
        origin: origin === 'memory' ? 'tm' : 'mt',
      };

/** Notes belong to a unit, so in one of several segments each names its own. */
const prefixOf = ({ label }: Segment): string => (label === undefined ? '' : `segment ${label}: `);

export const isOwnNote = ({ attributes }: XmlElement): boolean => (attributes.from ?? attributes.category) === AUTHOR;

function ownNotes(unit: XmlElement, segment: Segment): XmlElement[] {
  return notesOf(unit).filter((note) => isOwnNote(note) && plainText(note).startsWith(prefixOf(segment)));
}

/** The marks on a segment. It has an origin only while it is a draft that nobody has reviewed. */
export function marksOf(holder: Holder, segment: Segment): Partial<Marks> {
  const { element, target } = holder;
  const lines = ownNotes(unitOf(holder), segment).map((note) => plainText(note).slice(prefixOf(segment).length));
  const { origin: noted, ...rest } = readMarks(lines);
  if (segment.status) {
    const { origin, conf = 'Draft' } = segment.status.attributes;
    return { ...rest, origin: conf !== 'Draft' ? undefined : origin === 'mt' ? 'engine' : noted };
  }
  if (element.name === 'segment') {
    // Earlier releases wrote `translated`.
    const { state, subState } = element.attributes;
    const origin = (['memory', 'engine'] as const).find((name) => SUB_STATES[name] === subState);
    return { ...rest, origin: state === 'initial' || state === 'translated' ? origin : undefined };
  }
  const { state = '', 'state-qualifier': qualifier = '' } = target?.attributes ?? {};
  const qualified = ['mt-suggestion', 'leveraged-mt'].includes(qualifier) ? 'engine' : undefined;
  return { ...rest, origin: state.startsWith('needs-review') ? (noted ?? qualified) : undefined };
}

const removal = (editor: XmlEditor, element: XmlElement): Edit => ({
  start: editor.startOf(element) - editor.spaceBefore(element).length,
  end: element.end,
  text: '',
});

/**
 * Adds the notes of a unit's segments that are `filled`. Older notes go from those, from those left for being `weak`, and
 * from any that was reviewed.
 */
export function noteEdits(
  editor: XmlEditor,
  holders: Holder[],
  filled: Map<Segment, Marks>,
  weak: Set<Segment>,
): Edit[] {
  const [holder] = holders;
  const unit = unitOf(holder);
  const isVersion2 = unit !== holder.element;
  const name = editor.nameLike(unit, 'note');
  const attributes = isVersion2 ? `category="${AUTHOR}" appliesTo="target"` : `from="${AUTHOR}" annotates="target"`;
  const notes = holders
    .flatMap(({ segments }) => segments)
    .flatMap((segment) => {
      const marks = filled.get(segment);
      if (!marks || marks.isApproved) return [];
      // Other tools write `leveraged-tm` too, on translations that a corpus takes.
      const lines = markLines(marks).slice(!isVersion2 && marks.origin === 'memory' ? 0 : 1);
      return lines.map((line) => `<${name} ${attributes}>${escapeXml(prefixOf(segment) + line)}</${name}>`);
    });
  const outdated = holders.flatMap((each) =>
    each.segments.filter((segment) => filled.has(segment) || weak.has(segment) || !marksOf(each, segment).origin),
  );
  const stale = [...new Set(outdated.flatMap((segment) => ownNotes(unit, segment)))];
  if (notes.length + stale.length === 0) return [];
  const removals = stale.map((note) => removal(editor, note));
  const after = (element: XmlElement): Edit => ({
    start: element.end,
    end: element.end,
    text: notes.map((note) => editor.spaceBefore(element) + note).join(''),
  });
  if (!isVersion2) return [after(holder.target ?? childNamed(unit, 'seg-source') ?? holder.source), ...removals];

  const list = childNamed(unit, 'notes');
  const existing = list ? childrenNamed(list, 'note') : [];
  if (existing.length > stale.length) return [after(existing[existing.length - 1]), ...removals];
  // The list may not be empty, and comes after any extensions and before the rest.
  const next = unit.children.find(
    (child): child is XmlElement => typeof child !== 'string' && /^(originalData|segment|ignorable)$/.test(child.name),
  ) as XmlElement;
  const [listName, start] = [editor.nameLike(unit, 'notes'), editor.startOf(next)];
  const text = notes.length > 0 ? `<${listName}>${notes.join('')}</${listName}>${editor.spaceBefore(next)}` : '';
  return [...(list ? [removal(editor, list)] : []), { start, end: start, text }];
}
