/** HTTP requests to the hub, and to the hosts that it redirects large files to. */
import { DataError, errorCode } from '../errors.js';
import { accessToken, endpoint, hasProxy, timeoutMs } from './environment.js';

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];

/** Aborts a request once the other side has been silent for too long. A slow download may take any time. */
export class IdleTimeout {
  private readonly controller: AbortController = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;
  private readonly timer: NodeJS.Timeout = setTimeout(
    () => this.controller.abort(new Error('no answer within HF_HUB_DOWNLOAD_TIMEOUT')),
    timeoutMs(),
  );

  restart(): void {
    this.timer.refresh();
  }

  /** Also drops whatever is left of the response. */
  end(): void {
    clearTimeout(this.timer);
    this.controller.abort();
  }
}

/** Why a connection failed. Node's own message is only "fetch failed". */
export function networkCause(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause === undefined ? error.message || (errorCode(error) ?? error.name) : networkCause(error.cause);
}

export const isRedirect = (response: Response): boolean =>
  REDIRECTS.includes(response.status) && response.headers.has('location');

/**
 * Follows redirects itself, so that the token goes to the hub alone. A HEAD request stops at a redirect that leaves
 * the hub, since that answer is the one that describes the file. `subject` starts any error message.
 */
export async function request(
  subject: string,
  address: string,
  method: 'HEAD' | 'GET',
  signal: AbortSignal,
  extraHeaders: Record<string, string> = {},
): Promise<Response> {
  const hub = new URL(endpoint()).origin;
  const token = accessToken();
  let url = new URL(address);
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    // Sizes and ranges must count the file's own bytes, not compressed ones.
    const headers: Record<string, string> = { 'accept-encoding': 'identity', ...extraHeaders };
    if (token !== undefined && url.origin === hub) headers.authorization = `Bearer ${token}`;
    try {
      const response = await fetch(url, { method, headers, signal, redirect: 'manual' });
      if (!isRedirect(response)) return response;
      await response.body?.cancel();
      url = new URL(response.headers.get('location') ?? '', url);
      if (method === 'HEAD' && url.origin !== hub && response.headers.has('x-linked-etag')) return response;
    } catch (error) {
      const remedy = hasProxy() ? 'HTTPS_PROXY needs Node 24 and NODE_USE_ENV_PROXY=1' : 'check the network';
      throw new DataError(
        `${subject}: can't reach ${url.host} (${networkCause(error)}); ${remedy}, or copy the base from another machine`,
        { cause: error },
      );
    }
  }
  throw new DataError(`${subject}: the hub redirects without end; check HF_ENDPOINT`);
}
