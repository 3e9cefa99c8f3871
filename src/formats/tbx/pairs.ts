/** TermBase eXchange, versions 2 and 3. An entry has a concept's terms in each language. */

import type { Input } from '../../platform/files/input.js';
import { isSameLanguage } from '../../text/languages/names.js';
import type { FormatOptions, Pair } from '../pair.js';
import { childrenNamed, type XmlElement } from '../xml/element.js';
import { plainText } from '../xml/inline.js';
import { type Entry, type PairFormat, readXmlPairs } from '../xml/pairs.js';

const descendants = (element: XmlElement, names: RegExp): XmlElement[] =>
  element.children.flatMap((child) =>
    typeof child === 'string' ? [] : names.test(child.name) ? child : descendants(child, names),
  );

/** 0 for a preferred term, and 2 for one that is not to be used. */
function rankOf(term: XmlElement): number {
  const notes = childrenNamed(term.parent as XmlElement, 'termNote')
    .map(plainText)
    .join(' ');
  return /deprecated|superseded|forbidden|notRecommended/i.test(notes) ? 2 : /preferred/i.test(notes) ? 0 : 1;
}

/** Each term of the source language, with the best of each other language. */
function entriesOf(unit: XmlElement, isSource: (language?: string) => boolean): Entry[] {
  const sets = descendants(unit, /^lang(Set|Sec)$/).map((set) => ({
    language: set.attributes['xml:lang'] ?? set.attributes.lang,
    terms: descendants(set, /^term$/).sort((a, b) => rankOf(a) - rankOf(b)),
  }));
  const synonyms = sets.find(({ language }) => isSource(language))?.terms ?? [];
  return Array.from({ length: Math.max(1, synonyms.length) }, (_, at) => ({
    line: unit.line,
    variants: sets.map(({ language, terms }) => {
      const term = terms === synonyms ? terms[at] : terms.find((each) => rankOf(each) < 2);
      return { language, text: plainText(term), segment: undefined };
    }),
  }));
}

export function readTbxPairs(input: Input, options: FormatOptions): AsyncGenerator<Pair[]> {
  const format: PairFormat = {
    title: 'TBX',
    root: 'tbx',
    olderRoot: 'martif',
    isUnit: ({ name }) => name === 'termEntry' || name === 'conceptEntry',
    entriesOf: (unit) => entriesOf(unit, (language = '') => isSameLanguage(language, options.from)),
    isBilingual: false,
  };
  return readXmlPairs(input, format, options);
}
