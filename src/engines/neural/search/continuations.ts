/**
 * The likely ways to go on from a typed prefix. They grow as a tree of tokens, likeliest first. The tree is kept, so a
 * key that follows it costs no step of the network.
 */

import { Batch } from '../network/batch.js';
import type { Network } from '../network/network.js';
import type { Coder, Slot, Word } from '../text/coder.js';
import { SPACE } from '../text/subwords.js';
import { type BeamSearch, extraTokens, type SearchJob } from './beam-search.js';
import type { GuidanceState } from './guidance.js';

/** The translation goes on with `text`, and what follows that is not known. No two outcomes are the same event. */
export interface Outcome {
  text: string;
  probability: number;
}

interface Node {
  token: number;
  /** Where the batch keeps the tokens before it, and once it is scored, its own too. */
  slots: number[];
  open: Slot[];
  state: GuidanceState;
  /** For each of the sentence's tokens, in order. */
  probabilities?: Float32Array;
  children: Map<number, Node>;
}

interface Path extends Outcome {
  node: Node;
}

/** These bound the time of a completion: the steps of the network, and the paths in each. */
const [MAX_STEPS, STEP_WIDTH] = [9, 4];
/** The least share of the probability for a path to be extended, and to be listed. */
const [MIN_EXTENDED, MIN_LISTED] = [0.1, 0.004];
/** Guidance counts for less than in the search, since it can't see what was typed. */
const GUIDANCE_WEIGHT = 0.7;
/** With more scored tokens, the tree starts anew. */
const MAX_NODES = 400;

export class Continuations {
  private readonly tokens: number[];
  private readonly texts: string[];
  private batch!: Batch;
  private root!: Node;
  private scored = Infinity;

  constructor(
    private readonly network: Network,
    private readonly coder: Coder,
    private readonly search: BeamSearch,
    private readonly job: SearchJob,
  ) {
    const { pieces, unknown } = network.base.target;
    const all = new Set([...network.shortlist, ...extraTokens(network, job)]);
    const slots = job.source.slots.map(({ token }) => token);
    this.tokens = [...all].filter((token) => token !== unknown && (!search.isBarred[token] || slots.includes(token)));
    this.texts = this.tokens.map((token) => pieces[token].replaceAll(SPACE, ' '));
  }

  /** `settled` are the whole words that were typed, and `typed` is the rest, with any space before it. */
  after(settled: Word[], typed: string): Outcome[] {
    if (this.scored > MAX_NODES) this.restart();
    let node = this.root;
    const { ids } = this.coder.target(settled, this.job.source.slots);
    if (ids.length + typed.length + MAX_STEPS >= this.network.base.architecture.maxLength) return [];
    for (const token of ids) {
      this.score([node]);
      node = this.child(node, token);
    }
    let paths: Path[] = [{ node, text: '', probability: 1 }];
    const closed: Outcome[] = [];
    const isTyped = ({ text }: Outcome): boolean => text.length >= typed.length;
    for (let steps = 0; steps < MAX_STEPS; ) {
      // A path that has still to match the typing will lose most of its probability.
      const total = [...paths, ...closed].reduce((sum, { probability }) => sum + probability, 0);
      const chosen = paths
        .sort((a, b) => b.probability - a.probability)
        .slice(0, STEP_WIDTH)
        .filter((path) => path.probability >= (isTyped(path) ? MIN_EXTENDED : MIN_LISTED) * total);
      if (chosen.length === 0) break;
      steps += +this.score(chosen.map((path) => path.node)) || 0.2;
      paths = [
        ...paths.filter((path) => !chosen.includes(path)),
        ...chosen.flatMap((path) => this.extend(path, typed, closed)),
      ];
    }
    return [...closed, ...paths]
      .filter(isTyped)
      .map(({ text, probability }) => ({ text: text.slice(typed.length), probability }));
  }

  private restart(): void {
    const { network, job } = this;
    this.batch = new Batch(network, [{ source: job.source.ids, extra: this.tokens }], true);
    this.root = {
      token: network.base.architecture.startToken,
      slots: [],
      open: job.source.slots,
      state: job.guidance.start,
      children: new Map(),
    };
    this.scored = 0;
  }

  /** The longer paths that agree with the typing. Adds to `closed` the end of the text, and all the unlikely tokens. */
  private extend({ node, text, probability }: Path, typed: string, closed: Outcome[]): Path[] {
    const probabilities = node.probabilities as Float32Array;
    const rest = typed.slice(text.length);
    const fitting: [at: number, text: string][] = [];
    let [total, spaced] = [0, 0];
    for (let at = 0; at < this.tokens.length; at++) {
      if (probabilities[at] === 0) continue;
      const slot = this.search.isBarred[this.tokens[at]]
        ? node.open.find(({ token }) => token === this.tokens[at])
        : undefined;
      const own = slot
        ? slot.words.map((word, index) => (index > 0 && word.isSpaced ? ' ' : '') + word.text).join('')
        : this.texts[at];
      if (rest !== '' && !(own.length < rest.length ? rest.startsWith(own) : own.startsWith(rest))) continue;
      total += probabilities[at];
      if (own[0] === ' ') spaced += probabilities[at];
      if (probabilities[at] >= MIN_LISTED * total && this.tokens[at] !== this.coder.endToken) fitting.push([at, own]);
    }
    const listed = fitting.filter(([at]) => probabilities[at] >= MIN_LISTED * total);
    let unlisted = total;
    for (const [at, own] of listed)
      [unlisted, spaced] = [unlisted - probabilities[at], spaced - (own[0] === ' ' ? probabilities[at] : 0)];
    const known = rest === '' ? text : typed;
    if (rest === '') closed.push({ text: `${known} `, probability: probability * Math.max(0, spaced) });
    closed.push({ text: known, probability: probability * Math.max(0, rest === '' ? unlisted - spaced : unlisted) });
    return listed.map(([at, own]) => ({
      node: this.child(node, this.tokens[at]),
      text: text + own,
      probability: probability * probabilities[at],
    }));
  }

  /** `parent` has been scored. */
  private child(parent: Node, token: number): Node {
    let child = parent.children.get(token);
    if (child === undefined) {
      const placed = parent.open.findIndex((slot) => slot.token === token);
      const open = placed < 0 ? parent.open : parent.open.toSpliced(placed, 1);
      child = {
        token,
        slots: parent.slots,
        open,
        state: this.job.guidance.advance(parent.state, token),
        children: new Map(),
      };
      parent.children.set(token, child);
    }
    return child;
  }

  /** Gives the nodes their probabilities. Returns whether that took a step of the network. */
  private score(nodes: Node[]): boolean {
    const fresh = nodes.filter(({ probabilities }) => probabilities === undefined);
    if (fresh.length === 0) return false;
    const { tokens, job, search } = this;
    const [predictions] = this.batch.step([fresh.map(({ slots, token }) => ({ slots, token, wanted: tokens }))]);
    for (const [index, node] of fresh.entries()) {
      const { logProbabilities, slots } = predictions[index];
      const odds = logProbabilities.slice(-tokens.length);
      let total = 0;
      for (let at = 0; at < odds.length; at++) {
        const isOpen = !search.isBarred[tokens[at]] || node.open.some(({ token }) => token === tokens[at]);
        odds[at] = isOpen ? Math.exp(odds[at] + GUIDANCE_WEIGHT * job.guidance.reward(node.state, tokens[at])) : 0;
        total += odds[at];
      }
      for (let at = 0; at < odds.length; at++) odds[at] /= total;
      [node.slots, node.probabilities] = [slots, odds];
    }
    this.scored += fresh.length;
    return true;
  }
}
