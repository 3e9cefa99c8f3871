/** The server, as the page sees it. */

export interface Pair {
  source: string;
  target: string;
}

export interface Message {
  text: string;
  context?: string;
  plural?: { singular: string; form: number; forms: number };
  maxLength?: number;
}

export interface Finding {
  kind: string;
  message: string;
  severity?: 'error' | 'warning';
}

export interface Draft {
  text: string;
  origin: 'memory' | 'engine';
  warnings: Finding[];
  confidence: number;
  sourceTokens: string[];
  targetTokens: string[];
  links: [number, number][];
}

/** What a bilingual or locale file says about a message. */
export interface Entry {
  key: string;
  form?: string;
  translation: string;
  isFinished: boolean;
  notes: string[];
  confidence?: number;
  warnings?: Finding[];
}

/** The server has answered, and asking again would not help. */
export class Refusal extends Error {}

/** How long a quick request may take before the server counts as away. */
const PATIENCE_MILLISECONDS = 4000;

export const connection = { isDown: false, key: sessionStorage.getItem('key') ?? '', onChange: (): void => {} };

function setDown(isDown: boolean): void {
  if (connection.isDown === isDown) return;
  connection.isDown = isDown;
  connection.onChange();
  if (isDown) void watch();
}

export const pause = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

const ping = (): Promise<void> =>
  fetch('health', { signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) }).then(
    () => setDown(false),
    () => setDown(true),
  );

async function watch(): Promise<void> {
  while (connection.isDown) await pause(1000).then(ping);
}

/** A POST if there are `fields`. A slow answer is waited for, but the server is asked meanwhile whether it is there. */
export async function call<Answer>(route: string, fields?: object): Promise<Answer> {
  const body = JSON.stringify({ ...fields, api_key: connection.key });
  const doubt = setTimeout(ping, 1000);
  try {
    const response = await fetch(
      route,
      fields && { method: 'POST', headers: { 'content-type': 'application/json' }, body },
    ).catch(() => {
      setDown(true);
      throw new Error('That needs the server.');
    });
    setDown(false);
    const answer = await response.json();
    if (response.ok) return answer;
    throw response.status === 400 || response.status === 413 ? new Refusal(answer.error) : new Error(answer.error);
  } finally {
    clearTimeout(doubt);
  }
}
