/** `smt serve`: opens the models and listens. */

import type { AddressInfo } from 'node:net';
import formbody from '@fastify/formbody';
import multipart from '@fastify/multipart';
import rateLimit from '@fastify/rate-limit';
import Fastify, { type FastifyError } from 'fastify';
import { z } from 'zod';
import { DataError, errorCode, UsageError } from '../platform/errors.js';
import { defaultThreads } from '../platform/files/machine.js';
import { checkOptions, positive } from '../platform/options.js';
import { type Reporter, silentReporter } from '../platform/reporter.js';
import { addGuards, isLoopback } from './guards.js';
import { addLibreTranslateRoutes } from './libretranslate.js';
import { LIMITS } from './limits.js';
import { ModelPool } from './model-pool.js';
import { addWorkbench } from './workbench.js';

export interface ServeOptions {
  /** A folder for each pair of languages. */
  models: string[];
  /** `127.0.0.1` by default. Any address but loopback needs `apiKey`. */
  host?: string;
  /** 5000 by default; 0 takes a free one. */
  port?: number;
  apiKey?: string;
  /** Whether corrections are learned. */
  learn?: boolean;
  /** Requests a minute from one address. */
  rateLimit?: number;
  /** Requests in hand at once. */
  queueLimit?: number;
  /** Files of terms: one for all the models, or one for each. */
  terms?: string[];
  /** What a network runs on, such as `cuda`; `cpu` by default. */
  device?: string;
  threads?: number;
  reporter?: Reporter;
}

export interface Server {
  url: string;
  /** Finishes the requests in hand first. */
  close(): Promise<void>;
}

export async function startServer(options: ServeOptions): Promise<Server> {
  checkOptions(options, {
    models: z.array(z.string()).min(1),
    threads: positive,
    rateLimit: positive,
    queueLimit: positive,
    apiKey: z.string().min(1).optional(),
  });
  const { host = '127.0.0.1', port = 5000, apiKey, learn: learns = false, device, reporter = silentReporter } = options;
  if (!isLoopback(host) && apiKey === undefined)
    throw new UsageError(`others can reach ${host}, so it needs --api-key or SMT_API_KEY`);
  const models = await ModelPool.open(options.models, options.terms ?? [], {
    learns,
    device,
    reporter,
    threads: options.threads ?? defaultThreads(),
  });
  const app = Fastify({
    bodyLimit: LIMITS.bodyBytes,
    requestTimeout: 1000 * LIMITS.seconds,
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true },
  });
  app.setErrorHandler((error: FastifyError, _, reply) => {
    const status = error instanceof UsageError ? 400 : (error.statusCode ?? 500);
    if (status >= 500) reporter.warn(error.message);
    return reply.code(status >= 500 || [403, 413, 429].includes(status) ? status : 400).send({ error: error.message });
  });
  app.setNotFoundHandler((_, reply) => reply.code(404).send({ error: 'No such route' }));
  let isClosing = false;
  // A connection that is kept alive would hold up the end.
  app.addHook('onSend', async (_, reply) => void (isClosing && reply.header('connection', 'close')));
  addGuards(app, apiKey, options.queueLimit ?? LIMITS.queue);
  app.addHook('preHandler', () => models.refresh());
  await app.register(formbody);
  await app.register(multipart, {
    attachFieldsToBody: 'keyValues',
    limits: { files: 1, fileSize: LIMITS.documentBytes, fields: 10, fieldSize: LIMITS.bodyBytes / 2 },
    onFile: async (part) => void Object.assign(part, { value: { name: part.filename, bytes: await part.toBuffer() } }),
  });
  const max = options.rateLimit ?? (isLoopback(host) ? undefined : LIMITS.requestsPerMinute);
  if (max !== undefined) await app.register(rateLimit, { max, timeWindow: 60_000 });
  addLibreTranslateRoutes(app, models, { learns, hasKey: apiKey !== undefined });
  addWorkbench(app, models, learns);
  const close = async (): Promise<void> => {
    isClosing = true;
    await app.close();
    await models.close();
  };
  await app.listen({ host, port }).catch(async (error: Error) => {
    await close();
    throw new DataError(
      `${host}, port ${port}: ${errorCode(error) === 'EADDRINUSE' ? 'is in use; choose another --port' : error.message}`,
    );
  });
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`,
    close,
  };
}
