/** T5 (Raffel et al. 2020), and version 1.1 as in flan-t5, whose feed-forward layers are gated. */

import { z } from 'zod';
import type { Languages } from '../../../corpus/training-corpus.js';
import { DataError } from '../../../platform/errors.js';
import { primaryLanguage } from '../../../platform/language-tag.js';
import type { Value } from '../onnx/graph.js';
import { add, gelu, multiply, relu, rmsNorm } from '../onnx/operations.js';
import { subwordsOfTokenizerFile } from '../text/subwords.js';
import type { Architecture, DecoderLayers, Family, Layers, Stack } from './architecture.js';

const size = z.int().positive();
const configSchema = z.object({
  d_model: size,
  d_kv: size,
  num_heads: size,
  num_layers: size,
  num_decoder_layers: size.nullish(),
  feed_forward_proj: z.enum(['relu', 'gated-gelu']).default('relu'),
  tie_word_embeddings: z.boolean().default(true),
  scale_decoder_outputs: z.boolean().optional(),
  layer_norm_epsilon: z.number().default(1e-6),
  relative_attention_num_buckets: size.default(32),
  relative_attention_max_distance: size.default(128),
  decoder_start_token_id: z.int().default(0),
  eos_token_id: z.int().default(1),
  task_specific_params: z.record(z.string(), z.object({ prefix: z.string().optional() })).nullish(),
});
type Config = z.infer<typeof configSchema>;

/** Near offsets have a bucket each, and far ones share buckets on a logarithmic scale. The decoder only looks back. */
function bucketOf(offset: number, stack: Stack, config: Config): number {
  const buckets = config.relative_attention_num_buckets / (stack === 'encoder' ? 2 : 1);
  const [first, distance, exact] = [stack === 'encoder' && offset > 0 ? buckets : 0, Math.abs(offset), buckets / 2];
  if (distance < exact) return first + distance;
  const share = Math.log(distance / exact) / Math.log(config.relative_attention_max_distance / exact);
  return first + Math.min(buckets - 1, exact + Math.floor(share * exact + 1e-9));
}

function stacksOf(config: Config): Pick<Architecture, 'encode' | 'decode'> {
  const norm = (x: Value, name: string, { graph, vector }: Layers): Value =>
    rmsNorm(graph, x, vector(`${name}.weight`), config.layer_norm_epsilon);

  type Sublayer<Parts> = (x: Value, name: string, layers: Parts) => Value;

  const selfAttention: Sublayer<Layers> = (x, layer, { linear, attend }) => {
    const name = `${layer}.SelfAttention`;
    return linear(attend(linear(x, `${name}.q`), linear(x, `${name}.k`), linear(x, `${name}.v`)), `${name}.o`);
  };

  const sourceAttention: Sublayer<DecoderLayers> = (x, layer, { linear, attendSource }) => {
    const name = `${layer}.EncDecAttention`;
    const attended = attendSource(linear(x, `${name}.q`), (encoded, encoder) => [
      encoder.linear(encoded, `${name}.k`),
      encoder.linear(encoded, `${name}.v`),
    ]);
    return linear(attended, `${name}.o`);
  };

  const feedForward: Sublayer<Layers> = (x, layer, { graph, linear }) => {
    const name = `${layer}.DenseReluDense`;
    const hidden =
      config.feed_forward_proj === 'relu'
        ? relu(graph, linear(x, `${name}.wi`))
        : multiply(graph, gelu(graph, linear(x, `${name}.wi_0`)), linear(x, `${name}.wi_1`));
    return linear(hidden, `${name}.wo`);
  };

  /** Each sublayer reads the normalized stream, and adds to the stream. */
  function stack<Parts extends Layers>(
    name: Stack,
    blocks: number,
    sublayers: Sublayer<Parts>[],
    input: Value,
    layers: Parts,
  ): Value {
    let x = input;
    for (let block = 0; block < blocks; block++) {
      for (const [at, sublayer] of sublayers.entries()) {
        const layer = `${name}.block.${block}.layer.${at}`;
        x = add(layers.graph, x, sublayer(norm(x, `${layer}.layer_norm`, layers), layer, layers));
      }
    }
    return norm(x, `${name}.final_layer_norm`, layers);
  }

  const scale = (config.scale_decoder_outputs ?? config.tie_word_embeddings) ? config.d_model ** -0.5 : 1;
  return {
    encode: (x, layers) => stack('encoder', config.num_layers, [selfAttention, feedForward], x, layers),
    decode: (x, layers) => {
      const blocks = config.num_decoder_layers ?? config.num_layers;
      const output = stack('decoder', blocks, [selfAttention, sourceAttention, feedForward], x, layers);
      return multiply(layers.graph, output, layers.graph.scalar(scale));
    },
  };
}

/** The languages that T5's vocabulary was made for. */
const LANGUAGE_NAMES = new Map(Object.entries({ en: 'English', de: 'German', fr: 'French', ro: 'Romanian' }));

/** The first T5 knows the tasks in its config. flan-t5 follows an instruction, in any direction. */
function promptOf(config: Config, languages: Languages, name: string): string {
  const [from, to] = [primaryLanguage(languages.source), primaryLanguage(languages.target)];
  const tasks = config.task_specific_params ?? {};
  const listed = tasks[`translation_${from}_to_${to}`]?.prefix;
  const isNamed = from !== to && LANGUAGE_NAMES.has(from) && LANGUAGE_NAMES.has(to);
  const followsInstructions = config.feed_forward_proj === 'gated-gelu';
  if (listed !== undefined) return listed;
  if (followsInstructions && isNamed) return `translate ${LANGUAGE_NAMES.get(from)} to ${LANGUAGE_NAMES.get(to)}:`;
  const pairs = Object.keys(tasks).flatMap(
    (task) => /^translation_(\w+)_to_(\w+)$/.exec(task)?.slice(1).join(' to ') ?? [],
  );
  const covered = followsInstructions
    ? `among ${[...LANGUAGE_NAMES.keys()].join(', ')}`
    : pairs.join(', ') || 'nothing';
  throw new DataError(`${name}: translates ${covered}, not ${from} to ${to}`);
}

export const t5: Family = {
  type: 't5',

  async vocabulary(config, files, languages, name) {
    const prompt = promptOf(configSchema.parse(config), languages, name);
    const file = await files('tokenizer.json');
    if (file === undefined) throw new DataError(`${name}: has no tokenizer.json`);
    const subwords = subwordsOfTokenizerFile(JSON.parse(file.toString()));
    return { source: subwords, target: subwords, prompt: subwords.encode(prompt) };
  },

  architecture(given, weights) {
    const config = configSchema.parse(given);
    const biasOf = (stack: Stack): Float32Array =>
      weights.read(`${stack}.block.0.layer.0.SelfAttention.relative_attention_bias.weight`).data;
    const biases = { encoder: biasOf('encoder'), decoder: biasOf('decoder') };
    const output = weights.names.includes('lm_head.weight') ? 'lm_head.weight' : 'shared.weight';
    return {
      width: config.d_model,
      heads: config.num_heads,
      headWidth: config.d_kv,
      startToken: config.decoder_start_token_id,
      endToken: config.eos_token_id,
      maxLength: 512,
      tables: { encoder: 'shared.weight', decoder: 'shared.weight', output },
      positionBias: (stack, head, offset) => biases[stack][bucketOf(offset, stack, config) * config.num_heads + head],
      ...stacksOf(config),
    };
  },
};
