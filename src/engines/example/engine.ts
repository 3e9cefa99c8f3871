/** The similarity case-based method of Alshawi and Douglas 2002: a translation memory that repairs its matches. */
import { z } from 'zod';
import { sharedInt32 } from '../../collections/shared.js';
import type { WrittenCorpus } from '../../corpus/training-corpus.js';
import { forceAmongListed } from '../../decoder/forced/sentences.js';
import type { SentenceDecoder } from '../../decoder/sentence-decoder.js';
import { accuracyFromStatistics, accuracyStatistics } from '../../evaluation/metrics/accuracy.js';
import { readLanguageModel } from '../../language-model/table-files.js';
import { writeLanguageModel } from '../../language-model/train.js';
import type { ModelReader } from '../../store/model-reader.js';
import { sentenceAt } from '../../text/packed-text.js';
import { tokenKinds } from '../../text/token-kinds.js';
import { alignHierarchically } from '../../translation-model/trees/hierarchical-alignment.js';
import { sourcePositions } from '../../translation-model/trees/trees.js';
import { loadWordTable, saveWordTable } from '../../translation-model/trees/word-table.js';
import { type CountedTranslation, describeByPairings } from '../../translation-model/word-description.js';
import type { Engine } from '../engine.js';
import { collectExamples } from './collection.js';
import { ExampleDecoder, type ExampleTables, MAX_DISTANCE } from './decoder.js';
import { loadExamples, loadStoredPairs, saveExamples } from './files.js';
import { indexExamples } from './index.js';
import { estimateLexicon, findRenderings } from './lexicon.js';
import { Memory, type MemoryTables, packMemory } from './memory.js';
import { countLabels, countNeighbours, loadSimilarity, saveLabelCounts } from './similarity.js';
import { bestThreshold, type Trial } from './threshold.js';
import type { Draft } from './wording.js';

interface Tables extends ExampleTables {
  memory: MemoryTables;
  threshold: number;
}

const DEFAULT_THRESHOLD = 0.5;
/** How far down the n-best list the diagnosis looks for a translation. */
const LISTED = 10;

function load(reader: ModelReader): Tables {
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
    memory: packMemory(loadStoredPairs(reader), reader.field('languages', z.object({ source: z.string() })).source),
    threshold: reader.field('settings', z.object({ threshold: z.number().min(0).max(MAX_DISTANCE) })).threshold,
  };
}

function createDecoder(tables: Tables, [weight]: number[], beam: number): SentenceDecoder {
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

export const exampleEngine: Engine<Tables> = {
  formatVersion: 2,
  takes: ['languageModel', 'labels'],
  weights: { distance: { plain: -1, initial: -1 } },
  defaultBeam: 10,
  remembersPairs: true,

  async train({ bitext, targetText, vocabularies, settings, writer, pool, reporter, ...job }) {
    const written = job.written as WrittenCorpus;
    const [source, target] = vocabularies;
    const { trees, mostCorrelated } = await alignHierarchically(bitext, vocabularies, pool, reporter);
    saveWordTable(writer, mostCorrelated, vocabularies);
    saveExamples(writer, collectExamples(written, bitext, trees, tokenKinds(source)), vocabularies);
    const labels = written.pairs.map((pair) => pair.labels ?? []);
    const hasLabels = labels.some((own) => own.length > 0);
    const counts = hasLabels ? countLabels(bitext.source, labels) : countNeighbours(bitext.source, source.size);
    saveLabelCounts(writer, counts, source);
    const { smoothing = 'kneser-ney' } = settings;
    const languageModel = writeLanguageModel(writer, targetText, target.size, { ...settings, smoothing });
    return {
      settings: { ...languageModel, similarity: hasLabels ? 'labels' : 'neighbours', threshold: DEFAULT_THRESHOLD },
      links: sourcePositions(trees, bitext.target.offsets),
    };
  },

  load,
  createDecoder,
  createForcedDecoder: (tables, weights, beam) => forceAmongListed(createDecoder(tables, weights, beam), LISTED),
  openMemory: ({ memory, examples }) => new Memory(memory, examples),
  describeWord: (reader, side, word) => describeByPairings(reader, side, word, pairingsOf(reader)),

  tuneSettings(tables, beam, dev, reporter) {
    const decoder = new ExampleDecoder(tables, beam);
    const trials: Trial[] = [];
    let [errors, length] = [0, 0];
    for (const [done, { sentence, copies, reference }] of dev.entries()) {
      const errorsIn = ({ words, copiedFrom }: Draft): number =>
        accuracyStatistics(
          words.map((word, at) => `${copies[copiedFrom[at]] ?? word}`),
          [reference.map(String)],
          true,
        )[0];
      const plain = errorsIn(decoder.wordForWord(sentence));
      for (const example of decoder.nearest(sentence, 1))
        trials.push({ distance: example.distance, gain: plain - errorsIn(decoder.repaired(sentence, example)) });
      errors += plain;
      length += reference.length;
      reporter.progress('Tuning the threshold', done + 1, dev.length);
    }
    const { threshold, gain } = bestThreshold(trials, DEFAULT_THRESHOLD, MAX_DISTANCE);
    const [tuned, plain] = [errors - gain, errors].map((count) => accuracyFromStatistics([count, length]).toFixed(2));
    reporter.info(
      `Threshold ${threshold}: translation accuracy ${tuned} on lower-case tokens, against ${plain} word for word`,
    );
    return { threshold };
  },
};
