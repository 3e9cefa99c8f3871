/** Makes the translation of a message from those of its segments. */

import type { Translation } from '../engines/engine.js';
import type { ExampleMatch } from '../memory/recall.js';
import type { ParsedMessage } from '../text/message/parse.js';

/** `chosen` has a translation for each segment, and is not empty. */
export function joinSegments(chosen: Translation[], { assemble, show }: ParsedMessage): Translation {
  const text = assemble(chosen.map((translation) => translation.text));
  const whole: Translation = {
    ...chosen[0],
    text,
    score: 0,
    confidence: 0,
    parts: {},
    warnings: [],
    sourceTokens: [],
    targetTokens: [],
    links: [],
  };
  if (whole.examples) whole.examples = [];
  const length = chosen.reduce((sum, { sourceTokens }) => sum + Math.max(1, sourceTokens.length), 0);
  for (const part of chosen) {
    const [sources, targets] = [whole.sourceTokens.length, whole.targetTokens.length];
    if (part.origin === 'engine') whole.origin = 'engine';
    whole.score += part.score;
    whole.confidence = Math.min(
      1,
      whole.confidence + part.confidence * (Math.max(1, part.sourceTokens.length) / length),
    );
    for (const [name, value] of Object.entries(part.parts)) whole.parts[name] = (whole.parts[name] ?? 0) + value;
    for (const { kind, message } of part.warnings) whole.warnings.push({ kind, message: show(message) });
    for (const [source, target] of part.links) whole.links.push([sources + source, targets + target]);
    for (const example of part.examples ?? []) whole.examples?.push(movedBy(sources, example));
    for (const token of part.sourceTokens) whole.sourceTokens.push(show(token));
    for (const token of part.targetTokens) whole.targetTokens.push(show(token));
  }
  return whole;
}

function movedBy(offset: number, example: ExampleMatch): ExampleMatch {
  const edits = example.edits.map((edit) => ({ ...edit, position: offset + edit.position }));
  return { ...example, edits, span: [offset + example.span[0], offset + example.span[1]] };
}
