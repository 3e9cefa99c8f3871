/** Writes the ARPA text format. Each word is encoded once, and its bytes are copied into the lines. */

import { type NgramTable, ngramOrders } from '../language-model.js';
import { ROOT } from '../ngram-counts.js';
import { DECIMALS } from '../table-files.js';
import { arpaSpelling, languageComment, type SpelledModel } from './words.js';

const [TAB, NEWLINE, SPACE, MINUS, POINT, ZERO] = Buffer.from('\t\n -.0');
const SCALE = 10 ** DECIMALS;
/** The size of an output block: small enough to stay in the processor's cache. */
const BLOCK_BYTES = 1 << 16;
const MAX_NUMBER_BYTES = 16;
/** Words are copied this many bytes at a time; what follows overwrites the excess. */
const COPY_BYTES = 4;

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Writes `value` and returns where it ends. It rounds as the model folder does, so both hold the same model. */
function writeDecimal(bytes: Buffer, start: number, value: number): number {
  const scaled = Math.round(value * SCALE);
  let first = start;
  if (scaled < 0) bytes[first++] = MINUS;
  let rest = Math.abs(scaled) | 0;
  let point = first + 1;
  for (let limit = 10 * SCALE; rest >= limit; limit *= 10) point++;
  for (let at = point + DECIMALS; at >= first; at--) {
    if (at === point) bytes[at--] = POINT;
    const higher = (rest / 10) | 0;
    bytes[at] = ZERO + rest - 10 * higher;
    rest = higher;
  }
  return point + DECIMALS + 1;
}

/** Word `id` is the bytes of `letters` from `starts[id]` up to `starts[id + 1]`. Padding follows the last. */
interface Spellings {
  letters: DataView;
  starts: Int32Array;
  longest: number;
}

function spellWords({ vocabulary }: SpelledModel): Spellings {
  const words = Array.from({ length: vocabulary.size }, (_, id) => Buffer.from(arpaSpelling(vocabulary, id)));
  const starts = new Int32Array(words.length + 1);
  for (const [id, { length }] of words.entries()) starts[id + 1] = starts[id] + length;
  return {
    letters: viewOf(Buffer.concat([...words, Buffer.alloc(COPY_BYTES)])),
    starts,
    longest: words.reduce((most, { length }) => Math.max(most, length), 0),
  };
}

/** Fills `bytes` with lines of one order, starting at row `from`. Returns the next row and the bytes used. */
function fillBlock(
  bytes: Buffer,
  table: NgramTable,
  orders: Uint8Array,
  order: number,
  { letters, starts }: Spellings,
  from: number,
): [row: number, length: number] {
  const { context, word, log10Probability, log10Backoff } = table;
  const view = viewOf(bytes);
  const words = new Int32Array(order);
  let at = 0;
  let row = from;
  for (; row < word.length && at < BLOCK_BYTES; row++) {
    if (orders[row] !== order) continue;
    for (let node = row + 1, place = order; node !== ROOT; node = context[node - 1]) words[--place] = word[node - 1];
    at = writeDecimal(bytes, at, log10Probability[row]);
    for (let place = 0; place < order; place++) {
      bytes[at++] = place === 0 ? TAB : SPACE;
      const start = starts[words[place]];
      const length = starts[words[place] + 1] - start;
      for (let done = 0; done < length; done += COPY_BYTES)
        view.setInt32(at + done, letters.getInt32(start + done, true), true);
      at += length;
    }
    if (Math.round(log10Backoff[row] * SCALE) !== 0) {
      bytes[at++] = TAB;
      at = writeDecimal(bytes, at, log10Backoff[row]);
    }
    bytes[at++] = NEWLINE;
  }
  return [row, at];
}

/** The text of the file, in blocks of whole lines. */
export function* arpaBlocks(model: SpelledModel): Generator<string> {
  const orders = ngramOrders(model.table);
  const counts = countByOrder(orders);
  const comment = model.language === undefined ? '' : `${languageComment(model.language)}\n\n`;
  yield `${comment}\\data\\\n${counts.map((count, at) => `ngram ${at + 1}=${count}\n`).join('')}`;
  const spellings = spellWords(model);
  const bytes = Buffer.allocUnsafe(BLOCK_BYTES + counts.length * (spellings.longest + 1) + 2 * MAX_NUMBER_BYTES);
  for (let order = 1; order <= counts.length; order++) {
    yield `\n\\${order}-grams:\n`;
    for (let row = orders.indexOf(order); row >= 0; ) {
      const [next, length] = fillBlock(bytes, model.table, orders, order, spellings, row);
      yield bytes.toString('utf8', 0, length);
      row = orders.indexOf(order, next);
    }
  }
  yield '\n\\end\\\n';
}

function countByOrder(orders: Uint8Array): number[] {
  const counts = new Int32Array(256);
  for (let row = 0; row < orders.length; row++) counts[orders[row] - 1]++;
  return [...counts.subarray(0, counts.indexOf(0))];
}
