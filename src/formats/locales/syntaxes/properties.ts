/** Java's `.properties`. */

import { type Pair, parseLines } from 'dot-properties';
import type { SourceText } from '../../prose/source-text.js';
import { addNotes, insertLines, type KeyNode, type KeyTree, removeLines, unicodeEscape } from '../tree.js';

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\f': '\\f' };

export function propertiesTree(source: SourceText): KeyTree {
  const { text } = source;
  const pairs = parseLines(text, true).filter((line) => line.type === 'PAIR') as Required<Pair>[];
  const children = pairs.map(
    ({ key, value, range: [start, , valueStart, end] }): KeyNode => ({
      key,
      start,
      end,
      value: { start: valueStart, end },
      text: value,
      // Only a text with arguments goes through `MessageFormat`, in which an apostrophe is doubled.
      format: /\{\d+[,}]/.test(value) ? 'java' : undefined,
    }),
  );
  addNotes(text, children, 0, /^[ \t]*[#!](.*)/gm);
  const separator = pairs.find(({ value }) => value !== '')?.separator(text) ?? '=';
  // Java reads a file as Latin-1 or as UTF-8, by how it is opened. Escapes are right in both.
  const isAscii = !/\P{ASCII}/u.test(text);
  const escaped = (value: string): string =>
    value
      .replace(/\\|^[ =:]/g, '\\$&')
      .replace(
        /[^ -~]/gu,
        (character) =>
          ESCAPES[character] ??
          (isAscii || /\p{Cc}/u.test(character) || !source.canHold(character)
            ? character.replace(/[\s\S]/g, unicodeEscape)
            : character),
      );
  const whole = { start: 0, end: text.length };
  return {
    root: { key: '', ...whole, value: whole, children },
    replace: ({ value }, own) => ({
      ...value,
      text: (/[=:\s]/.test(text[value.start - 1]) ? '' : separator) + escaped(own),
    }),
    insert: (_, after, nodes) =>
      insertLines(
        text,
        after,
        nodes.map(
          ({ key, text: own = '' }) => escaped(key).replace(/(?<!^\\)[ =:]|^[#!]/g, '\\$&') + separator + escaped(own),
        ),
      ),
    remove: (_, nodes) => removeLines(text, nodes),
  };
}
