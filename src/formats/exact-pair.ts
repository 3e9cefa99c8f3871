/** A pair as JSON. A TMX or PO file carries this beside an entry that can't hold all of the pair. */

import { z } from 'zod';
import type { Pair } from './pair.js';

const texts = z.object({ source: z.string(), target: z.string() });
export const exactPairSchema = texts.extend({
  context: z.string().optional(),
  plural: z.object({ singular: z.string(), plural: z.string(), forms: z.array(z.string()) }).optional(),
  tagged: texts.optional(),
  format: z.string().optional(),
});
export type ExactPair = z.infer<typeof exactPairSchema>;

/** The name of the property or comment. */
export const EXACT_PAIR = 'x-smt-pair';

/** On one line, and with nothing that XML forbids. */
export const writeExactPair = ({ source, target, context, plural, tagged, format }: Pair): string =>
  JSON.stringify({ source, target, context, plural, tagged, format }).replace(
    /[\u0085\u2028\u2029\ufffe\uffff]| (?= )/g,
    (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

const visible = (text: string): string => text.replace(/[\s\p{Cc}\p{Cs}\ufffe\uffff]/gu, '');

/** Whether two texts differ only in what a format may not keep. */
export const isSameText = (a: string, b: string): boolean => visible(a) === visible(b);

/** Nothing if it is not valid. The caller must see that no one has since changed the texts that it stands beside. */
export function readExactPair(json: string): ExactPair | undefined {
  try {
    return exactPairSchema.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
