/** Makes the draft of a plural message agree with the numbers of one form. */

import type { Message } from '../message/message.js';
import { type Token, tokenizerFor, wordOf } from '../tokenizer.js';
import { counterOf, findOccurrence, isWord } from './counted-words.js';
import { Inflector } from './inflector.js';
import type { Paradigm } from './paradigm.js';

interface Written {
  text: string;
  targetTokens: string[];
}

function casedLike(model: string, word: string): string {
  if (model === model.toLowerCase()) return word;
  return model === model.toUpperCase() ? word.toUpperCase() : word[0].toUpperCase() + word.slice(1);
}

export class PluralWriter {
  /** By the number of forms: catalogs of one language may differ in it, and then their forms don't correspond. */
  private readonly inflectors = new Map<number, Inflector>();

  constructor(
    private readonly paradigms: Paradigm[],
    private readonly targetWords: string[],
    private readonly languages: { source: string; target: string },
  ) {}

  /** `fixed` are texts whose words must stay as they are, such as a glossary's terms. */
  write(draft: Written, { text: source, plural }: Message, fixed: string[] = []): Written {
    if (plural === undefined || this.paradigms.length === 0) return draft;
    const tokenizer = tokenizerFor(this.languages.target);
    const tokens = tokenizer.tokenize(draft.text);
    const texts = tokens.map(({ text }) => text);
    const counter = counterOf(plural, tokenizerFor(this.languages.source));
    const number = counter === undefined ? -1 : findOccurrence(counter, texts);
    if (number < 0) return draft;
    const inflector = this.inflectorFor(plural.forms);
    // A word of the original is a name, or was not translated.
    const kept = new Set([source, ...fixed].flatMap((text) => tokenizer.split(text).map(wordOf)));
    const changes: [Token, string][] = [];
    const end = texts.findIndex((text, at) => at > number && !isWord(text));
    const counted = inflector.inflect(texts.slice(number + 1, end < 0 ? undefined : end).map(wordOf), plural.form);
    for (const [at, token] of tokens.entries()) {
      if (!isWord(token.text)) continue;
      const word = wordOf(token.text);
      const inflected = counted[at - number - 1] ?? inflector.agree(word, plural.form);
      if (inflected !== word && !kept.has(word)) changes.push([token, casedLike(token.text, inflected)]);
    }
    let { text } = draft;
    const targetTokens = [...draft.targetTokens];
    for (const [token, inflected] of changes.reverse()) {
      text = text.slice(0, token.start) + inflected + text.slice(token.end);
      const earlier = tokens.filter((other) => other.start < token.start && other.text === token.text).length;
      const at = findOccurrence({ text: token.text, occurrence: earlier }, draft.targetTokens);
      if (at >= 0) targetTokens[at] = inflected;
    }
    return { text, targetTokens };
  }

  private inflectorFor(count: number): Inflector {
    const fits = ({ forms }: Paradigm): boolean => forms.length === count;
    const inflector =
      this.inflectors.get(count) ?? new Inflector(this.paradigms.filter(fits), new Set(this.targetWords));
    this.inflectors.set(count, inflector);
    return inflector;
  }
}
