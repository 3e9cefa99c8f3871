/**
 * Fixed locutions, as in section 5 of Brown et al. (1988). In each round a primary word, or the locution that it has
 * become, takes in one of its secondary words if their mutual information is high. Words are joined only in the
 * sentences whose pattern joins them.
 */
import { IntList } from '../../platform/collections/int-list.js';
import { sharedInt32 } from '../../platform/collections/shared.js';
import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import { type Bitext, countWords, type Sentences, sentenceCount } from '../../text/packed-text.js';
import { findFunctionWords } from './function-words.js';
import { NONE, type Patterns, REACH } from './generation/model.js';
import { HEAD, hasGap, Shapes, withoutGaps } from './shapes.js';
import { tally } from './tally.js';

const MIN_COUNT = 5;
/** Bits of mutual information that make a locution, and the fewer that do for a word which its head rarely lacks. */
const MIN_INFORMATION = 6;
const MIN_BOUND_INFORMATION = 3;
const BOUND_SHARE = 0.7;
/** The share of either part's occurrences that a locution must have; more if it has a gap. */
const MIN_SHARE = 0.1;
const MIN_GAPPED_SHARE = 0.15;
/** A gap that holds the same words this often is filled with them. */
const FILLED_SHARE = 0.5;
/** A locution that keeps less than this share of its occurrences is only a piece of longer ones. */
const MIN_KEPT_SHARE = 0.3;
/** A locution that has the same neighbour this often is only a piece of a longer one. */
const MAX_NEIGHBOUR_SHARE = 0.6;

export interface Locution {
  /** Word ids, and `GAP`. */
  words: number[];
  count: number;
  /** In bits, summed over its rounds of growth. */
  information: number;
}

export interface Segmentation {
  /** Strongest first. */
  locutions: Locution[];
  /** The text with locution `n` as the id `vocabulary size + n` at its primary word, and `UNKNOWN` at its others. */
  units: Sentences;
}

/** A primary word with secondary words. Masks have a bit for each position within reach. */
interface Family {
  token: number;
  secondaries: number;
  joined: number;
  shape: number;
}

function findFamilies(text: Sentences, { parents }: Patterns, isWord: Uint8Array, shapes: Shapes): Family[] {
  const { words, offsets } = text;
  const masks = new Uint16Array(words.length);
  for (let pair = 0; pair < sentenceCount(text); pair++) {
    for (let at = offsets[pair]; at < offsets[pair + 1]; at++) {
      if (parents[at] === NONE) continue;
      const token = offsets[pair] + parents[at];
      let crossed = Math.min(at, token);
      while (crossed <= Math.max(at, token) && isWord[words[crossed]]) crossed++;
      if (crossed > Math.max(at, token)) masks[token] |= 1 << (REACH + at - token);
    }
  }
  const families: Family[] = [];
  for (let token = 0; token < masks.length; token++) {
    if (masks[token] !== 0)
      families.push({ token, secondaries: masks[token], joined: HEAD, shape: shapes.of(token, HEAD) });
  }
  return families;
}

// A step is one way to grow: the family, the new position, the new shape, and that shape with its gaps filled.
const [FAMILY, POSITION, SHAPE, FILLED_SHAPE, STEP_FIELDS] = [0, 1, 2, 3, 4];

class Growth {
  /** By shape: the occurrences when it was accepted, and its information. */
  readonly accepted = new Map<number, Omit<Locution, 'words'>>();

  constructor(
    private readonly words: Int32Array,
    private readonly wordCounts: Int32Array,
    private readonly shapes: Shapes,
  ) {}

  /** Grows each family by a word where it can, and returns those that grew. */
  round(families: Family[]): Family[] {
    const { shapes } = this;
    const steps = new IntList();
    for (let index = 0; index < families.length; index++) {
      const { token, secondaries, joined } = families[index];
      for (let free = secondaries & ~joined; free !== 0; free &= free - 1) {
        const mask = joined | (free & -free);
        const shape = shapes.of(token, mask);
        steps.push(index);
        steps.push(31 - Math.clz32(free & -free));
        steps.push(shape);
        steps.push(hasGap(mask) ? shapes.of(token, withoutGaps(mask)) : shape);
      }
    }
    const { values, length } = steps;
    const counts = new Int32Array(shapes.size);
    const fillings = new Int32Array(shapes.size);
    const lastFiller = new Int32Array(shapes.size).fill(NONE);
    for (let at = 0; at < length; at += STEP_FIELDS) {
      counts[values[at + SHAPE]]++;
      if (lastFiller[values[at + FILLED_SHAPE]] !== values[at + FAMILY]) fillings[values[at + FILLED_SHAPE]]++;
      lastFiller[values[at + FILLED_SHAPE]] = values[at + FAMILY];
    }
    const isFilled = new Uint8Array(shapes.size);
    for (let at = 0; at < length; at += STEP_FIELDS) {
      if (fillings[values[at + FILLED_SHAPE]] >= FILLED_SHARE * counts[values[at + SHAPE]])
        isFilled[values[at + SHAPE]] = 1;
    }
    const best = new Map<Family, Omit<Locution, 'words'> & { joined: number; shape: number; strength: number }>();
    for (let at = 0; at < length; at += STEP_FIELDS) {
      const fills = isFilled[values[at + SHAPE]] === 1;
      const shape = values[at + (fills ? FILLED_SHAPE : SHAPE)];
      const count = fills ? Math.min(fillings[shape], counts[values[at + SHAPE]]) : counts[shape];
      if (count < MIN_COUNT || count < FILLED_SHARE * counts[values[at + SHAPE]]) continue;
      const family = families[values[at + FAMILY]];
      const mask = family.joined | (1 << values[at + POSITION]);
      const joined = fills ? withoutGaps(mask) : mask;
      const gain = this.information(
        family,
        this.words[family.token + values[at + POSITION] - REACH],
        count,
        hasGap(joined),
      );
      if (count * gain <= (best.get(family)?.strength ?? 0)) continue;
      const information = gain + (this.accepted.get(family.shape)?.information ?? 0);
      best.set(family, { joined, shape, count, information, strength: count * gain });
    }
    for (const [family, { joined, shape, count, information }] of best) {
      family.joined = joined;
      family.shape = shape;
      if (count > (this.accepted.get(shape)?.count ?? 0)) this.accepted.set(shape, { count, information });
    }
    return [...best.keys()];
  }

  /** The mutual information of a family and a word that it produces `count` times; 0 if they make no locution. */
  private information({ token, shape }: Family, word: number, count: number, isGapped: boolean): number {
    const { words, wordCounts } = this;
    const share = Math.min(1, count / (this.accepted.get(shape)?.count ?? wordCounts[words[token]]));
    const information = Math.log2((share * words.length) / wordCounts[word]);
    if (share >= BOUND_SHARE && !isGapped) return information >= MIN_BOUND_INFORMATION ? information : 0;
    const shareOfWord = count / wordCounts[word];
    if (isGapped)
      return Math.min(share, shareOfWord) >= MIN_GAPPED_SHARE && information >= MIN_BOUND_INFORMATION ? information : 0;
    return information >= MIN_INFORMATION && Math.max(share, shareOfWord) >= MIN_SHARE ? information : 0;
  }
}

/** Whether the words before and after a locution vary, as they do around a whole expression. */
function standsAlone(families: Family[], words: Int32Array, isWord: Uint8Array): boolean {
  const before = ({ token, joined }: Family): number => token + 30 - Math.clz32(joined & -joined) - REACH;
  const after = ({ token, joined }: Family): number => token + 32 - Math.clz32(joined) - REACH;
  return [before, after].every((neighbour) => {
    const [commonest] = tally(families.map((family) => words[neighbour(family)]).filter((word) => isWord[word]));
    return commonest === undefined || commonest[1] < MAX_NEIGHBOUR_SHARE * families.length;
  });
}

/** The locutions of the target side. `isWord` has a 1 for each id that a locution may hold or span. */
export function findLocutions(bitext: Bitext, patterns: Patterns, isWord: Uint8Array): Segmentation {
  const text = bitext.target;
  const wordCounts = countWords(text, isWord.length);
  const shapes = new Shapes(text.words);
  const growth = new Growth(text.words, wordCounts, shapes);
  const grown = growth.round(findFamilies(text, patterns, isWord, shapes));
  for (let growing = grown; growing.length > 0; ) growing = growth.round(growing);

  const members = new Map<number, Family[]>();
  for (const family of grown) {
    if (!members.has(family.shape)) members.set(family.shape, []);
    members.get(family.shape)?.push(family);
  }
  // An article with its noun, or a pronoun with its verb, is grammar and not an expression.
  const functionWords = findFunctionWords(bitext, patterns, wordCounts);
  const isGrammar = ({ token, joined }: Family): boolean => {
    const words = shapes.spell(token, joined);
    return words.length === 2 && functionWords.has(words[0]);
  };
  const ranked = [...growth.accepted]
    .map(([shape, { count, information }]) => ({ families: members.get(shape) ?? [], count, information }))
    .filter(({ families, count }) => families.length >= Math.max(MIN_COUNT, MIN_KEPT_SHARE * count))
    .filter(({ families }) => !isGrammar(families[0]) && standsAlone(families, text.words, isWord))
    .sort((a, b) => b.families.length * b.information - a.families.length * a.information);
  const units = sharedInt32(text.words.length);
  units.set(text.words);
  const locutions = ranked.map(({ families, information }, index): Locution => {
    for (const { token, joined } of families) {
      // A word that two locutions claim stays the primary word of its own.
      for (let bit = 0; bit <= 2 * REACH; bit++) {
        if ((joined >> bit) & 1 && units[token + bit - REACH] < isWord.length) units[token + bit - REACH] = UNKNOWN;
      }
      units[token] = isWord.length + index;
    }
    return { words: shapes.spell(families[0].token, families[0].joined), count: families.length, information };
  });
  return { locutions, units: { words: units, offsets: text.offsets } };
}
