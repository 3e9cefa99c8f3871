import type { Input } from '../../platform/files/input.js';
import { EXACT_PAIR, isSameText, readExactPair } from '../exact-pair.js';
import type { FormatOptions, Pair } from '../pair.js';
import { childNamed, childrenNamed, type XmlElement } from '../xml/element.js';
import { plainText } from '../xml/inline.js';
import { type Entry, type PairFormat, readXmlPairs } from '../xml/pairs.js';
import { copyOfUnit } from './writer.js';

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

/** From TMX's `20240131T120000Z`. */
function dateOf(...elements: (XmlElement | undefined)[]): number | undefined {
  const stamps = ['changedate', 'creationdate'].flatMap((name) =>
    elements.map((element) => element?.attributes[name] ?? ''),
  );
  const times = stamps.map(
    (stamp) => Date.parse(stamp.replace(/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)/, '$1-$2-$3T$4:$5:')) / 1000,
  );
  return times.find(Number.isFinite);
}

function complete(pair: Pair, source: XmlElement, target: XmlElement, keepsUnits?: boolean): Pair {
  const unit = target.parent?.parent as XmlElement;
  const date = dateOf(target.parent, unit);
  if (date !== undefined) pair.date = date;
  if (keepsUnits) pair.unit = copyOfUnit(unit, [source.parent, target.parent]);
  const property = childrenNamed(unit, 'prop').find(({ attributes }) => attributes.type === EXACT_PAIR);
  const exact = property && readExactPair(plainText(property));
  const isCurrent = exact && isSameText(exact.source, pair.source) && isSameText(exact.target, pair.target);
  return isCurrent ? { ...pair, context: undefined, tagged: undefined, ...exact } : pair;
}

/** Streams the pairs of a TMX 1.1 to 1.4 file, whichever language it calls its source. */
export function readTmxPairs(input: Input, options: FormatOptions): AsyncGenerator<Pair[]> {
  return readXmlPairs(input, { ...TMX, complete: (...parts) => complete(...parts, options.keepsUnits) }, options);
}
