/** Reads the ARPA text format: the number of n-grams of each order, then a section for each order. */

import { SENTENCE_END, SENTENCE_START, UNKNOWN, Vocabulary } from '../../../platform/collections/vocabulary.js';
import { DataError } from '../../../platform/errors.js';
import { checkInput, type Input, inputName, type ReadOptions } from '../../../platform/files/input.js';
import { readLineBatches } from '../../../platform/files/lines.js';
import { NEVER } from '../interpolation.js';
import { TableBuilder } from '../table-builder.js';
import { arpaSpelling, languageOfComment, RESERVED_IDS, type SpelledModel, wordOfSpelling } from './words.js';

export interface ArpaModel extends SpelledModel {
  /** Of the file, for messages. */
  name: string;
  order: number;
}

const MAX_ORDER = 255;
const FIELD = /[^ \t]+/g;
/** Some tools print a probability of 1 with a rounding error. */
const MAX_LOG10_PROBABILITY = 1e-4;

class ArpaParser {
  private stage: 'preamble' | 'counts' | 'ngrams' | 'ended' = 'preamble';
  private line = 0;
  private language: string | undefined;
  private readonly declared: number[] = [];
  /** The current n-gram. Its length is the order of the current section. */
  private words: Int32Array = new Int32Array(0);
  /** The fields of the line that `words` came from. */
  private previous: string[] = [];
  private found = 0;
  private readonly vocabulary = new Vocabulary();
  private readonly ids = new Map<string, number>();
  private readonly builder = new TableBuilder();

  constructor(private readonly name: string) {
    for (const id of [UNKNOWN, SENTENCE_START, SENTENCE_END]) this.builder.setUnigram(id, NEVER, 0);
  }

  read(line: string): void {
    this.line++;
    const fields = line.match(FIELD);
    if (fields === null) return;
    if (this.stage === 'preamble') {
      this.language ??= languageOfComment(line);
      if (line.trim() === '\\data\\') this.stage = 'counts';
    } else if (this.stage === 'ended') this.fail('text follows \\end\\; keep one model in a file');
    else if (fields[0].startsWith('\\')) this.startSection(line.trim());
    else if (this.stage === 'counts') this.readCount(line);
    else this.readNgram(fields);
  }

  finish({ reporter }: ReadOptions): ArpaModel {
    const { name, vocabulary, language } = this;
    if (this.stage === 'preamble') throw new DataError(`${name}: not an ARPA file, as it has no \\data\\ line`);
    if (this.stage !== 'ended') this.fail('the file stops before \\end\\; copy or write it again');
    const table = this.builder.finish();
    const possible = table.log10Probability.subarray(0, vocabulary.size).filter((value) => value > NEVER);
    if (possible.length === 0) throw new DataError(`${name}: the model has no words`);
    for (const id of [UNKNOWN, SENTENCE_END].filter((reserved) => table.log10Probability[reserved] === NEVER)) {
      table.log10Probability[id] = possible.reduce((least, value) => Math.min(least, value));
      reporter?.warn(`${name}: ${arpaSpelling(vocabulary, id)} has no probability, so it gets the rarest word's`);
    }
    return { name, order: this.declared.length, table, vocabulary, language };
  }

  private readCount(line: string): void {
    const [, order, count] = /^\s*ngram\s+(\d+)\s*=\s*(\d+)\s*$/.exec(line) ?? [];
    if (Number(order) !== this.declared.length + 1) this.fail(`expected "ngram ${this.declared.length + 1}=COUNT"`);
    if (this.declared.push(Number(count)) > MAX_ORDER) this.fail(`the order is over ${MAX_ORDER}`);
  }

  private startSection(heading: string): void {
    const order = this.words.length;
    if (this.declared.length === 0) this.fail('expected "ngram 1=COUNT"');
    if (order > 0 && this.found !== this.declared[order - 1]) {
      this.fail(`the ${order}-grams number ${this.found}, but the header says ${this.declared[order - 1]}`);
    }
    const isLast = order === this.declared.length;
    const expected = isLast ? '\\end\\' : `\\${order + 1}-grams:`;
    if (heading !== expected) this.fail(`expected ${expected}`);
    this.stage = isLast ? 'ended' : 'ngrams';
    this.words = new Int32Array(order + 1);
    this.previous = [];
    this.found = 0;
  }

  private readNgram(fields: string[]): void {
    const { words } = this;
    const order = words.length;
    if (fields.length <= order || fields.length > order + 2) {
      this.fail(`expected a log probability, a ${order}-gram and perhaps a back-off weight`);
    }
    const probability = Math.min(0, this.logarithm(fields[0], MAX_LOG10_PROBABILITY, 'probability'));
    const given = fields.length === order + 2 ? this.logarithm(fields[order + 1], -NEVER, 'back-off weight') : 0;
    // The longest n-grams are never a history.
    const backoff = order === this.declared.length ? 0 : given;
    this.found++;
    if (order === 1) {
      const id = this.addWord(fields[1]);
      this.builder.setUnigram(id, id === SENTENCE_START ? NEVER : probability, backoff);
      return;
    }
    for (let at = 0; at < order; at++) {
      // Sorted files repeat most of the words of the line before.
      if (fields[at + 1] === this.previous[at + 1]) continue;
      words[at] = this.ids.get(fields[at + 1]) ?? this.fail(`"${fields[at + 1]}" is not among the 1-grams`);
    }
    this.previous = fields;
    if (!this.builder.add(words, probability, backoff))
      this.fail(`"${fields.slice(1, order + 1).join(' ')}" is listed twice`);
  }

  private addWord(field: string): number {
    if (this.ids.has(field)) this.fail(`"${field}" is listed twice`);
    // A copy, because a substring keeps the whole block of the file that it came from in memory.
    const spelling = ` ${field}`.slice(1);
    const id = RESERVED_IDS.get(spelling) ?? this.vocabulary.add(wordOfSpelling(spelling, this.language));
    this.ids.set(spelling, id);
    return id;
  }

  private logarithm(field: string, max: number, meaning: string): number {
    const value = Number(field);
    if (value <= max) return Math.max(NEVER, value);
    return /^-inf$/i.test(field) ? NEVER : this.fail(`"${field}" is not the logarithm of a ${meaning}`);
  }

  private fail(cause: string): never {
    throw new DataError(`${this.name}, line ${this.line}: ${cause}`);
  }
}

export async function readArpa(input: Input, options: ReadOptions = {}): Promise<ArpaModel> {
  await checkInput(input);
  const parser = new ArpaParser(inputName(input));
  for await (const lines of readLineBatches(input, options)) for (const line of lines) parser.read(line);
  return parser.finish(options);
}
