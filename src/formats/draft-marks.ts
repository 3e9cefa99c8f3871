/** A draft's origin and warnings as lines of text, which each format keeps in its own kind of comment. */
import { type Draft, WARNING_KINDS, type Warning } from '../text/message/message.js';

export type Marks = Pick<Draft, 'origin' | 'warnings' | 'isApproved'>;

export const originLine = ({ origin }: Marks): string => `origin: ${origin}`;

export const warningLines = ({ warnings }: Marks): string[] =>
  warnings.map(({ kind, message }) => `warning: ${kind}: ${message.replace(/[\s\p{Cc}]+/gu, ' ').trim()}`);

export function readMarks(lines: string[]): Partial<Marks> & Pick<Marks, 'warnings'> {
  const origin = (['memory', 'engine'] as const).find((name) => lines.includes(`origin: ${name}`));
  const warnings = lines.flatMap((line): Warning[] => {
    const [, name, message] = /^warning: (\w+): ?(.*)/s.exec(line) ?? [];
    const kind = WARNING_KINDS.find((known) => known === name);
    return kind ? [{ kind, message }] : [];
  });
  return { origin, warnings };
}

/** The marks of an entry of several parts. It is stored only if all of them are. */
export function mergeMarks(parts: Marks[]): Marks {
  const all = parts.flatMap(({ warnings }) => warnings);
  const distinct = new Map(all.map((warning) => [`${warning.kind} ${warning.message}`, warning]));
  return {
    origin: parts.every(({ origin }) => origin === 'memory') ? 'memory' : 'engine',
    warnings: [...distinct.values()],
    ...(parts.every(({ isApproved }) => isApproved) && { isApproved: true }),
  };
}
