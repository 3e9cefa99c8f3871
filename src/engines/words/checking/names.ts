/** Finds the names in a sentence, by how the corpus writes its words: `Bill Brown` is not a brown bill, nor `the US` us. */

import type { Name } from '../../../checks/check.js';
import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import { dropCost, isNegative, type Meaning } from '../../../statistical/translation-model/meaning/meaning.js';
import type { Names } from '../../../text/names/learning.js';
import { IN_CAPITALS, NO_PLACE, namePlaces, OPENING, shapeOf } from '../../../text/names/places.js';
import { ORDINARY } from '../../../text/token-kinds.js';
import type { SourceWord } from '../source-words.js';

/** A longer word in capitals that the corpus has never had so is more likely stressed than an acronym. */
const MAX_ACRONYM_LENGTH = 3;
/** An article or a preposition goes untranslated at least once in ten times. */
const MAX_FUNCTION_WORD_COST = Math.log(10);

export class NameFinder {
  private readonly acronyms = new Map<number, number[]>();

  /** `spell` gives a target word its usual capitals. */
  constructor(
    private readonly names: Names,
    private readonly meaning: Meaning,
    private readonly spell: (word: number) => string,
  ) {
    const { word, translation } = names.acronyms;
    for (const [row, id] of word.entries()) this.acronyms.set(id, [...(this.acronyms.get(id) ?? []), translation[row]]);
  }

  find(source: SourceWord[]): Name[] {
    if (!source.some(({ text }, at) => /^.+\p{Lu}/u.test(text) || (at > 0 && /^\p{Lu}./u.test(text)))) return [];
    const places = namePlaces(
      Array.from(source, ({ text }) => shapeOf(text)),
      (at) => this.names.words.habit[source[at].word],
    );
    const isName = (at: number): boolean =>
      places[at] !== NO_PLACE &&
      source[at].kind === ORDINARY &&
      source[at].term === undefined &&
      (this.names.words.places[source[at].word] & (1 << places[at])) !== 0 &&
      (places[at] !== OPENING || isName(at + 1));
    return [...source.keys()]
      .filter(isName)
      .map((position) => ({
        position,
        spellings: places[position] === IN_CAPITALS ? this.spellAcronym(source, position) : [source[position].text],
      }))
      .filter(({ spellings }) => spellings.length > 0);
  }

  /** Nothing if the capitals only stress the word. */
  private spellAcronym(source: SourceWord[], at: number): string[] {
    const { text, word } = source[at];
    const known = this.acronyms.get(word);
    if (known !== undefined) return [...known.map((each) => (each === UNKNOWN ? text : this.spell(each))), text];
    if (text.length > MAX_ACRONYM_LENGTH || isNegative(this.meaning, 'source', [word])) return [];
    const followsFunctionWord = at > 0 && dropCost(this.meaning, source[at - 1].word) <= MAX_FUNCTION_WORD_COST;
    return text.length < MAX_ACRONYM_LENGTH || followsFunctionWord ? [text] : [];
  }
}
