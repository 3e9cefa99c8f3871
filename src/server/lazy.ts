import type { ServeOptions, Server } from './serve.js';

/** Starts the server. The web framework is loaded only by a program that asks for it. */
export const serve = async (options: ServeOptions): Promise<Server> =>
  (await import('./serve.js')).startServer(options);
