import { z } from 'zod';
import type { CorpusOptions } from '../../corpus/pairs.js';
import { corpusOf } from '../../corpus/pairs.js';
import { DEFAULT_MAX_LENGTH, languagesOf, readTrainingCorpus } from '../../corpus/training-corpus.js';
import { trainingPool } from '../../corpus/training-pool.js';
import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import { DataError } from '../../platform/errors.js';
import { checkOptions } from '../../platform/options.js';
import { silentReporter } from '../../platform/reporter.js';
import type { Manifest, ModelDescription } from '../../platform/store/manifest.js';
import { type ModelWriter, saveModel } from '../../platform/store/model-writer.js';
import { writeLanguageModel } from '../../statistical/language-model/estimation.js';
import { CORPUS_CHECKS } from '../../statistical/translation-model/corpus-options.js';
import { TARGET } from '../../statistical/translation-model/lexicon.js';
import { saveLexicon, saveNullWords } from '../../statistical/translation-model/lexicon-files.js';
import { capitalizedForms, observeCase } from '../../text/casing/learning.js';
import { learnSpacing } from '../../text/detokenizer.js';
import { foldCase, sentenceCount } from '../../text/packed-text.js';
import { rankFeatures, type TrainingJob, trainBaseline } from './baseline-and-features.js';
import { groupPairs, ORDER, type PairGroups } from './folds.js';
import { fitWeights } from './memd/training.js';
import { PREDICTION_KIND, saveFeatures, saveOrthography } from './model-files.js';
import { DEFAULT_FEATURES, DEFAULT_SELECTION, SELECTIONS, type Selection } from './selection/names.js';
import { tabulate } from './selection/ranking.js';

export interface PredictorTrainOptions extends CorpusOptions {
  /** The folder to save to. A model already there is replaced once the new one is whole. */
  model: string;
  /** The most pairs of words that get a weight; 30,000 by default. */
  features?: number;
  /** How they are chosen; `ibm1-gain` by default. */
  selection?: Selection;
  /** Pairs with more tokens on a side are skipped; 100 by default. */
  maxLength?: number;
  /** All cores by default. The model is the same with any number. */
  threads?: number;
}

const CHECKS = {
  ...CORPUS_CHECKS,
  features: z.int().min(1).optional(),
  selection: z.enum(SELECTIONS).optional(),
};

async function writeModels(
  writer: ModelWriter,
  job: TrainingJob,
  groups: PairGroups,
  { features: count = DEFAULT_FEATURES, selection = DEFAULT_SELECTION }: PredictorTrainOptions,
): Promise<Pick<ModelDescription, 'settings' | 'statistics' | 'weights'>> {
  const { bitext, vocabularies, pool, reporter } = job;
  const [source, target] = vocabularies;
  const baseline = await trainBaseline(job, groups);
  const ranked = await rankFeatures(job, baseline, selection, count);
  await pool.close();
  reporter.info(`Chose ${ranked.length} features by ${selection}`);
  const features = tabulate(ranked, source.size, target.size);
  saveFeatures(writer, ranked, features, fitWeights(bitext, baseline.folds, features, reporter), vocabularies);
  saveLexicon(writer, baseline.lexicon, vocabularies);
  saveNullWords(writer, baseline.lexicon, vocabularies, TARGET);
  const trigram = writeLanguageModel(writer, bitext.target, target.size, { order: ORDER, smoothing: 'jelinek-mercer' });
  return {
    settings: { ...trigram, features: count, selection },
    statistics: { features: ranked.length, wordPairs: baseline.lexicon.pairs.targets.length },
    weights: { trigram: Number(baseline.trigramWeight.toPrecision(4)) },
  };
}

/** Learns the models of `smt predict` from a corpus and saves them. Returns the contents of `model.json`. */
export async function trainPredictor(options: PredictorTrainOptions): Promise<Manifest> {
  checkOptions(options, CHECKS);
  const { reporter = silentReporter, maxLength = DEFAULT_MAX_LENGTH } = options;
  const languages = languagesOf(options);
  return saveModel(options.model, async (writer) => {
    const corpus = await readTrainingCorpus(corpusOf(options), maxLength);
    const [source, target] = [foldCase(corpus.source), foldCase(corpus.target)];
    const bitext = { source: source.sentences, target: target.sentences };
    const vocabularies: Vocabularies = [source.vocabulary, target.vocabulary];
    const [pairs, sourceTokens] = [sentenceCount(bitext.source), bitext.source.words.length];
    reporter.info(`Read ${pairs} pairs, with ${sourceTokens} source tokens`);
    const groups = groupPairs(bitext.source);
    if (groups.firstPairs.length < 2) {
      throw new DataError('the corpus has only one distinct source sentence, so none can be held out; add more pairs');
    }
    writer.vocabulary('source', source.vocabulary);
    writer.vocabulary('target', target.vocabulary);
    saveOrthography(writer, {
      spacing: learnSpacing(corpus.targetSample, languages.target),
      targetCapitalized: capitalizedForms(corpus.target, observeCase(corpus.target), 0.5),
    });
    const pool = trainingPool(sourceTokens, options.threads);
    try {
      const job = { bitext, vocabularies, pool, reporter };
      const { settings, statistics, weights } = await writeModels(writer, job, groups, options);
      return {
        kind: PREDICTION_KIND,
        languages,
        settings: { ...settings, maxLength },
        statistics: {
          pairs,
          skippedPairs: corpus.skipped,
          sourceTokens,
          targetTokens: bitext.target.words.length,
          sourceVocabulary: source.vocabulary.words.length,
          targetVocabulary: target.vocabulary.words.length,
          ...statistics,
        },
        weights,
      };
    } finally {
      await pool.close();
    }
  });
}
