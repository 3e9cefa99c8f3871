/** Generates a T5 small enough for tests, with random weights. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readBase } from '../../../src/engines/neural/base.js';
import { writeSafetensors } from '../../../src/engines/neural/weights/safetensors.js';
import { seededRandom } from '../../../src/platform/collections/random.js';
import { openBase } from '../../../src/platform/hub/base.js';
import { silentReporter } from '../../../src/platform/reporter.js';

/** Like T5's, it lacks `Ö`, `œ`, braces, angle brackets and the backtick. */
const CHARACTERS = [...'▁abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.,:;!?\'"()%-éèàêçôö'];
const WORDS = 'Le La le la est chien chat noir blanc The the is dog cat black white'.split(' ');
const STAND_INS = Array.from({ length: 28 }, (_, at) => `Q${'XZ'[at % 2]}${String.fromCharCode(65 + (at >> 1))}`);
export const PIECES = ['<pad>', '</s>', '<unk>', ...WORDS.map((word) => `▁${word}`), ...CHARACTERS, ...STAND_INS];

export function randomTensors(seed = 1) {
  const random = seededRandom(seed);
  const tensors = new Map();
  const add = (name: string, dims: number[], spread: number, mean = 0) => {
    const length = dims.reduce((a, b) => a * b);
    tensors.set(name, { dims, data: Float32Array.from({ length }, () => mean + spread * (2 * random() - 1)) });
  };
  return { tensors, add };
}

export function writeTinyT5(folder: string, { isGated = false, width = 32, blocks = 2, config = {} } = {}) {
  const [heads, inner] = [2, 2 * width];
  const { tensors, add } = randomTensors();
  const linear = (name: string, outputs: number, inputs: number) =>
    add(`${name}.weight`, [outputs, inputs], inputs ** -0.5);
  add('shared.weight', [PIECES.length, width], 3);
  if (isGated) add('lm_head.weight', [PIECES.length, width], 0.5);
  for (const stack of ['encoder', 'decoder']) {
    add(`${stack}.block.0.layer.0.SelfAttention.relative_attention_bias.weight`, [32, heads], 2);
    add(`${stack}.final_layer_norm.weight`, [width], 0.2, 1);
    const kinds = ['SelfAttention', ...(stack === 'decoder' ? ['EncDecAttention'] : []), 'DenseReluDense'];
    for (let block = 0; block < blocks; block++) {
      for (const [at, kind] of kinds.entries()) {
        const layer = `${stack}.block.${block}.layer.${at}`;
        add(`${layer}.layer_norm.weight`, [width], 0.2, 1);
        if (kind !== 'DenseReluDense') for (const name of 'qkvo') linear(`${layer}.${kind}.${name}`, width, width);
        else {
          for (const name of isGated ? ['wi_0', 'wi_1'] : ['wi']) linear(`${layer}.${kind}.${name}`, inner, width);
          linear(`${layer}.${kind}.wo`, width, inner);
        }
      }
    }
  }
  const files = {
    'config.json': {
      model_type: 't5',
      vocab_size: PIECES.length,
      d_model: width,
      d_kv: width / heads,
      d_ff: inner,
      num_heads: heads,
      num_layers: blocks,
      feed_forward_proj: isGated ? 'gated-gelu' : 'relu',
      tie_word_embeddings: !isGated,
      task_specific_params: { translation_fr_to_en: { prefix: 'e:' }, translation_en_to_fr: { prefix: 'f:' } },
      ...config,
    },
    'tokenizer.json': { model: { unk_id: 2, vocab: PIECES.map((piece) => [piece, -5]) } },
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, value] of Object.entries(files)) writeFileSync(join(folder, name), `${JSON.stringify(value)}\n`);
  writeFileSync(join(folder, 'model.safetensors'), writeSafetensors(tensors, 'BF16'));
  return folder;
}

export async function baseAt(name: string, source = 'fr', target = 'en') {
  const files = await openBase(name, silentReporter);
  return readBase(name, (file) => files.file(file), { source, target });
}
