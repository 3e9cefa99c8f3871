/** The passages of a paragraph, and the paragraph with their translations. Places are positions in its list of units. */

import { sum } from '../../platform/collections/sums.js';
import { PassageMessage } from '../prose/passage-message.js';
import { type Part, type Piece, passagesOf, type Range } from '../prose/passages.js';
import { escapeXml } from '../xml/escape.js';
import type { Atom, RunFormat } from './atoms.js';

type Text = Extract<Atom, { role: 'text' }>;
type Other = Exclude<Atom, Text>;

/** Atoms that move as one. An end of a stretch of formatting has none. */
interface Unit {
  kind: Piece['kind'] | 'break';
  atoms: Atom[];
  /** Of its words, or of those after an opening end. */
  format?: RunFormat;
  pair?: unknown;
  isLink?: boolean;
}

const isText = (atom: Atom): atom is Text => atom.role === 'text';
const isHidden = ({ role }: Atom): boolean => role.startsWith('hidden');
const IS_RAISED = /vertAlign|:position\b/;

/** A word can't be translated in halves, so one whose formatting changes takes that of its longer half. */
function withWholeWords(atoms: Atom[]): Atom[] {
  const whole: Atom[] = [];
  let last: Text | undefined;
  for (const atom of atoms.map((each) => ({ ...each }))) {
    if (isText(atom) && last?.format.look === atom.format.look) {
      last.text += atom.text;
      continue;
    }
    if (isText(atom) && last && !IS_RAISED.test(last.format.look + atom.format.look)) {
      const [tail] = /[\p{Ll}\p{Lu}\p{M}]*$/u.exec(last.text.slice(-50)) as string[];
      const [head] = /^[\p{Ll}\p{M}]*/u.exec(atom.text) as string[];
      if (tail && head && tail.length >= head.length)
        [last.text, atom.text] = [last.text + head, atom.text.slice(head.length)];
      else if (tail && head) [last.text, atom.text] = [last.text.slice(0, -tail.length), tail + atom.text];
      if (atom.text === '') continue;
    }
    whole.push(atom);
    if (!isHidden(atom)) last = isText(atom) ? atom : undefined;
  }
  return whole.filter((atom) => !isText(atom) || atom.text !== '');
}

/** The format of most of the characters. */
function usualFormat(texts: Text[]): RunFormat | undefined {
  const size = ({ format }: Text): number =>
    sum(texts.map((other) => (other.format.look === format.look ? other.text.length : 0)));
  return [...new Map(texts.map((text) => [text.format.look, text])).values()].sort((a, b) => size(b) - size(a))[0]
    ?.format;
}

/** Text that differs from the usual format of the paragraph, or of its link, gets two ends around it. */
function unitsOf(atoms: Atom[]): Unit[] {
  const owners: unknown[] = [undefined];
  const byOwner = new Map<unknown, Text[]>();
  for (const atom of atoms) {
    if (isText(atom)) (byOwner.get(owners.at(-1)) ?? byOwner.set(owners.at(-1), []).get(owners.at(-1)))?.push(atom);
    else if (atom.role === 'open' && owners.at(-1) !== atom.pair) owners.push(atom.pair);
    else if (atom.role === 'close') owners.pop();
  }
  const usual = new Map(Array.from(byOwner, ([owner, texts]) => [owner, usualFormat(texts)]));
  const units: Unit[] = [];
  const formats = [usual.get(undefined)];
  for (const atom of atoms) {
    const last = units.at(-1);
    if (isText(atom)) {
      const { format } = atom;
      const words = atom.text
        .split(/^(\s+)|(\s+)$/)
        .filter(Boolean)
        .map((text): Unit => ({ kind: 'words', atoms: [{ ...atom, text }], format }));
      // A space or a comma that is bold by accident is no span.
      const isSpan =
        format.look !== formats.at(-1)?.look && (/[\p{L}\p{N}\p{S}*†]/u.test(atom.text) || IS_RAISED.test(format.look));
      if (isSpan) {
        words.splice(words.findLastIndex((unit) => textOf(unit).trim() !== '') + 1, 0, {
          kind: 'close',
          atoms: [],
          pair: atom,
        });
        words.splice(+/^\s/.test(atom.text), 0, { kind: 'open', atoms: [], pair: atom, format });
      }
      units.push(...words);
    } else if (isHidden(atom)) units.push({ kind: 'words', atoms: [atom] });
    else if (atom.pair !== undefined && last?.pair === atom.pair && last.kind === atom.role) last.atoms.push(atom);
    else {
      if (atom.role === 'open') formats.push(usual.get(atom.pair) ?? formats.at(-1));
      if (atom.role === 'close') formats.pop();
      units.push({
        kind: atom.role as Unit['kind'],
        atoms: [atom],
        pair: atom.pair,
        isLink: atom.isLink,
        format: formats.at(-1),
      });
    }
  }
  return units;
}

const textOf = ({ atoms }: Unit): string => atoms.map((atom) => (isText(atom) ? atom.text : '')).join('');

export class Paragraph {
  readonly messages: PassageMessage[];
  private readonly units: Unit[];

  /** `prefix` is that of Word's elements, with its colon. */
  constructor(
    atoms: Atom[],
    private readonly prefix: string,
  ) {
    this.units = unitsOf(withWholeWords(atoms));
    const pieces = this.units.flatMap((unit, start): Piece[] => {
      const { kind, pair, isLink } = unit;
      if (kind === 'break') return [];
      return [
        kind === 'words'
          ? { kind, value: textOf(unit), start, end: start + 1 }
          : { kind, pair, isLink, start, end: start + 1 },
      ];
    });
    this.messages = passagesOf(pieces, (parts) => JSON.stringify(parts)).map((passage) => new PassageMessage(passage));
  }

  /** The text that a stand-in's range shows, for a person. */
  describe({ start, end }: Range): string {
    const atoms = this.units.slice(start, end).flatMap((unit) => unit.atoms);
    const look = this.units[start].format?.look.match(/(?<=<\w+:)\w+/g) ?? ['plain'];
    return (
      atoms
        .map((atom) => (isText(atom) ? atom.text : (atom.name ?? '')))
        .join(' ')
        .trim() || look.join(', ')
    );
  }

  /** Nothing if the translation does not fit the marks. */
  restore(message: PassageMessage, translation: string): Atom[] | undefined {
    const written = message.restore(translation, ({ start, end }) => `${start}-${end}`);
    if (written === undefined) return undefined;
    const { start, end } = message.passage;
    const own = this.units.slice(start, end);
    const formats = [this.formatAround(own)];
    const atoms = (JSON.parse(written) as Part[]).flatMap(({ kind, text }): Atom[] => {
      if (kind === 'words') return [{ role: 'text', text, format: formats[formats.length - 1] }];
      const units = this.units.slice(...(text.split('-').map(Number) as [number, number]));
      if (kind === 'open') formats.push(units[0].format ?? formats[formats.length - 1]);
      if (kind === 'close') formats.pop();
      return units.flatMap((unit) => unit.atoms).filter((atom) => !isHidden(atom));
    });
    const hidden = (role: Other['role']): Atom[] =>
      own.flatMap((unit) => unit.atoms).filter((atom) => atom.role === role);
    return [...hidden('hidden before'), ...atoms, ...hidden('hidden after')];
  }

  /** The format of the words of a passage that are in no pair. */
  private formatAround(units: Unit[]): RunFormat {
    let depth = 0;
    const outside = units.filter(({ kind }) => {
      depth += +(kind === 'open') - +(kind === 'close');
      return depth === 0;
    });
    const textsIn = (some: Unit[]): Text[] => some.flatMap(({ atoms }) => atoms.filter(isText));
    return (usualFormat(textsIn(outside)) ?? usualFormat(textsIn(units))) as RunFormat;
  }

  /** The paragraph's content as XML. `xmlOf` gives that of a piece of the original. */
  write(translations: (Atom[] | undefined)[], xmlOf: (range: Range) => string): string {
    const lists = this.units.map(({ atoms }) => atoms);
    for (const [at, { passage }] of this.messages.entries()) {
      if (translations[at]) lists.fill([], passage.start, passage.end)[passage.start] = translations[at];
    }
    const { prefix } = this;
    let [written, open] = ['', undefined as RunFormat | undefined];
    const atoms = lists.flat();
    for (const [at, atom] of atoms.entries()) {
      const continues = isText(atom) && open === atom.format;
      if (!continues)
        written += (atom.format?.before ?? '') + (isText(atom) ? `<${prefix}t xml:space="preserve">` : '');
      written += isText(atom) ? escapeXml(atom.text) : xmlOf(atom);
      const next = atoms[at + 1];
      open = isText(atom) && next && isText(next) && next.format.look === atom.format.look ? next.format : undefined;
      if (!open) written += (isText(atom) ? `</${prefix}t>` : '') + (atom.format?.after ?? '');
    }
    return written;
  }
}
