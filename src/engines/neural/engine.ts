/** The neural engine: a pretrained network, trained on the user's memory, guided by another engine and checked. */

import type { Recall } from '../../memory/recall.js';
import { firstDistinct } from '../../platform/collections/combinations.js';
import type { Correction } from '../../platform/store/journal.js';
import type { Spacing } from '../../text/detokenizer.js';
import type { Segment } from '../../text/message/parse.js';
import { isPlaceholder } from '../../text/message/placeholders.js';
import { sentenceEnds } from '../../text/sentences.js';
import type { TargetWord } from '../../text/target-words.js';
import { tokenizerFor } from '../../text/tokenizer.js';
import type { Engine, Guide, Request, Translation } from '../engine.js';
import { type SentenceDraft, SentenceJoiner } from '../sentences.js';
import { Drafter, type DrafterOptions, PART_NAMES } from './drafter.js';
import type { Network } from './network/network.js';
import type { Continuations, Outcome } from './search/continuations.js';
import { wordsOf } from './text/coder.js';
import { pairSentences, partOf, type Span, sentenceSpans } from './text/sentences.js';

export interface NeuralOptions extends DrafterOptions {
  text: DrafterOptions['text'] & { spacing: Spacing };
  /** For the sentences of a longer text. */
  recall?: Recall;
}

/** The part of a request that is one sentence. A term that runs on into the next is left out. */
function sentenceOf({ segment, terms, count }: Request, [start, end]: Span): Request {
  const own = [...terms].filter(([position, { length }]) => start <= position && position + length <= end);
  return {
    segment: partOf(segment, [start, end]),
    terms: new Map(own.map(([position, match]) => [position - start, match])),
    count,
  };
}

const hasWords = ({ tokens }: Segment): boolean =>
  tokens.some(({ text }) => /\p{L}/u.test(text) && !isPlaceholder(text));

/** A sentence of numbers, marks and placeholders stays as it is. */
const copyOf = ({ tokens, text }: Segment): TargetWord[] =>
  wordsOf(tokens, text).map(({ text, isSpaced }, at) => ({
    text,
    sources: [at],
    joins: at === 0 ? {} : { left: !isSpaced },
    origin: 'copy',
  }));

export class NeuralEngine implements Engine {
  readonly partNames: string[] = PART_NAMES;
  readonly guide: Guide | undefined;
  private readonly drafter: Drafter;
  private readonly joiner: SentenceJoiner;

  constructor(
    network: Network,
    private readonly options: NeuralOptions,
  ) {
    this.guide = options.guide;
    this.drafter = new Drafter(network, options);
    this.joiner = new SentenceJoiner(options.text, PART_NAMES, options.recall);
  }

  learn(correction: Correction): void {
    this.options.guide?.learn(correction);
    this.drafter.taught.add(correction);
  }

  async translate(requests: Request[]): Promise<Translation[][]> {
    return this.translateAll(requests);
  }

  translateNow(request: Request): Translation[] {
    return this.translateAll([request])[0];
  }

  /** Gives the ways in which a typed translation may go on. Their probabilities need not add up to 1. */
  follow(request: Request): (prefix: string) => Outcome[] {
    const spans = sentenceSpans(request.segment);
    const trees: Continuations[] = [];
    const { tokenize } = tokenizerFor(this.options.text.languages.target);
    return (prefix) => {
      if (spans.length === 0) return [];
      // A capital after the prefix shows whether its last full stop ends a sentence.
      const tokens = tokenize(/\s$/.test(prefix) ? `${prefix}A` : prefix);
      const starts = [0, ...sentenceEnds(tokens).slice(0, -1)].slice(0, spans.length);
      const [at, text] = [starts.length - 1, prefix.slice(tokens[starts[starts.length - 1]]?.start ?? 0)];
      trees[at] ??= this.drafter.continuations(sentenceOf(request, spans[at]));
      const last = text.search(/\S*$/);
      return trees[at].after(wordsOf(tokenize(text.slice(0, last))), ` ${text.slice(last).replaceAll('’', "'")}`);
    };
  }

  /** What the search would score for a given translation of a segment. */
  score(source: Segment, translation: Segment): number {
    const scores = pairSentences(source, translation).map(([segment, target]) =>
      hasWords(segment) ? this.drafter.score({ segment, terms: new Map(), count: 1 }, target) : 0,
    );
    return scores.reduce((sum, score) => sum + score, 0);
  }

  private translateAll(requests: Request[]): Translation[][] {
    const sentences = requests.map((whole) =>
      sentenceSpans(whole.segment).map((span) => {
        const [request, length] = [sentenceOf(whole, span), span[1] - span[0]];
        const terms = Array.from(request.terms.values(), ({ term }) => term);
        return {
          request,
          span,
          length,
          drafts: this.joiner.stored(whole.segment, { span, length }, terms, whole.count),
        };
      }),
    );
    const open = sentences.flat().filter(({ request, drafts }) => drafts.length < request.count);
    const worded = open.filter(({ request }) => hasWords(request.segment));
    const drafted = new Map(
      this.drafter.draft(worded.map(({ request }) => request)).map((list, at) => [worded[at], list]),
    );
    for (const sentence of open) {
      const { request, span, length, drafts } = sentence;
      const copy = (): Omit<SentenceDraft, 'span' | 'length'> => ({
        words: copyOf(request.segment),
        score: 0,
        parts: PART_NAMES.map(() => 0),
        confidence: 0.9,
        warnings: [],
      });
      for (const draft of drafted.get(sentence) ?? [copy()]) {
        for (const word of draft.words) word.sources = word.sources.map((position) => span[0] + position);
        drafts.push({ ...draft, span, length });
      }
    }
    return requests.map(({ segment, count, prefix = '' }, at) => {
      const translations = this.joiner.join(
        segment,
        sentences[at].map(({ drafts }) => drafts),
        count === 1 ? 1 : 2 * count,
      );
      return firstDistinct(translations, count).filter(({ text }) => text.startsWith(prefix));
    });
  }
}
