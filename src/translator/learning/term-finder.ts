/** Finds the terms that a correction sets: words that it translates as training hardly ever did. */

import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import { SOURCE, TARGET } from '../../statistical/translation-model/lexicon.js';
import type { WordAligner } from '../../statistical/translation-model/links/word-aligner.js';
import { contentCost, type Meaning } from '../../statistical/translation-model/meaning/meaning.js';
import { stemIn } from '../../statistical/translation-model/stems.js';
import { findSlot } from '../../statistical/translation-model/word-pairs.js';
import type { Link } from '../../text/link.js';
import { isFormOf, type Term } from '../../text/terms.js';
import { wordIn } from '../../text/token-kinds.js';
import { IS_UNSPACED, wordOf } from '../../text/tokenizer.js';
import { isModifier, withoutMark } from '../../text/word-parts/compounds.js';

/** A translation with a higher probability is one of the word's usual ones. */
const MAX_PROBABILITY = 0.05;
const [MIN_USUAL, MIN_COMMON] = [0.3, 10];
const MAX_LEFT_OVER = 2;
const IS_WORD = /^\p{L}[\p{L}\p{M}-]{2,}$/u;

/** A word as written, and the positions of its parts among the model's tokens. */
interface Whole {
  text: string;
  parts: number[];
}

function wholesOf(tokens: string[]): Whole[] {
  const wholes: Whole[] = [];
  for (const [at, token] of tokens.entries()) {
    if (at === 0 || !(isModifier(tokens[at - 1]) || (isModifier(token) && token[0] === '-')))
      wholes.push({ text: '', parts: [] });
    wholes[wholes.length - 1].text += withoutMark(token);
    wholes[wholes.length - 1].parts.push(at);
  }
  return wholes;
}

export class TermFinder {
  constructor(
    private readonly aligner: WordAligner,
    private readonly vocabularies: Vocabularies,
    private readonly meaning?: Meaning,
  ) {}

  /**
   * A term is sure only where few words are left over once the lexicon has accounted for the rest, and where the two are
   * linked to each other alone. Any other change may be a new wording of this one sentence.
   */
  find(sides: string[][], links: Link[]): Term[] {
    const { stems, knowsParts, model } = this.aligner;
    const words = sides.map((tokens, side) => tokens.map((token) => wordIn(this.vocabularies[side], token)));
    const ids = words.map((own, side) => own.map((word) => stemIn(stems[side], word, knowsParts)));
    const isUsual = (from: number, to: number): boolean => {
      const slot = findSlot(model.lexicon.pairs, ids[SOURCE][from], ids[TARGET][to]);
      const least = links.some((link) => link[SOURCE] === from && link[TARGET] === to) ? MAX_PROBABILITY : MIN_USUAL;
      return (
        words[SOURCE][from] === words[TARGET][to] || (slot >= 0 && model.lexicon.probability[2 * slot + TARGET] > least)
      );
    };
    const isContent = (side: number, at: number): boolean =>
      !this.meaning ||
      contentCost(this.meaning, side === SOURCE ? 'source' : 'target', this.vocabularies[side].id(words[side][at])) > 0;
    const [sourceWords, targetWords] = sides.map((tokens, side) =>
      wholesOf(tokens)
        .map(({ text, parts }) => ({
          text,
          parts,
          content: parts.filter((at) => isContent(side, at) && /\p{L}/u.test(tokens[at])),
        }))
        .filter(
          ({ text, content }) =>
            content.length > 0 && (IS_WORD.test(text) || (IS_UNSPACED.test(text) && text.length > 1)),
        ),
    );
    // A compound is new if any of its parts is.
    const targets = targetWords.filter(({ content }) =>
      content.some((to) => !words[SOURCE].some((_, from) => isContent(SOURCE, from) && isUsual(from, to))),
    );
    const explained = [...words[TARGET].keys()].filter(
      (to) => isContent(TARGET, to) && !targets.some(({ parts }) => parts.includes(to)),
    );
    const sources = sourceWords.filter(
      ({ content }) => !content.some((from) => explained.some((to) => isUsual(from, to))),
    );
    if (Math.max(sources.length, targets.length) > MAX_LEFT_OVER) return [];
    const isClear = (source: Whole, target: Whole): boolean => {
      const own = links.filter(([from, to]) => source.parts.includes(from) || target.parts.includes(to));
      return own.length > 0 && own.every(([from, to]) => source.parts.includes(from) && target.parts.includes(to));
    };
    return sources.flatMap((source) => {
      const target = targets.find((each) => isClear(source, each) && !isFormOf(wordOf(source.text), wordOf(each.text)));
      const isAlone = sources.length + targets.length === 2;
      return target && (isAlone || source.parts.every((at) => this.isSteady(ids[SOURCE][at])))
        ? { source: source.text, target: target.text }
        : [];
    });
  }

  /** Whether a stem is rare, or mostly has one translation, as a term does. A verb such as "move" has many. */
  private isSteady(stem: number): boolean {
    const { counts, model } = this.aligner;
    const { pairs, probability } = model.lexicon;
    for (let slot = pairs.rowStarts[stem]; slot < pairs.rowStarts[stem + 1]; slot++)
      if (probability[2 * slot + TARGET] >= MIN_USUAL) return true;
    return counts[SOURCE][stem] < MIN_COMMON;
  }
}
