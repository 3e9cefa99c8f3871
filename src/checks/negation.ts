import { hasNegationSeeds, negationSeeds } from '../text/languages/negation.js';
import { type Cue, cuesDiffer, MAY_NEGATE, NEGATES, negates } from '../text/languages/polarity.js';
import { wordOf } from '../text/tokenizer.js';
import { type CheckedPair, type Finding, findingOf } from './check.js';

/** A model's cues, and the language's listed ones among the words that no model speaks for. */
function cuesOf({ languages, model }: CheckedPair, side: 'source' | 'target', texts: string[]): Cue[] {
  const seeds = negationSeeds(languages[side]);
  const cues = model?.cues?.(side) ?? [];
  for (let start = 0; start < texts.length; start++) {
    if (model?.cues && model.knows(side, start)) continue;
    for (const word of wordOf(texts[start]).split(' ')) {
      // A word in both lists, such as "failed", negates only where a model knows what can stand for it.
      if (seeds.negates.test(word) && (model?.cues || !seeds.mayNegate.test(word)))
        cues.push({ start, end: start + 1, strength: NEGATES });
      else if (seeds.mayNegate.test(word)) cues.push({ start, end: start + 1, strength: MAY_NEGATE });
    }
  }
  return cues;
}

const negating = (cues: Cue[], texts: string[]): string[] =>
  cues.filter(negates).map(({ start, end }) => texts.slice(start, end).join(''));

/** A negative sentence must have a negative translation, and a positive one a positive. */
export function checkNegation(pair: CheckedPair): Finding[] {
  const { languages, source, target, model } = pair;
  // With cues for one side only, every negation would seem lost or invented.
  if (!model?.cues && !(hasNegationSeeds(languages.source) && hasNegationSeeds(languages.target))) return [];
  const texts = Array.from(source, ({ text }) => text);
  const cues: [Cue[], Cue[]] = [cuesOf(pair, 'source', texts), cuesOf(pair, 'target', target)];
  if (!cuesDiffer(cues)) return [];
  return [
    ...findingOf('negation', 'negation lost', negating(cues[0], texts)),
    ...findingOf('negation', 'negation that the source lacks', negating(cues[1], target)),
  ];
}
