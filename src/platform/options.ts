import { z } from 'zod';
import { UsageError } from './errors.js';

export const positive = z.int().min(1).optional();

/** Checks the options of a library call, since a JavaScript caller has no types to do it. */
export function checkOptions(options: object, shape: z.ZodRawShape): void {
  const [issue] = z.object(shape).safeParse(options).error?.issues ?? [];
  if (issue !== undefined) throw new UsageError(`${issue.path.join('.')}: ${issue.message}`);
}
