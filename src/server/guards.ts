/** Who may use the server, and how much. */

import { createHash, timingSafeEqual } from 'node:crypto';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Refusal } from './limits.js';

export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

const HEADERS = {
  'content-security-policy':
    "default-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
  'cache-control': 'no-store',
};

function checkSite({ headers: { host, origin }, hostname }: FastifyRequest, hasKey: boolean): void {
  // Another site can point a name of its own at this address, but it can't know the key.
  if (!hasKey && !isLoopback(hostname))
    throw new Refusal(403, 'This server answers only to localhost; give it an API key to use another name');
  if (origin !== undefined && origin.replace(/^https?:\/\//, '') !== host)
    throw new Refusal(403, 'Pages from other sites may not use this server');
}

const digest = (key: string): Buffer => createHash('sha256').update(key).digest();

export function addGuards(app: FastifyInstance, apiKey: string | undefined, queue: number): void {
  let inHand = 0;
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(HEADERS);
    checkSite(request, apiKey !== undefined);
  });
  app.addHook('preHandler', async ({ method, body, query }, reply) => {
    if (method !== 'POST') return;
    // The npm client `libretranslate` spells it so.
    const given = Object(body).api_key ?? Object(body).apiKey ?? Object(query).api_key;
    if (apiKey !== undefined && !(typeof given === 'string' && timingSafeEqual(digest(given), digest(apiKey))))
      throw new Refusal(403, 'Invalid API key');
    if (inHand < queue) return;
    reply.header('retry-after', 1);
    throw new Refusal(429, `Too many requests are waiting; the limit is ${queue}`);
  });
  app.addHook('onRoute', (route) => {
    const { handler } = route;
    if (route.method !== 'POST') return;
    route.handler = async function (request, reply): Promise<unknown> {
      inHand++;
      try {
        return await handler.call(this, request, reply);
      } finally {
        inHand--;
      }
    };
  });
}
