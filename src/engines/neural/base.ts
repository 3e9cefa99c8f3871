/** Opens a pretrained base: its configuration, vocabulary and weights. */

import { ZodError, z } from 'zod';
import type { Languages } from '../../corpus/training-corpus.js';
import { DataError } from '../../platform/errors.js';
import { RandomAccessFile } from '../../platform/files/random-access.js';
import { checksumOf } from '../../platform/hub/base.js';
import { readBytes } from '../../platform/store/manifest.js';
import type { Architecture, Vocabulary } from './architectures/architecture.js';
import { FAMILIES } from './architectures/list.js';
import type { Tensor } from './onnx/model-file.js';
import { readPytorch } from './weights/pytorch.js';
import { readSafetensors } from './weights/safetensors.js';
import type { ByteSource, TensorReader } from './weights/tensors.js';

export interface Base extends Vocabulary {
  architecture: Architecture;
  weights: TensorReader;
  /** A tensor with a row for each token, which is read once and kept. */
  table(name: keyof Omit<Architecture['tables'], 'outputBias'>): Tensor<Float32Array>;
  /** The local paths of the files that it was read from, by name. */
  paths: Record<string, string>;
  /** Closes the file of weights. The tables stay. */
  close(): void;
}

/** The first of these that a base has is read. */
const WEIGHT_FILES: Record<string, (file: ByteSource, path: string) => TensorReader> = {
  'model.safetensors': readSafetensors,
  'pytorch_model.bin': readPytorch,
};

/** `pathOf` gives the local path of one of its files, if it has that. The weights are asked for last. */
export async function readBase(
  name: string,
  pathOf: (file: string) => Promise<string | undefined>,
  languages: Languages,
): Promise<Base> {
  const paths: Record<string, string> = {};
  const files = async (file: string): Promise<Buffer | undefined> => {
    const path = await pathOf(file);
    if (path === undefined) return undefined;
    paths[file] = path;
    return readBytes(path);
  };
  try {
    const written = await files('config.json');
    if (written === undefined) throw new DataError(`${name}: has no config.json, so it is no pretrained model`);
    const config: unknown = JSON.parse(written.toString());
    const { model_type: type } = z.object({ model_type: z.string() }).parse(config);
    const family = FAMILIES.find((each) => each.type === type);
    if (family === undefined)
      throw new DataError(
        `${name}: is a ${type} model; a base must be of type ${FAMILIES.map((each) => each.type).join(' or ')}`,
      );
    const vocabulary = await family.vocabulary(config, files, languages, name);
    for (const [weightFile, read] of Object.entries(WEIGHT_FILES)) {
      const path = await pathOf(weightFile);
      if (path === undefined) continue;
      const file = new RandomAccessFile(path);
      const weights = read(file, path);
      const architecture = family.architecture(config, weights);
      const tables = tablesOf(architecture, weights, vocabulary, path);
      return {
        ...vocabulary,
        architecture,
        weights,
        table: (table) => tables[table],
        paths: { ...paths, [weightFile]: path },
        close: () => file.close(),
      };
    }
    throw new DataError(`${name}: has no ${Object.keys(WEIGHT_FILES).join(' or ')}`);
  } catch (error) {
    const last = Object.values(paths).at(-1);
    if (error instanceof SyntaxError) throw new DataError(`${last}: not valid JSON; delete it and get it again`);
    if (!(error instanceof ZodError)) throw error;
    const [{ path, message }] = error.issues;
    throw new DataError(`${name}: can't be used as a base, because of "${path.join('.')}" in its files: ${message}`);
  }
}

/** By file and name, so that all models of one base share them. */
const openTables = new Map<string, WeakRef<Tensor<Float32Array>>>();

function tablesOf(
  { tables, width }: Architecture,
  weights: TensorReader,
  { source, target }: Vocabulary,
  path: string,
): Record<'encoder' | 'decoder' | 'output', Tensor<Float32Array>> {
  const checksum = checksumOf([path]);
  const tableOf = (name: string, tokens: number): Tensor<Float32Array> => {
    const table = openTables.get(checksum + name)?.deref() ?? weights.read(name);
    if (table.dims[1] !== width || table.dims[0] < tokens)
      throw new DataError(`${path}: ${name} is ${table.dims.join(' × ')}, which does not fit the base's other files`);
    openTables.set(checksum + name, new WeakRef(table));
    return table;
  };
  return {
    encoder: tableOf(tables.encoder, source.pieces.length),
    decoder: tableOf(tables.decoder, target.pieces.length),
    output: tableOf(tables.output, target.pieces.length),
  };
}
