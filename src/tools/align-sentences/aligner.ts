/** Aligns the sentences of two texts in passes, each of which searches near the path of the one before. */
import { WorkerPool } from '../../platform/parallel/pool.js';
import { type Reporter, silentReporter } from '../../platform/reporter.js';
import { trainWordAligner, type WordAligner } from '../../statistical/translation-model/links/word-aligner.js';
import { type FoldedText, foldCase, packSentences, sentenceAt, TextPacker } from '../../text/packed-text.js';
import type { Band, Path } from './band.js';
import { INITIAL_SPREAD, type LengthModel, lengthScorer, reestimateLengths, SentenceLengths } from './lengths.js';
import { buildPredictions, type KnownWords } from './lexicon.js';
import { estimatePriors } from './priors.js';
import { rhythmAnchors } from './rhythm.js';
import { type Group, type GroupScorer, groupsOf, searchNear, sourcesIn, targetsIn } from './search.js';
import { anchorPath, findSpellings } from './spelling.js';
import { wordScorer } from './words.js';

const LENGTH_RADIUS = 16;
/** The most sentences in a group of the length pass (1-1, 2-1, 1-2). Lengths alone can't tell more from chance. */
const LENGTH_GROUP_SIZE = 3;
/** The band's radius in the word passes: `timesSentences` over the number of sentences, so wider for a short text. */
const WORD_RADIUS = { min: 3, max: 24, timesSentences: 30_000 };
/** The points that a round of widening may visit. A point takes 1 byte in the length pass, and 40 with words. */
const POINTS_PER_SENTENCE = { lengths: 500, words: 50 };
const MIN_POINTS = 1_000_000;
/** The weight of the word score. It is below 1, as Model 1 wrongly takes a sentence's words to be independent. */
const WORD_WEIGHT = 0.5;
const WORD_PASSES = 4;
/** The passes end when a smaller share of the groups has changed. */
const SETTLED = 0.02;
/** The most pairs that the lexicon is trained on: enough to tell a translation from its neighbours. */
const MAX_TRAINING_PAIRS = 4000;
const MAX_TRAINING_LENGTH = 100;
/** Guesses at the ratio of lengths that are closer than this lead to the same path. */
const RATIO_TOLERANCE = 0.1;

function fold(sentences: string[][]): FoldedText {
  const packer = new TextPacker();
  for (const tokens of sentences) packer.add(tokens);
  return foldCase(packer.finish());
}

const lengthsOf = (sentences: string[][]): SentenceLengths =>
  new SentenceLengths(sentences.map((tokens) => tokens.reduce((total, token) => total + token.length, 1)));

/**
 * Aligns by length alone. It tries two length ratios: that of the totals is misled by a missing stretch, and that of
 * the means by a translator who splits sentences.
 */
function alignByLength(source: SentenceLengths, target: SentenceLengths, guide: Path): [Path, LengthModel] {
  const [sources, targets] = guide[guide.length - 1];
  const ofTotals = target.total / source.total;
  const differ = Math.abs(Math.log(sources / targets)) > RATIO_TOLERANCE;
  const priors = estimatePriors([], LENGTH_GROUP_SIZE);
  const trials = (differ ? [ofTotals, (ofTotals * sources) / targets] : [ofTotals]).map((ratio) => {
    const model = { ratio, spread: INITIAL_SPREAD };
    const scorer = lengthScorer(source, target, model);
    const maxPoints = POINTS_PER_SENTENCE.lengths * (sources + targets);
    const path = searchNear(guide, { priors, scorerFor: () => scorer }, LENGTH_RADIUS, maxPoints);
    let score = 0;
    for (const group of groupsOf(path)) {
      const shape = priors.shapes.find((it) => it.sources === sourcesIn(group) && it.targets === targetsIn(group));
      score += shape
        ? shape.logPrior + scorer(group.sourceTo, group.targetTo, shape.sources, shape.targets)
        : priors.logGapGoesOn;
    }
    return { path, model, score };
  });
  const [{ path, model }] = trials.sort((a, b) => b.score - a.score);
  return [path, model];
}

/** Learns from an even sample of the 1-1 groups. */
async function learnWords([source, target]: FoldedText[], groups: Group[]): Promise<KnownWords | undefined> {
  const pairs = groups
    .filter((group) => sourcesIn(group) === 1 && targetsIn(group) === 1)
    .map((group) => [sentenceAt(source.sentences, group.sourceFrom), sentenceAt(target.sentences, group.targetFrom)])
    .filter((pair) => pair.every(({ length }) => length > 0 && length <= MAX_TRAINING_LENGTH));
  if (pairs.length === 0) return undefined;
  const size = Math.min(pairs.length, MAX_TRAINING_PAIRS);
  const sample = Array.from({ length: size }, (_, index) => pairs[Math.floor((index * pairs.length) / size)]);
  const [sources, targets] = [0, 1].map((side) => packSentences(sample.map((pair) => pair[side])));
  const aligner = await trainWordAligner(
    { source: sources, target: targets },
    [source.vocabulary, target.vocabulary],
    new WorkerPool(1),
    silentReporter,
  );
  return { aligner, isFromText: true };
}

function shareChanged(before: Path, after: Path): number {
  const known = new Set(before.map(String));
  return after.filter((point) => !known.has(String(point))).length / after.length;
}

/** Puts each tokenized sentence into exactly one group, in order. Neither text may be empty. */
export async function groupSentences(
  source: string[][],
  target: string[][],
  reporter: Reporter,
  aligner?: WordAligner,
): Promise<Group[]> {
  const texts = [fold(source), fold(target)];
  const [sourceLengths, targetLengths] = [lengthsOf(source), lengthsOf(target)];
  const spellings = findSpellings(texts);
  const sentences = source.length + target.length;
  const { min, max, timesSentences } = WORD_RADIUS;
  const radius = Math.max(min, Math.min(max, Math.floor(timesSentences / sentences)));
  const maxPoints = Math.max(MIN_POINTS, POINTS_PER_SENTENCE.words * sentences);
  const guide = anchorPath(texts, spellings, rhythmAnchors(sourceLengths.lengths, targetLengths.lengths));
  let [path, lengths] = alignByLength(sourceLengths, targetLengths, guide);
  for (let pass = 0; pass < WORD_PASSES; pass++) {
    reporter.progress('Aligning sentences', pass, WORD_PASSES);
    const groups = groupsOf(path);
    // The first pass has only spellings, which keep the worst errors of the lengths out of the lexicon.
    const known = aligner ? { aligner, isFromText: false } : pass > 0 ? await learnWords(texts, groups) : undefined;
    const predictions = buildPredictions(texts, spellings, known);
    lengths = reestimateLengths(sourceLengths, targetLengths, groups, lengths);
    const byLength = lengthScorer(sourceLengths, targetLengths, lengths);
    const scorerFor = (band: Band): GroupScorer => {
      const byWords = wordScorer(predictions, band);
      return (sourceEnd: number, targetEnd: number, sources: number, targets: number): number =>
        byLength(sourceEnd, targetEnd, sources, targets) +
        WORD_WEIGHT * byWords(sourceEnd, targetEnd, sources, targets);
    };
    const before = path;
    path = searchNear(before, { priors: estimatePriors(pass > 0 ? groups : []), scorerFor }, radius, maxPoints);
    if (pass > 0 && shareChanged(before, path) < SETTLED) break;
  }
  reporter.progress('Aligning sentences', WORD_PASSES, WORD_PASSES);
  return groupsOf(path);
}
