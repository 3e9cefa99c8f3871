/** Marian (Junczys-Dowmunt et al. 2018), as Helsinki-NLP publishes OPUS-MT: the Transformer of Vaswani et al. 2017. */

import { z } from 'zod';
import type { Languages } from '../../../corpus/training-corpus.js';
import { DataError } from '../../../platform/errors.js';
import { canonicalLanguage, canonicalTag, isSameLanguage, isWrittenAlike } from '../../../text/languages/names.js';
import type { Value } from '../onnx/graph.js';
import { add, layerNorm, multiply, relu, swish } from '../onnx/operations.js';
import { readSentencePiece } from '../text/sentencepiece.js';
import { Subwords } from '../text/subwords.js';
import type { Architecture, DecoderLayers, Family, Layers, Stack } from './architecture.js';

const size = z.int().positive();
const configSchema = z
  .object({
    d_model: size,
    encoder_layers: size,
    decoder_layers: size,
    encoder_attention_heads: size,
    decoder_attention_heads: size,
    activation_function: z.enum(['swish', 'silu', 'relu']),
    scale_embedding: z.boolean().default(false),
    tie_word_embeddings: z.boolean().default(true),
    max_position_embeddings: size.default(1024),
    decoder_start_token_id: z.int(),
    eos_token_id: z.int().default(0),
  })
  .refine((config) => config.encoder_attention_heads === config.decoder_attention_heads, {
    path: ['decoder_attention_heads'],
    error: "must be the encoder's",
  });
type Config = z.infer<typeof configSchema>;

const tokenizerSchema = z.object({
  source_lang: z.string().nullish(),
  target_lang: z.string().nullish(),
  separate_vocabs: z.boolean().nullish(),
});
const EPSILON = 1e-5;

function stacksOf(config: Config): Pick<Architecture, 'encode' | 'decode'> {
  const affine = (x: Value, name: string, { graph, linear, vector }: Layers): Value =>
    add(graph, linear(x, name), vector(`${name}.bias`));
  const query = (x: Value, name: string, layers: Layers): Value =>
    multiply(
      layers.graph,
      affine(x, `${name}.q_proj`, layers),
      layers.graph.scalar((config.d_model / config.encoder_attention_heads) ** -0.5),
    );
  const keyAndValue = (x: Value, name: string, layers: Layers): [Value, Value] => [
    affine(x, `${name}.k_proj`, layers),
    affine(x, `${name}.v_proj`, layers),
  ];

  /** Each sublayer adds to the stream, which is then normalized. */
  const residual = (x: Value, change: Value, name: string, { graph, vector }: Layers): Value =>
    layerNorm(
      graph,
      add(graph, x, change),
      vector(`${name}_layer_norm.weight`),
      vector(`${name}_layer_norm.bias`),
      EPSILON,
    );

  function selfAttention(x: Value, layer: string, layers: Layers): Value {
    const name = `${layer}.self_attn`;
    const attended = layers.attend(query(x, name, layers), ...keyAndValue(x, name, layers));
    return residual(x, affine(attended, `${name}.out_proj`, layers), name, layers);
  }

  function sourceAttention(x: Value, layer: string, layers: DecoderLayers): Value {
    const name = `${layer}.encoder_attn`;
    const attended = layers.attendSource(query(x, name, layers), (encoded, encoder) =>
      keyAndValue(encoded, name, encoder),
    );
    return residual(x, affine(attended, `${name}.out_proj`, layers), name, layers);
  }

  function feedForward(x: Value, layer: string, layers: Layers): Value {
    const hidden = (config.activation_function === 'relu' ? relu : swish)(
      layers.graph,
      affine(x, `${layer}.fc1`, layers),
    );
    return residual(x, affine(hidden, `${layer}.fc2`, layers), `${layer}.final`, layers);
  }

  const namesOf = (stack: Stack): string[] =>
    Array.from({ length: config[`${stack}_layers`] }, (_, at) => `model.${stack}.layers.${at}`);
  return {
    encode: (input, layers) =>
      namesOf('encoder').reduce((x, name) => feedForward(selfAttention(x, name, layers), name, layers), input),
    decode: (input, layers) =>
      namesOf('decoder').reduce(
        (x, name) => feedForward(sourceAttention(selfAttention(x, name, layers), name, layers), name, layers),
        input,
      ),
  };
}

/** Sines in the first half, and cosines in the second. */
function positionVector(position: number, width: number): Float32Array {
  const half = width / 2;
  return Float32Array.from({ length: width }, (_, at) =>
    (at < half ? Math.sin : Math.cos)(position / 10_000 ** ((at % half) / half)),
  );
}

/** The token that asks a base with several target languages for one. Throws if the base is for other languages. */
function promptOf(
  declared: z.infer<typeof tokenizerSchema>,
  source: Subwords,
  languages: Languages,
  name: string,
): number[] {
  /** A group, such as `ROMANCE` or `mul`, does not say which languages it has. */
  const rulesOut = (codes: string | null | undefined, language: string): boolean =>
    (codes ?? '')
      .split('+')
      .map(canonicalLanguage)
      .every((code) => code.length === 2 && code !== canonicalLanguage(language));
  if (rulesOut(declared.source_lang, languages.source) || rulesOut(declared.target_lang, languages.target))
    throw new DataError(
      `${name}: translates ${declared.source_lang} to ${declared.target_lang}, not ${languages.source} to ${languages.target}`,
    );
  const codes = source.pieces.flatMap((piece) => /^>>(.+)<<$/.exec(piece)?.[1] ?? []);
  const isExact = (a: string, b: string): boolean => canonicalTag(a) === canonicalTag(b);
  const [code] = [isExact, isSameLanguage, isWrittenAlike].flatMap((fits) =>
    codes.filter((each) => fits(each, languages.target)),
  );
  if (code !== undefined) return [source.idOf(`>>${code}<<`) as number];
  if (codes.length === 0 || isWrittenAlike(declared.target_lang ?? '', languages.target)) return [];
  throw new DataError(`${name}: translates into ${codes.sort().join(', ')}, not ${languages.target}`);
}

export const marian: Family = {
  type: 'marian',

  async vocabulary(_, files, languages, name) {
    const needed = async (file: string): Promise<Buffer> =>
      (await files(file)) ?? Promise.reject(new DataError(`${name}: has no ${file}`));
    const declared = tokenizerSchema.parse(JSON.parse((await files('tokenizer_config.json'))?.toString() ?? '{}'));
    // SentencePiece cuts the text, but the ids are those of the vocabulary.
    const subwordsOf = async (model: string, vocabulary: string): Promise<Subwords> => {
      const ids = Object.entries(
        z.record(z.string(), z.int().min(0).max(1e6)).parse(JSON.parse((await needed(vocabulary)).toString())),
      );
      const pieces = Array<string>(ids.reduce((most, [, id]) => Math.max(most, id + 1), 0)).fill('<none>');
      for (const [piece, id] of ids) pieces[id] = piece;
      if (!pieces.includes('<unk>')) throw new DataError(`${name}: its ${vocabulary} has no <unk>`);
      const { pieces: scored, normalize } = readSentencePiece(await needed(model), `${name}/${model}`);
      return new Subwords(pieces, scored, pieces.indexOf('<unk>'), normalize);
    };
    const source = await subwordsOf('source.spm', 'vocab.json');
    const prompt = promptOf(declared, source, languages, name);
    return {
      source,
      prompt,
      target: await subwordsOf('target.spm', declared.separate_vocabs ? 'target_vocab.json' : 'vocab.json'),
    };
  },

  architecture(given, { names }) {
    const config = configSchema.parse(given);
    const width = config.d_model;
    // A table that several parts share may be saved under any of their names.
    const [shared, encoder, decoder] = ['shared', 'encoder.embed_tokens', 'decoder.embed_tokens'].map(
      (name) => `model.${name}.weight`,
    );
    const firstOf = (...wanted: string[]): string => wanted.find((name) => names.includes(name)) ?? shared;
    const output = firstOf(shared, decoder, 'lm_head.weight', encoder);
    const scale = config.scale_embedding ? Math.sqrt(width) : 1;
    const positions: Float32Array[] = [];
    return {
      width,
      heads: config.encoder_attention_heads,
      headWidth: width / config.encoder_attention_heads,
      startToken: config.decoder_start_token_id,
      endToken: config.eos_token_id,
      maxLength: config.max_position_embeddings,
      tables: {
        encoder: firstOf(shared, encoder, output),
        decoder: output,
        output: config.tie_word_embeddings ? output : 'lm_head.weight',
        outputBias: names.find((name) => name === 'final_logits_bias'),
      },
      embed(vector, position) {
        positions[position] ??= positionVector(position, width);
        for (let at = 0, own = positions[position]; at < width; at++) vector[at] = scale * vector[at] + own[at];
      },
      ...stacksOf(config),
    };
  },
};
