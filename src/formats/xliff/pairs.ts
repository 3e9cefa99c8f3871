import type { Input } from '../../platform/files/input.js';
import type { FormatOptions, Pair } from '../pair.js';
import type { XmlElement } from '../xml/element.js';
import { plainText } from '../xml/inline.js';
import { type Entry, readXmlPairs } from '../xml/pairs.js';
import { marksOf } from './marks.js';
import { type Holder, holdersOf, isCopy, isUntranslated, type Segment, XLIFF } from './segments.js';

const isMarkedUntranslated = (holder: Holder, segment: Segment): boolean =>
  ['new', 'needs-translation'].includes(holder.target?.attributes.state ?? '') || isUntranslated(holder, segment);

const isTemplateCopy = ({ sourceLanguage, targetLanguage }: Holder, segment: Segment): boolean =>
  sourceLanguage === targetLanguage && isCopy(segment);

function flawOf(holder: Holder, segment: Segment, translation: string): string | undefined {
  if (!holder.isTranslatable) return 'marked as not to be translated';
  if (translation === '') return 'with no translation';
  if (isMarkedUntranslated(holder, segment)) return 'marked as untranslated';
  return marksOf(holder, segment).origin ? 'with an unreviewed machine translation' : undefined;
}

/** Nothing, unless every form of the group is finished. */
function pluralOf(group: Holder[]): Pair['plural'] {
  const holders = group.filter(({ plural }) => plural);
  const forms = holders.map(({ target }) => plainText(target));
  const { plural } = holders[0];
  if (!plural || holders.some((holder, form) => flawOf(holder, holder.segments[0], forms[form]))) return undefined;
  return { singular: plural.singular, plural: plural.plural, forms };
}

function entriesOf(unit: XmlElement): Entry[] {
  const holders = holdersOf(unit);
  return holders.flatMap((holder) =>
    holder.segments.map((segment): Entry => {
      const translation = plainText(segment.target);
      return {
        line: segment.source.line,
        variants: [
          { language: holder.sourceLanguage, text: plainText(segment.source), segment: segment.source },
          { language: holder.targetLanguage, text: translation, segment: segment.target },
        ],
        flaw: flawOf(holder, segment, translation),
        isPending: translation === '' || isMarkedUntranslated(holder, segment) || isTemplateCopy(holder, segment),
        context: holder.context,
        plural: holder.plural?.form === 0 ? pluralOf(holders) : undefined,
      };
    }),
  );
}

/** Streams the translated segments of an XLIFF 1.x or 2.x file, in the direction asked for. */
export function readXliffPairs(input: Input, options: FormatOptions): AsyncGenerator<Pair[]> {
  return readXmlPairs(input, { ...XLIFF, entriesOf, isBilingual: true }, options);
}
