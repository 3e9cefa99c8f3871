/** Translates the prose of a Markdown or MDX file: CommonMark, with what GitHub and site generators add. */

import { DataError } from '../../platform/errors.js';
import type { Input } from '../../platform/files/input.js';
import type { DraftDocument, DraftOptions } from '../draft-document.js';
import { htmlPassages } from '../html/passages.js';
import { type Guard, proseDocument } from '../prose/document.js';
import type { Passage } from '../prose/passages.js';
import { readSourceText, type SourceText } from '../prose/source-text.js';
import { forEachBlock, ONE_LINE_BLOCKS } from './blocks.js';
import { readFrontMatter } from './front-matter.js';
import { InlineScanner } from './inline.js';
import { isSameShape } from './shape.js';
import { maskedLabels, maskSiteSyntax, type Span } from './site-syntax.js';
import { childOf, EXTENSIONS, type Extension, type MarkdownNode } from './tree.js';
import { inlineWriter } from './writers.js';

const HOLDS_CODE = /^<(\/?)(?:code|pre|script|style|CodeBlock)\b(?![\s\S]*\/>$)/;

function passagesIn(source: SourceText, block: MarkdownNode, spans: Span[], escapesBraces: boolean): Passage[] {
  if (block.type === 'htmlFlow') {
    const html = source.text.slice(block.start, block.end);
    if (!html.trimStart().startsWith('<')) return [];
    const isQuoted = childOf(block, 'blockQuotePrefix') !== undefined;
    const blank = (prefix: string): string => prefix.replaceAll('>', ' ');
    return htmlPassages(source, isQuoted ? html.replace(/[\r\n][ \t>]+/g, blank) : html, block.start);
  }
  const scanner = new InlineScanner(source, spans, inlineWriter(source.text, block.type, block.start, escapesBraces));
  if (block.type === 'definition') scanner.addTitle(block);
  else if (block.children[0]?.type !== 'tableDelimiterFiller') scanner.addText(block);
  return scanner.passages;
}

/** `start` is where the front matter ends. With `mdx`, the extension for that, it throws on what is not valid MDX. */
function readBody(source: SourceText, start: number, mdx?: Extension): { passages: Passage[]; guards: Guard[] } {
  const { name, text } = source;
  const extensions = mdx ? [...EXTENSIONS, mdx] : EXTENSIONS;
  const { masked, spans } = maskSiteSyntax(
    text.slice(0, start).replace(/./g, ' ') + text.slice(start),
    mdx !== undefined,
  );
  const passages: Passage[] = [];
  const guards: Guard[] = [];
  let isInCode = false;
  const labels = forEachBlock(name, masked, extensions, maskedLabels(text, spans), (block) => {
    const { type, start: from, end } = block;
    if (type === 'mdxJsxFlowTag') {
      const [tag, slash] = HOLDS_CODE.exec(text.slice(from, end)) ?? [];
      if (tag) isInCode = slash === '';
      return;
    }
    const own = isInCode ? [] : passagesIn(source, block, spans, mdx !== undefined);
    for (const passage of own) passages.push(passage);
    if (own.length === 0 || type === 'definition') return;
    const lead = ONE_LINE_BLOCKS.includes(type) ? '# ' : '';
    guards.push({
      start: from,
      end,
      accepts: (translated) =>
        isSameShape([lead + text.slice(from, end), lead + translated], extensions, labels, mdx !== undefined),
    });
  });
  return { passages, guards };
}

export async function openMarkdownDraft(input: Input, options: DraftOptions, isMdx = false): Promise<DraftDocument> {
  const source = await readSourceText(input, options);
  const head = await readFrontMatter(source);
  let body: ReturnType<typeof readBody>;
  try {
    body = readBody(source, head.end, isMdx ? (await import('micromark-extension-mdxjs')).mdxjs() : undefined);
  } catch (error) {
    if (error instanceof DataError || !isMdx) throw error;
    // Some generators give the name to dialects of their own.
    const { line = 1, message } = error as Error & { line?: number };
    options.reporter?.warn(
      `${source.name}: line ${line} is not valid MDX, so the file is read as Markdown: ${message}`,
    );
    body = readBody(source, head.end);
  }
  return proseDocument(source, [...head.passages, ...body.passages], body.guards, options.reporter);
}
