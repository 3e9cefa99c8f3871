/** Writes translated text so that Markdown reads it as text. */
import type { Part, Writer } from '../prose/passages.js';
import { referenceTo } from '../prose/source-text.js';
import { maskSiteSyntax } from './site-syntax.js';

/** An underscore within a word, and a star or `<` between spaces, are plain already. */
const SPECIAL =
  /[`[\]]|\\(?![\p{L}\p{N}])|(?<! )[*~]|[*~](?! )|<(?! )|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;
const OPENS_BLOCK = /^(\d{1,9}(?=[.)](?: |$))|(?=[>=|]|#{1,6}(?: |$)|[-+:](?![\p{L}\p{N}])))(.)/u;
const LINE_START = /(?:^|[\r\n])[ \t>]*$/;
const IS_EMPHASIS = /^[*_~]+$/;
const IS_WORD = /[^\s\p{P}\p{S}]/u;

/** A backslash means nothing to a site generator, so what it would read as syntax, such as `:x:`, opens with a reference. */
function escaped(words: string): string {
  const text = words.replace(SPECIAL, '\\$&');
  return maskSiteSyntax(text, false)
    .spans.filter(({ kind, start }) => kind === 'item' && text[start] !== '\\')
    .reduceRight((all, { start }) => all.slice(0, start) + referenceTo(all[start]) + all.slice(start + 1), text);
}

/** Emphasis can't begin or end with a space. */
function withSpacesOutside(given: Part[]): Part[] {
  const parts = given.map((part) => ({ ...part }));
  for (const [at, mark] of parts.entries()) {
    if (mark.kind === 'words' || !IS_EMPHASIS.test(mark.text)) continue;
    const step = mark.kind === 'open' ? 1 : -1;
    const [inner, outer] = [parts[at + step], parts[at - step]];
    if (inner?.kind !== 'words') continue;
    const text = step === 1 ? inner.text.trimStart() : inner.text.trimEnd();
    if (text !== inner.text && outer?.kind === 'words')
      outer.text = step === 1 ? `${outer.text.trimEnd()} ` : ` ${outer.text.trimStart()}`;
    inner.text = text;
  }
  return parts;
}

/** Whether the mark would be plain with a letter on its outer side. As a reference, that letter does no harm. */
function needsRoom(mark: Part | undefined, kind: Part['kind'], inner: string | undefined): boolean {
  return mark?.kind === kind && IS_EMPHASIS.test(mark.text) && (mark.text[0] === '_' || !IS_WORD.test(inner ?? ''));
}

function writeWords(parts: Part[], at: number): string {
  const [before, after] = [parts[at - 1], parts[at + 1]];
  let text = escaped(parts[at].text);
  const asReference = (character: string): string => (IS_WORD.test(character) ? referenceTo(character) : character);
  if (needsRoom(before, 'close', parts[at - 2]?.text.at(-1))) text = text.replace(/^./u, asReference);
  if (needsRoom(after, 'open', parts[at + 2]?.text[0])) text = text.replace(/.$/u, asReference);
  if (before?.text.endsWith(']')) text = text.replace(at === 1 ? /^[(:]/ : /^\(/, '\\$&');
  if (after?.text.startsWith('[')) text = text.replace(/!$/, '\\!');
  // A bare address runs on to the next space.
  if (before?.kind === 'item' && /^(?:www\.|https?:)/i.test(before.text) && !/^[.,:;!?)]*(?: |$)/.test(text))
    text = ` ${text}`;
  if (after?.kind === 'item' && /^[\p{L}\p{N}]/u.test(after.text) && /[^ (]$/.test(text)) text += ' ';
  return text;
}

/** For the text of a block of this type, which begins at `blockStart` of `source`. */
export function inlineWriter(source: string, type: string, blockStart: number, isMdx: boolean): Writer {
  return (given, { start }) => {
    const parts = withSpacesOutside(given);
    const startsLine =
      (start === blockStart && type !== 'tableContent') ||
      LINE_START.test(source.slice(Math.max(0, start - 200), start));
    const write = ({ kind, text }: Part, at: number): string => {
      if (kind !== 'words') return text;
      const words = isMdx ? writeWords(parts, at).replace(/[{}]|<(?= )/g, '\\$&') : writeWords(parts, at);
      if (type === 'atxHeadingText') return words.replace(/(?<=^| )#(?=#*$)/, '\\#');
      const safe = type === 'tableContent' ? words.replaceAll('|', '\\|') : words;
      return at === 0 && startsLine ? safe.replace(OPENS_BLOCK, '$1\\$2') : safe;
    };
    return parts.map(write).join('');
  };
}

/** For a link's title, between quotes or brackets. */
export function titleWriter(opening: string): Writer {
  const special = new RegExp(String.raw`[\\|${opening === '(' ? '()' : opening}]|&(?=#?\w+;)`, 'g');
  return (parts) => parts.map(({ kind, text }) => (kind === 'words' ? text.replace(special, '\\$&') : text)).join('');
}
