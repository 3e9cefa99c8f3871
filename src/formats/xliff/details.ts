/** What an XLIFF file says about a segment, besides its source. */

import type { Message } from '../../text/message/message.js';
import type { EntryDetails } from '../draft-document.js';
import { childrenNamed, inherited } from '../xml/element.js';
import { plainText } from '../xml/inline.js';
import { StandIns } from '../xml/stand-ins.js';
import { taggedPair } from '../xml/tagged.js';
import { isOwnNote, marksOf } from './marks.js';
import { type Holder, notesOf, pluralGroupOf, type Segment, unitOf } from './segments.js';

export const keyOf = (holder: Holder, { label }: Segment): string => {
  const unit = pluralGroupOf(holder) ?? unitOf(holder);
  return [unit.attributes.id ?? unit.attributes.resname ?? plainText(holder.source), label].filter(Boolean).join(' ');
};

/** A limit in characters: `maxwidth` in XLIFF 1.x, and a size restriction in XLIFF 2. It is the whole unit's. */
function maxLengthOf(holder: Holder, { label }: Segment): number | undefined {
  const unit = unitOf(holder);
  const restriction = Object.entries(unit.attributes).find(([name]) => name.endsWith(':sizeRestriction'))?.[1];
  const width = (inherited(unit, 'size-unit') ?? 'char') === 'char' ? inherited(unit, 'maxwidth') : undefined;
  const limit = /(?:^|,)\s*(\d+)\s*$/.exec(restriction ?? width ?? '')?.[1];
  return limit === undefined || label !== undefined ? undefined : Number(limit);
}

export function messageOf(holder: Holder, segment: Segment, standIns: StandIns): Message {
  const { context, plural } = holder;
  const maxLength = maxLengthOf(holder, segment);
  return {
    text: standIns.text,
    context,
    plural,
    syntaxes: 'catalog',
    keepsLayout: standIns.hasLayout,
    ...(maxLength !== undefined && { maxLength }),
  };
}

export function isFinished(holder: Holder, segment: Segment): boolean {
  const { element, target } = holder;
  const state = (element.name === 'segment' ? element : target)?.attributes.state ?? '';
  return (
    !marksOf(holder, segment).origin &&
    !/^(new|needs-|initial)/.test(state) &&
    segment.status?.attributes.conf !== 'Draft'
  );
}

export function detailsOf(holder: Holder, segment: Segment, isBlank: boolean): EntryDetails {
  const { source, target } = segment;
  const unit = unitOf(holder);
  const places = childrenNamed(unit, 'context-group').map((group) =>
    childrenNamed(group, 'context').map(plainText).join(':'),
  );
  const finished = isFinished(holder, segment);
  return {
    ...(!finished && marksOf(holder, segment)),
    key: keyOf(holder, segment),
    form: holder.plural && String(holder.plural.form),
    line: (target ?? source).line,
    translation: isBlank || !target ? '' : (taggedPair(source, target)?.target ?? new StandIns(target).text),
    isFinished: finished,
    notes: [
      ...notesOf(unit)
        .filter((note) => !isOwnNote(note))
        .map(plainText),
      ...places,
    ],
  };
}
