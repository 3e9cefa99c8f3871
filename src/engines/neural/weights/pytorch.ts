/**
 * `pytorch_model.bin`: a pickled dictionary of tensors, each a view of a block of numbers. The blocks are files of a zip
 * archive or, before PyTorch 1.6, follow the pickle.
 */

import { z } from 'zod';
import { DataError } from '../../../platform/errors.js';
import { PickleError, Unpickler } from './pickle.js';
import { type ByteSource, FLOAT_BYTES, type TensorReader, toFloats } from './tensors.js';

const MAX_PICKLE_BYTES = 1 << 22;
const STORAGE_TYPES = { FloatStorage: 'F32', HalfStorage: 'F16', BFloat16Storage: 'BF16' } as const;

const count = z.int().nonnegative();
const storageSchema = z.tuple(
  [z.literal('storage'), z.enum(STORAGE_TYPES), z.string(), z.string(), count],
  z.unknown(),
);
const viewSchema = z.tuple([storageSchema, count, z.array(count), z.array(count)], z.unknown());
type View = z.infer<typeof viewSchema>;
type Block = { start: number; length: number };

const GLOBALS = {
  'collections.OrderedDict': (): Map<unknown, unknown> => new Map(),
  'torch._utils._rebuild_tensor_v2': (...view: unknown[]): unknown => view,
  'torch._utils._rebuild_parameter': (view: unknown): unknown => view,
  ...Object.fromEntries(Object.entries(STORAGE_TYPES).map(([name, type]) => [`torch.${name}`, type])),
};

const bufferAt = (file: ByteSource, start: number, length: number): Buffer =>
  Buffer.from(file.read(start, length).buffer);
const unpicklerOf = (bytes: Buffer): Unpickler => new Unpickler(bytes, GLOBALS, (id) => id);
const viewsOf = (value: unknown): Map<string, View> => z.map(z.string(), viewSchema).parse(value);

/** The archive's files, without the folder that they are in. They are stored, so each can be read in place. */
function filesOfZip(file: ByteSource): Map<string, Block> {
  const tail = bufferAt(file, Math.max(0, file.size - 1024), Math.min(1024, file.size));
  const end = tail.lastIndexOf('PK\x05\x06');
  if (end < 0 || end + 22 > tail.length) throw new PickleError('it is cut short');
  const directory = bufferAt(file, tail.readUInt32LE(end + 16), tail.readUInt32LE(end + 12));
  const files = new Map<string, Block>();
  for (let at = 0; at + 46 <= directory.length; ) {
    const [nameLength, extra, comment] = [28, 30, 32].map((field) => directory.readUInt16LE(at + field));
    if (directory.readUInt16LE(at + 10) !== 0) throw new PickleError('it has been compressed');
    const header = directory.readUInt32LE(at + 42);
    const lengths = bufferAt(file, header + 26, 4);
    const start = header + 30 + lengths.readUInt16LE(0) + lengths.readUInt16LE(2);
    files.set(directory.toString('utf8', at + 46, at + 46 + nameLength).replace(/^[^/]*\//, ''), {
      start,
      length: directory.readUInt32LE(at + 24),
    });
    at += 46 + nameLength + extra + comment;
  }
  return files;
}

function readZip(file: ByteSource): [Map<string, View>, (key: string) => Block | undefined] {
  const files = filesOfZip(file);
  const pickle = files.get('data.pkl');
  if (pickle === undefined) throw new PickleError('it has no data.pkl');
  const views = viewsOf(unpicklerOf(bufferAt(file, pickle.start, Math.min(pickle.length, MAX_PICKLE_BYTES))).load());
  return [views, (key) => files.get(`data/${key}`)];
}

/** Five pickles: a magic number, a version, facts about the machine, the tensors, and the order of the blocks. */
function readLegacy(file: ByteSource): ReturnType<typeof readZip> {
  const unpickler = unpicklerOf(bufferAt(file, 0, Math.min(file.size, MAX_PICKLE_BYTES)));
  const [, , , tensors, keys] = Array.from({ length: 5 }, () => unpickler.load());
  const views = viewsOf(tensors);
  const lengths = new Map(Array.from(views.values(), ([[, type, key, , size]]) => [key, size * FLOAT_BYTES[type]]));
  const blocks = new Map<string, Block>();
  let end = unpickler.position;
  for (const key of z.array(z.string()).parse(keys)) {
    // Each block opens with its number of elements.
    const block = { start: end + 8, length: lengths.get(key) ?? Infinity };
    blocks.set(key, block);
    end = block.start + block.length;
  }
  if (end > file.size) throw new PickleError('it is cut short');
  return [views, (key) => blocks.get(key)];
}

/** `path` names the file in errors. */
export function readPytorch(file: ByteSource, path: string): TensorReader {
  let opened: ReturnType<typeof readZip>;
  try {
    opened = file.size > 2 && bufferAt(file, 0, 2).toString() === 'PK' ? readZip(file) : readLegacy(file);
  } catch (error) {
    if (!(error instanceof PickleError || error instanceof z.ZodError)) throw error;
    const cause = error instanceof PickleError ? error.message : 'it holds something else';
    throw new DataError(`${path}: not a plain PyTorch file of tensors, as ${cause}; none of it was run`);
  }
  const [views, blockOf] = opened;
  return {
    names: [...views.keys()],
    read(name) {
      const view = views.get(name);
      if (view === undefined) throw new DataError(`${path}: has no tensor ${name}, so it does not fit its config.json`);
      const [[, type, key], offset, dims, strides] = view;
      const [block, bytes] = [blockOf(key), FLOAT_BYTES[type]];
      const span = dims.reduce((last, size, axis) => last + (size - 1) * strides[axis], 1);
      const size = dims.reduce((a, b) => a * b, 1);
      if (block === undefined || !((offset + span) * bytes <= block.length && size <= span))
        throw new DataError(`${path}: ${name} does not fit its place in the file`);
      const stored = toFloats(file.read(block.start + offset * bytes, span * bytes), type);
      // A matrix may have been saved as the transpose of another.
      const [rowStep, columnStep] = dims.length === 2 ? strides : [0, strides.at(-1) ?? 1];
      const columns = dims.at(-1) ?? 1;
      if (span === size && columnStep === 1) return { data: stored, dims };
      return {
        data: Float32Array.from(
          { length: size },
          (_, at) => stored[Math.floor(at / columns) * rowStep + (at % columns) * columnStep],
        ),
        dims,
      };
    },
  };
}
