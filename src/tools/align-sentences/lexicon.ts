/** What the words of one side predict about those of the other: a word aligner's lexicon, and like spellings. */
import { IntList } from '../../platform/collections/int-list.js';
import { groupByKey } from '../../platform/collections/shared.js';
import { UNKNOWN, type Vocabulary } from '../../platform/collections/vocabulary.js';
import { SOURCE, TARGET } from '../../statistical/translation-model/lexicon.js';
import type { WordAligner } from '../../statistical/translation-model/links/word-aligner.js';
import { toStems } from '../../statistical/translation-model/stems.js';
import { countWords, type FoldedText, mapWords, packSentences, type Sentences } from '../../text/packed-text.js';
import type { Spellings } from './spelling.js';

/** The least probability of a translation that is kept. Smaller ones cost time and say little. */
const MIN_PROBABILITY = 0.01;
/** How often a word is spelled alike in the translation, if the other side has that spelling as often. */
const COPY_PROBABILITY = 0.7;

/** One direction, over terms: the aligner's stems, and then the spellings of the words that it does not know. */
export interface Predictions {
  given: Sentences;
  predicted: Sentences;
  predictedSize: number;
  /** Given term `g` predicts the `terms` from `starts[g]` up to `starts[g + 1]`. */
  starts: Int32Array;
  terms: Int32Array;
  /** Pr(term | g) over the term's share of its text. */
  ratios: Float32Array;
  /** The probability that `g` leaves to all terms in proportion to their shares. */
  rest: Float32Array;
}

export interface KnownWords {
  aligner: WordAligner;
  /** Whether it learned from the very text to be aligned. */
  isFromText: boolean;
}

interface Terms {
  text: Sentences;
  counts: Int32Array;
  /** By term, the spelling of its most frequent word. */
  spelling: Int32Array;
}

type Entry = [term: number, probability: number];

function toTerms({ sentences, vocabulary }: FoldedText, spellings: Spellings, side: number, stems?: Vocabulary): Terms {
  const spellingOf = spellings.ofWord[side];
  const stemOf = stems && toStems(packSentences([[...spellingOf.keys()]]), vocabulary, stems).words;
  const stemCount = stems?.size ?? 0;
  const termOf = spellingOf.map((spelling, word) => stemOf?.[word] || stemCount + spelling);
  const spelling = new Int32Array(stemCount + spellings.size);
  for (let word = termOf.length - 1; word >= 0; word--) spelling[termOf[word]] = spellingOf[word];
  const text = mapWords(sentences, termOf);
  return { text, counts: countWords(text, spelling.length), spelling };
}

/**
 * The translations of each term, by side. A lexicon from the text itself would confirm whatever pairs it learned from,
 * so each of its entries gives up one occurrence: what remains is the evidence of the other pairs.
 */
function translationsOf(terms: Terms[], { aligner, isFromText }: KnownWords): Entry[][][] {
  const { pairs, probability } = aligner.model.lexicon;
  const [forward, backward] = terms.map(({ counts }) => Array.from(counts, (): Entry[] => []));
  const seen = aligner.counts;
  for (let source = UNKNOWN + 1; source + 1 < pairs.rowStarts.length; source++) {
    if (terms[SOURCE].counts[source] === 0) continue;
    for (let slot = pairs.rowStarts[source]; slot < pairs.rowStarts[source + 1]; slot++) {
      const target = pairs.targets[slot];
      if (terms[TARGET].counts[target] === 0) continue;
      let ofTarget = probability[2 * slot + TARGET];
      let ofSource = probability[2 * slot + SOURCE];
      if (isFromText) {
        const links = Math.min(ofTarget * seen[SOURCE][source], ofSource * seen[TARGET][target]) - 1;
        if (links <= 0) continue;
        ofTarget = links / seen[SOURCE][source];
        ofSource = links / seen[TARGET][target];
      }
      if (ofTarget >= MIN_PROBABILITY) forward[source].push([target, ofTarget]);
      if (ofSource >= MIN_PROBABILITY) backward[target].push([source, ofSource]);
    }
  }
  return [forward, backward];
}

function predict(given: Terms, predicted: Terms, spellingCount: number, translations: Entry[][] = []): Predictions {
  const [givenTotals, predictedTotals] = [given, predicted].map(({ counts, spelling }) => {
    const totals = new Int32Array(spellingCount);
    for (const [term, count] of counts.entries()) totals[spelling[term]] += count;
    return totals;
  });
  const alike = groupByKey(predicted.spelling, spellingCount);
  const starts = new Int32Array(given.counts.length + 1);
  const rest = new Float32Array(given.counts.length).fill(1);
  const terms = new IntList();
  const ratios: number[] = [];
  for (const [from, count] of given.counts.entries()) {
    const add = (term: number, probability: number): void => {
      terms.push(term);
      ratios.push((probability * predicted.text.words.length) / predicted.counts[term]);
      rest[from] = Math.max(0, rest[from] - probability);
    };
    for (const [term, probability] of translations[from] ?? []) add(term, probability);
    if (count > 0) {
      const spelling = given.spelling[from];
      const share = (rest[from] * COPY_PROBABILITY) / Math.max(givenTotals[spelling], predictedTotals[spelling]);
      for (const term of alike.items.subarray(alike.starts[spelling], alike.starts[spelling + 1])) {
        if (predicted.counts[term] > 0) add(term, share * predicted.counts[term]);
      }
    }
    starts[from + 1] = terms.length;
  }
  const texts = { given: given.text, predicted: predicted.text, predictedSize: predicted.counts.length };
  return { ...texts, starts, terms: terms.view(), ratios: Float32Array.from(ratios), rest };
}

/** What the source predicts, and what the target does. */
export function buildPredictions(texts: FoldedText[], spellings: Spellings, known?: KnownWords): Predictions[] {
  const stems = known?.aligner.stems ?? [];
  const terms = texts.map((text, side) => toTerms(text, spellings, side, stems[side]));
  const translations = known ? translationsOf(terms, known) : [];
  return terms.map((given, side) => predict(given, terms[1 - side], spellings.size, translations[side]));
}
