/** The similarity case-based method of Alshawi and Douglas 2002: a translation memory that repairs its matches. */

import { z } from 'zod';
import { sharedInt32 } from '../../platform/collections/shared.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import { forceAmongListed } from '../../statistical/decoder/forced/sentences.js';
import type { SentenceDecoder } from '../../statistical/decoder/sentence-decoder.js';
import { readLanguageModel } from '../../statistical/language-model/table-files.js';
import { loadWordTable } from '../../statistical/translation-model/trees/word-table.js';
import { type CountedTranslation, describeByPairings } from '../../statistical/translation-model/word-description.js';
import { sentenceAt } from '../../text/packed-text.js';
import { tokenKinds } from '../../text/token-kinds.js';
import type { WordEngine } from '../words/word-engine.js';
import { ExampleDecoder, type ExampleTables, MAX_DISTANCE } from './decoder.js';
import { exampleLinks, loadExamples } from './files.js';
import { indexExamples } from './index.js';
import { estimateLexicon, findRenderings } from './lexicon.js';

import { loadSimilarity } from './similarity.js';

export interface ExampleModel extends ExampleTables {
  threshold: number;
}

/** How far down the n-best list the diagnosis looks for a translation. */
const LISTED = 10;

function load(reader: ModelReader): ExampleModel {
  const [source, target] = [reader.vocabulary('source'), reader.vocabulary('target')];
  const examples = loadExamples(reader);
  const sourceKinds = tokenKinds(source);
  const copies = sharedInt32(source.size);
  for (let word = 0; word < source.size; word++) copies[word] = target.id(source.word(word));
  return {
    examples,
    sourceKinds,
    targetKinds: tokenKinds(target),
    copies,
    translations: loadWordTable(reader),
    similarity: loadSimilarity(reader),
    lexicon: estimateLexicon(examples, sourceKinds),
    postings: indexExamples(examples.source, sourceKinds),
    languageModel: readLanguageModel(reader).index,
    threshold: reader.field('settings', z.object({ threshold: z.number().min(0).max(MAX_DISTANCE) })).threshold,
  };
}

function createDecoder(tables: ExampleModel, [weight]: number[], beam: number): SentenceDecoder {
  const decoder = new ExampleDecoder(tables, beam);
  return (sentence, count) => decoder.translate(sentence, count, tables.threshold, weight);
}

function* pairingsOf(reader: ModelReader): Generator<CountedTranslation> {
  const examples = loadExamples(reader);
  const { renderings, renderingOf } = findRenderings(examples);
  const { words } = examples.source;
  for (let at = 0; at < words.length; at++)
    yield { source: [words[at]], target: sentenceAt(renderings, renderingOf[at]), count: 1 };
}

export const engine: WordEngine<ExampleModel> = {
  weights: { distance: { plain: -1, initial: -1 } },
  defaultBeam: 10,

  load,
  createDecoder,
  createForcedDecoder: (tables, weights, beam) => forceAmongListed(createDecoder(tables, weights, beam), LISTED),
  exampleLinks: ({ examples }, example) => exampleLinks(examples, example),
  describeWord: (reader, side, word) => describeByPairings(reader, side, word, pairingsOf(reader)),
};
