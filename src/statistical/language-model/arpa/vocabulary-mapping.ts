/** Fits a language model made elsewhere to the vocabulary of a translation model. */

import { FIRST_WORD, UNKNOWN, type Vocabulary } from '../../../platform/collections/vocabulary.js';
import type { Reporter } from '../../../platform/reporter.js';
import { countWords, type Sentences } from '../../../text/packed-text.js';
import { wordOf } from '../../../text/tokenizer.js';
import type { NgramTable } from '../language-model.js';
import { ROOT, unigramOf } from '../ngram-counts.js';
import { TableBuilder } from '../table-builder.js';
import type { ArpaModel } from './reader.js';

const MAX_CASED_SHARE = 0.05;
const MAX_MISSING_SHARE = 0.02;
const EXAMPLES = 3;

/** For each target word, the model's likeliest spelling of it, or the unknown word. */
function findSpellings({ table, vocabulary }: ArpaModel, target: Vocabulary): Int32Array {
  const spellings = Int32Array.from({ length: target.size }, (_, id) => (id < FIRST_WORD ? id : UNKNOWN));
  for (let own = FIRST_WORD; own < vocabulary.size; own++) {
    const id = target.id(wordOf(vocabulary.word(own)));
    const isBest = spellings[id] === UNKNOWN || table.log10Probability[own] > table.log10Probability[spellings[id]];
    if (id !== UNKNOWN && isBest) spellings[id] = own;
  }
  return spellings;
}

/**
 * The model's table with the word ids of `target`. N-grams with other words are dropped, and a word that the model
 * lacks scores as its unknown word.
 */
export function mapOnToVocabulary(model: ArpaModel, target: Vocabulary): NgramTable {
  const { context, word, log10Probability, log10Backoff } = model.table;
  const builder = new TableBuilder();
  const nodeOf = new Int32Array(word.length + 1).fill(ROOT);
  for (const [id, own] of findSpellings(model, target).entries()) {
    const node = builder.append(ROOT, id, log10Probability[own], log10Backoff[own]);
    if (own !== UNKNOWN || id === UNKNOWN) nodeOf[unigramOf(own)] = node;
  }
  for (let row = model.vocabulary.size; row < word.length; row++) {
    const [history, last] = [nodeOf[context[row]], nodeOf[unigramOf(word[row])]];
    if (history === ROOT || last === ROOT) continue;
    nodeOf[row + 1] = builder.append(history, last - 1, log10Probability[row], log10Backoff[row]);
  }
  return builder.finish();
}

/** Warns if the model was built from other tokens than those of `text`. */
export function warnOfMismatch(model: ArpaModel, target: Vocabulary, text: Sentences, reporter: Reporter): void {
  const quoted = (words: string[]): string =>
    words
      .slice(0, EXAMPLES)
      .map((word) => `"${word}"`)
      .join(', ');
  const { words } = model.vocabulary;
  const cased = words.filter((word) => word !== word.toLowerCase());
  if (cased.length > MAX_CASED_SHARE * words.length) {
    reporter.warn(
      `${model.name}: has words with capitals, such as ${quoted(cased)}, and only the likeliest spelling of each word is used; ` +
        'a model of lower-case text fits better',
    );
  }
  const spellings = findSpellings(model, target);
  const counts = countWords(text, target.size);
  const missing = target.words.filter((_, at) => spellings[FIRST_WORD + at] === UNKNOWN);
  const share = missing.reduce((sum, word) => sum + counts[target.id(word)], 0) / text.words.length;
  if (share > MAX_MISSING_SHARE) {
    reporter.warn(
      `${model.name}: lacks ${(100 * share).toFixed(0)}% of the target text's tokens, such as ${quoted(missing)}; ` +
        'check its language and tokenization, or give its text to --lm-text instead',
    );
  }
}
