/** JSON, with comments and trailing commas allowed. Flutter's ARB is JSON whose `@` keys describe the others. */

import { printParseErrorCode, visit } from 'jsonc-parser';
import { DataError } from '../../../platform/errors.js';
import type { SourceText } from '../../prose/source-text.js';
import type { TextEdit } from '../../text-edits.js';
import {
  addNotes,
  C_COMMENT,
  indentAt,
  type KeyNode,
  type KeyTree,
  lineEndOf,
  type NewNode,
  prefersEscapes,
  unicodeEscape,
} from '../tree.js';

/** The parser recurses. */
const MAX_DEPTH = 200;

function parse({ name, text }: SourceText): KeyNode {
  const whole = { start: 0, end: text.length };
  const opened: KeyNode[] = [{ key: '', ...whole, value: whole, children: [] }];
  let property: { key: string; start: number } | undefined;
  function add(start: number, length: number): KeyNode {
    const siblings = opened[opened.length - 1].children as KeyNode[];
    const end = start + length;
    const node = {
      key: property?.key ?? String(siblings.length),
      start: property?.start ?? start,
      end,
      value: { start, end },
    };
    property = undefined;
    siblings.push(node);
    return node;
  }
  function enter(start: number, length: number, line: number): void {
    if (opened.length > MAX_DEPTH) throw new DataError(`${name}: line ${line + 1} is nested over ${MAX_DEPTH} deep`);
    opened.push(Object.assign(add(start, length), { children: [] }, text[start] === '[' && { kind: 'list' as const }));
  }
  let hasComments = false;
  function leave(offset: number): void {
    const node = opened.pop() as KeyNode;
    node.end = node.value.end = offset + 1;
    if (hasComments) addNotes(text, node.children as KeyNode[], node.value.start, C_COMMENT);
  }
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onComment: () => {
        hasComments = true;
      },
      onObjectProperty: (key, start) => {
        property = { key, start };
      },
      onLiteralValue: (value: unknown, start, length) => {
        add(start, length).text = value === null ? '' : typeof value === 'string' ? value : undefined;
      },
      onError: (code, _offset, _length, line, column) => {
        const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        throw new DataError(
          `${name}: line ${line + 1} is not valid JSON: ${cause.toLowerCase()} at column ${column + 1}`,
        );
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  const [top] = opened[0].children as KeyNode[];
  return top?.children ? top : opened[0];
}

/** How values between brackets are written, in JSON and in YAML's flow style. */
export function bracketWriter(text: string, quote: (text: string) => string): Pick<KeyTree, 'insert' | 'remove'> {
  const lineEnd = lineEndOf(text);
  const unit = /\n([ \t]+)\S/.exec(text)?.[1] ?? '  ';
  const colon = /"( ?: ?)["{[]/.exec(text)?.[1] ?? ': ';
  /** `margin` is the line break and indentation before each node, or a space. */
  const written = (nodes: NewNode[], isList: boolean, margin: string): string =>
    nodes.map((node) => margin + (isList ? '' : quote(node.key) + colon) + writtenValue(node, margin)).join(',');
  function writtenValue({ text: own, written: copied, children, model }: NewNode, margin: string): string {
    if (children.length === 0) return copied ?? quote(own ?? '');
    const isList = model?.kind === 'list';
    const inside = written(children, isList, margin === ' ' ? margin : margin + unit) + margin;
    return isList ? `[${inside}]` : `{${inside}}`;
  }
  return {
    insert(parent, after, nodes) {
      const isList = parent.kind === 'list';
      if (after) {
        const isOnOwnLine = /\n[ \t]*$/.test(text.slice(Math.max(0, after.start - 200), after.start));
        const margin = isOnOwnLine ? lineEnd + indentAt(text, after.start) : ' ';
        return { start: after.end, end: after.end, text: `,${written(nodes, isList, margin)}` };
      }
      const { start, end } = parent.value;
      const margin = lineEnd + indentAt(text, parent.start);
      const comments = text.slice(start + 1, end - 1).trimEnd();
      return { start: start + 1, end: end - 1, text: comments + written(nodes, isList, margin + unit) + margin };
    },
    remove(parent, nodes) {
      const siblings = parent.children as KeyNode[];
      const removed = new Set(nodes);
      const lastKept = siblings.findLastIndex((node) => !removed.has(node));
      return siblings.flatMap((node, at): TextEdit[] => {
        if (!removed.has(node)) return [];
        // One that no other follows takes the comma before it.
        if (at > lastKept) return [{ start: siblings[at - 1]?.end ?? node.start, end: node.end, text: '' }];
        const [{ length }] = /^\s*,\s*/.exec(text.slice(node.end, siblings[at + 1].start)) ?? [''];
        return [{ start: node.start, end: length > 0 ? node.end + length : siblings[at + 1].start, text: '' }];
      });
    },
  };
}

export function jsonTree(source: SourceText): KeyTree {
  const escapesAll = prefersEscapes(source.text);
  function quote(text: string): string {
    const quoted = JSON.stringify(text);
    return quoted.replace(escapesAll || !source.canHold(quoted) ? /[^ -~]/g : /[\u2028\u2029]/g, unicodeEscape);
  }
  return {
    root: parse(source),
    replace: ({ value }, text) => ({ ...value, text: quote(text) }),
    ...bracketWriter(source.text, quote),
  };
}

export const childAt = (node: KeyNode | undefined, ...keys: string[]): KeyNode | undefined =>
  keys.reduce((parent, key) => parent?.children?.findLast((child) => child.key === key), node);

export function arbTree(source: SourceText): KeyTree {
  const tree = jsonTree(source);
  const nodes = new Map(tree.root.children?.map((node) => [node.key, node]));
  for (const node of nodes.values()) {
    node.isFixed = node.key.startsWith('@');
    node.note = childAt(nodes.get(`@${node.key}`), 'description')?.text;
  }
  const locale = nodes.get('@@locale');
  if (!locale?.text) return tree;
  return { ...tree, language: { tag: locale.text, rename: (tag) => tree.replace(locale, tag.replaceAll('-', '_')) } };
}
