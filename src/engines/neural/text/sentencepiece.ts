/** Reads a SentencePiece model, which is a protocol buffer: its pieces, and its own rules for normalizing text. */

import { DataError } from '../../../platform/errors.js';

export interface SentencePieceModel {
  /** With their log-probabilities. */
  pieces: [piece: string, score: number][];
  normalize(text: string): string;
}

const [UNIGRAM, NORMAL_PIECE] = [1, 1];

/** A message's fields by number, each a list of whole numbers or of bytes. */
function fieldsOf(bytes: Buffer): (number | Buffer)[][] {
  const fields: (number | Buffer)[][] = [];
  let at = 0;
  const varint = (): number => {
    let value = 0;
    for (let scale = 1, more = true; more; scale *= 128) {
      const byte = bytes.readUInt8(at++);
      [value, more] = [value + (byte & 127) * scale, byte > 127];
    }
    return value;
  };
  while (at < bytes.length) {
    const tag = varint();
    const [field, type] = [tag >>> 3, tag & 7];
    const length = type === 0 ? 0 : type === 2 ? varint() : type === 5 ? 4 : 8;
    if (at + length > bytes.length) throw new RangeError('cut short');
    fields[field] ??= [];
    fields[field].push(type === 0 ? varint() : bytes.subarray(at, at + length));
    at += length;
  }
  return fields;
}

/**
 * The rules are a double-array trie over UTF-8, whose values are offsets of replacements that end in a zero byte. At each
 * place the longest rule applies. A unit packs a label, a flag for a rule that ends here, and the offset of its children.
 */
function normalizerOf(rules: Buffer): (text: string) => string {
  const size = rules.readUInt32LE(0);
  const units = new Uint32Array(Uint8Array.from(rules.subarray(4, 4 + size)).buffer);
  const replacements = rules.subarray(4 + size);
  const offsetOf = (unit: number): number => (unit >>> 10) << ((unit & 512) >>> 6);
  return (text) => {
    const bytes = Buffer.from(text);
    const parts: Buffer[] = [];
    let copied = 0;
    for (let start = 0; start < bytes.length; start = Math.max(start + 1, copied)) {
      let [end, value] = [0, 0];
      for (let at = start, node = offsetOf(units[0]); at < bytes.length && bytes[at] !== 0; at++) {
        node ^= bytes[at];
        const unit = units[node];
        if ((unit & 0x800000ff) !== bytes[at]) break;
        node ^= offsetOf(unit);
        if (unit & 256) [end, value] = [at + 1, units[node] & 0x7fffffff];
      }
      if (end === 0) continue;
      parts.push(bytes.subarray(copied, start), replacements.subarray(value, replacements.indexOf(0, value)));
      copied = end;
    }
    return copied === 0 ? text : Buffer.concat([...parts, bytes.subarray(copied)]).toString();
  };
}

/** `path` names the file in errors. */
export function readSentencePiece(bytes: Buffer, path: string): SentencePieceModel {
  try {
    const [, pieces, [trainer], [normalizer]] = fieldsOf(bytes) as Buffer[][];
    if ((fieldsOf(trainer)[3]?.[0] ?? UNIGRAM) !== UNIGRAM)
      throw new DataError(`${path}: only SentencePiece's unigram models are read`);
    const rules = fieldsOf(normalizer)[2]?.[0] as Buffer | undefined;
    return {
      pieces: pieces
        .map(fieldsOf)
        .filter((fields) => (fields[3]?.[0] ?? NORMAL_PIECE) === NORMAL_PIECE)
        .map(([, [piece], [score]]) => [piece.toString(), (score as Buffer).readFloatLE()]),
      normalize: rules?.length ? normalizerOf(rules) : (text) => text,
    };
  } catch (error) {
    throw error instanceof DataError ? error : new DataError(`${path}: not a SentencePiece model, or cut short`);
  }
}
