import { Batch } from '../../../src/engines/neural/network/batch.js';
import type { Network } from '../../../src/engines/neural/network/network.js';

/** The log-probability of each token of each target, by the decoder's steps, with all sentences in one batch. */
export function stepThrough(network: Network, examples: { source: number[]; target: number[] }[]): number[][] {
  const batch = new Batch(
    network,
    examples.map(({ source, target }) => ({ source, extra: target })),
  );
  const results = examples.map(() => []);
  const running = examples.map(({ target }, at) => ({ target, found: results[at], slots: [] }));
  while (running.length > 0) {
    const predictions = batch.step(
      running.map(({ target, found, slots }) => [
        {
          slots,
          token: target[found.length - 1] ?? network.base.architecture.startToken,
          wanted: [target[found.length]],
        },
      ]),
    );
    for (let at = running.length - 1; at >= 0; at--) {
      const [{ tokens, logProbabilities, slots }] = predictions[at];
      running[at].slots = slots;
      if (running[at].found.push(logProbabilities[tokens.length - 1]) < running[at].target.length) continue;
      batch.remove(at);
      running[at] = running.at(-1);
      running.pop();
    }
  }
  return results;
}

/** The first `count` tokens of a greedy search. */
export function likeliestTokens(network: Network, source: number[], count: number): number[] {
  const batch = new Batch(network, [{ source, extra: [] }]);
  let [slots, token] = [[], network.base.architecture.startToken];
  return Array.from({ length: count }, () => {
    const [[prediction]] = batch.step([[{ slots, token, wanted: [] }]]);
    [slots, token] = [prediction.slots, prediction.tokens[0]];
    return token;
  });
}
