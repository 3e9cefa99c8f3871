/** The environment variables of the Hugging Face hub, read as its Python client reads them. */
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { DataError } from '../errors.js';

const DEFAULT_ENDPOINT = 'https://huggingface.co';
const DEFAULT_TIMEOUT_SECONDS = 10;
/** A timer that is set for longer fires at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

const variable = (name: string): string | undefined => process.env[name]?.trim() || undefined;

function pathIn(name: string): string | undefined {
  const path = variable(name);
  return path && resolve(path.replace(/^~(?=$|[\\/])/, homedir));
}

export const hubHome = (): string =>
  pathIn('HF_HOME') ?? join(pathIn('XDG_CACHE_HOME') ?? join(homedir(), '.cache'), 'huggingface');

export const cacheFolder = (): string => pathIn('HF_HUB_CACHE') ?? join(hubHome(), 'hub');

export const isOffline = (): boolean => /^(1|on|yes|true)$/i.test(variable('HF_HUB_OFFLINE') ?? '');

export const hasProxy = (): boolean => (variable('HTTPS_PROXY') ?? variable('https_proxy')) !== undefined;

/** The hub's address, with no slash at its end. */
export function endpoint(): string {
  const address = variable('HF_ENDPOINT') ?? DEFAULT_ENDPOINT;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new DataError(`HF_ENDPOINT: must be an address with no user or password, such as ${DEFAULT_ENDPOINT}`);
  }
  return address.replace(/\/+$/, '');
}

/** How long the hub may stay silent. */
export function timeoutMs(): number {
  const seconds = Number(variable('HF_HUB_DOWNLOAD_TIMEOUT') ?? DEFAULT_TIMEOUT_SECONDS);
  if (!(seconds > 0)) throw new DataError('HF_HUB_DOWNLOAD_TIMEOUT: must be a number of seconds above 0');
  return Math.min(1000 * seconds, MAX_TIMER_MS);
}

export function accessToken(): string | undefined {
  const token = variable('HF_TOKEN') ?? savedToken();
  // Checked here, since fetch would quote a bad header, and with it the token, in its error.
  if (token !== undefined && /[^!-~]/.test(token)) {
    throw new DataError('HF_TOKEN or the token file has a space or a foreign character; copy the token again');
  }
  return token;
}

function savedToken(): string | undefined {
  try {
    return readFileSync(pathIn('HF_TOKEN_PATH') ?? join(hubHome(), 'token'), 'utf8').trim() || undefined;
  } catch {
    return undefined;
  }
}
