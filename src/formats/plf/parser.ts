/**
 * Word lattices in Moses's PLF form: a tuple of nodes in topological order, each a tuple of the arcs that leave it, each
 * arc `('word', probability, jump)`. The jump is the number of nodes it moves on, and the end node is not written.
 */
import { DataError } from '../../platform/errors.js';
import { decodeWord } from './words.js';

export interface LatticeArc {
  from: number;
  /** Greater than `from`. */
  to: number;
  /** Empty for an arc that reads no word. */
  word: string;
  /** A natural logarithm: finite, and 0 at most. */
  logProbability: number;
}

export interface WordLattice {
  /** Node 0 is the start and node `nodes - 1` the end. They are numbered as written, so some may have no arc. */
  nodes: number;
  /** Sorted by `from`. Each is on a path from the start to the end. */
  arcs: LatticeArc[];
}

const EXAMPLE = "((('le',1,1),),(('chat',0.6,1),('chien',0.4,1),),)";
const ARC_FORM = "('word', probability, jump)";
/** The words that read as no word: `*EPS*`, and the marks that a recognizer puts around an utterance. */
const EMPTY_WORD = /^(?:\*eps\*|<\/?s>)$/i;
/** The highest score accepted. Sums of rounded posteriors come out a little over 1. */
const MAX_PROBABILITY = 1.001;

const SPACES = /\s*/y;
const OPENING_QUOTE = /[ub]?['"]/iy;
const NUMBER = /[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?/iy;

interface WrittenNumber {
  text: string;
  at: number;
}

class PlfParser {
  private at = 0;
  private node = 0;
  private readonly arcs: LatticeArc[] = [];
  /** The jump that reaches furthest, which can be checked only once the nodes are counted. */
  private furthest = { to: 0, text: '', at: 0 };

  constructor(
    private readonly line: string,
    private readonly where: string,
  ) {}

  /** Every arc as written, with those of probability 0 and dead ends. */
  parse(): WordLattice {
    if (this.peek() === undefined) return { nodes: 1, arcs: [] };
    if (!/^\s*\(\s*(?:[()]|$)/.test(this.line)) {
      this.fail(this.at, `this is not a lattice in PLF form, such as ${EXAMPLE}; give plain text without --lattice`);
    }
    this.tuple('a lattice', () => {
      this.tuple('a node', () => this.arc());
      this.node++;
    });
    if (this.peek() !== undefined) this.fail(this.at, 'text follows the end of the lattice; put one on each line');
    const { to, text, at } = this.furthest;
    if (to > this.node) {
      this.fail(at, `a jump of ${text} goes past the end of the lattice; it counts nodes on from the arc's own`);
    }
    return { nodes: this.node + 1, arcs: this.arcs };
  }

  private tuple(name: string, readItem: () => void): void {
    if (!this.accept('(')) this.unexpected(`"(" to open ${name}`);
    while (!this.accept(')')) {
      readItem();
      if (!this.accept(',') && this.peek() !== ')') this.unexpected(`"," or ")" in ${name}`);
    }
  }

  private arc(): void {
    this.peek();
    const start = this.at;
    let word: string | undefined;
    const scores: WrittenNumber[] = [];
    this.tuple(`an arc ${ARC_FORM}`, () => {
      if (word === undefined) word = this.word();
      else scores.push(this.number());
    });
    const jump = scores.pop();
    if (word === undefined || jump === undefined || scores.length === 0) {
      this.fail(start, `an arc needs three parts: ${ARC_FORM}`);
    }
    const logProbability = scores.reduce((sum, score) => sum + this.logarithm(score), 0);
    const distance = Number(jump.text);
    if (!Number.isInteger(distance) || distance < 1) {
      this.fail(jump.at, `a jump of ${jump.text} leads to no later node; it must be a whole number from 1`);
    }
    const to = this.node + distance;
    if (to > this.furthest.to) this.furthest = { to, ...jump };
    this.arcs.push({ from: this.node, to, word, logProbability });
  }

  private word(): string {
    const { line } = this;
    const opening = this.match(OPENING_QUOTE) ?? this.unexpected('a word in quotes');
    const [start, quote] = [this.at, opening.at(-1)];
    let end = start;
    while (end < line.length && line[end] !== quote) end += line[end] === '\\' ? 2 : 1;
    if (end >= line.length) {
      this.fail(
        start - 1,
        "this quote is never closed; the line is cut short, or a ' or \\ in a word needs a backslash",
      );
    }
    this.at = end + 1;
    const isUnicode = /^u/i.test(opening);
    const word = decodeWord(line.slice(start, end), isUnicode, (offset, cause) => this.fail(start + offset, cause));
    if (/[\p{L}'"]/u.test(line[this.at] ?? '')) {
      this.fail(end, `this quote ends the word too early; write it as \\${quote}`);
    }
    return EMPTY_WORD.test(word) ? '' : word;
  }

  private number(): WrittenNumber {
    const text = this.match(NUMBER) ?? this.unexpected('a number');
    return { text, at: this.at - text.length };
  }

  private logarithm({ text, at }: WrittenNumber): number {
    const score = Number(text);
    if (score < 0) {
      this.fail(
        at,
        `the score ${text} is negative; PLF takes probabilities, not log-probabilities, so write exp(score)`,
      );
    }
    if (score > MAX_PROBABILITY) {
      this.fail(at, `the score ${text} is over 1; PLF takes probabilities, so convert costs or counts to them`);
    }
    return Math.log(Math.min(score, 1));
  }

  /** The next character that is not a space. */
  private peek(): string | undefined {
    SPACES.lastIndex = this.at;
    SPACES.test(this.line);
    this.at = SPACES.lastIndex;
    return this.line[this.at];
  }

  private accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private match(pattern: RegExp): string | undefined {
    this.peek();
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.line)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }

  private unexpected(wanted: string): never {
    if (this.peek() === undefined) this.fail(this.at, 'the lattice is cut short; each must be whole and on one line');
    const [found] = this.line.slice(this.at, this.at + 2);
    this.fail(this.at, `expected ${wanted}, but found ${JSON.stringify(found)}`);
  }

  private fail(at: number, cause: string): never {
    const column = [...this.line.slice(0, at)].length + 1;
    throw new DataError(`${this.where}, column ${column}: ${cause}`);
  }
}

/** Those of `arcs`, which are sorted by `from`, that lie on a path from the first node to the last. */
function onFullPaths(arcs: LatticeArc[], nodes: number): LatticeArc[] {
  const [reached, leadsToEnd] = [new Uint8Array(nodes), new Uint8Array(nodes)];
  reached[0] = 1;
  leadsToEnd[nodes - 1] = 1;
  for (const { from, to } of arcs) reached[to] |= reached[from];
  for (let at = arcs.length - 1; at >= 0; at--) leadsToEnd[arcs[at].from] |= leadsToEnd[arcs[at].to];
  return arcs.filter(({ from, to }) => reached[from] && leadsToEnd[to]);
}

/** Reads one lattice, in time linear in its length. `where` begins any error, as in `lattices.plf: line 3`. */
export function parsePlf(line: string, where: string): WordLattice {
  const { nodes, arcs: written } = new PlfParser(line, where).parse();
  const possible = written.filter(({ logProbability }) => Number.isFinite(logProbability));
  const arcs = onFullPaths(possible, nodes);
  if (nodes > 1 && arcs.length === 0) {
    const cause =
      onFullPaths(written, nodes).length > 0
        ? 'every path through the lattice has a score of 0; PLF takes probabilities, not log-probabilities'
        : 'no path leads from the start of the lattice to its end; check the jumps, and write no node for the end';
    throw new DataError(`${where}: ${cause}`);
  }
  return { nodes, arcs };
}
