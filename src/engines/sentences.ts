/** Engines translate a sentence at a time. This recalls the stored ones, and joins them all into a segment's translation. */

import { toWarning } from '../checks/check.js';
import { tokenizersOf } from '../checks/message.js';
import { checkTagPairs } from '../checks/placeholders.js';
import { checkSyntax } from '../checks/syntax.js';
import type { Languages } from '../corpus/training-corpus.js';
import { type ExampleMatch, type Recall, type Recalled, storedExample } from '../memory/recall.js';
import { bestCombinations } from '../platform/collections/combinations.js';
import { createDetokenizer, type Detokenizer, type Spacing } from '../text/detokenizer.js';
import type { Link } from '../text/link.js';
import { hasTagWithin, placeMarkup } from '../text/message/markup.js';
import type { Warning } from '../text/message/message.js';
import type { Segment } from '../text/message/parse.js';
import type { TargetWord } from '../text/target-words.js';
import type { Term } from '../text/terms.js';
import { locate, type Token, type Tokenizer } from '../text/tokenizer.js';
import type { Translation } from './engine.js';

export interface Sentence {
  /** The positions of its tokens in the segment. */
  span: [start: number, end: number];
  /** How much it counts in the segment's confidence. */
  length: number;
}

export interface SentenceDraft extends Sentence {
  /** Their `sources` are positions in the segment. */
  words: TargetWord[];
  score: number;
  /** In the order of the engine's `partNames`. A stored translation has none. */
  parts?: ArrayLike<number>;
  confidence: number;
  warnings: Warning[];
  example?: ExampleMatch;
}

/** The words of a stored sentence, spaced as stored. */
function storedWords({ tokens, links }: Recalled, [first, end]: Sentence['span']): TargetWord[] {
  const words = tokens.map(({ text, start }, at): TargetWord => {
    const joins = at === 0 ? {} : { left: tokens[at - 1].end === start };
    return { text, sources: [], joins, origin: 'copy' };
  });
  for (const [source, target] of links) if (first + source < end) words[target]?.sources.push(first + source);
  return words;
}

export class SentenceJoiner {
  private readonly tokenizers: [Tokenizer, Tokenizer];
  private readonly detokenize: Detokenizer;

  constructor(
    { languages, spacing }: { languages: Languages; spacing: Spacing },
    private readonly partNames: string[],
    private readonly recall?: Recall,
  ) {
    this.tokenizers = tokenizersOf(languages);
    this.detokenize = createDetokenizer(languages.target, spacing);
  }

  /** Up to `count` stored translations of a sentence that is less than its whole segment, which was looked up before. */
  stored(segment: Segment, { span, length }: Sentence, terms: Term[], count: number): SentenceDraft[] {
    const { tokens, elements } = segment;
    const isWhole = span[1] - span[0] === tokens.length && elements.length === 0;
    if (this.recall === undefined || isWhole || hasTagWithin(elements, ...span)) return [];
    const text = segment.text.slice(tokens[span[0]].start, tokens[span[1] - 1].end);
    const { split } = this.tokenizers[1];
    // A stored sentence is written from its tokens, so those must be the whole of it.
    const found = this.recall.find(
      { text },
      { text },
      terms,
      count,
      (own) => checkSyntax({ text }, own, this.tokenizers).length === 0,
    );
    return found
      .filter((each) => each.tokens.length === split(each.text).length)
      .map((each) => {
        const [words, example] = [storedWords(each, span), storedExample(each, span)];
        return { span, length, words, score: 0, confidence: 1, warnings: [], example };
      });
  }

  /** The `count` best translations. `lists` has each sentence's drafts, best first. */
  join(segment: Segment, lists: SentenceDraft[][], count: number): Translation[] {
    return bestCombinations(lists, count).map((chosen) => this.write(segment, chosen));
  }

  /** The words as tokens, with the offsets that they would have in a text of their own. */
  spaced(words: TargetWord[]): Token[] {
    const texts = words.map(({ text }) => text);
    return locate(
      texts,
      this.detokenize(
        texts,
        words.map(({ joins }) => joins),
      ),
    );
  }

  private write(segment: Segment, chosen: SentenceDraft[]): Translation {
    const parts: Record<string, number> = {};
    for (const name of this.partNames) parts[name] = 0;
    const words: TargetWord[] = [];
    const links: Link[] = [];
    /** A stored sentence may have no links, and its tags must still go around it. */
    const anchors: Link[] = [];
    const warnings: Warning[] = [];
    let [length, confidence] = [0, 0];
    for (const draft of chosen) {
      warnings.push(...draft.warnings);
      for (let at = 0; draft.parts && at < this.partNames.length; at++) parts[this.partNames[at]] += draft.parts[at];
      length += draft.length;
      confidence += draft.length * draft.confidence;
      for (const word of draft.words) {
        for (const source of word.sources) links.push([source, words.length]);
        if (!draft.parts) anchors.push([draft.span[0], words.length]);
        words.push(word);
      }
    }
    links.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    const targetTokens = words.map(({ text }) => text);
    const joins = words.map((word) => word.joins);
    const origin = chosen.length > 0 && chosen.every((draft) => !draft.parts) ? 'memory' : 'engine';
    const tagLinks = [...links, ...anchors];
    if (origin === 'engine') warnings.push(...checkTagPairs(segment.elements, tagLinks).map(toWarning));
    return {
      text: this.detokenize(targetTokens, joins, placeMarkup(segment, tagLinks, words.length)),
      origin,
      warnings,
      score: chosen.reduce((sum, { score }) => sum + score, 0),
      confidence: length === 0 ? 1 : confidence / length,
      parts,
      sourceTokens: segment.tokens.map(({ text }) => text),
      targetTokens,
      // The parts of a compound are one token, and may have one translation.
      links: links.filter((link, at) => at === 0 || link[0] !== links[at - 1][0] || link[1] !== links[at - 1][1]),
      ...(this.recall?.hasExamples && { examples: chosen.flatMap(({ example }) => example ?? []) }),
    };
  }
}
