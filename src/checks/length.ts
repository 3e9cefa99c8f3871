import type { Message } from '../text/message/message.js';
import { STAND_IN } from '../text/message/syntaxes/stand-in.js';
import type { Finding } from './check.js';

/** A file's inline codes take no room. */
export function checkLength({ maxLength }: Message, target: string): Finding[] {
  if (maxLength === undefined) return [];
  const { length } = [...target.replace(new RegExp(STAND_IN, 'g'), '')];
  return length <= maxLength
    ? []
    : [{ kind: 'length', severity: 'error', message: `${length} characters, over the limit of ${maxLength}` }];
}
