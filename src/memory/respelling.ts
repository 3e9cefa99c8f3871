/** Two messages that differ only in how their placeholders are spelled are one key to the memory. */

import { matchCopies } from '../text/message/copy-links.js';
import { isNamed, syntaxOf } from '../text/message/placeholders.js';
import { entity } from '../text/message/syntaxes/escape.js';
import { PLACEHOLDER_SYNTAXES } from '../text/message/syntaxes/list.js';
import { mask } from '../text/message/syntaxes/mask.js';
import { SINGLE_CODE } from '../text/message/syntaxes/printf.js';
import { STAND_IN } from '../text/message/syntaxes/stand-in.js';
import type { MemoryEntry } from './entries.js';

const SPELLED = PLACEHOLDER_SYNTAXES.filter(({ kind }) => kind === 'value' || kind === 'tag');
/** A placeholder that another may stand for. Unlike a token, it is never several codes, nor a code and its unit. */
const SLOT = new RegExp([SINGLE_CODE, entity.pattern, ...SPELLED.map(({ pattern }) => pattern)].join('|'), 'gu');
const MAY_HAVE_SLOT = /[%{$<[\]@~&]|:\w/;

const slotsOf = (text: string): string[] => (MAY_HAVE_SLOT.test(text) && text.match(SLOT)) || [];

export const withoutSlots = (text: string): string => (MAY_HAVE_SLOT.test(text) ? text.replace(SLOT, '') : text);

function areAlike(stored: string, asked: string): boolean {
  const syntaxes = [syntaxOf(stored), syntaxOf(asked)];
  if (stored === asked || syntaxes.includes(mask) || syntaxes.every(({ kind }) => kind === 'value')) return true;
  return STAND_IN.test(stored) && stored.replace(/\d+/, '') === asked.replace(/\d+/, '');
}

/** The entry with the placeholders of `text` in place of its own, or nothing if that would not be safe. */
export function respell(entry: MemoryEntry, text: string): MemoryEntry | undefined {
  const [stored, asked] = [slotsOf(entry.source), slotsOf(text)];
  if (stored.length !== asked.length || !stored.every((slot, at) => areAlike(slot, asked[at]))) return undefined;
  const changed = [...stored.keys()].filter((at) => stored[at] !== asked[at]);
  const written = slotsOf(entry.target);
  const origins = matchCopies(stored, written).map((origin, at) => (origin < 0 ? stored.indexOf(written[at]) : origin));
  if (changed.length === 0 || !changed.every((at) => origins.includes(at))) return undefined;
  // A placeholder that gets its value by its place can't follow a translation that moves or repeats it.
  const isPositional = (at: number): boolean =>
    at >= 0 && syntaxOf(stored[at]).kind === 'value' && !isNamed(syntaxOf(asked[at]) === mask ? stored[at] : asked[at]);
  const order = origins.filter(isPositional);
  if (order.some((origin, at) => origin <= order[at - 1])) return undefined;
  const filled = (original: string, slots: string[]): string => original.replace(SLOT, () => slots.shift() as string);
  const targetSlots = written.map((slot, at) => asked[origins[at]] ?? slot);
  return { ...entry, source: filled(entry.source, asked), target: filled(entry.target, targetSlots) };
}
