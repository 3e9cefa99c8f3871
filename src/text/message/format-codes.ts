/** What a message's format flag says about its placeholders, beyond what their look shows. */

const PRINTF =
  /%(?:%|(?:\d+\$|\([^()]*\))?[-+ #0'I]*(?:\d+|\*(?:\d+\$)?)?(?:\.(?:\d+|\*(?:\d+\$)?)?)?(?:hh?|ll?|[Lqzjt])?(?:<\w+>|[a-zA-Z@]))/g;
const NUMBERED = /%L?(?:\d{1,2}|n)/g;
const LISP = /~[-+\d,#:@]*[^\s\d,#:@]/g;

/** These take `%2$s` for the second argument. */
const NUMBERING_PRINTF = 'c objc php perl awk tcl ruby javascript java-printf gcc-internal'.split(' ');

const CODES = new Map<string, RegExp>([
  ...[...NUMBERING_PRINTF, 'python', 'lua', 'elisp', 'boost'].map((format): [string, RegExp] => [format, PRINTF]),
  ...['qt', 'qt-plural', 'kde', 'kde-kuit', 'smalltalk', 'ycp'].map((format): [string, RegExp] => [format, NUMBERED]),
  ...['lisp', 'scheme', 'librep'].map((format): [string, RegExp] => [format, LISP]),
]);

/** The codes of a format wherever they stand, such as `% d` and the one in `100%s`. */
export const codesOf = (format: string = ''): RegExp | undefined => CODES.get(format);

const takesArgument = (code: string): boolean => !/[%mn]$/.test(code);

/** Numbers the arguments where the format allows it, so that they are free to move. */
export function numberArguments(text: string, format: string = ''): string {
  if (!NUMBERING_PRINTF.includes(format)) return text;
  const codes = (text.match(PRINTF) ?? []).filter(takesArgument);
  if (codes.length < 2 || codes.length > 9 || codes.some((code) => /[$*(<]/.test(code))) return text;
  let count = 0;
  return text.replace(PRINTF, (code) => (takesArgument(code) ? `%${++count}$${code.slice(1)}` : code));
}

export const withoutNumbers = (text: string): string => text.replace(PRINTF, (code) => code.replace(/^%\d+\$/, '%'));

/** Whether the numbered arguments run 1, 2, 3, and so need no numbers. */
export function isInOrder(text: string): boolean {
  return (text.match(PRINTF) ?? []).filter(takesArgument).every((code, at) => code.startsWith(`%${at + 1}$`));
}
