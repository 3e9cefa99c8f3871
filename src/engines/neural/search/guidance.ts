/**
 * Rewards the network for what another engine's candidates agree on (Stahlberg et al. 2017). An n-gram of tokens earns its
 * posterior among them, times its order's weight, the first time that a hypothesis completes it.
 */

const ORDER_WEIGHTS = [0.7, 0.3, 0.1, 0.1];

interface Ngram {
  reward: number;
  next?: Map<number, Ngram>;
  /** The last candidate that was counted for it. */
  counted: number;
}

/** What guidance knows of a hypothesis. */
export interface GuidanceState {
  /** The n-grams that it ends in, and that a longer one may follow. */
  ends: Ngram[];
  earned: Ngram[];
}

export class Guidance {
  readonly start: GuidanceState = { ends: [], earned: [] };
  private readonly root: Ngram = { reward: 0, next: new Map(), counted: -1 };
  private candidates = 0;

  /** Every token of a candidate. */
  get tokens(): number[] {
    return [...(this.root.next?.keys() ?? [])];
  }

  /** `share` is the candidate's posterior. */
  add(tokens: number[], share: number): void {
    const candidate = this.candidates++;
    for (let first = 0; first < tokens.length; first++) {
      let ngram = this.root;
      for (let order = 0; order < ORDER_WEIGHTS.length && first + order < tokens.length; order++) {
        ngram.next ??= new Map();
        const longer = ngram.next.get(tokens[first + order]) ?? { reward: 0, counted: -1 };
        ngram.next.set(tokens[first + order], longer);
        if (longer.counted !== candidate) longer.reward += share * ORDER_WEIGHTS[order];
        longer.counted = candidate;
        ngram = longer;
      }
    }
  }

  /** The tokens that would go on with an n-gram. They are scored even if the network finds them unlikely. */
  expected({ ends }: GuidanceState): number[] {
    return ends.length === 0 ? [] : [...(ends[0].next?.keys() ?? [])];
  }

  reward({ ends, earned }: GuidanceState, token: number): number {
    let reward = 0;
    for (let at = -1; at < ends.length; at++) {
      const ngram = (at < 0 ? this.root : ends[at]).next?.get(token);
      if (ngram === undefined) break;
      if (!earned.includes(ngram)) reward += ngram.reward;
    }
    return reward;
  }

  advance({ ends, earned }: GuidanceState, token: number): GuidanceState {
    const completed: Ngram[] = [];
    for (let at = -1; at < ends.length; at++) {
      const ngram = (at < 0 ? this.root : ends[at]).next?.get(token);
      if (ngram === undefined) break;
      completed.push(ngram);
    }
    return { ends: completed, earned: completed.length === 0 ? earned : earned.concat(completed) };
  }
}
