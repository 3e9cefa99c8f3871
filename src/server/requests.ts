/** Checks the fields of requests. */

import { setMaxListeners } from 'node:events';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { sum } from '../platform/collections/sums.js';
import type { Message } from '../text/message/message.js';
import { SYNTAX_SET_NAMES, textOf } from '../text/message/message.js';
import { fromClientCode } from './language-codes.js';
import { LIMITS, Refusal } from './limits.js';

export const text = z.string({ error: ({ input }) => (input === undefined ? 'is missing' : 'must be a string') });
const language = text.min(1, 'is missing').transform(fromClientCode);
export const languageFields = { source: language, target: language };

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
      needsNumber: z.boolean().optional(),
      format: text.optional(),
      syntaxes: z.enum(SYNTAX_SET_NAMES).optional(),
      keepsLayout: z.boolean().optional(),
      maxLength: z.int().min(0).optional(),
    }),
  ],
  { error: 'must be a string or a message' },
);

export const terms = z
  .array(z.object({ source: text.trim().min(1).max(200), target: text.trim().min(1).max(200) }))
  .max(LIMITS.terms)
  .default([]);

export const oneOrMany = <Item>(item: z.ZodType<Item>): z.ZodType<Item | Item[]> =>
  z.union([item, z.array(item)], {
    error: ({ input }) => (input === undefined ? 'is missing' : 'must be a text or a list of texts'),
  });

export const fields = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape> =>
  z.object(shape, 'must be a JSON object or a form');

/** The fields may be in the query string too, where deep-translator puts them. */
export function read<Fields>({ body, query }: FastifyRequest, schema: z.ZodType<Fields>): Fields {
  const { data, error, success } = schema.safeParse(
    typeof body === 'object' || body === undefined || body === '' ? { ...Object(query), ...Object(body) } : body,
  );
  if (success) return data;
  throw new Refusal(400, `Invalid request: ${error.issues[0].path.join('.') || 'the body'} ${error.issues[0].message}`);
}

export function checkSize(texts: (string | Message)[], characters: number = LIMITS.characters): void {
  if (texts.length > LIMITS.texts)
    throw new Refusal(413, `${texts.length} texts are over the limit of ${LIMITS.texts}`);
  const length = sum(texts.map((each) => textOf(each).length));
  if (length > characters) throw new Refusal(413, `${length} characters are over the limit of ${characters}`);
}

/** Fires if the client hangs up before it has its answer. */
export function signalOf({ raw }: FastifyReply): AbortSignal {
  const controller = new AbortController();
  const abandon = (): void => controller.abort(new Refusal(400, 'The client has hung up'));
  // A request may have a thousand parts, each of which listens.
  setMaxListeners(0, controller.signal);
  if (raw.destroyed) abandon();
  raw.once('close', () => raw.writableFinished || abandon());
  return controller.signal;
}
