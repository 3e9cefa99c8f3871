/**
 * Placeholders, and text that a base can't write, are shown to it as rare pieces of its own vocabulary. It takes those
 * for names or numbers, and copies them even before any training.
 */

import { isPlaceholder, syntaxOf } from '../../../text/message/placeholders.js';
import type { Vocabulary } from '../architectures/architecture.js';

/** A sentence with more of a kind uses the same pieces again. */
const COUNTS = { number: 6, value: 8, other: 14 };
export type StandInKind = keyof typeof COUNTS;

/** The first that a vocabulary has enough of serves. */
const NAME_SHAPES = [/^[A-Z]{3}$/, /^\p{Lu}\p{L}+$/u, /^\p{L}{2,}$/u, /^▁\p{L}{2,}$/u];
const NUMBER_SHAPE = /^[1-9]\d{1,2}$/;

export function kindOf(text: string): StandInKind {
  if (!isPlaceholder(text)) return 'other';
  const { kind, numeric } = syntaxOf(text);
  return kind !== 'value' ? 'other' : numeric?.test(text) ? 'number' : 'value';
}

/** The pieces for each kind. Both sides of the base have them all. */
export function chooseStandIns({ source, target }: Vocabulary): Record<StandInKind, string[]> {
  const rarest = (shape: RegExp): string[] =>
    target.pieces.filter((piece) => shape.test(piece) && source.idOf(piece) !== undefined).reverse();
  const needed = COUNTS.number + COUNTS.value + COUNTS.other;
  const names: string[] = [];
  for (const shape of NAME_SHAPES)
    if (names.length < needed) names.push(...rarest(shape).filter((piece) => !names.includes(piece)));
  const [value, other] = [names.splice(0, COUNTS.value), names.splice(0, COUNTS.other)];
  return { value, other, number: [...rarest(NUMBER_SHAPE), ...names].slice(0, COUNTS.number) };
}
