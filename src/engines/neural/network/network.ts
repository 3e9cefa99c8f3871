/** A base and its adapter, ready to decode: one graph for the encoder, and one for a step of the decoder. */

import type { DecoderLayers, Layers } from '../architectures/architecture.js';
import type { Base } from '../base.js';
import { Graph, type Value } from '../onnx/graph.js';
import { add, mergeHeads, product, softmax, splitHeads } from '../onnx/operations.js';
import { type RuntimeOptions, Session } from '../onnx/session.js';
import type { Adapter } from '../weights/adapter.js';
import { offsetBiases } from './inputs.js';
import { allTokens, columnsOf, logits, outputBias, vectorsOf, wholeSentenceLayers } from './layers.js';
import { Multiplier, type Precision } from './matrices.js';

export interface NetworkOptions extends RuntimeOptions {
  precision: Precision;
  adapter?: Adapter;
  /** The tokens that are scored in every sentence; all by default. A sentence may add its own. */
  shortlist?: Int32Array;
}

export interface Network {
  base: Base;
  encoder: Session;
  step: Session;
  /** How many of the decoder's layers attend to the source, and as many to its own tokens. */
  layers: number;
  shortlist: Int32Array;
  /** By token: its place in the shortlist, or -1. */
  columns: Int32Array;
  outputBias?: Float32Array;
  /** The decoder's `offsetBiases`, as far as the longest sentence reaches. */
  biases: Float32Array;
  /** The memory that each batch in turn keeps its keys in. */
  cacheArrays: Float32Array[];
}

/** How many of the likeliest tokens a step gives back for each hypothesis. */
export const TOP_TOKENS = 6;

type Projection = Parameters<DecoderLayers['attendSource']>[1];

/**
 * A step has a row for each hypothesis of each sentence. A sentence's hypotheses are its queries, and share its keys:
 * those of the source, and those of the tokens so far, among which a bias shows each hypothesis its own.
 */
function stepGraph(
  base: Base,
  multiplier: Multiplier,
  linear: (graph: Graph) => Layers['linear'],
  shortlist: Int32Array,
): [Graph, Projection[]] {
  const graph = new Graph();
  const shape = graph.input('shape', 'int64');
  // Only attention needs the same number of rows for each sentence. The matrices get the live rows alone.
  const padded = (x: Value): Value => graph.apply('Gather', [x, graph.input('rowOfPlace', 'int32')]);
  const packed = (x: Value): Value => graph.apply('Gather', [x, graph.input('placeOfRow', 'int32')]);
  const heads = (x: Value): Value => splitHeads(graph, padded(x), shape);
  const merged = (x: Value): Value => packed(mergeHeads(graph, x, shape));
  const projections: Projection[] = [];
  const attentions: Value[] = [];
  const hidden = base.architecture.decode(graph.input('vectors'), {
    graph,
    linear: linear(graph),
    vector: vectorsOf(graph, base),
    attend(queries, keys, values) {
      const layer = projections.length;
      const [query, key, value] = [heads(queries), heads(keys), heads(values)];
      graph.output(`new.keys.${layer}`, keys);
      graph.output(`new.values.${layer}`, values);
      const scores = [graph.input(`keys.${layer}`), key].map((each) => product(graph, query, each, true));
      const weights = softmax(graph, add(graph, graph.apply('Concat', scores, { axis: -1 }), graph.input('bias')));
      const [past, present] = graph.applyMany(2, 'Split', [weights, graph.input('pastAndPresent', 'int64')], {
        axis: -1,
      });
      return merged(add(graph, product(graph, past, graph.input(`values.${layer}`)), product(graph, present, value)));
    },
    attendSource(query, project) {
      const layer = projections.push(project) - 1;
      const scores = product(graph, heads(query), graph.input(`sourceKeys.${layer}`));
      const weights = softmax(graph, add(graph, scores, graph.input('padding')));
      attentions.push(weights);
      return merged(product(graph, weights, graph.input(`sourceValues.${layer}`)));
    },
  });
  graph.output('attention', graph.apply('ReduceSum', [graph.apply('Sum', attentions), graph.integers(1)]));

  const bySentence = graph.apply('Reshape', [padded(hidden), graph.input('sentenceShape', 'int64')]);
  const extra = add(graph, product(graph, bySentence, graph.input('extraRows'), true), graph.input('extraBias'));
  const all = [
    logits(graph, base, multiplier, hidden, shortlist),
    packed(graph.apply('Flatten', [extra], { axis: 2 })),
  ];
  const scores = graph.apply('LogSoftmax', [graph.apply('Concat', all, { axis: -1 })]);
  const [, top] = graph.applyMany(2, 'TopK', [scores, graph.integers(TOP_TOKENS)]);
  const chosen = graph.apply('Concat', [graph.apply('Cast', [top], { to: 6 }), graph.input('wanted', 'int32')], {
    axis: -1,
  });
  graph.output('columns', chosen, 'int32');
  graph.output('scores', graph.apply('GatherElements', [scores, chosen], { axis: 1 }));
  return [graph, projections];
}

/** Its outputs are the keys and values that each layer of the decoder attends to, laid out for the products there. */
function encoderGraph(base: Base, linear: (graph: Graph) => Layers['linear'], projections: Projection[]): Graph {
  const graph = new Graph();
  const layers = wholeSentenceLayers(graph, base, 'encoder', linear(graph));
  const encoded = base.architecture.encode(graph.input('encoder.vectors'), layers);
  const laidOut = (x: Value, perm: number[]): Value =>
    graph.apply('Transpose', [graph.apply('Reshape', [x, graph.input('encoder.shape', 'int64')])], { perm });
  for (const [layer, project] of projections.entries()) {
    const [key, value] = project(encoded, layers);
    graph.output(`sourceKeys.${layer}`, graph.apply('Transpose', [laidOut(key, [0, 2, 1, 3])], { perm: [0, 1, 3, 2] }));
    graph.output(`sourceValues.${layer}`, laidOut(value, [0, 2, 1, 3]));
  }
  return graph;
}

export function loadNetwork(base: Base, options: NetworkOptions): Promise<Network> {
  const { adapter, shortlist = allTokens(base) } = options;
  return Multiplier.during(options.precision, options.threads, async (multiplier) => {
    const linear =
      (graph: Graph): Layers['linear'] =>
      (x, name) =>
        multiplier.times(graph, x, () => ({ matrix: base.weights.read(`${name}.weight`), ...adapter?.get(name) }));
    const [graph, projections] = stepGraph(base, multiplier, linear, shortlist);
    const step = await Session.of(graph, options);
    return {
      base,
      step,
      encoder: await Session.of(encoderGraph(base, linear, projections), options),
      layers: projections.length,
      cacheArrays: [],
      shortlist,
      columns: columnsOf(base, shortlist),
      outputBias: outputBias(base),
      biases: offsetBiases(base, 'decoder', base.architecture.maxLength),
    };
  });
}

export function closeNetwork({ encoder, step }: Network): void {
  encoder.close();
  step.close();
}
