import { z } from 'zod';
import { UsageError } from '../errors.js';
import { primaryLanguage } from '../language-tag.js';
import type { ModelReader } from './model-reader.js';

/** The languages that pairs for a saved model are read in: its own, unless a region of each is asked for. */
export function directionOf(reader: ModelReader, asked: { from?: string; to?: string }): { from: string; to: string } {
  const { source, target } = reader.field('languages', z.object({ source: z.string(), target: z.string() }));
  const { from = source, to = target } = asked;
  if (primaryLanguage(from) === primaryLanguage(source) && primaryLanguage(to) === primaryLanguage(target))
    return { from, to };
  throw new UsageError(
    `${reader.folder} translates ${source} to ${target}, not ${from} to ${to}; drop --from and --to`,
  );
}
