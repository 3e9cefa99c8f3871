/**
 * Alignment error rate (Och and Ney 2003). With links A, sure links S and possible links P, which include S:
 * precision = |A∩P| / |A|, recall = |A∩S| / |S|, AER = 1 - (|A∩S| + |A∩P|) / (|A| + |S|).
 */
import { DataError } from '../platform/errors.js';

interface Positions {
  source: number;
  target: number;
}

interface GoldLink extends Positions {
  isSure: boolean;
}

/** The three rates are percentages. */
export interface AlignmentScores {
  pairs: number;
  precision: number;
  recall: number;
  aer: number;
}

const keyOf = ({ source, target }: Positions): string => `${source}-${target}`;

function parseLine(line: string, place: string): Map<string, GoldLink> {
  const links = new Map<string, GoldLink>();
  for (const text of line.match(/\S+/g) ?? []) {
    const match = /^(\d+)([-?p])(\d+)$/.exec(text);
    if (match === null) {
      throw new DataError(`${place}: "${text.slice(0, 40)}" is not a link; write i-j if sure, i?j or ipj if possible`);
    }
    const link = { source: Number(match[1]), target: Number(match[3]), isSure: match[2] === '-' };
    if (!links.get(keyOf(link))?.isSure) links.set(keyOf(link), link);
  }
  return links;
}

/** Scores the first pairs of a corpus, one for each line of the gold. */
export class GoldScorer {
  private readonly gold: Map<string, GoldLink>[];
  private pairs = 0;
  private found = 0;
  private sure = 0;
  private foundSure = 0;
  private foundPossible = 0;

  constructor(
    private readonly name: string,
    lines: string[],
  ) {
    this.gold = lines.map((line, index) => parseLine(line, `${name} line ${index + 1}`));
    // Drop blank lines at the end: editors leave them, and as pairs without links they would lower the precision.
    while (this.gold.at(-1)?.size === 0) this.gold.pop();
    if (this.gold.length === 0) throw new DataError(`${name}: has no links`);
  }

  get wantsMore(): boolean {
    return this.pairs < this.gold.length;
  }

  /** Takes the links of the next pair, and the number of tokens on its sides. */
  add(links: Positions[], sourceLength: number, targetLength: number): void {
    const gold = this.gold[this.pairs++];
    for (const [key, { source, target, isSure }] of gold) {
      if (source >= sourceLength || target >= targetLength) {
        throw new DataError(
          `${this.name} line ${this.pairs}: the link ${key} is outside a pair of ${sourceLength} and ${targetLength} ` +
            'tokens; count from 0, source first, and give --pretokenized for your own tokens',
        );
      }
      if (isSure) this.sure++;
    }
    this.found += links.length;
    for (const link of links) {
      const match = gold.get(keyOf(link));
      if (match !== undefined) this.foundPossible++;
      if (match?.isSure) this.foundSure++;
    }
  }

  /** The scores. A share of nothing counts as 100%, so no links give full precision. */
  finish(): AlignmentScores {
    const { pairs, found, sure, foundSure, foundPossible } = this;
    if (this.wantsMore) {
      throw new DataError(`${this.name}: has ${this.gold.length} lines, but the corpus ends at pair ${pairs}`);
    }
    const percent = (part: number, whole: number): number => (whole === 0 ? 100 : (100 * part) / whole);
    const aer = 100 - percent(foundSure + foundPossible, found + sure);
    return { pairs, precision: percent(foundPossible, found), recall: percent(foundSure, sure), aer };
  }
}
