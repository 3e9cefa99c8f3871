/** The server, as the page sees it. */
import { byId } from './dom.js';

export interface Pair {
  source: string;
  target: string;
}

export interface Message {
  text: string;
  context?: string;
  plural?: { form: number; forms: number };
}

export interface Translation {
  text: string;
  origin: string;
  warnings: { kind: string; message: string }[];
  confidence: number;
  sourceTokens: string[];
  targetTokens: string[];
  links: [number, number][];
}

export interface Match extends Pair {
  similarity: number;
}

/** A POST if there are `fields`. */
export async function call<Answer>(route: string, fields?: object): Promise<Answer> {
  const body = JSON.stringify({ ...fields, api_key: byId<HTMLInputElement>('key').value });
  const response = await fetch(
    route,
    fields && { method: 'POST', headers: { 'content-type': 'application/json' }, body },
  ).catch(() => {
    throw new Error('The server does not answer. Your work is kept in this browser.');
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}
