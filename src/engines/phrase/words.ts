/** A word's translations in a model of the phrase engine. */
import type { ModelReader, Side } from '../../platform/store/model-reader.js';
import type { CountedTranslation } from '../../statistical/translation-model/word-description.js';
import { PHRASE_PAIRS_FILE, phrasePairLayout, SOURCE_PHRASES_FILE, sourcePhraseLayout, UNIT_COLUMNS } from './files.js';
import { loadUnits } from './sequence-models.js';

/** The phrase pairs with `word` at the start of the target, or at the end of the source, as `side` says. */
export function* phrasePairings(reader: ModelReader, side: Side, word: number): Generator<CountedTranslation> {
  const units = loadUnits(reader);
  const sources = reader.table(SOURCE_PHRASES_FILE, sourcePhraseLayout(reader.vocabulary('source').size));
  const pairs = reader.table(PHRASE_PAIRS_FILE, phrasePairLayout(sources.word.length, units.target.length));
  for (let row = 0; row < pairs.count.length; row++) {
    if ((side === 'source' ? sources.word[pairs.source[row] - 1] : units.target[pairs.unit1[row]]) !== word) continue;
    const source: number[] = [];
    for (let node = pairs.source[row]; node > 0; node = sources.prefix[node - 1])
      source.unshift(sources.word[node - 1]);
    const target = UNIT_COLUMNS.flatMap((name) => (pairs[name][row] === 0 ? [] : [units.target[pairs[name][row]]]));
    yield { source, target, count: pairs.count[row] };
  }
}
