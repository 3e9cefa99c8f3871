/** Writes pairs as TMX 1.4. */

import { canonicalTag } from '../../text/languages/names.js';
import { STAND_IN } from '../../text/message/syntaxes/stand-in.js';
import { EXACT_PAIR, isSameText, writeExactPair } from '../exact-pair.js';
import type { Pair } from '../pair.js';
import type { XmlElement, XmlNode } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';

type Languages = Record<'source' | 'target', string>;

export const tmxHeader = ({ source }: Languages): string => `<?xml version="1.0" encoding="UTF-8"?>
<tmx version="1.4">
  <header creationtool="smt" creationtoolversion="1" segtype="sentence" o-tmf="smt" adminlang="en" srclang="${escapeXml(canonicalTag(source))}" datatype="plaintext"/>
  <body>
`;

export const TMX_FOOTER = '  </body>\n</tmx>\n';

/** A unit that was read, with its codes, attributes and properties, and only the `kept` variants. */
export function copyOfUnit(unit: XmlElement, kept: unknown[]): string {
  const write = (node: XmlNode): string => {
    if (typeof node === 'string') return escapeXml(node);
    if (node.name === 'tuv' && !kept.includes(node)) return '';
    // Another namespace is declared outside the unit. TMX 1.1 and 1.2 have `lang`.
    const attributes = Object.entries(node.attributes)
      .filter(([name]) => /^(xml:)?[^:]+$/.test(name) && !(name === 'lang' && node.attributes['xml:lang']))
      .map(([name, value = '']) => ` ${name === 'lang' ? 'xml:lang' : name}="${escapeXml(value)}"`);
    return `<${node.name}${attributes.join('')}>${node.children.map(write).join('')}</${node.name}>`;
  };
  return write(unit);
}

/** What a reader takes for layout, or XML can't hold. */
const IS_FRAGILE = /^\s|\s$|[^ -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** The text with a stand-in for each code, as `<g1>` and `<x2/>` are, written with TMX's own. */
const withCodes = (text: string): string =>
  escapeXml(text).replace(/&lt;(\/?)([gx])(\d+)\/?&gt;/g, (_, slash, kind, id) =>
    kind === 'x' ? `<ph x="${id}"/>` : slash ? `<ept i="${id}"/>` : `<bpt i="${id}" x="${id}"/>`,
  );

export function tmxUnit(pair: Pair, languages: Languages): string {
  if (pair.unit !== undefined) return `    ${pair.unit}\n`;
  const { source, target, context, plural, tagged } = pair;
  const property = (type: string, value: string): string => `      <prop type="${type}">${escapeXml(value)}</prop>\n`;
  const needsExact =
    plural ||
    tagged ||
    pair.format === 'none' ||
    context === '' ||
    [source, target, context ?? ''].some((text) => IS_FRAGILE.test(text));
  const variants = (['source', 'target'] as const).map((side) => {
    const hasCodes = tagged && isSameText(tagged[side].replace(new RegExp(STAND_IN, 'g'), ''), pair[side]);
    return `      <tuv xml:lang="${escapeXml(canonicalTag(languages[side]))}"><seg>${hasCodes ? withCodes(tagged[side]) : escapeXml(pair[side])}</seg></tuv>\n`;
  });
  return `    <tu>\n${context ? property('x-context', context) : ''}${needsExact ? property(EXACT_PAIR, writeExactPair(pair)) : ''}${variants.join('')}    </tu>\n`;
}
