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
   * A term is sure only where one word on each side is left over, once the lexicon has accounted for the rest. Any other
   * change may be a new wording of this one sentence.
   */
  find(sides: string[][], links: Link[]): Term[] {
    const { stems, knowsParts, model } = this.aligner;
    const words = sides.map((tokens, side) => tokens.map((token) => wordIn(this.vocabularies[side], token)));
    const ids = words.map((own, side) => own.map((word) => stemIn(stems[side], word, knowsParts)));
    const isUsual = (from: number, to: number): boolean => {
      const slot = findSlot(model.lexicon.pairs, ids[SOURCE][from], ids[TARGET][to]);
      return (
        words[SOURCE][from] === words[TARGET][to] ||
        (slot >= 0 && model.lexicon.probability[2 * slot + TARGET] > MAX_PROBABILITY)
      );
    };
    const isContent = (side: number, at: number): boolean =>
      !this.meaning ||
      contentCost(this.meaning, side === SOURCE ? 'source' : 'target', this.vocabularies[side].id(words[side][at])) > 0;
    const [sources, targets] = sides.map((tokens, side) =>
      wholesOf(tokens).filter(({ text, parts }) => {
        const hasPartner = (at: number): boolean =>
          words[1 - side].some(
            (_, other) => isContent(1 - side, other) && (side === SOURCE ? isUsual(at, other) : isUsual(other, at)),
          );
        const isWord = IS_WORD.test(text) || (IS_UNSPACED.test(text) && text.length > 1);
        return isWord && parts.some((at) => isContent(side, at)) && !parts.some(hasPartner);
      }),
    );
    const linked = sources.flatMap((source) =>
      targets
        .filter(({ parts }) => links.some(([from, to]) => source.parts.includes(from) && parts.includes(to)))
        .map((target) => [source, target]),
    );
    const [source, target] =
      sources.length === 1 && targets.length === 1
        ? [sources[0], targets[0]]
        : linked.length === 1 && sources.length + targets.length === 3
          ? linked[0]
          : [];
    if (!source || !target || isFormOf(wordOf(source.text), wordOf(target.text))) return [];
    return [{ source: source.text, target: target.text }];
  }
}
