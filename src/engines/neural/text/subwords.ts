/** Cuts text into the pieces that a network knows, by SentencePiece's unigram model. */

import { Tokenizer } from '@huggingface/tokenizers';
import { z } from 'zod';

/** Opens a piece that has a space before it. */
export const SPACE = '▁';

/** Bounds the memory of a long-running translator. */
const MAX_CACHED = 50_000;

export class Subwords {
  private readonly ids: Map<string, number>;
  private readonly model: { encode(words: string[]): string[] };
  private readonly cache = new Map<string, number[]>();

  /** `pieces` are by id, the commoner first. `scored` are those that text is cut into, with their log-probabilities. */
  constructor(
    readonly pieces: string[],
    private readonly scored: [piece: string, score: number][],
    readonly unknown: number,
    readonly normalize: (text: string) => string = (text) => text.normalize('NFKC'),
  ) {
    this.ids = new Map(pieces.map((piece, id) => [piece, id]));
    const vocab: [string, number][] = [[pieces[unknown], 0], ...scored.filter(([piece]) => !isSpecial(piece))];
    const steps = { added_tokens: [], normalizer: null, pre_tokenizer: null, post_processor: null, decoder: null };
    this.model = new Tokenizer({ ...steps, model: { type: 'Unigram', unk_id: 0, vocab } }, {}).model;
  }

  idOf(piece: string): number | undefined {
    return this.ids.get(piece);
  }

  /** Whether a normalized text can be written without the unknown token. */
  canWrite(text: string): boolean {
    for (const character of text) if (!this.ids.has(character)) return false;
    return true;
  }

  /** The pieces of a normalized text without spaces, which opens with `SPACE` if it follows one. */
  cut(text: string): number[] {
    let ids = this.cache.get(text);
    if (ids === undefined) {
      if (this.cache.size >= MAX_CACHED) this.cache.clear();
      ids = this.model.encode([text]).map((piece) => this.ids.get(piece) ?? this.unknown);
      // SentencePiece makes one token of a run of unknown characters.
      ids = ids.filter((id, at, all) => id !== this.unknown || all[at - 1] !== id);
      this.cache.set(text, ids);
    }
    return ids;
  }

  /** The log-probability of a text as `cut` takes it. */
  logProbability(text: string): number {
    return this.model
      .encode([text])
      .reduce((sum, piece) => sum + (this.scored.find(([own]) => own === piece)?.[1] ?? -Infinity), 0);
  }

  encode(text: string): number[] {
    return (this.normalize(text).match(/\S+/g) ?? []).flatMap((word) => this.cut(SPACE + word));
  }
}

/** A piece such as `</s>` or `>>de<<`, which is no text. */
export const isSpecial = (piece: string): boolean => /^(?:<.+>|>>.+<<)$/.test(piece);

const tokenizerSchema = z.object({
  model: z.object({ unk_id: z.int(), vocab: z.custom<[string, number][]>(Array.isArray) }),
});

/** From the contents of a `tokenizer.json`. */
export function subwordsOfTokenizerFile(contents: unknown): Subwords {
  const { vocab, unk_id } = tokenizerSchema.parse(contents).model;
  return new Subwords(
    vocab.map(([piece]) => piece),
    vocab,
    unk_id,
  );
}
