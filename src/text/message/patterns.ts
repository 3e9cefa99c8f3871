/**
 * What must not be translated, as alternatives for the tokenizer's expression. Every repetition is bounded, so a line
 * takes linear time. Each pattern also matches its token alone, without the text around it.
 */

const raw = String.raw;

/** Letters and digits of the alphabets that names are written in. Unicode classes would be slow to compile. */
const ALPHANUMERIC = raw`a-zA-Z\dÀ-ÖØ-öø-ɏ\u0300-\u052f`;
const NAME = raw`[a-zA-Z_]\w{0,60}`;
const ENDS = `(?![${ALPHANUMERIC}_])`;
/** At the start of the text, or after a space or something that opens. */
const STARTS = raw`(?<![^\s("'«»“„‘\[<>=,|\u3000-\u9fff\uff08])`;

export const TAG = raw`</?[A-Za-z0-9][\w:.-]{0,60}(?:\s[^<>=]{1,60}=[^<>]{0,2000}|\s[a-z-]{2,30})?\s?/?>`;
/** What follows the words of a Markdown link. */
export const LINK_TARGET = raw`\](?:\((?:[^\s()]|\([^\s()]{0,100}\)){0,2000}(?: "[^"]{0,200}")?\))`;
export const ENTITY = raw`&(?:[a-zA-Z][a-zA-Z\d]{1,30}|#\d{1,7}|#[xX][\da-fA-F]{1,6});`;
export const ESCAPE = raw`\\(?:u[\da-fA-F]{4}|u\{[\da-fA-F]{1,6}\}|x[\da-fA-F]{2}|[0-7]{1,3}|[nrt]|[a-zA-Z]{1,30}|[!-~])|%%|\{\{|\}\}`;

const PRINTF = raw`%(?:\d{1,2}\$|\([\w.-]{1,60}\)|<\w{1,60}>)?[-+#0'_^]{0,3}(?:\d{1,3}|\*)?(?:\.(?:\d{1,3}|\*))?(?:hh?|ll?|[Lzjt])?[a-zA-Z@]`;
const PERCENT_CODE = [
  raw`%(?:\d{1,2}\$)?#@\w{1,60}@`,
  raw`%(?:[a-zA-Z_][\w.-]{1,60}|\d{1,2})%(?![%\w(])`,
  `%[A-Z][A-Z_]{2,60}${ENDS}`,
  raw`%L?\d{1,2}(?![\d$]|\.?\d{0,3}(?:hh?|ll?)?[a-zA-Z])`,
  // `%H:%M` is one value, and `%name` or `%dpx` is not a code and a word.
  `${PRINTF}(?:[-:/.]${PRINTF}){0,8}[a-z]{0,30}`,
  raw`%\d{1,2}|%<\w{1,60}>`,
].join('|');
const BRACES = [
  raw`\{\{\{?[^{}]{1,200}\}\}\}?|\{%[^{}]{1,200}%\}|<%[^<>]{1,200}%>|\[\[[\w.]{1,60}\]\]`,
  raw`[$%#]\{[^{}]{0,100}\}|\{[^{}\s]{0,100}\}`,
  raw`\{ {0,3}[$-]?[\w.-]{1,60}(?:\([^{}]{0,100}\))? {0,3}(?:[,:!](?:[^{}]|\{[^{}]{0,100}\}){0,300})?\}`,
].join('|');
const VARIABLE = [
  raw`(?<!\d)(?:${PERCENT_CODE})`,
  BRACES,
  raw`\$(?:\([^()]{1,100}\)|${NAME}(?:(?:\.|->)[a-z_]\w{0,60}){0,8}(?:\([^()\s]{0,100}\)|\$(?![\w{(]))?|[@#])`,
  `${STARTS}(?::${NAME}|@{1,2}${NAME}@{0,2})${ENDS}`,
  `~[:@]{0,2}(?:[a-zA-Z]${ENDS}|[%&])`,
].join('|');

/** A closing bracket ends an address only if the address opened it. */
const URL_END = raw`\)(?<=/[^\s()]{0,100}\([^\s()]{0,100}\))|[^\s<>"«»“”'’.,;:!?)\]]`;
const URL = raw`(?:[a-zA-Z]{2,10}://|www\.|WWW\.|mailto:)[^\s<>"«»]{0,2000}(?:${URL_END})`;
const ADDRESS_PART = raw`\wÀ-ÖØ-öø-ɏ\u0300-\u036f\-`;
const EMAIL = raw`[${ADDRESS_PART}.+]{1,64}@[${ADDRESS_PART}]{1,63}(?:\.[${ADDRESS_PART}]{1,63})+`;
export const ADDRESS = `${URL}|${EMAIL}`;

/** Markdown's and reStructuredText's. The last must not take the old style of quoting, "`this' and `that'", for a span. */
const CODE_SPAN = [
  '(?::[\\w+.-]{1,30}){1,3}:`[^`]{1,500}`',
  '```[^`]{1,500}```|``(?:[^`]|`(?!`)){1,500}``',
  '`(?! )[^`]{1,500}(?<! )`(?:_{1,2}|(?![a-zA-Z\\d%$]{2}|[%$]))',
  raw`\[[#*\w]{1,30}\]_|${STARTS}\|[\w-]{1,60}\|${ENDS}`,
].join('|');

const OPTION_VALUE = raw`(?:\[=[^\s\]]{1,100}\]|=(?:"[^"]{0,100}"|[^\s]{0,100}[^\s.,;:!?)"'»”«]))?`;
/** A single hyphen that opens a line is a dash of dialogue, unless what follows is no word. */
const OPTION = raw`(?:(?<![${ALPHANUMERIC}\-])--|${STARTS}-(?:(?<=[^]-)|(?=[a-zA-Z]${ENDS}|[^\saeiouy]{2,6}${ENDS})))[a-zA-Z](?:[\w-]{0,60}\w)?${ENDS}(?!['’][a-zA-Z])${OPTION_VALUE}`;

const STEP = raw`(?:[${ALPHANUMERIC}_.*+@%~$\-]{0,100}[${ALPHANUMERIC}_*]|\.\.|\$?\{\w{1,60}\})`;
const ROOT = raw`\$\w{1,60}|\$\{\w{1,60}\}|\$\(\w{1,60}\)|%\w{2,60}%|\.{1,2}|~\w{0,30}`;
const EXTENSION = raw`(?<=\.[a-zA-Z][a-zA-Z\d]{0,7})`;
const PATH = [
  `${STARTS}(?:${ROOT}|(?=/[a-zA-Z._]))(?:/${STEP}){1,30}/?`,
  raw`${STARTS}(?:${ROOT}|[a-zA-Z]:|\\|HK[A-Z_]{2,30})(?:\\${STEP}(?:(?: [A-Z(][\w()]{0,30}){1,3}(?=\\))?){1,30}\\?`,
  // Without a root, only a file's extension or a last slash tells a path from "and/or".
  raw`(?=\w)${STEP}(?:(?:/|\\(?![nrt]))${STEP}){1,30}(?:${EXTENSION}|(?<=[a-z])/(?![^\s.,)]))${ENDS}`,
].join('|');

const MEMBERS = raw`(?:(?:\.|::|->)[a-zA-Z_]\w{0,60}){0,8}(?:\(\))?`;
const IDENTIFIER = [
  // `_this_` is emphasis.
  raw`(?!_[^_]{1,200}[^\s_]_${ENDS})[${ALPHANUMERIC}]{0,60}(?:_{1,3}[${ALPHANUMERIC}]{1,60}){1,20}_{0,3}`,
  '[a-z]{2,30}(?:[A-Z][a-z\\d]{1,30}){1,10}',
  raw`[a-zA-Z][\w-]{1,60}\.[a-z][\w-]{0,60}(?<!-)|${NAME}(?=::[a-zA-Z_]|\(\))`,
  raw`${STARTS}\*?\.[a-z][\w-]{0,60}(?<!-)`,
].join('|');

/** Text for a machine that names something, and takes no value. */
export const CODE = raw`${CODE_SPAN}|${OPTION}|${PATH}|(?:${IDENTIFIER})${MEMBERS}${ENDS}|#[\da-fA-F]{6}${ENDS}`;

export const SYNTAX = [TAG, LINK_TARGET, ADDRESS, CODE, VARIABLE, ENTITY, ESCAPE].join('|');
