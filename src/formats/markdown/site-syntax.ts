/**
 * The syntax that site generators add to Markdown and that micromark has no extension for. Each piece is masked by text
 * of the same length that gives the parser the same structure, and is copied from the original.
 */

import type { Range } from '../prose/passages.js';

export interface Span extends Range {
  /** An `item` stands for a word, a `break` ends a text, and `markup` is masked as ordinary Markdown. */
  kind: 'item' | 'break' | 'markup';
  mask: string;
}

const raw = String.raw;
const filler = (text: string): string => 'x'.repeat(text.length);

/** The paired tags whose contents are prose. Those of any other pair are copied. */
const PROSE_TAGS =
  /note|notice|hint|alert|callout|admonition|warning|caution|danger|important|tip|info|details|expand|collaps|quote|tab(?!le)|card|column|step|^(?:if|unless|for|case|block|with|trans|blocktrans|capture|content-ref)$/i;
const TEMPLATE = raw`\{\{[<%][^]{1,2000}?[>%]\}\}|\{\{\{?(?:(?!\n\s*\n)[^]){1,1000}?\}\}\}?|\{%[^]{1,1000}?%\}|\{#(?= )[^]{1,1000}?#\}`;
const ATTRIBUTES = raw`\{(?::[^{}\n]*| *(?:[#.][\w-]+|[\w-]+=)[^{}\n]*)\}`;
const LINE_START = raw`(?<=^[ \t>]*(?:[-*+:] +)?)`;
const LINE_END = raw`(?=[ \t]*$)`;

interface Rule {
  pattern: string;
  /** The spans of a match that begins at `start`. With none, it is passed over as it is. */
  spans(found: string, start: number, text: string): Span[];
}

const span = (kind: Span['kind'], start: number, found: string, mask: string = filler(found)): Span => ({
  kind,
  start,
  end: start + found.length,
  mask,
});
const whole =
  (kind: Span['kind']): Rule['spans'] =>
  (found, start) => [span(kind, start, found)];

/** Ends the text at the end of the line that `offset` is on. */
function lineEnd(text: string, offset: number): Span[] {
  const end = /[\r\n]/g;
  end.lastIndex = offset;
  const found = end.exec(text);
  return found ? [span('break', found.index, found[0], found[0])] : [];
}

function template(found: string, start: number, text: string): Span[] {
  const [, hugo, liquid] = /^\{\{<\s*([\w./-]+)(?![\s\S]*\/\s*>\}\}$)|^\{%-?\s*([\w-]+)/.exec(found) ?? [];
  const name = (hugo ?? liquid)?.replace(/\W/g, '\\$&');
  const closing =
    name === undefined || PROSE_TAGS.test(name)
      ? undefined
      : new RegExp(hugo ? raw`\{\{<\s*/\s*${name}\s*>\}\}` : raw`\{%-?\s*end${name}\s*-?%\}`, 'g');
  if (closing) closing.lastIndex = start;
  const all =
    closing && text.includes(hugo ?? `end${liquid}`, start + found.length) && closing.test(text)
      ? text.slice(start, closing.lastIndex)
      : found;
  const isAlone =
    /(?:^|\n)[ \t>]*$/.test(text.slice(Math.max(0, start - 100), start)) &&
    /^[ \t]*(?:[\r\n]|$)/.test(text.slice(start + all.length, start + all.length + 100));
  const isControl =
    all === found &&
    (/^\{\{[<%]\s*\//.test(found) ||
      /^(?:end|els|when)/.test(liquid ?? '') ||
      (PROSE_TAGS.test(/[\w-]+/.exec(found)?.[0] ?? '') && !/^\{\{[^<%]/.test(found)));
  return [span(isAlone || isControl || all.includes('\n') ? 'break' : 'item', start, all)];
}

/** MkDocs's box or tab has a body that is indented by four, as a list item's can be. */
function indentedBox(found: string, start: number, text: string): Span[] {
  const [, lead, title] = /^([^"]*")(.*)"\s*$/.exec(found) ?? ['', found];
  const marker = span('break', start, lead, `-   ${filler(lead.slice(4))}`);
  return [
    marker,
    ...(title === undefined
      ? []
      : [span('break', start + lead.length + title.length, found.slice(lead.length + title.length))]),
    ...lineEnd(text, start),
  ];
}

/** The first that matches at a place is taken. */
const RULES: Rule[] = [
  // Code, in which nothing is syntax. MyST names a role before a code span.
  {
    pattern: raw`(?<=^[ \t>]*(?:[-*+] +|\d+[.)] +)?)(?<fence>\x60{3,}(?=[^\x60\n]*$)|~{3,})[^]*?(?:^[ \t>]*\k<fence>[\x60~]*[ \t]*$|$(?![^]))`,
    spans: () => [],
  },
  { pattern: raw`\{[\w:-]+\}\x60[^\x60\n]+\x60`, spans: (found, start) => [span('item', start, found)] },
  {
    pattern: raw`(?<!\x60)(?<ticks>\x60+)(?!\x60)(?:(?!\n\s*\n)[^]){1,2000}?(?<!\x60)\k<ticks>(?!\x60)|\$\$[^]{1,5000}?\$\$`,
    spans: () => [],
  },
  { pattern: TEMPLATE, spans: template },
  { pattern: raw`${LINE_START}(?:!!!|\?\?\?\+?|===[!+]*) +[\w"].*`, spans: indentedBox },
  // A definition holds blocks as a list's item does. The extension for these fails on nested ones.
  { pattern: raw`${LINE_START}:(?=[ \t]+\S)`, spans: (found, start) => [span('break', start, found, '-')] },
  // Python's Markdown takes a link's definition anywhere, even within a paragraph.
  { pattern: raw`${LINE_START}\[[^\]^\n]+\]: +\S+${LINE_END}`, spans: whole('break') },
  // mkdocstrings names what it documents, and may have options below.
  { pattern: raw`${LINE_START}::: +\w+(?:\.\w+)+(?:\r?\n +\S.*)*`, spans: whole('break') },
  // A box or an abbreviation with a title on its line.
  {
    pattern: raw`${LINE_START}(?::{3,} *[\w-]+ +(?![{[\s])|:{3,} +[\w-]+${LINE_END}|\*\[[^\]\n]+\]: *|/{3,} *[\w-]+ *\| *)`,
    spans: (found, start, text) => [span('break', start, found), ...lineEnd(text, start)],
  },
  {
    pattern: raw`${LINE_START}(?:-+8<-+.*|\[TOC\]|\[\[toc\]\]|/{3,}(?: *[\w-]+)?|${ATTRIBUTES})${LINE_END}`,
    spans: whole('break'),
  },
  {
    pattern: raw`${LINE_START}(?:import .*from ['"].*|import ['"].*|export (?:const|default|function) (?:.+\r?\n?)+?(?=\r?\n\s*\n|$(?![^])))`,
    spans: (found, start) => [span('break', start, found, `<!--${filler(found.slice(7))}-->`)],
  },
  { pattern: raw`(?=[{[])(?<=^#{1,6} .*)(?:${ATTRIBUTES}|\[\[[\w-]+\]\])(?=[ \t#]*$)`, spans: whole('break') },
  // A link's attributes must stay beside it, so they are masked as the end of its address.
  {
    pattern: raw`\)${ATTRIBUTES}`,
    spans: (found, start, text) =>
      /\]\([^\s()]*$/.test(text.slice(Math.max(0, start - 500), start))
        ? [span('markup', start, found, `${filler(found.slice(1))})`)]
        : [span('item', start + 1, found.slice(1))],
  },
  {
    pattern: raw`(?=\])(?<=(?<![\w\]])\[[^[\]\n]{1,200})\]\[[^[\]\s^]{1,200}\](?![([])|(?=\])(?<=(?<![\w\]])\[[\x60\w.]+[\x60.][\x60\w.]*)\]\[\]`,
    spans: (found, start) => [span('markup', start, found, `](${filler(found.slice(3))})`)],
  },
  {
    pattern: raw`(?<![\w=^])(?<mark>==|\^\^)(?=\w[^\n=^]{0,200}\k<mark>(?!\w))`,
    spans: (found, start, text) => [
      span('markup', start, found, '**'),
      span('markup', text.indexOf(found, start + 2), found, '**'),
    ],
  },
  {
    pattern: raw`\\\[(?=[ \t]*\r?\n|[^\]]{0,5000}\\[a-zA-Z]{2}| \w[^\]]{0,5000}(?<!\\)[\^_=] ?[\w{])[^]{1,5000}?\\\]|\\begin\{(?<environment>\w+\*?)\}[^]{1,5000}?\\end\{\k<environment>\}`,
    spans: (found, start) => [span(found.includes('\n') ? 'break' : 'item', start, found)],
  },
  {
    pattern: [
      raw`\\\((?:(?!\n\s*\n)[^]){1,1000}?\\\)`,
      // Pandoc's rule, which two prices don't meet.
      raw`(?<![\\\w$])\$(?![\s$])(?:[^$\n\\]|\\.){0,500}(?<![\s\\])\$(?![\d$])`,
      raw`\{[#:/@]\w[^{}\n]*\}|!?\[\[[^[\]\n]{1,200}\]\]|\+\+[\w+-]{1,40}\+\+|(?<![\w:]):[a-z][\w+-]{0,60}:(?![\w:])|(?<![\w:]):[a-z][\w-]*(?:\[[^\]\n]*\](?:\{[^}\n]*\})?|\{[^}\n]*\})|(?<=[*_\x60:\]])${ATTRIBUTES}`,
    ].join('|'),
    spans: whole('item'),
  },
];

/** Every rule begins with one of these, and looking for them first is several times faster. */
const FIRST = raw`(?=[\x60~{$!?=:*/[\])^\\+-]|import |export )`;
const PATTERN = new RegExp(`${FIRST}(?:${RULES.map(({ pattern }, at) => `(?<rule${at}>${pattern})`).join('|')})`, 'gm');
/** The lines before a definition, each a term of its own. */
const TERMS = /(?<=^|\n\r?\n)((?:[^\s:].*\r?\n){2,9})(?=\s?\s?:[ \t])/g;
const MAY_HAVE_SYNTAX = /[{$\\[:=^+?!/<]|port /;

/** The spans are in order. */
export function maskSiteSyntax(text: string, isMdx: boolean): { masked: string; spans: Span[] } {
  const spans: Span[] = [];
  if (!MAY_HAVE_SYNTAX.test(text)) return { masked: text, spans };
  PATTERN.lastIndex = 0;
  for (let found = PATTERN.exec(text); found; found = PATTERN.exec(text)) {
    const { index, groups = {} } = found;
    const own = RULES[RULES.findIndex((_, at) => groups[`rule${at}`] !== undefined)].spans(found[0], index, text);
    // MDX has imports and double braces of its own.
    if (isMdx && /^(?:\{\{|import |export )/.test(found[0])) continue;
    spans.push(...own);
    // A title may have syntax of its own.
    PATTERN.lastIndex = own[0]?.end ?? index + found[0].length;
  }
  for (const { 1: terms, index } of text.matchAll(TERMS))
    for (const line of terms.matchAll(/^./gm)) spans.push(...lineEnd(text, index + line.index));
  if (isMdx)
    for (const { 0: comment, index } of text.matchAll(/<!--[\s\S]*?-->/g))
      spans.push(span('break', index, comment, comment.replace(/[^\n`~]/g, 'x')));
  let [masked, end] = ['', 0];
  const kept = spans
    .sort((a, b) => a.start - b.start)
    .filter((each) => {
      if (each.start < end) return false;
      masked += text.slice(end, each.start) + each.mask;
      end = each.end;
      return true;
    });
  return { masked: masked + text.slice(end), spans: kept };
}

/** The labels of the definitions that are masked, as micromark spells them. */
export const maskedLabels = (text: string, spans: Span[]): string[] =>
  spans.flatMap(
    ({ start, end }) =>
      /^\[(.+?)\]: +\S/.exec(text.slice(start, end))?.[1].replace(/\s+/g, ' ').trim().toLowerCase().toUpperCase() ?? [],
  );
