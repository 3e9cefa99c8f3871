import type { Input } from '../../files/input.js';
import type { FormatOptions, Pair } from '../pair.js';
import { childNamed, childrenNamed, type XmlElement } from '../xml/element.js';
import { plainText } from '../xml/inline.js';
import { type Entry, type PairFormat, readXmlPairs } from '../xml/pairs.js';

function entriesOf(unit: XmlElement): Entry[] {
  const variants = childrenNamed(unit, 'tuv').map((variant) => ({
    // TMX 1.1 and 1.2 have `lang`.
    language: variant.attributes['xml:lang'] ?? variant.attributes.lang,
    text: plainText(childNamed(variant, 'seg')),
  }));
  return [{ line: unit.line, variants }];
}

const TMX: PairFormat = { title: 'TMX', root: 'tmx', units: ['tu'], entriesOf, isBilingual: false };

/** Streams the pairs of a TMX 1.1 to 1.4 file, whichever language it calls its source. */
export function readTmxPairs(input: Input, options: FormatOptions): AsyncGenerator<Pair[]> {
  return readXmlPairs(input, TMX, options);
}
