/** Checks the fields of requests. */

import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { sum } from '../platform/collections/sums.js';
import type { Message } from '../text/message/message.js';
import { SYNTAX_SET_NAMES, textOf } from '../text/message/message.js';
import { LIMITS, Refusal } from './limits.js';

export const text = z.string({ error: ({ input }) => (input === undefined ? 'is missing' : 'must be a string') });
export const languageFields = { source: text.min(1, 'is missing'), target: text.min(1, 'is missing') };

/** A form gives its numbers as text. */
export const countUpTo = (most: number, usual: number): z.ZodType<number> =>
  z.preprocess(
    (value) => (typeof value === 'string' ? Number(value) : (value ?? usual)),
    z
      .int(`must be a whole number from 0 to ${most}`)
      .min(0, 'must not be negative')
      .transform((count) => Math.min(count, most)),
  );

export const message = z.union(
  [
    text,
    z.object({
      text,
      context: text.optional(),
      plural: z
        .object({ singular: text, plural: text, form: z.int().min(0), forms: z.int().max(20) })
        .refine(({ form, forms }) => form < forms)
        .optional(),
      format: text.optional(),
      syntaxes: z.enum(SYNTAX_SET_NAMES).optional(),
      keepsLayout: z.boolean().optional(),
    }),
  ],
  { error: 'must be a string or a message' },
);

export const oneOrMany = <Item>(item: z.ZodType<Item>): z.ZodType<Item | Item[]> =>
  z.union([item, z.array(item)], {
    error: ({ input }) => (input === undefined ? 'is missing' : 'must be a text or a list of texts'),
  });

export const fields = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape> =>
  z.object(shape, 'must be a JSON object or a form');

export function read<Fields>({ body }: FastifyRequest, schema: z.ZodType<Fields>): Fields {
  const { data, error, success } = schema.safeParse(body ?? {});
  if (success) return data;
  throw new Refusal(400, `Invalid request: ${error.issues[0].path.join('.') || 'the body'} ${error.issues[0].message}`);
}

export function checkSize(texts: (string | Message)[], characters: number = LIMITS.characters): void {
  if (texts.length > LIMITS.texts)
    throw new Refusal(413, `${texts.length} texts are over the limit of ${LIMITS.texts}`);
  const length = sum(texts.map((each) => textOf(each).length));
  if (length > characters) throw new Refusal(413, `${length} characters are over the limit of ${characters}`);
}
