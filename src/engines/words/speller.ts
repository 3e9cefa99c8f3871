/** Turns the word ids of a candidate into words as they are written: with capitals, compounds, terms and typography. */

import type { Vocabulary } from '../../platform/collections/vocabulary.js';
import { Recaser } from '../../text/casing/recaser.js';
import { respellCopies } from '../../text/languages/number-notation.js';
import { languageRules, type SoundRule } from '../../text/languages/rules.js';
import type { Segment } from '../../text/message/parse.js';
import {
  applySoundRules,
  indexSoundRules,
  restoreSymbols,
  spellOutTerms,
  type TargetWord,
} from '../../text/target-words.js';
import { tokenizerFor } from '../../text/tokenizer.js';
import { restoreEndMark } from '../../text/typography/end-marks.js';
import { typeset } from '../../text/typography/typesetter.js';
import { joinCompounds } from '../../text/word-parts/joining.js';
import type { CheckedCandidate } from './checking/checked-decoder.js';
import { copyJoins } from './copy-joins.js';
import type { Examples } from './examples.js';
import type { LearnedText } from './learned-text.js';
import type { TextModel } from './text-model.js';

export class Speller {
  private readonly languages: TextModel['languages'];
  private readonly typography: TextModel['typography'];
  private readonly target: Vocabulary;
  private readonly recaser: Recaser;
  private readonly soundRules: Map<string, SoundRule[]>;

  constructor(
    { languages, typography, casing, conventions }: TextModel,
    { target, spellings }: LearnedText,
    private readonly examples?: Examples,
  ) {
    this.languages = languages;
    this.typography = typography;
    this.target = target;
    this.recaser = new Recaser(casing, target, spellings, {
      language: languages.target,
      writesTitles: conventions.writesTitles,
    });
    this.soundRules = indexSoundRules(languageRules(languages.target).soundRules);
  }

  spell(
    { source: piece, words, copiedFrom, links, example }: Omit<CheckedCandidate, 'target' | 'warnings'>,
    segment: Segment,
  ): TargetWord[] {
    const linked = Array.from(words, () => -1);
    const sources = Array.from(words, (): number[] => []);
    for (const [source, target] of links) {
      linked[target] = source;
      for (let at = 0; at < piece[source].length; at++) sources[target].push(piece[source].position + at);
    }
    const terms = piece.some(({ term }) => term !== undefined) ? Array.from(piece, ({ term }) => term) : undefined;
    const sourceTokens = Array.from(piece, ({ text }) => text);
    const sourceWords = Array.from(piece, ({ word }) => word);
    const tokens = this.recaser.recase({ sourceTokens, sourceWords, words, copiedFrom, links: linked, terms });
    respellCopies(tokens, piece, copiedFrom, this.languages, segment.tokens);
    const repeated = Array.from(words, (word, at) =>
      linked[at] >= 0 && word === piece[linked[at]].copy ? linked[at] : copiedFrom[at],
    );
    const joins = copyJoins(piece, tokens, repeated);
    const drafted = Array.from(tokens, (text, at): TargetWord => {
      const origin = copiedFrom[at] < 0 ? 'model' : piece[copiedFrom[at]].term === undefined ? 'copy' : 'term';
      return { text, sources: sources[at], joins: joins[at], origin };
    });
    joinCompounds(drafted, this.target, (part) => this.recaser.isUsuallyCapitalized(part));
    if (example?.isUsed) this.examples?.restoreCase(drafted, example, piece);
    const spelled = terms === undefined ? drafted : spellOutTerms(drafted, tokenizerFor(this.languages.target));
    restoreSymbols(spelled, piece);
    restoreEndMark(spelled, piece, this.target);
    applySoundRules(spelled, this.soundRules);
    if (this.typography) typeset(spelled, piece, this.typography);
    return spelled;
  }
}
