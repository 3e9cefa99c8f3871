/** Chooses among the options of each slot with the language model, by a beam search in which neighbours may swap. */

import { SENTENCE_END } from '../../platform/collections/vocabulary.js';
import type { Candidate, SourceSentence } from '../../statistical/decoder/sentence-decoder.js';
import type { LanguageModel } from '../../statistical/language-model/language-model.js';
import { PLACEHOLDER } from '../../text/token-kinds.js';
import { type ExampleLexicon, MAX_MOVE } from './lexicon.js';
import { coherenceOf, copyOption, type RenderingOption, VERBATIM } from './options.js';
import type { Slot } from './repair.js';

export type Draft = Required<Pick<Candidate, 'words' | 'copiedFrom' | 'links' | 'confidence'>>;

interface Choice {
  position: number;
  option: RenderingOption;
}

interface Hypothesis {
  score: number;
  state: number;
  /** The first slot still open. Bit `k` of `ahead` is set if the slot `k` places after it is filled. */
  first: number;
  ahead: number;
  last?: Choice & { rank: number; before: Hypothesis };
}

/** The weights, chosen on dev sets with those of the options. The last two weigh a word's log odds of moving. */
const WEIGHTS = { languageModel: 0.5, move: 0.2, overtakes: 0.3, overtaken: 0.4 };
/** Hypotheses this far behind the best are not kept. */
const MARGIN = 10;

/** Which of its options the word at `position` has been given, or -1 if none yet. */
function rankAt(hypothesis: Hypothesis, position: number): number {
  for (let { last } = hypothesis; last !== undefined; last = last.before.last)
    if (last.position === position) return last.rank;
  return -1;
}

function search(
  slots: Slot[],
  input: SourceSentence,
  lexicon: ExampleLexicon,
  model: LanguageModel,
  beam: number,
): Choice[] {
  let stack: Hypothesis[] = [{ score: 0, state: model.startState, first: 0, ahead: 0 }];
  // Scores count from each slot's likeliest option, so that hypotheses with different slots filled can be compared.
  const baselines = slots.map(({ options }) =>
    Math.max(
      ...options.map(({ score, words }) => score + WEIGHTS.languageModel * model.scoreWords(model.emptyState, words)),
    ),
  );
  const optionsAt = slots.toSorted((a, b) => a.position - b.position).map(({ options }) => options);
  const coherence = optionsAt.map((options, at) =>
    at === 0 ? [] : coherenceOf(lexicon, input, at, optionsAt[at - 1], options),
  );
  for (let filled = 0; filled < slots.length; filled++) {
    const extended = new Map<number, Hypothesis>();
    let best = -Infinity;
    for (const before of stack) {
      for (let step = 0; step <= MAX_MOVE && before.first + step < slots.length; step++) {
        if ((before.ahead >> step) & 1) continue;
        const { position, options, moveCost } = slots[before.first + step];
        let [first, ahead] = [before.first, before.ahead | (1 << step)];
        for (; ahead & 1; ahead >>= 1) first++;
        const word = input.words[position];
        const overtaking = step > 0 ? WEIGHTS.move + WEIGHTS.overtakes * lexicon.overtakes[word] - moveCost : 0;
        const overtaken = before.ahead >> step > 0 ? WEIGHTS.overtaken * lexicon.overtaken[word] - moveCost : 0;
        // A move never scores above 0, or passing a word that is dropped would earn a reward for no change.
        const move = Math.min(0, overtaking) + Math.min(0, overtaken);
        const [left, right] = [rankAt(before, position - 1), rankAt(before, position + 1)];
        for (let rank = 0; rank < options.length; rank++) {
          const option = options[rank];
          const { words } = option;
          if (words.length === 0 && step > 0) continue;
          let score = before.score + option.score - baselines[before.first + step] + (words.length > 0 ? move : 0);
          score += WEIGHTS.languageModel * model.scoreWords(before.state, words);
          const state = model.next;
          if (left >= 0) score += coherence[position][left][rank];
          if (right >= 0) score += coherence[position + 1][rank][right];
          if (first === slots.length) score += WEIGHTS.languageModel * model.score(state, SENTENCE_END);
          const key = 2 * (state * (2 << MAX_MOVE) + ahead) + Math.sign(words.length);
          if (score < best - MARGIN || score <= (extended.get(key)?.score ?? -Infinity)) continue;
          best = Math.max(best, score);
          extended.set(key, { score, state, first, ahead, last: { position, option, rank, before } });
        }
      }
    }
    stack = [...extended.values()].sort((a, b) => b.score - a.score).slice(0, beam);
  }
  const choices: Choice[] = [];
  for (let { last } = stack[0]; last !== undefined; last = last.before.last) choices.push(last);
  return choices.reverse();
}

/**
 * Refills the placeholders' places in the order of the input, or of the example if every placeholder may follow that.
 */
function orderPlaceholders(choices: Choice[], slots: Slot[], { kinds }: SourceSentence): Choice[] {
  const isPlaceholder = ({ position }: Choice | Slot): boolean => kinds[position] === PLACEHOLDER;
  const wanted = slots.filter(isPlaceholder);
  if (!wanted.every(({ takesPlace }) => takesPlace)) wanted.sort((a, b) => a.position - b.position);
  const ordered = wanted.map(({ position }) => choices.find((choice) => choice.position === position)).reverse();
  return choices.map((choice) => (isPlaceholder(choice) ? (ordered.pop() as Choice) : choice));
}

export function chooseWording(
  slots: Slot[],
  input: SourceSentence,
  lexicon: ExampleLexicon,
  model: LanguageModel,
  beam: number,
): Draft {
  let choices = search(slots, input, lexicon, model, beam);
  if (choices.every(({ option }) => option.words.length === 0)) {
    const nonEmpty = slots.map((slot): Slot => {
      const options = slot.options.filter(({ words }) => words.length > 0);
      return { ...slot, options: options.length > 0 ? options : [copyOption(input, slot.position)] };
    });
    choices = search(nonEmpty, input, lexicon, model, beam);
  }
  const wording: Draft = { words: [], copiedFrom: [], links: [], confidence: 0 };
  for (const { position, option } of orderPlaceholders(choices, slots, input)) {
    const isCopy = option.rendering === VERBATIM;
    for (let at = 0; at < option.words.length; at++) {
      const isLinked =
        isCopy || option.words.length === 1 || lexicon.linked[lexicon.renderings.offsets[option.rendering] + at] === 1;
      if (isLinked) wording.links.push([position, wording.words.length]);
      wording.words.push(option.words[at]);
      wording.copiedFrom.push(isCopy ? position : -1);
    }
    wording.confidence += option.probability;
  }
  wording.confidence /= choices.length;
  return wording;
}
