/**
 * Splits the compounds of a corpus where their parts are commoner than they are (Koehn and Knight 2003). Whether the
 * language compounds at all, and which letters it puts between the parts, is learned from the same counts.
 */

import { IntList } from '../../platform/collections/int-list.js';
import { sum } from '../../platform/collections/sums.js';
import { FIRST_WORD, Vocabulary } from '../../platform/collections/vocabulary.js';
import { CAPITAL, hasCapital, NO_EVIDENCE } from '../casing/cues.js';
import { observeCase } from '../casing/learning.js';
import type { CasedText } from '../packed-text.js';
import { countWords, sentenceAt, sentenceCount } from '../packed-text.js';
import { ORDINARY, tokenKind } from '../token-kinds.js';
import { IS_UNSPACED } from '../tokenizer.js';
import { IS_COMPOUNDABLE, JOINS, MAX_FILLER, MAX_PARTS, MIN_HEAD, MIN_MODIFIER, splitHyphenated } from './compounds.js';

/** The least share of long words that must split for a language to count as compounding. Some split by accident. */
const MIN_SPLIT_SHARE = 0.25;
const MIN_SPLIT_WORDS = 50;
const LONG_WORD = 10;
const MIN_FILLER_SHARE = 0.03;
/** A shorter modifier is taken for a prefix, unless it is a noun. */
const MIN_PLAIN_MODIFIER = 4;
/** No sentence may grow past what the aligner takes. */
const MAX_SPLIT_SENTENCE = 1000;

interface Usage {
  count: number;
  /** Its capitalized occurrences less its lower-case ones, in positions where case is informative. */
  capitals: number;
}

class Splitter {
  private readonly words = new Map<string, Usage>();
  /** The letters allowed between parts. Undefined until `learn` has run, and any are allowed until then. */
  private fillers: Set<string> | undefined;

  constructor(text: CasedText) {
    const { forms, sentences } = text;
    const cases = observeCase(text);
    const [counts, capitals] = [countWords(sentences, forms.size), new Int32Array(forms.size)];
    for (let at = 0; at < cases.length; at++)
      if (cases[at] !== NO_EVIDENCE) capitals[sentences.words[at]] += cases[at] === CAPITAL ? 1 : -1;
    for (let form = FIRST_WORD; form < forms.size; form++) {
      const word = forms.word(form).toLowerCase();
      if (!/^\p{L}{3,60}$/u.test(word) || IS_UNSPACED.test(word) || counts[form] === 0) continue;
      const usage = this.words.get(word) ?? { count: 0, capitals: 0 };
      this.words.set(word, { count: usage.count + counts[form], capitals: usage.capitals + capitals[form] });
    }
  }

  /** Settles the fillers, and says whether the language compounds. */
  learn(): boolean {
    const long = [...this.words.keys()].filter((word) => word.length >= LONG_WORD);
    const uses = new Map<string, number>();
    for (const word of long) {
      const filler = this.bestCut(word)?.filler;
      if (filler !== undefined) uses.set(filler, (uses.get(filler) ?? 0) + 1);
    }
    const least = MIN_FILLER_SHARE * sum(uses.values());
    this.fillers = new Set([...uses.keys()].filter((filler) => (uses.get(filler) as number) >= least));
    const split = sum(Array.from(this.fillers, (filler) => uses.get(filler) as number));
    return split >= Math.max(MIN_SPLIT_WORDS, MIN_SPLIT_SHARE * long.length);
  }

  split(text: string, room: number = MAX_PARTS): string[] {
    const lower = text.toLowerCase();
    const best =
      room > 1 && lower.length === text.length && !hasCapital(text.slice(1)) ? this.bestCut(lower) : undefined;
    if (best === undefined) return [text];
    const head = text.slice(best.cut);
    const isNoun = (this.words.get(head) as Usage).capitals > 0;
    return [
      text.slice(0, best.cut) + JOINS,
      ...this.split(isNoun ? head[0].toUpperCase() + head.slice(1) : head, room - 1),
    ];
  }

  private bestCut(word: string): { cut: number; filler: string } | undefined {
    const { count = 0, capitals = 0 } = this.words.get(word) ?? {};
    let best: { cut: number; filler: string } | undefined;
    let highest = Math.max(1, count ** 2);
    for (let cut = MIN_MODIFIER; cut <= word.length - MIN_HEAD; cut++) {
      const head = this.words.get(word.slice(cut));
      // A compound is the same kind of word as its head.
      if (head === undefined || head.capitals * capitals < 0) continue;
      for (let end = cut; end >= Math.max(MIN_MODIFIER, cut - MAX_FILLER); end--) {
        const [modifier, filler] = [this.words.get(word.slice(0, end)), word.slice(end, cut)];
        if (modifier === undefined || this.fillers?.has(filler) === false) continue;
        if (end < MIN_PLAIN_MODIFIER && modifier.capitals <= 0) continue;
        if (modifier.count * head.count > highest) [best, highest] = [{ cut, filler }, modifier.count * head.count];
      }
    }
    return best;
  }
}

/** The same text with its compounds in parts, or `text` itself in a language without them. */
export function splitCompounds(text: CasedText): CasedText {
  const splitter = new Splitter(text);
  if (!splitter.learn()) return text;
  return splitForms(text, (token) =>
    IS_COMPOUNDABLE.test(token) && tokenKind(token) === ORDINARY
      ? splitHyphenated(token, (piece) => splitter.split(piece))
      : [token],
  );
}

const MAX_RARE_COUNT = 2;
/** Rare ideographic words are split only in a corpus smaller than this. In a larger one they are better kept whole. */
const FEW_SENTENCES = 1000;
const IDEOGRAPHS = /^\p{sc=Han}{2,}$/u;

/** Cuts in two each Han word that is too rare to learn, if the corpus has both halves as words. */
export function splitRareIdeographs(text: CasedText): CasedText {
  const { forms, sentences } = text;
  if (sentenceCount(sentences) >= FEW_SENTENCES || !forms.words.some((word) => IDEOGRAPHS.test(word))) return text;
  const counts = countWords(sentences, forms.size);
  const countOf = (word: string): number => counts[forms.id(word)];
  return splitForms(text, (token) => {
    if (countOf(token) > MAX_RARE_COUNT || !IDEOGRAPHS.test(token)) return [token];
    let [best, highest] = [[token], 0];
    for (let cut = 1; cut < token.length; cut++) {
      const halves = [token.slice(0, cut), token.slice(cut)];
      if (countOf(halves[0]) * countOf(halves[1]) > highest)
        [best, highest] = [halves, countOf(halves[0]) * countOf(halves[1])];
    }
    return best;
  });
}

function splitForms(text: CasedText, split: (token: string) => string[]): CasedText {
  const forms = new Vocabulary();
  const partsOf = Array.from({ length: text.forms.size }, (_, form) =>
    form < FIRST_WORD ? [form] : split(text.forms.word(form)).map((part) => forms.add(part)),
  );
  const [words, offsets] = [new IntList(), new IntList()];
  offsets.push(0);
  for (let sentence = 0; sentence < sentenceCount(text.sentences); sentence++) {
    const whole = sentenceAt(text.sentences, sentence);
    const fits = whole.reduce((length, form) => length + partsOf[form].length, 0) <= MAX_SPLIT_SENTENCE;
    for (const form of whole)
      for (const part of fits ? partsOf[form] : [forms.add(text.forms.word(form))]) words.push(part);
    offsets.push(words.length);
  }
  return { sentences: { words: words.toShared(), offsets: offsets.toShared() }, forms };
}
