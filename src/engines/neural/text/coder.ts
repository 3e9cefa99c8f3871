/** Turns a sentence and its translations into a base's token ids. Training and decoding share it. */

import { matchCopies } from '../../../text/message/copy-links.js';
import { isNamed, isPlaceholder } from '../../../text/message/placeholders.js';
import type { Token } from '../../../text/tokenizer.js';
import type { Architecture, Vocabulary } from '../architectures/architecture.js';
import { IS_LATIN, plainLetter } from './letters.js';
import { chooseStandIns, kindOf, type StandInKind } from './stand-ins.js';
import { SPACE, type Subwords } from './subwords.js';

/** A token, and whether a space comes before it. */
export interface Word {
  text: string;
  isSpaced: boolean;
}

/** Text that the translation must have once, and that the network sees as a stand-in. */
export interface Slot {
  /** The stand-in's id on the target side. */
  token: number;
  words: Word[];
  /** Of its first word in the sentence. */
  position: number;
  /** It gets its value by its place, so it stays in order with others that do. */
  isOrdered: boolean;
}

export interface CodedSource {
  /** With the prompt and the end token. */
  ids: number[];
  /** For each id, the position of the word that it starts in, or -1. */
  origins: number[];
  slots: Slot[];
}

/** Puts `words` in the place of `length` words of the source: as text for the network to read, or as a slot. */
export interface Replacement {
  words: Word[];
  length: number;
  isSlot: boolean;
}

/** A longer token is a code of some kind. */
const MAX_WORD_LENGTH = 50;

/** `text` is what the offsets point into. Tags that were lifted out may stand between the tokens. */
export function wordsOf(tokens: Token[], text?: string): Word[] {
  return tokens.map(({ text: own, start }, at) => {
    const end = tokens[at - 1]?.end ?? -1;
    if (at === 0 || end === start || text === undefined) return { text: own, isSpaced: end !== start };
    const isBetweenLetters = /[\p{L}\p{N}]$/u.test(tokens[at - 1].text) && /^[\p{L}\p{N}]/u.test(own);
    return { text: own, isSpaced: isBetweenLetters || /\s/.test(text.slice(end, start).replace(/<[^>]*>/g, '')) };
  });
}

/** One spelling for what typography varies. It is set again afterwards. */
const plainMarks = (text: string): string =>
  text
    .normalize('NFC')
    .replace(/(?<=\p{L})’/gu, "'")
    .replace('…', '...')
    .replace(/\u00ad/g, '')
    .replace(/\s/g, ' ');

export class Coder {
  readonly startToken: number;
  readonly endToken: number;
  /** The ids of the target's stand-ins. */
  readonly standIns: Set<number>;
  private readonly pieces: Record<StandInKind, string[]>;
  private readonly reserved: Set<string>;

  constructor(readonly vocabulary: Vocabulary & { architecture: Architecture }) {
    ({ startToken: this.startToken, endToken: this.endToken } = vocabulary.architecture);
    this.pieces = chooseStandIns(vocabulary);
    this.reserved = new Set(Object.values(this.pieces).flat());
    this.standIns = new Set(Array.from(this.reserved, (piece) => vocabulary.target.idOf(piece) as number));
  }

  source(words: Word[], replacements?: Map<number, Replacement>): CodedSource {
    const { source, target, prompt } = this.vocabulary;
    const slots: Slot[] = [];
    const used = { number: 0, value: 0, other: 0 };
    const units: Unit[] = [];
    const addSlot = (own: Word[], position: number, isOrdered: boolean): void => {
      const kind = kindOf(own[0].text);
      const piece = this.pieces[kind][used[kind]++ % this.pieces[kind].length];
      slots.push({ token: target.idOf(piece) as number, words: own, position, isOrdered });
      units.push({ id: source.idOf(piece), text: '', isSpaced: words[position].isSpaced, position });
    };
    const isForeign = (at: number): boolean =>
      at < words.length &&
      !replacements?.has(at) &&
      !isPlaceholder(words[at].text) &&
      this.spell(words[at].text, source) === undefined;
    for (let position = 0; position < words.length; position++) {
      const { text, isSpaced } = words[position];
      const replacement = replacements?.get(position);
      if (replacement) {
        const spelled = replacement.words.map((word) => this.spell(word.text, source));
        if (replacement.isSlot || spelled.includes(undefined)) addSlot(replacement.words, position, false);
        else
          for (const [at, word] of replacement.words.entries())
            units.push({ text: spelled[at] as string, isSpaced: at > 0 ? word.isSpaced : isSpaced, position });
        position += replacement.length - 1;
      } else if (isPlaceholder(text)) addSlot([words[position]], position, !isNamed(text));
      else if (isForeign(position)) {
        const first = position;
        while (isForeign(position + 1) && (/^\p{L}/u.test(words[position + 1].text) || !words[position + 1].isSpaced))
          position++;
        addSlot(words.slice(first, position + 1), first, false);
      } else units.push({ text: this.spell(text, source) as string, isSpaced, position });
    }
    const origins = prompt.map(() => -1);
    const ids = [
      ...prompt,
      ...this.cut(units, source, origins),
      source.idOf(target.pieces[this.endToken]) ?? this.endToken,
    ];
    return { ids, origins: [...origins, -1], slots };
  }

  /** A translation's ids, without the end token. It `isWhole` if it has each slot, and nothing that can't be written. */
  target(words: Word[], slots: Slot[]): { ids: number[]; isWhole: boolean } {
    const { target } = this.vocabulary;
    const texts = words.map(({ text }) => text);
    const copies =
      slots.length === 0
        ? []
        : matchCopies(
            slots.map((slot) => slot.words[0].text),
            texts,
          );
    const open = new Set(slots);
    const units: Unit[] = [];
    let isWhole = true;
    for (let position = 0; position < words.length; position++) {
      const { text, isSpaced } = words[position];
      const fits = (slot: Slot): boolean =>
        open.has(slot) && slot.words.every((word, at) => word.text === texts[position + at]);
      const slot = open.size === 0 ? undefined : (slots[copies[position]] ?? slots.find(fits));
      if (slot && open.delete(slot)) {
        units.push({ id: slot.token, text: '', isSpaced, position });
        position += slot.words.length - 1;
        continue;
      }
      const spelled = target.normalize(plainMarks(text));
      const canWrite =
        target.canWrite(spelled) ||
        [...spelled].every((each) => each === ' ' || IS_LATIN.test(each) || target.canWrite(each));
      if (canWrite) units.push({ text: spelled, isSpaced, position });
      else isWhole = false;
    }
    return { ids: this.cut(units, target), isWhole: isWhole && open.size === 0 };
  }

  /** A word as the base can read it, or nothing if that would change more than an accent. */
  spell(text: string, subwords: Subwords): string | undefined {
    if (text.length > MAX_WORD_LENGTH) return undefined;
    if (/^[a-zA-Z]+$/.test(text) && subwords.canWrite(text)) return text;
    const plain = plainMarks(text);
    if (/[^\p{L}\p{P}\s]/u.test(plain) && subwords.normalize(plain) !== plain) return undefined;
    const spelled = Array.from(subwords.normalize(plain), (each) =>
      IS_LATIN.test(each) ? plainLetter(each, subwords) : each,
    ).join('');
    return subwords.canWrite(spelled.replaceAll(' ', '')) ? spelled : undefined;
  }

  /** Adds to `origins` the position of each id's unit. */
  private cut(units: Unit[], subwords: Subwords, origins: number[] = []): number[] {
    const ids: number[] = [];
    const add = (id: number, position: number): void => {
      ids.push(id);
      origins.push(position);
    };
    for (let first = 0, end = 1; first < units.length; first = end++) {
      const { id, isSpaced, position } = units[first];
      if (id !== undefined) {
        if (isSpaced && !subwords.pieces[id].startsWith(SPACE)) add(subwords.cut(SPACE)[0], position);
        add(id, position);
        continue;
      }
      // Units that touch are cut as one, as the base's own tokenizer would.
      let text = (isSpaced ? SPACE : '') + units[first].text;
      for (; end < units.length && !units[end].isSpaced && units[end].id === undefined; end++) text += units[end].text;
      let [at, room] = [first, +isSpaced + units[first].text.length];
      for (const own of subwords.cut(text.replaceAll(' ', SPACE))) {
        const piece = subwords.pieces[own];
        // A stand-in's piece in ordinary text is spelled out.
        if (this.reserved.has(piece))
          for (const letter of piece) add(subwords.idOf(letter) ?? subwords.unknown, units[at].position);
        else add(own, units[at].position);
        room -= own === subwords.unknown ? 1 : piece.length;
        while (room <= 0 && at + 1 < end) room += units[++at].text.length;
      }
    }
    return ids;
  }
}

/** A word as it is spelled for the network, or a stand-in. */
interface Unit extends Word {
  id?: number;
  position: number;
}
