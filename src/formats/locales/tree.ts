/** A locale file as a tree of keys with their places. Each syntax makes one, and knows how to write into it. */

import type { Range } from '../prose/passages.js';
import type { SourceText } from '../prose/source-text.js';
import type { TextEdit } from '../text-edits.js';

/** Its range is that of the key and the value together. The items of a list have their numbers as keys. */
export interface KeyNode extends Range {
  key: string;
  value: Range;
  /** If the value is a string. An empty one stands for a missing value too. */
  text?: string;
  children?: KeyNode[];
  /** `plural` if the file says that its children are plural forms. */
  kind?: 'list' | 'plural';
  /** Nothing in it is translated. */
  isFixed?: boolean;
  /** The developer's comment. */
  note?: string;
  /** The syntax of its placeholders, as in a `Message`. */
  format?: string;
}

/** A step down the tree, and the source's node that it is modelled on. */
export interface Step {
  key: string;
  model?: KeyNode;
}

/** A key that is added. It has a `text`, a value that is copied as `written`, or `children`. */
export interface NewNode extends Step {
  text?: string;
  written?: string;
  children: NewNode[];
}

export interface KeyTree {
  root: KeyNode;
  /** Gives a string another text. `model` is the source's string. */
  replace(node: KeyNode, text: string, model?: KeyNode): TextEdit;
  /** `after` is absent only if the parent has no children. */
  insert(parent: KeyNode, after: KeyNode | undefined, nodes: NewNode[]): TextEdit;
  remove(parent: KeyNode, nodes: KeyNode[]): TextEdit[];
  /** The language that the file says it is in, and the edit that names another. */
  language?: { tag: string; rename(tag: string): TextEdit };
  /** What an edited file may still need. */
  finish?(text: string): string;
}

/** `language` is the one that the file should be in. */
export type Syntax = (source: SourceText, language: string) => KeyTree | Promise<KeyTree>;

export const lineEndOf = (text: string): string => /\r?\n/.exec(text)?.[0] ?? '\n';

export const lineStartAt = (text: string, offset: number): number =>
  offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;

/** Where the line that has `offset` ends, before its line break. */
export function lineEndAt(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end - +(text[end - 1] === '\r');
}

export const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(lineStartAt(text, offset), offset))?.[0] ?? '';

/** Adds lines below a node, or at the end of the text. */
export function insertLines(text: string, after: KeyNode | undefined, lines: string[]): TextEdit {
  const lineEnd = lineEndOf(text);
  if (!after)
    return {
      start: text.length,
      end: text.length,
      text: (/[^\n]$/.test(text) ? lineEnd : '') + lines.join(lineEnd) + lineEnd,
    };
  // Only a comment that ends on the line stays before them.
  const end = lineEndAt(text, after.end);
  const at = /^[ \t]*(?:$|#|\/\/|\/\*.*\*\/\s*$|<!--.*-->\s*$)/.test(text.slice(after.end, end)) ? end : after.end;
  return { start: at, end: at, text: lineEnd + lines.join(lineEnd) };
}

/** Removes each node, and its line if nothing else is on it. */
export const removeLines = (text: string, nodes: KeyNode[]): TextEdit[] =>
  nodes.map(({ start, end }) => {
    const [first, last] = [lineStartAt(text, start), lineEndAt(text, end)];
    const isAlone = (text.slice(first, start) + text.slice(end, last)).trim() === '';
    return isAlone
      ? { start: first, end: Math.min(text.length, last + lineEndOf(text).length), text: '' }
      : { start, end, text: '' };
  });

/** Gives each node the comments between it and the node before. `comment` captures the text of one. */
export function addNotes(text: string, nodes: KeyNode[], start: number, comment: RegExp): void {
  for (const [at, node] of nodes.entries()) {
    const gap = text.slice(nodes[at - 1]?.end ?? start, node.start);
    if (gap.trim().length < 3) continue;
    // A comment on the line of the node before is that node's, and a blank line sets off a heading.
    const [own, ...lines] = at === 0 ? ['', gap] : gap.split('\n');
    const notesIn = (part: string): string[] =>
      Array.from(part.matchAll(comment), (found) => (found[1] ?? found[2]).trim());
    if (at > 0) nodes[at - 1].note = [nodes[at - 1].note ?? [], notesIn(own)].flat().join('\n') || undefined;
    node.note ??=
      notesIn(
        lines
          .join('\n')
          .split(/\n[ \t\r]*\n/)
          .at(-1) as string,
      ).join('\n') || undefined;
  }
}

export const C_COMMENT = /\/\*([\s\S]*?)\*\/|\/\/(.*)/g;

export const unicodeEscape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Whether a file is ASCII only because it writes all other characters as escapes. */
export const prefersEscapes = (text: string): boolean => /\\u(?!00[0-7])/i.test(text) && !/\P{ASCII}/u.test(text);
