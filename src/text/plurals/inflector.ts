/** Gives a word the ending of one plural form, by the words that the corpus has in every form. */

import { endingsOf, sharedStart } from './counted-words.js';
import type { Paradigm } from './paradigm.js';

const MAX_ENDING = 3;
const MIN_STEM = 3;
/** An ending that this many words change alike is trusted to make a word that the corpus lacks. */
const MIN_WITNESSES = 3;

/** Heaviest first. */
function ranked<Choice>(votes: [Choice, number][]): [Choice, number][] {
  const sums = new Map<Choice, number>();
  for (const [choice, weight] of votes) sums.set(choice, (sums.get(choice) ?? 0) + weight);
  return [...sums].sort((a, b) => b[1] - a[1]);
}

const commonest = (paradigms: Paradigm[], form: number): string | undefined =>
  ranked(paradigms.map(({ forms, count }) => [forms[form], count]))[0]?.[0];

export class Inflector {
  private readonly counted: Paradigm[];
  private readonly others: Paradigm[];

  /** The `paradigms` all have the same number of forms. */
  constructor(
    paradigms: Paradigm[],
    private readonly vocabulary: Set<string>,
  ) {
    this.counted = paradigms.filter(({ place }) => place !== 'elsewhere');
    this.others = paradigms.filter(({ place }) => place === 'elsewhere');
  }

  /** Of the `words` that follow a number, those that it counts, in one form. */
  inflect(words: string[], form: number): string[] {
    const last = words.findIndex((word, at) => at === words.length - 1 || !this.leads(word));
    if (last < 0 || this.counted.length === 0) return [];
    const noun = this.counted[0].forms.map((_, each) => this.formOf(words[last], each) ?? words[last]);
    const agreeing = this.counted.filter(({ nounEndings }) => nounEndings === endingsOf(noun));
    const adjectives = new Inflector(agreeing, this.vocabulary);
    const leading = words
      .slice(0, last)
      .map((word) => adjectives.formOf(word, form) ?? this.formOf(word, form) ?? word);
    return [...leading, noun[form]];
  }

  private formOf(word: string, form: number): string | undefined {
    return commonest(this.holding(word), form) ?? this.byEnding(word, form);
  }

  /** For any other word, such as a verb. It changes only if the corpus mostly changes that very word. */
  agree(word: string, form: number): string {
    const known = this.others.filter(({ forms }) => forms.includes(word));
    const agreed = commonest(known, form) ?? word;
    return sharedStart([word, agreed]) >= MIN_STEM ? agreed : word;
  }

  /** Whether the number also counts the word after this one. */
  private leads(word: string): boolean {
    let like = this.holding(word);
    for (let length = MAX_ENDING; like.length === 0 && length > 1; length--)
      like = this.counted.filter(({ forms }) => forms.some((some) => some.endsWith(word.slice(-length))));
    return ranked(like.map(({ place, count }) => [place, count]))[0]?.[0] === 'leading';
  }

  /** The paradigms with this word, or else with its stem: a draft may have a case that no number takes. */
  private holding(word: string): Paradigm[] {
    const exact = this.counted.filter(({ forms }) => forms.includes(word));
    if (exact.length > 0) return exact;
    return this.counted.filter(({ forms }) => {
      const stem = sharedStart([word, ...forms]);
      const isOwnStem = stem === sharedStart(forms) && new Set(forms).size > 1;
      return isOwnStem && stem > MIN_STEM && word.length - stem < MAX_ENDING;
    });
  }

  /** What the word would become by analogy with each paradigm that has a word with the same last letters. */
  private analogies(word: string, form: number, length: number): [string, number][] {
    const ending = word.slice(-length);
    const votes = this.counted.flatMap(({ forms }) => {
      if (new Set(forms).size === 1) return [];
      return [...new Set(forms)].flatMap((some): [string, number][] => {
        const stem = sharedStart([some, forms[form]]);
        const cut = some.length - stem;
        if (!some.endsWith(ending) || cut > length || stem < 2 || word.length - cut < MIN_STEM) return [];
        return [[word.slice(0, word.length - cut) + forms[form].slice(stem), 1]];
      });
    });
    return ranked(votes);
  }

  private byEnding(word: string, form: number): string | undefined {
    let attested: string | undefined;
    for (let length = MAX_ENDING + 1; length > 0; length--) {
      const guesses = this.analogies(word, form, length);
      const total = guesses.reduce((sum, [, votes]) => sum + votes, 0);
      // The word itself is always in the vocabulary, so that is no evidence for it.
      const known = guesses.find(([guess], rank) => (guess === word ? rank === 0 : this.vocabulary.has(guess)));
      if (known !== undefined) return known[0] === word ? (attested ?? word) : known[0];
      const [best, votes] = guesses[0] ?? [word, 0];
      if (length > 1 && votes >= MIN_WITNESSES && 3 * votes >= 2 * total) attested ??= best;
    }
    return attested;
  }
}
