/** Markdown as a tree of micromark's tokens, each with its place. */
import { parse, postprocess, preprocess } from 'micromark';
import { directive } from 'micromark-extension-directive';
import { gfm } from 'micromark-extension-gfm';
import { math } from 'micromark-extension-math';
import type { Range } from '../prose/passages.js';

export interface MarkdownNode extends Range {
  type: string;
  children: MarkdownNode[];
}

/** The labels that a document defines. They decide which brackets are links. */
export interface Labels {
  defined: string[];
  gfmFootnotes?: string[];
}

export type Extension = ReturnType<typeof gfm>;

/** A colon within a line and a single dollar are more often plain, so `site-syntax.ts` has stricter rules for those. */
export const EXTENSIONS: Extension[] = [gfm(), math({ singleDollarTextMath: false }), { flow: directive().flow }];

/** With `labels`, `text` is read as a part of the document that has them. `shift` is added to its offsets. */
export function parseMarkdown(
  text: string,
  extensions: Extension[],
  labels?: Labels,
  shift = 0,
): { root: MarkdownNode; labels: Labels } {
  const parser = Object.assign(parse({ extensions }), labels);
  const root: MarkdownNode = { type: 'root', start: shift, end: shift + text.length, children: [] };
  const opened = [root];
  for (const [kind, { type, start, end }] of postprocess(
    parser.document().write(preprocess()(text, undefined, true)),
  )) {
    const last = opened[opened.length - 1].children.at(-1);
    if (kind === 'exit') opened.pop();
    else if (type === 'data' && last?.type === 'data' && last.end === shift + start.offset) {
      // Plain text comes cut at each bracket that turned out not to be a link's.
      last.end = shift + end.offset;
      opened.push(last);
    } else {
      const node = { type, start: shift + start.offset, end: shift + end.offset, children: [] };
      opened[opened.length - 1].children.push(node);
      opened.push(node);
    }
  }
  return { root, labels: { defined: parser.defined, gfmFootnotes: parser.gfmFootnotes } };
}

export const childOf = (node: MarkdownNode | undefined, type: string): MarkdownNode | undefined =>
  node?.children.find((child) => child.type === type);

/** The wanted nodes, in order, without looking inside them. */
export function nodesOf(root: MarkdownNode, isWanted: (type: string) => boolean): MarkdownNode[] {
  const found: MarkdownNode[] = [];
  const waiting = [root];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (isWanted(node.type)) found.push(node);
    else for (const child of node.children.toReversed()) waiting.push(child);
  }
  return found;
}
