/** A draft's origin, confidence and warnings as lines of text, which each format keeps in its own kind of comment. */
import { type Draft, WARNING_KINDS, type Warning } from '../text/message/message.js';

export interface Marks extends Pick<Draft, 'origin' | 'warnings' | 'isApproved'>, Partial<Pick<Draft, 'confidence'>> {
  /** The unfinished translations that it has replaced, kept because a person may have written them. */
  replaced?: string[];
}

/** A mean of confidences may fall short of its true value by a rounding error. */
const TOLERANCE = 1e-9;

export const isWeak = ({ confidence = 1 }: Marks, minConfidence: number = 0): boolean =>
  confidence + TOLERANCE < minConfidence;

export const isMarkLine = (line: string): boolean => /^(origin|confidence|warning|replaced): /.test(line);

const originLine = ({ origin }: Marks): string => `origin: ${origin}`;

/** Rounded down, so that a draft that shows 0.60 passes a minimum of 0.6. */
const confidenceLines = ({ confidence, isApproved }: Marks): string[] =>
  confidence === undefined || isApproved
    ? []
    : [`confidence: ${(Math.floor(100 * (confidence + TOLERANCE)) / 100).toFixed(2)}`];

const warningLines = ({ warnings }: Marks): string[] =>
  warnings.map(({ kind, message }) => `warning: ${kind}: ${message.replace(/[\s\p{Cc}]+/gu, ' ').trim()}`);

/** A format that shows the origin in its own way leaves out the first. */
export const markLines = (marks: Marks): string[] => [
  originLine(marks),
  ...confidenceLines(marks),
  ...warningLines(marks),
  ...(marks.replaced ?? []).map(
    (text) => `replaced: ${text.replaceAll('\n', '\\n').replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}`,
  ),
];

export function readMarks(lines: string[]): Partial<Marks> & Pick<Marks, 'warnings'> {
  const origin = (['memory', 'engine'] as const).find((name) => lines.includes(`origin: ${name}`));
  const warnings = lines.flatMap((line): Warning[] => {
    const [, name, message] = /^warning: (\w+): ?(.*)/s.exec(line) ?? [];
    const kind = WARNING_KINDS.find((known) => known === name);
    return kind ? [{ kind, message }] : [];
  });
  const [confidence] = lines.flatMap((line) => /^confidence: (0(?:\.\d+)?|1(?:\.0+)?)\s*$/.exec(line)?.[1] ?? []);
  const replaced = lines.flatMap((line) => /^replaced: (.*)/s.exec(line)?.[1] ?? []);
  return {
    origin,
    warnings,
    ...(confidence !== undefined && { confidence: Number(confidence) }),
    ...(replaced.length > 0 && { replaced }),
  };
}

/** The marks of an entry of several parts. It is stored only if all of them are, and has their lowest confidence. */
export function mergeMarks(parts: Marks[]): Marks {
  const all = parts.flatMap(({ warnings }) => warnings);
  const distinct = new Map(all.map((warning) => [`${warning.kind} ${warning.message}`, warning]));
  const confidences = parts.flatMap(({ confidence }) => confidence ?? []);
  return {
    origin: parts.every(({ origin }) => origin === 'memory') ? 'memory' : 'engine',
    warnings: [...distinct.values()],
    ...(parts.some(({ replaced }) => replaced) && {
      replaced: [...new Set(parts.flatMap(({ replaced = [] }) => replaced))],
    }),
    ...(confidences.length > 0 && { confidence: confidences.reduce((a, b) => Math.min(a, b)) }),
    ...(parts.every(({ isApproved }) => isApproved) && { isApproved: true }),
  };
}

/** `draft` as it takes the place of an unfinished translation, whose text it keeps in its marks. */
export function replacing<Text extends Marks & { text: string }>(
  draft: Text,
  old: { translation: string; replaced?: string[] },
): Text {
  const replaced = [...(old.replaced ?? []), old.translation].filter((text) => text !== '' && text !== draft.text);
  return replaced.length > 0 ? { ...draft, replaced } : draft;
}
