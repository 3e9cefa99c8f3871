/** Reserved word ids. They have no spelling, so no word of a user's text can be mistaken for one. */
export const UNKNOWN = 0;
export const SENTENCE_START = 1;
export const SENTENCE_END = 2;
export const FIRST_WORD = 3;

/** Words and their ids. */
export class Vocabulary {
  private readonly ids = new Map<string, number>();

  /** `words[0]` gets the id `FIRST_WORD`. */
  constructor(readonly words: string[] = []) {
    for (let index = 0; index < words.length; index++) this.ids.set(words[index], FIRST_WORD + index);
  }

  /** The number of ids, reserved ones included. */
  get size(): number {
    return FIRST_WORD + this.words.length;
  }

  id(word: string): number {
    return this.ids.get(word) ?? UNKNOWN;
  }

  /** A word's spelling; empty for a reserved id. */
  word(id: number): string {
    return id < FIRST_WORD ? '' : this.words[id - FIRST_WORD];
  }

  add(word: string): number {
    let id = this.id(word);
    if (id === UNKNOWN) {
      id = this.size;
      this.words.push(word);
      this.ids.set(word, id);
    }
    return id;
  }
}

/** By direction: the source vocabulary, then the target's. */
export type Vocabularies = [Vocabulary, Vocabulary];
