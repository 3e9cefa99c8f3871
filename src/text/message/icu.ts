/** Takes apart a message in ICU's `MessageFormat`, or in Java's, which it grew from. */
import { type MessageFormatElement, parse, TYPE } from '@formatjs/icu-messageformat-parser';

/** Text as written, or a choice: its keywords and braces, with a branch between each two of those. */
export type IcuPart = { text: string } | { count: string } | { frame: string[]; branches: IcuPart[][] };

const HAS_CHOICE = /\{\s*[^\s{},]+\s*,\s*(?:plural|select|selectordinal)\s*,/;
const MAX_LENGTH = 20_000;

export const hasIcuChoice = (text: string): boolean => text.includes('{') && HAS_CHOICE.test(text);

function partsOf(elements: MessageFormatElement[], text: string): IcuPart[] {
  return elements.map((element): IcuPart => {
    const [start, end] = [element.location?.start.offset, element.location?.end.offset];
    if (element.type === TYPE.pound) return { count: '#' };
    if (element.type !== TYPE.plural && element.type !== TYPE.select) return { text: text.slice(start, end) };
    const options = Object.values(element.options)
      .map(({ value, location }) => ({ value, from: location?.start.offset ?? 0, to: location?.end.offset ?? 0 }))
      .sort((a, b) => a.from - b.from);
    // An option's place includes its braces, which belong to the frame.
    const edges = [start, ...options.flatMap(({ from, to }) => [from + 1, to - 1]), end];
    return {
      frame: Array.from({ length: options.length + 1 }, (_, at) => text.slice(edges[2 * at], edges[2 * at + 1])),
      branches: options.map(({ value }) => partsOf(value, text)),
    };
  });
}

/** Nothing for a message that is not well formed. */
export function parseIcu(text: string): IcuPart[] | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  try {
    const options = { captureLocation: true, ignoreTag: true, requiresOtherClause: false, shouldParseSkeletons: false };
    return partsOf(parse(text, options), text);
  } catch {
    return undefined;
  }
}

const JAVA_CHOICE = /(\{\d+\s*,\s*choice\s*,(?:[^{}]|\{[^{}]*\})*\})/;
const JAVA_LIMIT = /(^\{[^#<≤]*[#<≤]|\|[^#<≤|]*[#<≤]|\}$)/;

/** Java writes a choice as `{0,choice,0#no files|1#one file|1<{0} files}`. */
export function parseJava(text: string): IcuPart[] {
  return text.split(JAVA_CHOICE).map((piece, at): IcuPart => {
    if (at % 2 === 0) return { text: piece };
    const pieces = piece.split(JAVA_LIMIT).slice(1, -1);
    if (pieces.length < 3) return { text: piece };
    return {
      frame: pieces.filter((_, index) => index % 2 === 0),
      branches: pieces.filter((_, index) => index % 2 === 1).map((branch) => [{ text: branch }]),
    };
  });
}
