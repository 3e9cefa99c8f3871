/** Beam search over a batch of sentences. It places each stand-in exactly once, and knows nothing of architectures. */

import { Batch, type Prediction, type Query } from '../network/batch.js';
import type { Network } from '../network/network.js';
import type { CodedSource, Coder, Slot } from '../text/coder.js';
import { isSpecial, SPACE } from '../text/subwords.js';
import type { Guidance, GuidanceState } from './guidance.js';

/** The network's log-probability has the weight 1. */
export interface SearchWeights {
  /** For each token. */
  length: number;
  guidance: number;
}

export interface SearchJob {
  source: CodedSource;
  guidance: Guidance;
  /** The tokens that every translation starts with. */
  forced?: number[];
}

export interface Found {
  /** Without the end token. */
  tokens: number[];
  /** For each token, the position in the source's ids that it attended to most. */
  attended: number[];
  /** For each token that the network wrote, and the end token. */
  logProbabilities: number[];
  guidance: number;
  score: number;
  /** The slots that the network left out, and that were put at the end. */
  appended: Slot[];
}

interface Hypothesis {
  before?: Hypothesis;
  token: number;
  logProbability: number;
  attention?: Float32Array;
  /** Where the batch keeps its earlier tokens. */
  cached: number[];
  open: Slot[];
  state: GuidanceState;
  guidance: number;
  score: number;
}

/** For each slot that is still open at the end. */
const OMISSION_COST = 10;
/** A hypothesis this far behind the best is dropped. Rewards seldom make up for more. */
const MARGIN = 3;
/** The rows of a step, and the source tokens of a batch. More take memory, and are no faster. */
const [MAX_ROWS, MAX_SOURCE_TOKENS] = [256, 1100];

/** The stand-ins that may come next. */
const placeable = (open: Slot[]): number[] =>
  open.filter((slot) => !slot.isOrdered || slot === open.find(({ isOrdered }) => isOrdered)).map(({ token }) => token);

/** The tokens that a sentence's translation may have, even if the shortlist lacks them. */
export function extraTokens({ base }: Network, { source, guidance, forced = [] }: SearchJob): number[] {
  const copies = source.ids.flatMap((id) => base.target.idOf(base.source.pieces[id]) ?? []);
  return [...copies, ...guidance.tokens, ...forced];
}

export class BeamSearch {
  /** By token: whether it is never written, or only as a slot. */
  readonly isBarred: Uint8Array;

  constructor(
    private readonly network: Network,
    private readonly coder: Coder,
    private readonly weights: SearchWeights,
  ) {
    const { target, architecture } = network.base;
    this.isBarred = Uint8Array.from(network.columns, (_, token) => +isSpecial(target.pieces[token] ?? '<none>'));
    for (const token of coder.standIns) this.isBarred[token] = 1;
    this.isBarred[architecture.endToken] = this.isBarred[target.unknown] = 0;
  }

  /** For each job, up to `beam` translations, best first. `keepsAll` finds as many as it can, however poor. */
  run(jobs: SearchJob[], beam: number, keepsAll = false): Found[][] {
    const lengthOf = (job: number): number => jobs[job].source.ids.length;
    const order = [...jobs.keys()].sort((a, b) => lengthOf(b) - lengthOf(a));
    const found: Found[][] = [];
    while (order.length > 0) {
      const size = Math.max(1, Math.floor(Math.min(MAX_ROWS / beam, MAX_SOURCE_TOKENS / lengthOf(order[0]))));
      const batch = order.splice(0, size);
      const lists = this.search(
        batch.map((job) => jobs[job]),
        beam,
        keepsAll ? Infinity : MARGIN,
      );
      for (const [at, job] of batch.entries()) found[job] = lists[at];
    }
    return found;
  }

  private search(jobs: SearchJob[], beam: number, margin: number): Found[][] {
    const { architecture } = this.network.base;
    const sentences = jobs.map((job) => ({ source: job.source.ids, extra: extraTokens(this.network, job) }));
    const batch = new Batch(this.network, sentences);
    const searches = jobs.map((job) => {
      const { guidance, source } = job;
      const token = architecture.startToken;
      const start = {
        token,
        logProbability: 0,
        cached: [],
        open: source.slots,
        state: guidance.advance(guidance.start, token),
        guidance: 0,
        score: 0,
      };
      return { job, live: [start] as Hypothesis[], finished: [] as Hypothesis[] };
    });
    for (const running = [...searches]; running.length > 0; ) {
      const predictions = batch.step(running.map(({ job, live }) => live.map((each) => this.queryOf(each, job))));
      for (let at = running.length - 1; at >= 0; at--) {
        const search = running[at];
        search.live = this.extend(search.job, search.live, predictions[at], search.finished, beam, margin);
        if (search.live.length > 0) continue;
        batch.remove(at);
        running[at] = running[running.length - 1];
        running.pop();
      }
    }
    return searches.map(({ job, finished }) => finished.slice(0, beam).map((each) => this.readOut(each, job)));
  }

  /** The one token that may come next, if there is only one. */
  private dictated({ cached: { length } }: Hypothesis, { source, forced = [] }: SearchJob): number | undefined {
    const { endToken, maxLength } = this.network.base.architecture;
    const limit = Math.max(forced.length, 2 * source.ids.length + 10);
    return length >= Math.min(limit, maxLength - 1) ? endToken : forced[length];
  }

  private queryOf(hypothesis: Hypothesis, job: SearchJob): Query {
    const { cached, token, state, open } = hypothesis;
    const only = this.dictated(hypothesis, job);
    const wanted = only === undefined ? job.guidance.expected(state) : [only];
    if (only === undefined) wanted.push(...placeable(open), this.network.base.architecture.endToken);
    return { slots: cached, token, wanted };
  }

  /** The next step's hypotheses. Those that end are added to `finished`, which stays sorted. */
  private extend(
    job: SearchJob,
    live: Hypothesis[],
    predictions: Prediction[],
    finished: Hypothesis[],
    beam: number,
    margin: number,
  ): Hypothesis[] {
    const { endToken } = this.network.base.architecture;
    const { weights, isBarred } = this;
    const options: { from: number; token: number; logProbability: number; reward: number; score: number }[] = [];
    for (const [from, hypothesis] of live.entries()) {
      const { tokens, logProbabilities } = predictions[from];
      const { open, state, cached } = hypothesis;
      const only = this.dictated(hypothesis, job);
      for (let at = 0; at < tokens.length; at++) {
        const token = tokens[at];
        if (token < 0 || tokens.indexOf(token) < at || (only ?? token) !== token) continue;
        if (
          only === undefined &&
          (isBarred[token] ? !placeable(open).includes(token) : token === endToken && cached.length === 0)
        )
          continue;
        const [logProbability, reward] = [logProbabilities[at], job.guidance.reward(state, token)];
        const bonus = token === endToken ? -OMISSION_COST * open.length : weights.length;
        options.push({
          from,
          token,
          logProbability,
          reward,
          score: hypothesis.score + logProbability + weights.guidance * reward + bonus,
        });
      }
    }
    const next: Hypothesis[] = [];
    const floor =
      Math.max(options.sort((a, b) => b.score - a.score)[0]?.score ?? 0, finished[0]?.score ?? -Infinity) - margin;
    for (const { from, token, logProbability, reward, score } of options) {
      if (next.length === beam || score < floor) break;
      const [before, { slots: cached, attention }] = [live[from], predictions[from]];
      const placed = isBarred[token] ? before.open.findIndex((slot) => slot.token === token) : -1;
      const open = placed < 0 ? before.open : before.open.toSpliced(placed, 1);
      const state = job.guidance.advance(before.state, token);
      const hypothesis = {
        before,
        token,
        logProbability,
        attention,
        cached,
        open,
        state,
        guidance: before.guidance + reward,
        score,
      };
      (token === endToken ? finished : next).push(hypothesis);
    }
    finished.sort((a, b) => b.score - a.score);
    const isSettled = finished.length >= beam && next[0]?.score < finished[margin < Infinity ? 0 : beam - 1].score;
    return isSettled ? [] : next;
  }

  private readOut(last: Hypothesis, { source: { origins } }: SearchJob): Found {
    const path: Hypothesis[] = [];
    for (let each = last; each.before; each = each.before) path.unshift(each);
    const written = path.slice(0, -1);
    const tokens = written.map(({ token }) => token);
    const attended = written.map(({ attention = [] }) =>
      origins.reduce(
        (best, origin, at) => (origin >= 0 && (best < 0 || attention[at] > attention[best]) ? at : best),
        -1,
      ),
    );
    const { target } = this.coder.vocabulary;
    const end = tokens.length - +/^[.!?:]+$/.test(target.pieces[tokens.at(-1) ?? -1]);
    tokens.splice(end, 0, ...last.open.flatMap(({ token }) => [target.cut(SPACE)[0], token]));
    const logProbabilities = path.map(({ logProbability }) => logProbability);
    return { tokens, attended, logProbabilities, guidance: last.guidance, score: last.score, appended: last.open };
  }
}
