/** Translates the prose of a Markdown file: CommonMark, with GitHub's extensions and front matter. */

import { DataError } from '../../platform/errors.js';
import type { Input } from '../../platform/files/input.js';
import type { DraftDocument, DraftOptions } from '../draft-document.js';
import { htmlPassages } from '../html/passages.js';
import { type Guard, proseDocument } from '../prose/document.js';
import type { Passage } from '../prose/passages.js';
import { lineAt, readSourceText, type SourceText } from '../prose/source-text.js';
import { InlineScanner } from './inline.js';
import { shapeOf } from './shape.js';
import { childOf, type MarkdownNode, nodesOf, parseMarkdown } from './tree.js';
import { inlineWriter } from './writers.js';

const ONE_LINE_BLOCKS = ['atxHeadingText', 'tableContent'];
const BLOCKS = new Set([...ONE_LINE_BLOCKS, 'paragraph', 'setextHeadingText', 'htmlFlow', 'definition']);
/** A link or an emphasis takes up to three levels of the tree. */
const MAX_DEPTH = 300;

function checkDepth(source: SourceText, node: MarkdownNode, depth: number): void {
  if (depth > MAX_DEPTH)
    throw new DataError(`${source.name}: line ${lineAt(source.text, node.start)} has markup nested too deeply`);
  for (const child of node.children) checkDepth(source, child, depth + 1);
}

function passagesIn(source: SourceText, block: MarkdownNode): Passage[] {
  if (block.type === 'htmlFlow') {
    const html = source.text.slice(block.start, block.end);
    const isQuoted = childOf(block, 'blockQuotePrefix') !== undefined;
    const blank = (prefix: string): string => prefix.replaceAll('>', ' ');
    return htmlPassages(source, isQuoted ? html.replace(/[\r\n][ \t>]+/g, blank) : html, block.start);
  }
  checkDepth(source, block, 0);
  const scanner = new InlineScanner(source, inlineWriter(source.text, block.type, block.start));
  if (block.type === 'definition') scanner.addTitle(block);
  else if (block.children[0]?.type !== 'tableDelimiterFiller') scanner.addText(block);
  return scanner.passages;
}

export async function openMarkdownDraft(input: Input, options: DraftOptions): Promise<DraftDocument> {
  const source = await readSourceText(input, options);
  const { root, labels } = parseMarkdown(source.text);
  const blocks = nodesOf(root, (type) => BLOCKS.has(type));
  const guards = blocks
    .filter(({ type }) => type !== 'definition')
    .map(({ type, start, end }): Guard => {
      const shape = (text: string): string => shapeOf(ONE_LINE_BLOCKS.includes(type) ? `# ${text}` : text, labels);
      return { start, end, accepts: (translated) => shape(translated) === shape(source.text.slice(start, end)) };
    });
  return proseDocument(
    source,
    blocks.flatMap((block) => passagesIn(source, block)),
    guards,
    options.reporter,
  );
}
