/** The safetensors format: the length of a JSON header, the header, and each tensor's bytes. */

import { z } from 'zod';
import { DataError } from '../../../platform/errors.js';
import type { Tensor } from '../onnx/model-file.js';
import { type ByteSource, FLOAT_BYTES, type TensorReader, toBfloat16, toFloats } from './tensors.js';

const LENGTH_BYTES = 8;
const MAX_HEADER_BYTES = 1 << 24;

const headerSchema = z.record(
  z.string(),
  z.object({
    dtype: z.string(),
    shape: z.array(z.int().nonnegative()),
    data_offsets: z.tuple([z.int().nonnegative(), z.int().nonnegative()]),
  }),
);

/** `path` names the file in errors. */
export function readSafetensors(file: ByteSource, path: string): TensorReader {
  const fault = (cause: string): DataError => new DataError(`${path}: ${cause}`);
  const length =
    file.size < LENGTH_BYTES ? Infinity : Number(Buffer.from(file.read(0, LENGTH_BYTES)).readBigUInt64LE());
  if (length > Math.min(MAX_HEADER_BYTES, file.size - LENGTH_BYTES))
    throw fault('not a safetensors file, or cut short');
  let header: Map<string, z.infer<typeof headerSchema>[string]>;
  try {
    const { __metadata__, ...tensors } = JSON.parse(Buffer.from(file.read(LENGTH_BYTES, length)).toString());
    header = new Map(Object.entries(headerSchema.parse(tensors)));
  } catch {
    throw fault('not a safetensors file, as its header is not valid');
  }
  const start = LENGTH_BYTES + length;
  if ([...header.values()].some(({ data_offsets: [, end] }) => start + end > file.size))
    throw fault('cut short; delete it and get it again');
  return {
    names: [...header.keys()],
    read(name) {
      const entry = header.get(name);
      if (entry === undefined) throw fault(`has no tensor ${name}, so it does not fit its config.json`);
      const { dtype, shape, data_offsets } = entry;
      const [from, to] = data_offsets;
      if (!Object.hasOwn(FLOAT_BYTES, dtype))
        throw fault(`${name} is of type ${dtype}; only F32, F16 and BF16 are read`);
      const type = dtype as keyof typeof FLOAT_BYTES;
      if (to - from !== shape.reduce((a, b) => a * b, FLOAT_BYTES[type]))
        throw fault(`${name} does not have the size of its shape`);
      return { data: toFloats(file.read(start + from, to - from), type), dims: shape };
    },
  };
}

export function writeSafetensors(tensors: Map<string, Tensor<Float32Array>>, dtype: 'F32' | 'BF16'): Buffer {
  const header: Record<string, unknown> = { __metadata__: { format: 'pt' } };
  let end = 0;
  const blocks = Array.from(tensors, ([name, { data, dims }]) => {
    const { buffer, byteOffset, byteLength } = dtype === 'F32' ? data : toBfloat16(data);
    header[name] = { dtype, shape: dims, data_offsets: [end, end + byteLength] };
    end += byteLength;
    return new Uint8Array(buffer, byteOffset, byteLength);
  });
  const json = JSON.stringify(header);
  const padded = Buffer.from(json.padEnd(Math.ceil(json.length / LENGTH_BYTES) * LENGTH_BYTES));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeBigUInt64LE(BigInt(padded.length));
  return Buffer.concat([length, padded, ...blocks]);
}
