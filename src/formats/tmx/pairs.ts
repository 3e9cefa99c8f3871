import type { Input } from '../../platform/files/input.js';
import type { FormatOptions, Pair } from '../pair.js';
import { childNamed, childrenNamed, type XmlElement } from '../xml/element.js';
import { plainText } from '../xml/inline.js';
import { type Entry, type PairFormat, readXmlPairs } from '../xml/pairs.js';

function entriesOf(unit: XmlElement): Entry[] {
  const variants = childrenNamed(unit, 'tuv').map((variant) => {
    const segment = childNamed(variant, 'seg');
    // TMX 1.1 and 1.2 have `lang`.
    return { language: variant.attributes['xml:lang'] ?? variant.attributes.lang, text: plainText(segment), segment };
  });
  const context = childrenNamed(unit, 'prop').find(({ attributes }) =>
    /^(x-)?context$|msgctxt$/.test(attributes.type ?? ''),
  );
  return [{ line: unit.line, variants, context: plainText(context) || undefined }];
}

const TMX: PairFormat = {
  title: 'TMX',
  root: 'tmx',
  isUnit: ({ name }) => name === 'tu',
  entriesOf,
  isBilingual: false,
};

/** Streams the pairs of a TMX 1.1 to 1.4 file, whichever language it calls its source. */
export function readTmxPairs(input: Input, options: FormatOptions): AsyncGenerator<Pair[]> {
  return readXmlPairs(input, TMX, options);
}
