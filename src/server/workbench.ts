/** The page, and the routes of our own that it uses. */

import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { readBuiltFile } from '../platform/files/package-file.js';
import { textOf, WARNING_KINDS } from '../text/message/message.js';
import { cutIntoChunks } from '../translator/translation-task.js';
import { LIMITS } from './limits.js';
import type { ModelPool } from './model-pool.js';
import { PAGE, STYLE } from './page-markup.js';
import { checkSize, countUpTo, fields, languageFields, message, oneOrMany, read, text } from './requests.js';

const DECODE = fields({ q: oneOrMany(message), ...languageFields, alternatives: countUpTo(LIMITS.alternatives, 0) });
const MATCH = fields({ q: text, ...languageFields });
const COMPLETE = fields({
  q: text,
  prefix: text.default(''),
  count: countUpTo(LIMITS.alternatives, 5),
  ...languageFields,
});
const OPEN = fields({ name: text, file: z.base64('must be Base64'), ...languageFields });
const FILL = OPEN.extend({
  drafts: z.array(
    z.object({
      text,
      origin: z.enum(['memory', 'engine']).default('engine'),
      warnings: z.array(z.object({ kind: z.enum(WARNING_KINDS), message: text })).default([]),
      confidence: z.number().min(0).max(1).optional(),
      isApproved: z.boolean().optional(),
    }),
  ),
});

const SCRIPTS = ['main', 'api', 'dom', 'editor', 'details', 'saved', 'segments'];

export function addWorkbench(app: FastifyInstance, models: ModelPool): void {
  app.get('/', (_, reply) => reply.type('text/html; charset=utf-8').send(PAGE));
  app.get('/page/style.css', (_, reply) => reply.type('text/css').send(STYLE));
  for (const name of SCRIPTS) {
    const script = readBuiltFile(`server/page/${name}.js`);
    app.get(`/page/${name}.js`, (_, reply) => reply.type('text/javascript; charset=utf-8').send(script));
  }

  app.post('/smt/decode', async (request) => {
    const { q, source, target, alternatives } = read(request, DECODE);
    const [texts, model] = [[q].flat(), models.modelFor(source, target)];
    checkSize(texts);
    const lists = (
      await models.map(cutIntoChunks(texts), (chunk) => models.call(model, 'translate', chunk, 1 + alternatives))
    ).flat();
    const answers = lists.map((nBest, at) => ({
      source: textOf(texts[at]),
      ...nBest[0],
      ...(alternatives > 0 && { nBest }),
    }));
    return Array.isArray(q) ? answers : answers[0];
  });

  app.post('/smt/matches', async (request) => {
    const { q, source, target } = read(request, MATCH);
    checkSize([q], LIMITS.segmentCharacters);
    return { matches: await models.call(models.modelFor(source, target), 'matches', q) };
  });

  app.post('/smt/complete', async (request) => {
    const { q, prefix, count, source, target } = read(request, COMPLETE);
    checkSize([q, prefix], LIMITS.segmentCharacters);
    return { completions: await models.call(models.modelFor(source, target), 'complete', q, prefix, count) };
  });

  app.post('/smt/open', { bodyLimit: LIMITS.documentBytes }, async (request) => {
    const { name, file, source, target } = read(request, OPEN);
    return {
      messages: await models.call(models.modelFor(source, target), 'open', {
        name,
        bytes: Buffer.from(file, 'base64'),
      }),
    };
  });

  app.post('/smt/fill', { bodyLimit: LIMITS.documentBytes }, async (request) => {
    const { name, file, drafts, source, target } = read(request, FILL);
    const { bytes, warnings } = await models.call(
      models.modelFor(source, target),
      'fill',
      { name, bytes: Buffer.from(file, 'base64') },
      drafts,
    );
    return { file: Buffer.from(bytes).toString('base64'), warnings };
  });
}
