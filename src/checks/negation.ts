import type { Languages } from '../corpus/training-corpus.js';
import { UNKNOWN } from '../platform/collections/vocabulary.js';
import {
  type Cue,
  cuesDiffer,
  findCues,
  MAY_NEGATE,
  type Meaning,
  NEGATES,
} from '../statistical/translation-model/meaning/meaning.js';
import { hasNegationSeeds, type NegationSeeds, negationSeeds } from '../text/languages/negation.js';
import type { Warning } from '../text/message/message.js';
import { wordOf } from '../text/tokenizer.js';
import { type CheckedSentence, warnOf } from './sentence.js';

/** Finds the cues of one side. */
type CueFinder = (words: number[], texts: string[]) => Cue[];

/** The seeds speak for the words that the model can't: all in an older model, and otherwise unknown ones and terms. */
function cueFinder(side: 'source' | 'target', seeds: NegationSeeds, meaning?: Meaning): CueFinder {
  return (words, texts) => {
    const cues = meaning === undefined ? [] : findCues(meaning[side].cues, words);
    for (let start = 0; start < words.length; start++) {
      if (meaning !== undefined && words[start] !== UNKNOWN) continue;
      for (const word of wordOf(texts[start]).split(' ')) {
        if (seeds.negates.test(word)) cues.push({ start, end: start + 1, strength: NEGATES });
        else if (seeds.mayNegate.test(word)) cues.push({ start, end: start + 1, strength: MAY_NEGATE });
      }
    }
    return cues;
  };
}

export function createNegationCheck(languages: Languages, meaning?: Meaning): (sentence: CheckedSentence) => Warning[] {
  const [sourceSeeds, targetSeeds] = [negationSeeds(languages.source), negationSeeds(languages.target)];
  // With cues for one side only, every negation would seem lost or invented.
  if (meaning === undefined && !(hasNegationSeeds(languages.source) && hasNegationSeeds(languages.target)))
    return () => [];
  const [inSource, inTarget] = [cueFinder('source', sourceSeeds, meaning), cueFinder('target', targetSeeds, meaning)];
  const negating = (cues: Cue[], texts: string[]): string[] =>
    cues.filter(({ strength }) => strength === NEGATES).map(({ start, end }) => texts.slice(start, end).join(''));
  return ({ source, target, words }) => {
    const texts = Array.from(source, ({ text }) => text);
    const sourceCues = inSource(
      Array.from(source, ({ word }) => word),
      texts,
    );
    const targetCues = inTarget(words, target);
    if (sourceCues.length + targetCues.length === 0 || !cuesDiffer([sourceCues, targetCues])) return [];
    return [
      ...warnOf('negation', 'negation lost', negating(sourceCues, texts)),
      ...warnOf('negation', 'negation that the source lacks', negating(targetCues, target)),
    ];
  };
}
