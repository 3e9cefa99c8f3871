/** The page, and the routes of our own that it uses. */

import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { readBuiltFile } from '../platform/files/package-file.js';
import { textOf, WARNING_KINDS } from '../text/message/message.js';
import { isCorrectionOf } from '../translator/learning/correction-store.js';
import { LIMITS, Refusal } from './limits.js';
import type { ModelPool } from './model-pool.js';
import { PAGE, STYLE } from './page-markup.js';
import {
  checkSize,
  countUpTo,
  fields,
  languageFields,
  message,
  oneOrMany,
  read,
  signalOf,
  terms,
  text,
} from './requests.js';
import { addReviewRoutes } from './review-routes.js';

const DECODE = fields({
  q: oneOrMany(message),
  terms,
  ...languageFields,
  alternatives: countUpTo(LIMITS.alternatives, 0),
});
const MATCH = fields({ q: text, ...languageFields });
const COMPLETE = fields({
  q: text,
  prefix: text.default(''),
  count: countUpTo(LIMITS.alternatives, 5),
  ...languageFields,
});
const FORGET = fields({ q: message, s: text.optional(), ...languageFields });
const OPEN = fields({
  name: text,
  file: z.base64('must be Base64'),
  entries: z.enum(['empty', 'unfinished', 'all']).optional(),
  ...languageFields,
});
const FILL = OPEN.extend({
  drafts: z.array(
    z
      .object({
        text,
        origin: z.enum(['memory', 'engine']).default('engine'),
        warnings: z.array(z.object({ kind: z.enum(WARNING_KINDS), message: text })).default([]),
        confidence: z.number().min(0).max(1).optional(),
        isApproved: z.boolean().optional(),
      })
      .nullable()
      .transform((draft) => draft ?? undefined),
  ),
});

export function addWorkbench(app: FastifyInstance, models: ModelPool, learns: boolean): void {
  app.get('/', (_, reply) => reply.type('text/html; charset=utf-8').send(PAGE));
  app.get('/page/style.css', (_, reply) => reply.type('text/css').send(STYLE));
  const script = readBuiltFile('server/page/main.js');
  app.get('/page/main.js', (_, reply) => reply.type('text/javascript; charset=utf-8').send(script));
  addReviewRoutes(app, models);

  app.post('/smt/decode', async (request, reply) => {
    const { q, terms: added, source, target, alternatives } = read(request, DECODE);
    const [texts, model] = [[q].flat(), models.modelFor(source, target)];
    checkSize(texts);
    const answers = (await models.translate(model, texts, 1 + alternatives, signalOf(reply), added)).map(
      (nBest, at) => ({
        source: textOf(texts[at]),
        ...nBest[0],
        ...(alternatives > 0 && { nBest }),
      }),
    );
    return Array.isArray(q) ? answers : answers[0];
  });

  app.post('/smt/matches', async (request) => {
    const { q, source, target } = read(request, MATCH);
    checkSize([q], LIMITS.segmentCharacters);
    return { matches: await models.call(models.modelFor(source, target), 'matches', [q]) };
  });

  app.post('/smt/complete', async (request, reply) => {
    const { q, prefix, count, source, target } = read(request, COMPLETE);
    checkSize([q, prefix], LIMITS.segmentCharacters);
    return {
      completions: await models.call(models.modelFor(source, target), 'complete', [q, prefix, count], signalOf(reply)),
    };
  });

  app.post('/smt/forget', async (request) => {
    if (!learns) throw new Refusal(403, 'Corrections are disabled on this server; start it with --learn');
    const { q, s, source, target } = read(request, FORGET);
    return {
      forgotten: models.change(models.modelFor(source, target), (store) => store.forget(isCorrectionOf(q, s)).length),
    };
  });

  app.post('/smt/open', { bodyLimit: LIMITS.documentBytes }, async (request, reply) => {
    const { name, file, entries, source, target } = read(request, OPEN);
    const { messages, details, codes, warnings } = await models.file(
      models.modelFor(source, target),
      { name, bytes: Buffer.from(file, 'base64'), entries },
      signalOf(reply),
    );
    // Only a reviewer asks for entries, and needs the rest.
    return entries === undefined ? { messages } : { messages, details, codes, warnings };
  });

  app.post('/smt/fill', { bodyLimit: LIMITS.documentBytes }, async (request, reply) => {
    const { name, file, entries, drafts, source, target } = read(request, FILL);
    const job = { name, bytes: Buffer.from(file, 'base64'), entries, drafts };
    const { bytes = [], warnings } = await models.file(models.modelFor(source, target), job, signalOf(reply));
    return { file: Buffer.from(bytes).toString('base64'), warnings };
  });
}
