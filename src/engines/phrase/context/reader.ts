/** Scores many translations of one sentence with a network, and evaluates each distinct input once. */

import { grown, IntList } from '../../../platform/collections/int-list.js';
import { PairIndex } from '../../../platform/collections/pair-index.js';
import { SENTENCE_START, UNKNOWN } from '../../../platform/collections/vocabulary.js';
import { Evaluator } from './evaluator.js';
import type { Network } from './network.js';
import { choiceOf, chooserOf, FINISH, HISTORY, MOVE, readGiven, SLOTS } from './network.js';

/**
 * A step is one word written. Its record has the last three words, latest first, and then: the link that the next move
 * starts from, the evaluation that chose the word, and the normalizer of the next move, in `MICRO`, or `UNSET`.
 */
const [LINK, EVALUATION, NORMALIZER, STEP] = [3, 4, 5, 6];
const MICRO = 2 ** -20;
const UNSET = -(2 ** 30);

export class NetworkReader {
  /** The scores of the last `write`: the correction to the word's count-based score, and the move's score. */
  wordScore = 0;
  moveScore = 0;
  private readonly evaluator: Evaluator;
  private readonly inputs = new Int32Array(SLOTS);
  /** Numbers the distinct inputs, by a 64-bit hash. */
  private readonly seen = new PairIndex();
  private readonly evaluations = new IntList();
  private steps: Int32Array = new Int32Array(STEP);
  private stepsUsed = STEP;
  private readonly given: number[] = [];

  constructor(private readonly network: Network) {
    this.evaluator = new Evaluator(network);
    this.steps.set([SENTENCE_START, SENTENCE_START, SENTENCE_START, -1]);
  }

  /** Forgets the last sentence. */
  clear(): void {
    this.evaluator.clear();
    this.seen.clear();
    this.evaluations.length = 0;
    this.stepsUsed = STEP;
  }

  /** Returns the step before the first word. */
  begin(given: number[]): number {
    this.given.length = 0;
    for (const word of given) this.given.push(word < this.network.given.own.length ? word : UNKNOWN);
    return 0;
  }

  /** Returns the step that writes a word after the step `last`. */
  write(last: number, written: number, link: number): number {
    const { inputs, given, network } = this;
    const step = this.stepsUsed;
    this.stepsUsed += STEP;
    if (this.stepsUsed > this.steps.length) this.steps = grown(this.steps, this.stepsUsed);
    const { steps } = this;
    const word = written < network.written.own.length ? written : UNKNOWN;
    readGiven(inputs, 0, given, 0, given.length, steps[last + LINK], link);
    for (let slot = HISTORY; slot < MOVE; slot++) inputs[slot] = steps[last + slot - HISTORY];
    const evaluation = this.evaluate();
    this.wordScore = this.evaluator.correction(evaluation, choiceOf(network.choices, chooserOf(inputs, 0), word));
    this.moveScore = this.scoreMove(last, inputs[MOVE]);
    steps[step] = word;
    steps[step + 1] = steps[last];
    steps[step + 2] = steps[last + 1];
    steps[step + LINK] = link < 0 ? steps[last + LINK] : link;
    steps[step + EVALUATION] = evaluation;
    steps[step + NORMALIZER] = UNSET;
    return step;
  }

  /** The log-probability of a move after a step. The first move is free. */
  scoreMove(step: number, move: number): number {
    if (step === 0) return 0;
    const { steps, evaluator } = this;
    if (steps[step + NORMALIZER] === UNSET)
      steps[step + NORMALIZER] = evaluator.moveNormalizer(steps[step + EVALUATION], steps[step]) / MICRO;
    return evaluator.moveScore(steps[step + EVALUATION], steps[step], move) - MICRO * steps[step + NORMALIZER];
  }

  /** The scores of the words and of the moves of a whole side. */
  read(given: number[], written: number[], links: number[]): [words: number, moves: number] {
    let step = this.begin(given);
    let words = 0;
    let moves = 0;
    for (let at = 0; at < written.length; at++) {
      step = this.write(step, written[at], links[at]);
      words += this.wordScore;
      moves += this.moveScore;
    }
    return [words, moves + this.scoreMove(step, FINISH)];
  }

  private evaluate(): number {
    const { inputs, evaluations } = this;
    let hash = 1;
    let check = 2;
    for (let slot = 0; slot < SLOTS; slot++) {
      hash = Math.imul(hash ^ inputs[slot], 0x9e3779b1) ^ (hash >>> 15);
      check = Math.imul(check + inputs[slot], 0x27d4eb2f) ^ (check >>> 11);
    }
    const number = this.seen.add(hash, check);
    if (number === evaluations.length) evaluations.push(this.evaluator.evaluate(inputs));
    return evaluations.values[number];
  }
}
