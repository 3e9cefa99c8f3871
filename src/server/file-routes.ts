/** LibreTranslate's `/translate_file`. The translation is kept for a while, under an address that can't be guessed. */

import { randomUUID } from 'node:crypto';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { sum } from '../platform/collections/sums.js';
import { LIMITS } from './limits.js';
import type { ModelPool } from './model-pool.js';
import { fields, languageFields, read, signalOf } from './requests.js';

const TRANSLATE_FILE = fields({
  file: z.object({ name: z.string(), bytes: z.instanceof(Buffer) }, 'must be an uploaded file'),
  ...languageFields,
});

/** `detect` gives the language of a text among those that can be translated into `target`. */
export function addFileRoutes(
  app: FastifyInstance,
  models: ModelPool,
  detect: (text: string, target: string) => string,
): void {
  /** The oldest first. */
  const kept = new Map<string, { name: string; bytes: Uint8Array; until: number }>();
  function prune(): void {
    for (const [id, { until }] of kept) {
      const size = sum(Array.from(kept.values(), ({ bytes }) => bytes.length));
      if (until < Date.now() || (size > LIMITS.keptBytes && kept.size > 1)) kept.delete(id);
    }
  }

  app.post('/translate_file', async (request, reply) => {
    const { file, source, target } = read(request, TRANSLATE_FILE);
    const signal = signalOf(reply);
    let model = models.modelFor(source === 'auto' ? detect('', target) : source, target);
    if (source === 'auto') {
      const { messages } = await models.file(model, file, signal);
      model = models.modelFor(
        detect(
          messages
            .slice(0, 100)
            .map(({ text }) => text)
            .join('\n'),
          target,
        ),
        target,
      );
    }
    const bytes = await models.translateFile(model, file, signal);
    const [id, name] = [
      randomUUID(),
      file.name.replace(/.*[\\/]/, '').replace(/(?=\.\w+$)/, `_${models.pairs[model].target}`),
    ];
    kept.set(id, { name, bytes, until: Date.now() + 60_000 * LIMITS.keptMinutes });
    prune();
    const protocol = request.headers['x-forwarded-proto'] === 'https' ? 'https' : 'http';
    return { translatedFileUrl: `${protocol}://${request.host}/download_file/${id}.${encodeURIComponent(name)}` };
  });

  app.get<{ Params: { '*': string } }>('/download_file/*', async ({ params }, reply) => {
    prune();
    const file = kept.get(params['*'].split('.')[0]);
    if (!file)
      return reply.code(404).send({ error: `No such file; a translation is kept for ${LIMITS.keptMinutes} minutes` });
    const name = encodeURIComponent(file.name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
    return reply
      .type('application/octet-stream')
      .header('content-disposition', `attachment; filename*=UTF-8''${name}`)
      .send(Buffer.from(file.bytes));
  });
}
