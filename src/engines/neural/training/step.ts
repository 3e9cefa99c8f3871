/** One graph that scores a batch of translations and gives the gradient of every adapter. */

import { seededRandom } from '../../../platform/collections/random.js';
import type { Layers } from '../architectures/architecture.js';
import type { Base } from '../base.js';
import { longest, stackInputs } from '../network/inputs.js';
import { columnsOf, logits, wholeSentenceLayers } from '../network/layers.js';
import { Multiplier, type Precision } from '../network/matrices.js';
import { Graph, type Value } from '../onnx/graph.js';
import { attention, mergeHeads, splitHeads } from '../onnx/operations.js';
import { floats, type RuntimeOptions, Session } from '../onnx/session.js';
import type { Adapter } from '../weights/adapter.js';

/** Token ids. Both sides end in the end token. */
export interface Example {
  source: number[];
  target: number[];
}

export interface StepOptions extends RuntimeOptions {
  precision: Precision;
  rank: number;
  /** The tokens that the softmax runs over. It must have those of every example. */
  shortlist: Int32Array;
}

export interface StepResult {
  /** The mean cross-entropy of the target tokens. */
  loss: number;
  tokens: number;
  /** How many of them the network would have chosen. */
  correct: number;
  /** In the order of `parameters`. */
  gradients: Float32Array[];
}

/** frozen + x · downᵀ · upᵀ. */
function adapted(graph: Graph, frozen: Value, x: Value, down: Value, up: Value): Value {
  const gemm = (inputs: Value[], transA: number, transB: number): Value =>
    graph.apply('Gemm', inputs, { transA, transB });
  const low = graph.differentiable(gemm([x, down], 0, 1), [
    [x, (gradient) => gemm([gradient, down], 0, 0)],
    [down, (gradient) => gemm([gradient, x], 1, 0)],
  ]);
  return graph.differentiable(gemm([low, up, frozen], 0, 1), [
    [frozen, (gradient) => gradient],
    [low, (gradient) => gemm([gradient, up], 0, 0)],
    [up, (gradient) => gemm([gradient, low], 1, 0)],
  ]);
}

export class TrainingStep {
  private constructor(
    private readonly base: Base,
    private readonly session: Session,
    private readonly columns: Int32Array,
    /** Changed in place by the optimizer. At the start it changes nothing: each `up` is zero. */
    readonly adapter: Adapter,
  ) {}

  static of(base: Base, options: StepOptions): Promise<TrainingStep> {
    const { rank, shortlist, precision, threads } = options;
    return Multiplier.during(precision, threads, async (multiplier) => {
      const graph = new Graph();
      const random = seededRandom(1);
      const adapter: Adapter = new Map();
      const parameters: Value[] = [];
      const linear: Layers['linear'] = (x, name) => {
        const read = (): ReturnType<Base['table']> => base.weights.read(`${name}.weight`);
        const [outputs, inputs] = read().dims;
        const start = Float32Array.from({ length: rank * inputs }, () => (2 * random() - 1) / Math.sqrt(inputs));
        adapter.set(name, {
          down: floats(start, rank, inputs),
          up: floats(new Float32Array(outputs * rank), outputs, rank),
        });
        const [down, up] = [graph.parameter(`${name}.down`), graph.parameter(`${name}.up`)];
        parameters.push(down, up);
        return adapted(
          graph,
          multiplier.times(graph, x, () => ({ matrix: read() })),
          x,
          down,
          up,
        );
      };
      const scores = logits(graph, base, multiplier, decoded(graph, base, linear), shortlist);
      const gradients = graph.backpropagate(scores, crossEntropy(graph, scores));
      for (const [at, parameter] of parameters.entries())
        graph.output(`gradient.${at}`, gradients.get(parameter) as Value);
      return new TrainingStep(base, await Session.of(graph, options), columnsOf(base, shortlist), adapter);
    });
  }

  /** Each layer's `down`, and then its `up`. */
  get parameters(): Float32Array[] {
    return [...this.adapter.values()].flatMap(({ down, up }) => [down.data, up.data]);
  }

  run(examples: Example[]): StepResult {
    const { base, columns } = this;
    const targets = examples.map(({ target }) => target);
    const [length, tokens] = [longest(targets), targets.flat().length];
    const [labels, shares] = [new Int32Array(examples.length * length), new Float32Array(examples.length * length)];
    for (const [at, target] of targets.entries()) {
      labels.set(
        target.map((token) => columns[token]),
        at * length,
      );
      shares.fill(1 / tokens, at * length, at * length + target.length);
    }
    const inputs = {
      ...stackInputs(
        base,
        'encoder',
        examples.map(({ source }) => source),
      ),
      ...stackInputs(
        base,
        'decoder',
        targets.map((target) => [base.architecture.startToken, ...target.slice(0, -1)]),
      ),
      labels: { data: labels, dims: [labels.length, 1] },
      shares: floats(shares, shares.length, 1),
    };
    for (const [name, { down, up }] of this.adapter)
      Object.assign(inputs, { [`${name}.down`]: down, [`${name}.up`]: up });
    const outputs = this.session.run(inputs);
    let [loss, correct] = [0, 0];
    for (const [at, share] of shares.entries()) {
      loss -= share * Math.log(Math.max(outputs.probability.data[at], Number.MIN_VALUE));
      if (share > 0 && outputs.probability.data[at] >= outputs.highest.data[at]) correct++;
    }
    return { loss, tokens, correct, gradients: this.parameters.map((_, at) => outputs[`gradient.${at}`].data) };
  }

  close(): void {
    this.session.close();
  }
}

/** The decoder's output for every target position at once. */
function decoded(graph: Graph, base: Base, linear: Layers['linear']): Value {
  const encoder = wholeSentenceLayers(graph, base, 'encoder', linear);
  const encoded = base.architecture.encode(graph.input('encoder.vectors'), encoder);
  const [sourceShape, shape] = [graph.input('encoder.shape', 'int64'), graph.input('decoder.shape', 'int64')];
  return base.architecture.decode(graph.input('decoder.vectors'), {
    ...wholeSentenceLayers(graph, base, 'decoder', linear),
    attendSource(query, project) {
      const [key, value] = project(encoded, encoder).map((x) => splitHeads(graph, x, sourceShape));
      return mergeHeads(
        graph,
        attention(graph, splitHeads(graph, query, shape), key, value, graph.input('encoder.padding')),
        shape,
      );
    },
  });
}

/** Outputs each label's probability, and returns the loss's gradient at the scores: the softmax, less 1 at the label. */
function crossEntropy(graph: Graph, scores: Value): Value {
  const [labels, shares] = [graph.input('labels', 'int32'), graph.input('shares')];
  const probabilities = graph.apply('Softmax', [scores]);
  const ofLabels = graph.apply('GatherElements', [probabilities, labels], { axis: 1 });
  graph.output('probability', ofLabels);
  graph.output('highest', graph.apply('ReduceMax', [probabilities, graph.integers(-1)]));
  const lowered = graph.apply('Sub', [ofLabels, graph.scalar(1)]);
  return graph.apply('Mul', [graph.apply('ScatterElements', [probabilities, labels, lowered], { axis: 1 }), shares]);
}
