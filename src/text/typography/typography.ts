/** How a corpus's translators set their text. Whatever is left out stays as the engine writes it. */

import { z } from 'zod';

export const typographySchema = z.object({
  /** By a pair of quotation marks in the source, the pair that translations have. */
  quotes: z.record(z.string(), z.string().length(2)),
  /** By `'`, `...` and `…`, and by a mark after unspaced text, how it is written. */
  marks: z.record(z.string(), z.string().min(1)),
  /** The no-break space on one side of a mark: the key is the mark with a plain space on that side. */
  spaces: z.record(z.string(), z.string().regex(/^\s$/)),
  /** The kinds of token that stand against unspaced text with no space. */
  unspacedBeside: z.array(z.string()),
  /** Present if decimals change their mark; `keptAfter` are the source words, such as "version", after which they don't. */
  decimals: z.object({ from: z.string(), to: z.string(), keptAfter: z.array(z.string()) }).optional(),
});

export type Typography = z.infer<typeof typographySchema>;
