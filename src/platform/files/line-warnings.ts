import type { Reporter } from '../reporter.js';

const NAMED_LINES = 3;

/** Warns of a fault that can recur all through a file: names its first few lines, then gives a total. */
export class LineWarnings {
  count = 0;

  constructor(
    private readonly file: string,
    private readonly fault: string,
    private readonly reporter: Reporter | undefined,
  ) {}

  add(line: number): void {
    if (++this.count <= NAMED_LINES) this.reporter?.warn(`${this.file}: line ${line} ${this.fault}`);
  }

  finish(): void {
    if (this.count <= NAMED_LINES) return;
    this.reporter?.warn(`${this.file}: each of ${this.count} lines in all ${this.fault}`);
  }
}
