/** Finds the stretches of a document that are translated as one text: words, with the inline markup among them. */

export interface Range {
  start: number;
  end: number;
}

export interface Words extends Range {
  kind: 'words';
  /** Without escapes and references. */
  value: string;
}

export interface Mark extends Range {
  /** An `item` stands for a word, as code does. An `aside`, such as an image or a comment, need not. */
  kind: 'open' | 'close' | 'item' | 'aside';
  /** The same for the two halves of a pair. */
  pair?: unknown;
  /** For a closing mark that must be written otherwise once the words before it change. */
  ifChanged?: string;
  /** For an opening mark. Links with no words between them are a menu, and no sentence. */
  isLink?: boolean;
}

export type Piece = Words | Mark;

/** A piece of a translation: plain text, or a mark as it is written. */
export interface Part {
  kind: Piece['kind'];
  text: string;
}

/** Joins the parts in a format's syntax, so that words stay words. */
export type Writer = (parts: Part[], place: Range) => string;

export interface Passage extends Range {
  /** They follow each other without a gap, and their pairs nest. */
  pieces: Piece[];
  write: Writer;
}

/** What a template, a CMS or a social site puts into text for machines: tags, shortcodes and handles. */
const TEMPLATE_TAG = new RegExp(
  `(${[
    String.raw`\{\{[^{}]{1,500}\}\}|\{%[^{}]{1,500}%\}|<\?[^]*?\?>|<%[^]*?%>`,
    String.raw`\[(?:/[a-z][\w-]*|[a-z][\w-]*\s+[\w-]+=[^\]]{0,500}|[a-z]+[_-][\w-]+ ?/?)\]|\[(?:gallery|caption|embed|audio|video|playlist)\]`,
    String.raw`(?<![\w&@#/.])(?:@\w[\w-]+(?:@[\w.-]+\w)?|#\p{L}[\p{L}\d_]+)`,
  ].join('|')})`,
  'u',
);
/** A tag that opens or closes a part of a template. It may not change places with anything. */
const CONTROL_TAG =
  /^(?:\{%-?\s*(?:if|el|end|for|unless|case|when)|\{\{-?\s*(?:[#/^]|(?:if|else|end|range|with)\b)|<%(?!=)|<\?(?!=|php\s+(?:echo|print|_e)\b)|\[\/)/;
const MARGINS = /^([ \t\r\n\f]*)(.*[^ \t\r\n\f])?/s;

const hasLetters = (piece: Piece): boolean => piece.kind === 'words' && /\p{L}/u.test(piece.value);
const isMargin = (piece: Piece): boolean =>
  piece.kind === 'aside' || (piece.kind === 'words' && piece.value.trim() === '');

/** The pieces of text without markup that is `written` at `start`. Its margins are pieces of their own. */
export function piecesOfText(written: string, start: number, decode: (text: string) => string = String): Piece[] {
  let end = start;
  return written.split(TEMPLATE_TAG).flatMap((stretch, at): Piece[] => {
    const [both, before, inside = ''] = MARGINS.exec(stretch) as string[];
    return [before, inside, stretch.slice(both.length)].filter(Boolean).flatMap((text): Piece | [] => {
      const range = { start: end, end: end + text.length };
      end = range.end;
      if (at % 2 === 0) return { kind: 'words', value: decode(text), ...range };
      return CONTROL_TAG.test(text) ? [] : { kind: 'item', ...range };
    });
  });
}

/** Cuts wherever something that is no piece, such as a paragraph's tag, lies between two. */
function runsOf(pieces: Piece[]): Piece[][] {
  const runs: Piece[][] = [];
  let end = -1;
  for (const piece of pieces) {
    if (piece.start < end) continue;
    if (piece.start > end) runs.push([]);
    runs[runs.length - 1].push(piece);
    end = piece.end;
  }
  return runs;
}

/** Drops the halves whose partner is not in the run, and makes one piece of a pair that holds no words. */
function withWholePairs(run: Piece[]): Piece[] {
  const kept: Piece[] = [];
  const opened: { mark: Mark; at: number }[] = [];
  const unpaired = new Set<Piece>();
  let [lastLetters, lastContent] = [-1, -1];
  const abandon = (): void => {
    for (const { mark } of opened.splice(0)) unpaired.add(mark);
  };
  for (const piece of run) {
    if (piece.kind === 'open') opened.push({ mark: piece, at: kept.length });
    else if (piece.kind !== 'close') {
      if (hasLetters(piece)) lastLetters = piece.start;
      if (!isMargin(piece)) lastContent = piece.start;
    } else if (opened.at(-1)?.mark.pair !== piece.pair) {
      abandon();
      continue;
    } else {
      const [{ mark, at }] = opened.splice(-1);
      if (lastLetters < mark.start) {
        kept.length = at;
        kept.push({ kind: lastContent < mark.start ? 'aside' : 'item', start: mark.start, end: piece.end });
        continue;
      }
    }
    kept.push(piece);
  }
  abandon();
  return kept.filter((piece) => !unpaired.has(piece));
}

/** Cuts a menu into its links. */
function withoutMenus(run: Piece[]): Piece[][] {
  const tops: Piece[][] = [];
  let depth = 0;
  for (const piece of run) {
    if (depth === 0) tops.push([]);
    tops[tops.length - 1].push(piece);
    depth += +(piece.kind === 'open') - +(piece.kind === 'close');
  }
  const worded = tops.filter((top) => top.some(hasLetters));
  const isLink = (top: Piece[]): boolean => leadOf(top).some((piece) => piece.kind === 'open' && piece.isLink);
  if (worded.length > 1) return worded.every(isLink) ? worded : [run];
  // The menu may lie within a pair.
  const inside = worded[0][0].kind === 'open' ? withoutMenus(worded[0].slice(1, -1)) : [];
  return inside.length > 1 ? inside : [run];
}

/** The pieces before the first letter. */
const leadOf = (run: Piece[]): Piece[] => run.slice(0, run.findIndex(hasLetters));

/** Leaves out the margins, and the pairs around the whole. */
function trimmed(run: Piece[]): Piece[] {
  let [from, to] = [0, run.length - 1];
  for (;;) {
    while (isMargin(run[from])) from++;
    while (isMargin(run[to])) to--;
    const [first, last] = [run[from], run[to]];
    if (first.kind !== 'open' || last.kind !== 'close' || first.pair !== last.pair || last.ifChanged) {
      return run.slice(from, to + 1);
    }
    [from, to] = [from + 1, to - 1];
  }
}

/** `pieces` are in the order of the document. */
export function passagesOf(pieces: Piece[], write: Writer): Passage[] {
  return runsOf(pieces)
    .flatMap((run) => runsOf(withWholePairs(run)))
    .filter((run) => run.some(hasLetters))
    .flatMap(withoutMenus)
    .map(trimmed)
    .map((run) => ({ start: run[0].start, end: run[run.length - 1].end, pieces: run, write }));
}
