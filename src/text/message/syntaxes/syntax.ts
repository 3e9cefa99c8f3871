/** What a file of this folder describes: one way to write something for a machine inside a text. */

/**
 * A `value` is filled in by the program, a `tag` is markup, `code` names something, and a `character` is written in a
 * roundabout way.
 */
export type PlaceholderKind = 'value' | 'tag' | 'code' | 'character';

/** A syntax whose pieces are single tokens, which are copied. */
export interface PlaceholderSyntax {
  kind: PlaceholderKind;
  /**
   * An alternative for the tokenizer's regular expression, without capturing groups. It must also match its token alone,
   * and every repetition must be bounded, so that a line takes linear time.
   */
  pattern: string;
  /** Matches the tokens that mean the same wherever they stand, as `%1$s` does and `%s` does not. Code always does. */
  named?: RegExp;
  /** Matches the tokens that stand for a number. */
  numeric?: RegExp;
}

/** Its keywords and braces, with a branch between each two. */
export interface Choice {
  frame: string[];
  branches: ChoicePart[][];
  /** For a choice by plural form, the name of each branch, such as `few` or `=0`. */
  categories?: string[];
}

/** Text as written, the place of a choice's number, or a choice. */
export type ChoicePart = { text: string } | { count: string } | Choice;

/** A syntax that makes a message a choice between texts, each of which is translated by itself. */
export interface ChoiceSyntax {
  /** `format` is the message's gettext format. */
  isUsedIn(text: string, format?: string): boolean;
  /** Nothing for a message that is not well formed. */
  parse(text: string): ChoicePart[] | undefined;
  /** If an apostrophe quotes special characters in this syntax: whether the text's own must all be doubled. */
  doublesApostrophes?(text: string): boolean;
}

/** An argument's number or name, and its type. */
export type Arguments = Map<string, string>;

/** The arguments that a text takes. Nothing for a text that the syntax does not allow, or that is beyond the reader. */
export type ArgumentReader = (text: string) => Arguments | undefined;
