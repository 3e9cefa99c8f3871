import { expect } from 'vitest';
import { loadNetwork } from '../../../src/engines/neural/network/network.js';
import { likeliestTokens, stepThrough } from './forcing.js';

/** Our tokens, log-probabilities and likeliest translations must be those that `reference.py` gave for the `pairs`. */
export async function expectAsTransformers(base, pairs, expected, adapter?) {
  const { endToken } = base.architecture;
  const examples = pairs.map(([source, target]) => ({
    source: [...base.prompt, ...base.source.encode(source), base.source.idOf('</s>')],
    target: [...base.target.encode(target), endToken],
  }));
  const network = await loadNetwork(base, { precision: 'float32', threads: 2, adapter });
  const scores = stepThrough(network, examples);
  for (const [at, example] of examples.entries()) {
    const greedy = likeliestTokens(network, example.source, expected[at].greedy.length);
    expect(expected[at]).toEqual({ ...example, greedy, scores: scores[at].map((score) => expect.closeTo(score, 2)) });
  }
}
