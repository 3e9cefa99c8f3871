/** How one word is written in each plural form of a message. */

import { z } from 'zod';

export const paradigmSchema = z.object({
  /** The word in each plural form. */
  forms: z.array(z.string()),
  /** The words that a number counts come right after it: any that are `leading`, as adjectives are, then the `last`. */
  place: z.enum(['leading', 'last', 'elsewhere']),
  /** Of a leading word: the endings of the last, which it agrees with. */
  nounEndings: z.string().optional(),
  count: z.number().int().positive(),
});

export type Paradigm = z.infer<typeof paradigmSchema>;
