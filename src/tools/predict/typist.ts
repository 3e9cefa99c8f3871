/** Gives the text to show after what has been typed so far, or '' for none. Call it after every key. */
export type Suggester = (prefix: string) => string;

const FIRST_WORD = /^[^\p{L}\p{N}]*[\p{L}\p{M}\p{N}]+/u;

/**
 * Makes a suggester from `best`. A typist who types along a suggestion may not have seen it, or may want only its
 * start, so its current word stays on offer but what follows that word is left off.
 */
export function createSuggester(best: (prefix: string) => string): Suggester {
  let shown = { prefix: '', whole: '' };
  return (prefix: string): string => {
    const text = best(prefix);
    const isTypedAlong =
      shown.prefix.length < prefix.length && prefix.length < shown.whole.length && shown.whole.startsWith(prefix);
    if (!isTypedAlong || !(prefix + text).startsWith(shown.whole)) {
      shown = { prefix, whole: prefix + text };
      return text;
    }
    return FIRST_WORD.exec(text)?.[0] ?? text;
  };
}

/** The keys pressed to write `reference`: one for each suggestion that is right in full, and one for each other code point. */
export function countKeystrokes(reference: string, suggest: Suggester): number {
  let keystrokes = 0;
  for (let at = 0; at < reference.length; keystrokes++) {
    const suggestion = suggest(reference.slice(0, at));
    const isRight = suggestion !== '' && reference.startsWith(suggestion, at);
    at += isRight ? suggestion.length : String.fromCodePoint(reference.codePointAt(at) ?? 0).length;
  }
  return keystrokes;
}
