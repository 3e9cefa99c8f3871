/** One view of the segments of XLIFF 1.x, its Trados and memoQ dialects, and XLIFF 2. */
import type { Message } from '../../text/message/message.js';
import { childNamed, childrenNamed, inherited, type XmlElement } from '../xml/element.js';
import { plainText } from '../xml/inline.js';
import { StandIns } from '../xml/stand-ins.js';
import type { XmlFormat } from '../xml/units.js';

/** It has a `trans-unit` for each form of the translation. */
const isPluralGroup = ({ name, attributes }: XmlElement): boolean =>
  name === 'group' && attributes.restype === 'x-gettext-plurals';

export const XLIFF: XmlFormat = {
  title: 'XLIFF',
  root: 'xliff',
  isUnit: (element) => element.name === 'trans-unit' || element.name === 'unit' || isPluralGroup(element),
};

export interface Segment {
  /** A `source`, or one `mrk` of a `seg-source`. */
  source: XmlElement;
  target: XmlElement | undefined;
  /** Where Trados keeps the segment's status. */
  status?: XmlElement;
  /** Tells it from the other segments of its unit, if there are any. */
  label?: string;
}

/** A 1.x `trans-unit` or a 2.x `segment`: an element with one `source` and at most one `target`. */
export interface Holder {
  element: XmlElement;
  /** The `seg-source` if there is one, since a target follows its shape. */
  source: XmlElement;
  target: XmlElement | undefined;
  sourceLanguage: string | undefined;
  targetLanguage: string | undefined;
  isTranslatable: boolean;
  segments: Segment[];
  context: string | undefined;
  plural?: Message['plural'];
}

function segmentMarks(element: XmlElement | undefined): XmlElement[] {
  return (element?.children ?? []).flatMap((child) => {
    if (typeof child === 'string') return [];
    return child.name === 'mrk' && child.attributes.mtype === 'seg' ? [child] : segmentMarks(child);
  });
}

function segmentsOf(
  element: XmlElement,
  source: XmlElement,
  target: XmlElement | undefined,
  label: string | undefined,
): Segment[] {
  const [sources, targets] = [segmentMarks(source), segmentMarks(target)];
  const isTargetUnsegmented = targets.length === 0 && plainText(target) !== '';
  if (sources.length === 0 || isTargetUnsegmented) return [{ source, target, label }];

  const idOf = (mark: XmlElement, at: number): string => mark.attributes.mid ?? `#${at}`;
  const targetById = new Map(targets.map((mark, at) => [idOf(mark, at), mark]));
  const statuses = childrenNamed(element, 'seg-defs').flatMap((list) => childrenNamed(list, 'seg'));
  const statusById = new Map(statuses.map((status) => [status.attributes.id, status]));
  return sources.map((mark, at) => ({
    source: mark,
    label: sources.length > 1 ? idOf(mark, at) : undefined,
    target: targetById.get(idOf(mark, at)),
    // The halves of a split segment have a `mid` such as `3_x0020_a` and an `id` such as `3 a`.
    status: statusById.get(idOf(mark, at).replaceAll('_x0020_', ' ')),
  }));
}

export const unitOf = ({ element }: Holder): XmlElement => (element.name === 'segment' && element.parent) || element;

/** The group whose plural forms the holder is one of. */
export const pluralGroupOf = ({ element: { parent } }: Holder): XmlElement | undefined =>
  parent && isPluralGroup(parent) ? parent : undefined;

/** Whether the target only repeats the source, as many tools fill one that awaits translation. */
export const isCopy = ({ source, target }: Segment): boolean =>
  target !== undefined && new StandIns(source).text === new StandIns(target).text;

/** Whether the target is a copy that its state says is no translation. */
export function isUntranslated({ element, target }: Holder, segment: Segment): boolean {
  const state = (element.name === 'segment' ? element : target)?.attributes.state ?? '';
  return (
    ['new', 'needs-translation', 'initial'].includes(state) &&
    !element.attributes.subState?.startsWith('smt:') &&
    isCopy(segment)
  );
}

export function notesOf(unit: XmlElement): XmlElement[] {
  return childrenNamed(childNamed(unit, 'notes') ?? unit, 'note');
}

/** gettext's `msgctxt`, Angular's meaning, or else the name of the resource. */
function contextOf(unit: XmlElement): string | undefined {
  const stated =
    childrenNamed(unit, 'context-group')
      .flatMap((group) => childrenNamed(group, 'context'))
      .find(({ attributes }) => attributes['context-type']?.endsWith('msgctxt')) ??
    notesOf(unit).find(({ attributes }) => (attributes.from ?? attributes.category) === 'meaning');
  return plainText(stated) || unit.attributes.resname || unit.attributes.name;
}

function pluralHolders(group: XmlElement): Holder[] {
  const holders = childrenNamed(group, 'trans-unit').flatMap(holdersOf);
  const [singular, plural] = [holders[0], holders.at(-1)].map((holder) => plainText(holder?.source));
  const isPlain = holders.every(({ source }) => source.children.every((child) => typeof child === 'string'));
  // A language with one form has a second unit only to hold the plural original.
  const forms = holders.filter(({ isTranslatable }) => isTranslatable).length;
  const context = contextOf(group) ?? holders[0]?.context;
  return holders.map((holder, form) => ({
    ...holder,
    context,
    plural: isPlain && form < forms ? { singular, plural, form, forms } : undefined,
  }));
}

export function holdersOf(unit: XmlElement): Holder[] {
  if (isPluralGroup(unit)) return pluralHolders(unit);
  const context = contextOf(unit);
  const elements = unit.name === 'unit' ? childrenNamed(unit, 'segment') : [unit];
  return elements.flatMap((element, at): Holder[] => {
    const plainSource = childNamed(element, 'source');
    const segmented = childNamed(element, 'seg-source');
    const source = segmented?.children.length ? segmented : plainSource;
    if (!source) return [];
    const target = childNamed(element, 'target');
    const language = (side: XmlElement | undefined, version1: string, version2: string): string | undefined =>
      side?.attributes['xml:lang'] || inherited(unit, version1) || inherited(unit, version2);
    return [
      {
        element,
        source,
        target,
        sourceLanguage: language(plainSource, 'source-language', 'srcLang'),
        targetLanguage: language(target, 'target-language', 'trgLang'),
        isTranslatable:
          inherited(element, 'translate') !== 'no' && unit.attributes.restype !== 'x-gettext-domain-header',
        segments: segmentsOf(element, source, target, elements.length > 1 ? String(at + 1) : undefined),
        context,
      },
    ];
  });
}
