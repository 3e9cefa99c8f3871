/** N-gram counts and Jelinek-Mercer smoothing, written straight from their definitions. */
import { SENTENCE_END, SENTENCE_START } from '../../../src/platform/collections/vocabulary.js';
import { range, total } from '../../platform/collections/enumeration.js';

/** Each word of the text, sentence ends included, with all that comes before it in its sentence. */
export function predictions(text: number[][]): { history: number[]; word: number }[] {
  return text.flatMap((sentence) =>
    [...sentence, SENTENCE_END].map((word, at) => ({ history: [SENTENCE_START, ...sentence.slice(0, at)], word })),
  );
}

/** The ends of a history that a model of this order looks at, from the empty one up. */
const contextsOf = (history: number[], order: number): number[][] =>
  range(0, Math.min(order, history.length + 1)).map((length) => history.slice(history.length - length));

/** By context, its words joined by commas: how often each word followed it. */
export type SlowCounts = Map<string, Map<number, number>>;

export function slowCounts(text: number[][], order: number): SlowCounts {
  const counts: SlowCounts = new Map();
  for (const { history, word } of predictions(text)) {
    for (const context of contextsOf(history, order)) {
      const followers = counts.get(`${context}`) ?? new Map<number, number>();
      counts.set(`${context}`, followers.set(word, (followers.get(word) ?? 0) + 1));
    }
  }
  return counts;
}

/** What one context that was seen says of a word. */
interface Level {
  bucket: string;
  frequency: number;
  wittenBell: number;
}

export type Probability = (history: number[], word: number) => number;

export function slowJelinekMercer(text: number[][], vocabularySize: number, order: number): Probability {
  const uniform = 1 / (vocabularySize - 1);
  const levelsOf = (counts: SlowCounts, history: number[], word: number): Level[] =>
    contextsOf(history, order).flatMap((context) => {
      const followers = counts.get(`${context}`);
      if (followers === undefined) return [];
      const seen = total(followers.values());
      const distinct = context.length === 0 ? vocabularySize : followers.size;
      const spread = Math.min(11, Math.max(0, Math.ceil(2 * Math.log2(seen / distinct))));
      const bucket = `${context.length} ${Math.ceil(Math.log2(seen))} ${spread}`;
      return [{ bucket, frequency: (followers.get(word) ?? 0) / seen, wittenBell: seen / (seen + distinct) }];
    });

  const kept = text.filter((_, at) => at % 10 !== 9);
  const heldOut = text.filter((_, at) => at % 10 === 9);
  const keptCounts = slowCounts(kept, order);
  const events = predictions(heldOut).map(({ history, word }) => levelsOf(keptCounts, history, word));
  let fitted = new Map<string, { chosen: number; reached: number }>();
  for (let iteration = 0; iteration < 20; iteration++) {
    const weights = new Map([...fitted].map(([bucket, { chosen, reached }]) => [bucket, chosen / reached]));
    const weightOf = ({ bucket }: Level) => weights.get(bucket) ?? 0.5;
    const passing = (levels: Level[]) => levels.reduce((product, level) => product * (1 - weightOf(level)), 1);
    fitted = new Map();
    for (const levels of events) {
      // A word comes from one level, after passing all those above it, or else from the uniform distribution.
      const joint = levels.map((level, at) => passing(levels.slice(at + 1)) * weightOf(level) * level.frequency);
      const fromUniform = passing(levels) * uniform;
      const probability = fromUniform + total(joint);
      for (const [at, { bucket }] of levels.entries()) {
        const sums = fitted.get(bucket) ?? { chosen: 0, reached: 0 };
        sums.chosen += joint[at] / probability;
        sums.reached += (fromUniform + total(joint.slice(0, at + 1))) / probability;
        fitted.set(bucket, sums);
      }
    }
  }

  const counts = slowCounts(text, order);
  return (history, word) =>
    levelsOf(counts, history, word).reduce((shorter, { bucket, frequency, wittenBell }) => {
      const { chosen, reached } = fitted.get(bucket) ?? { chosen: 0, reached: 0 };
      const weight = (chosen + 5 * wittenBell) / (reached + 5);
      return weight * frequency + (1 - weight) * shorter;
    }, uniform);
}
