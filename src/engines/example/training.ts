/** Collects the examples, and chooses how near one must be to be repaired. */

import type { WrittenCorpus } from '../../corpus/training-corpus.js';
import { writeLanguageModel } from '../../statistical/language-model/estimation.js';
import { alignHierarchically } from '../../statistical/translation-model/trees/hierarchical-alignment.js';
import { sourcePositions } from '../../statistical/translation-model/trees/trees.js';
import { saveWordTable } from '../../statistical/translation-model/trees/word-table.js';
import { tokenKinds } from '../../text/token-kinds.js';
import type { Trainer } from '../words/word-engine.js';
import { collectExamples } from './collection.js';
import { ExampleDecoder, MAX_DISTANCE } from './decoder.js';
import type { ExampleModel } from './engine.js';
import { saveExamples } from './files.js';
import { countLabels, countNeighbours } from './label-training.js';
import { saveLabelCounts } from './similarity.js';
import type { Trial } from './threshold.js';
import { bestThreshold } from './threshold.js';
import type { Draft } from './wording.js';

const DEFAULT_THRESHOLD = 0.5;

export const trainer: Trainer<ExampleModel> = {
  async train({ bitext, targetText, vocabularies, writer, pool, reporter, ...job }) {
    const written = job.written as WrittenCorpus;
    const [source, target] = vocabularies;
    const { trees, mostCorrelated } = await alignHierarchically(bitext, vocabularies, pool, reporter);
    saveWordTable(writer, mostCorrelated, vocabularies);
    const memory = saveExamples(
      writer,
      collectExamples(written, bitext, job.copies, trees, tokenKinds(source)),
      vocabularies,
    );
    const labels = written.pairs.map((pair) => pair.labels ?? []);
    const hasLabels = labels.some((own) => own.length > 0);
    const counts = hasLabels ? countLabels(bitext.source, labels) : countNeighbours(bitext.source, source.size);
    saveLabelCounts(writer, counts, source);
    const { smoothing = 'kneser-ney' } = job.languageModel;
    const languageModel = writeLanguageModel(writer, targetText, target.size, { ...job.languageModel, smoothing });
    return {
      settings: { ...languageModel, similarity: hasLabels ? 'labels' : 'neighbours', threshold: DEFAULT_THRESHOLD },
      links: sourcePositions(trees, bitext.target.offsets),
      memory,
    };
  },

  tuneSettings(tables, beam, dev, accuracy, reporter) {
    const decoder = new ExampleDecoder(tables, beam);
    const trials: Trial[] = [];
    let [errors, length] = [0, 0];
    for (const [done, { sentence, copies, reference }] of dev.entries()) {
      const errorsIn = ({ words, copiedFrom }: Draft): number =>
        accuracy.errors(
          words.map((word, at) => copies[copiedFrom[at]] ?? word),
          reference,
        );
      const plain = errorsIn(decoder.wordForWord(sentence));
      for (const example of decoder.nearest(sentence, 1))
        trials.push({ distance: example.distance, gain: plain - errorsIn(decoder.repaired(sentence, example)) });
      errors += plain;
      length += reference.length;
      reporter.progress('Tuning the threshold', done + 1, dev.length);
    }
    const { threshold, gain } = bestThreshold(trials, DEFAULT_THRESHOLD, MAX_DISTANCE);
    const [tuned, plain] = [errors - gain, errors].map((count) => accuracy.score(count, length).toFixed(2));
    reporter.info(
      `Threshold ${threshold}: translation accuracy ${tuned} on lower-case tokens, against ${plain} word for word`,
    );
    return { threshold };
  },
};
