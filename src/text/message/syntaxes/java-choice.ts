/** Java's `MessageFormat`, which writes a choice as `{0,choice,0#no files|1#one file|1<{0} files}`. */

import type { ChoicePart, ChoiceSyntax } from './syntax.js';

const JAVA_CHOICE = /(\{\d+\s*,\s*choice\s*,(?:[^{}]|\{[^{}]*\})*\})/;
const JAVA_LIMIT = /(^\{[^#<≤]*[#<≤]|\|[^#<≤|]*[#<≤]|\}$)/;

function parse(text: string): ChoicePart[] {
  return text.split(JAVA_CHOICE).map((piece, at): ChoicePart => {
    if (at % 2 === 0) return { text: piece };
    const pieces = piece.split(JAVA_LIMIT).slice(1, -1);
    if (pieces.length < 3) return { text: piece };
    return {
      frame: pieces.filter((_, index) => index % 2 === 0),
      branches: pieces.filter((_, index) => index % 2 === 1).map((branch) => [{ text: branch }]),
    };
  });
}

export const javaChoice: ChoiceSyntax = {
  isUsedIn: (_, format) => format === 'java',
  parse,
  doublesApostrophes: () => true,
};
