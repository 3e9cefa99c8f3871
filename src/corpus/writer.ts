import type { Pair } from '../formats/pair.js';
import type { Reporter } from '../platform/reporter.js';
import { LISTING, OUTPUT_FORMATS, type OutputFormat } from './output-formats.js';
import type { Languages } from './training-corpus.js';

/** A file or a stream to write to. If `write` returns a promise, the writer waits for it. */
export interface TextSink {
  write(text: string): void | Promise<void>;
}

const FORMULA = /^[=+@-]/;

/** Writes batches of pairs in one format, and warns of any text that it had to change. */
export class PairWriter {
  count = 0;
  private readonly keys = new Set<string>();
  private readonly notices = new Map<string, { count: number; place: string }>();

  constructor(
    private readonly format: OutputFormat,
    private readonly sinks: TextSink[],
    private readonly languages: Languages,
  ) {}

  async write(pairs: Pair[]): Promise<void> {
    if (pairs.length === 0) return;
    // The header waits for a pair, so that a refused input prints nothing.
    if (this.count === 0) await this.send(this.format.header?.(this.languages));
    const texts = this.sinks.map(() => '');
    for (const pair of pairs) {
      for (const [file, text] of this.encode(pair).entries()) texts[file] += text;
      this.count++;
    }
    await this.send(texts);
  }

  async finish(reporter?: Reporter): Promise<void> {
    await this.send(this.format.footer);
    for (const [notice, { count, place }] of this.notices) {
      reporter?.warn(`${count} ${count === 1 ? 'pair has' : 'pairs have'} ${notice}; the first is ${place}`);
    }
  }

  private encode(pair: Pair): string[] {
    const { format, languages, count, keys } = this;
    if (format.unwritable === undefined) return format.pair(pair, { languages, count, keys });
    if (format !== LISTING && (pair.context ?? pair.plural ?? pair.tagged) !== undefined)
      this.note('a context, plural forms or inline codes, which only TMX, PO and JSON keep', pair);
    const { pattern, name } = format.unwritable;
    const source = pair.source.replace(pattern, ' ');
    const target = pair.target.replace(pattern, ' ');
    if (source !== pair.source || target !== pair.target) this.note(`${name}, which is written as a space`, pair);
    if (this.format === OUTPUT_FORMATS.csv && (FORMULA.test(source) || FORMULA.test(target))) {
      this.note('a cell that a spreadsheet takes for a formula unless its column is imported as text', pair);
    }
    return format.pair({ ...pair, source, target }, { languages, count, keys });
  }

  private note(notice: string, { file, line }: Pair): void {
    const entry = this.notices.get(notice) ?? { count: 0, place: `${file} line ${line}` };
    entry.count++;
    this.notices.set(notice, entry);
  }

  private async send(texts: string[] = []): Promise<void> {
    for (const [file, text] of texts.entries()) await this.sinks[file].write(text);
  }
}
