import { readFileSync } from 'node:fs';
import { attempt } from '../files/output-file.js';

/** The licence in the YAML header of a model card, such as `apache-2.0`. */
export function licenceIn(cardPath: string): string | undefined {
  const card = attempt(cardPath, () => readFileSync(cardPath, 'utf8'));
  const header = /^\s*---\r?\n(.*?)^---/ms.exec(card)?.[1] ?? '';
  const field = (key: string): string | undefined =>
    new RegExp(`^${key}:\\s*(?:-\\s+)?["'[]*(\\w[\\w .+-]*)(?![\\w .+-]*:)`, 'm').exec(header)?.[1].trim();
  return field('license_name') ?? field('license');
}
