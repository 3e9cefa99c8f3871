/** What a model adds to the checks of a person's translation: whether the two sides belong together, and which words are lost. */

import type { CheckedPair, Finding } from '../checks/check.js';
import { checkDropped } from '../checks/words.js';
import type { Languages } from '../corpus/training-corpus.js';
import { createAdvisor, loadAlignerTables } from '../engines/words/checking/advisor.js';
import { LearnedText } from '../engines/words/learned-text.js';
import { loadTextModel } from '../engines/words/text-model.js';
import { Vocabulary } from '../platform/collections/vocabulary.js';
import { ModelReader } from '../platform/store/model-reader.js';
import { evidenceScorer } from '../statistical/translation-model/links/pair-evidence.js';
import { loadMeaning } from '../statistical/translation-model/meaning/files.js';
import { MAX_PAIR_LENGTH } from '../statistical/translation-model/possible-links.js';
import { wordIn } from '../text/token-kinds.js';
import { splitCompound } from '../text/word-parts/compounds.js';
import { joinByDictionary } from '../text/word-parts/unspaced.js';
import { translatingEngine } from './setup.js';

/** The evidence, in nats, under which a pair is taken for two unrelated texts. */
const MIN_EVIDENCE = -3;
/** A translator may leave out a word or two. */
const MIN_LOST_WORDS = 2;

export function loadConsultant(model: string): { languages: Languages; consult(pair: CheckedPair): Finding[] } {
  const reader = ModelReader.open(model);
  translatingEngine(reader);
  const aligner = loadAlignerTables(reader);
  const text = loadTextModel(reader);
  const learned = new LearnedText(text);
  const advise = createAdvisor(aligner, { meaning: loadMeaning(reader) }, learned);
  const evidenceOf = evidenceScorer({
    ...aligner,
    stems: [new Vocabulary(aligner.stems[0]), new Vocabulary(aligner.stems[1])],
  });
  const vocabularies = [learned.source, learned.target];
  const consult = (pair: CheckedPair): Finding[] => {
    const languages = [pair.languages.source, pair.languages.target];
    const sides = [pair.source.flatMap(({ text }) => text.split(' ')), pair.target].map((tokens, side) =>
      joinByDictionary(tokens, languages[side])
        .flatMap((token) => splitCompound(token, vocabularies[side]))
        .map((part) => wordIn(vocabularies[side], part)),
    );
    if (sides.some(({ length }) => length === 0 || length > MAX_PAIR_LENGTH)) return [];
    const evidence = evidenceOf(sides);
    if (evidence < MIN_EVIDENCE)
      return [{ kind: 'misaligned', severity: 'warning', message: 'the sides do not seem to translate each other' }];
    return checkDropped(advise(pair)).filter(({ message }) => message.split('", "').length >= MIN_LOST_WORDS);
  };
  return { languages: text.languages, consult };
}
