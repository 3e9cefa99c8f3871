/** Learns how the target language is cased and spaced, for every engine. */

import type { z } from 'zod';
import type { Languages, TrainingCorpus } from '../corpus/training-corpus.js';
import type { orthographySchema } from '../engines/words/text-model.js';
import { cueLayout } from '../engines/words/text-model.js';
import type { Vocabularies } from '../platform/collections/vocabulary.js';
import type { ModelWriter } from '../platform/store/model-writer.js';
import {
  capitalizedForms,
  guessCapitalized,
  learnCasingCues,
  markTitles,
  observeCase,
  usuallyStartsWithCapital,
} from '../text/casing/learning.js';
import { learnSpacing } from '../text/detokenizer.js';
import type { Conventions } from '../text/message/pair-cutter.js';
import type { Bitext } from '../text/packed-text.js';
import { learnParadigms } from '../text/plurals/learning.js';
import { learnTypography } from '../text/typography/learning.js';

export function writeTextModel(
  writer: ModelWriter,
  corpus: TrainingCorpus,
  languages: Languages,
  [sourceVocabulary, targetVocabulary]: Vocabularies,
  bitext: Bitext,
  links: Int32Array,
  conventions: Conventions,
): void {
  const sourceCases = observeCase(corpus.source);
  const targetCases = observeCase(corpus.target);
  const sourceCapitalized = capitalizedForms(corpus.source, sourceCases, 0.5);
  const targetCapitalized = [
    ...guessCapitalized(corpus.target, targetCases),
    ...capitalizedForms(corpus.target, targetCases, 0),
  ];
  markTitles(corpus.source, sourceCases);
  const sample = { ...bitext, sourceCases, targetCases, targetVocabulary, links };
  writer.vocabulary('source', sourceVocabulary);
  writer.vocabulary('target', targetVocabulary);
  writer.table('casing', cueLayout(targetVocabulary), learnCasingCues(sample, targetCapitalized));
  writer.document('orthography', {
    startsWithCapital: usuallyStartsWithCapital(corpus.target),
    spacing: learnSpacing(corpus.targetSample, languages.target),
    sourceCapitalized,
    targetCapitalized,
    habits: conventions,
    typography: learnTypography(corpus.pairSample, languages),
    paradigms: learnParadigms(corpus.plurals, languages),
  } satisfies z.infer<typeof orthographySchema>);
}
