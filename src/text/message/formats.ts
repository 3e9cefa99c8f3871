/** What a gettext format, such as `c` or `python-brace`, says about a message's placeholders beyond their look. */

import { LISP_CODES, lispArguments } from './syntaxes/lisp.js';
import { GCC_FIELDS, PRINTF_CODES, printfArguments, QT_CODES } from './syntaxes/printf.js';
import type { ArgumentReader, Arguments } from './syntaxes/syntax.js';

/** The formats that take `%2$s` for the second argument. */
const NUMBERING = 'c objc php perl awk tcl ruby javascript java-printf gcc-internal'.split(' ');

const CODES = new Map<string, RegExp>([
  ...[...NUMBERING, 'python', 'lua', 'elisp', 'boost'].map((format): [string, RegExp] => [format, PRINTF_CODES]),
  ...['qt', 'qt-plural', 'kde', 'kde-kuit', 'smalltalk', 'ycp'].map((format): [string, RegExp] => [format, QT_CODES]),
  ...['lisp', 'scheme', 'librep'].map((format): [string, RegExp] => [format, LISP_CODES]),
]);

export const numbersArguments = (format: string = ''): boolean => NUMBERING.includes(format);

/** Matches the codes of a format wherever they stand. */
export const codesOf = (format: string = ''): RegExp | undefined => CODES.get(format);

/** Conversion letters that take the same type. */
const C_TYPES = ['di', 'ouxX', 'aAeEfFgG'];
const PYTHON_TYPES = ['diouxX', 'eEfFgG', 'sra'];

/** For a syntax whose `pattern` captures an argument's name, or else in its last group what is not allowed. */
function named(pattern: RegExp): ArgumentReader {
  return (text: string): Arguments | undefined => {
    const found: Arguments = new Map();
    let next = 0;
    for (const [, ...groups] of text.matchAll(pattern)) {
      if (groups.length > 1 && groups.at(-1) !== undefined) return undefined;
      const name = groups.find((group) => group !== undefined);
      if (name !== undefined) found.set(name || String(next++), '');
    }
    return found;
  };
}

const braces = named(/\{\{|\}\}|\{([^{}:,!\s]*)(?:[:,!](?:[^{}]|\{[^{}]*\})*)?\}|([{}])/g);
/** msgfmt takes the field's format for a part of its name. */
const pythonBraces = named(/\{\{|\}\}|\{((?:[^{}]|\{[^{}]*\})*)\}|([{}])/g);
const javaArguments = named(/\{(\d+(?:,\s*\w+)?)(?:,(?:[^{}]|\{[^{}]*\})*)?\}|([{}])/g);

/** In a `MessageFormat`, an apostrophe quotes what follows. */
const java: ArgumentReader = (text) => javaArguments(text.replace(/'[^']*('|$)/g, ''));

const c = printfArguments({ plain: '%m', classes: C_TYPES, numbers: 'dense' });
const gcc = printfArguments({ pattern: GCC_FIELDS, plain: "%m<>'R}", classes: C_TYPES, numbers: 'dense' });
const kde = named(/%([1-9]\d*)/g);
const oneDigit = named(/%%|%([1-9])|(%)/g);
const otherPrintf = printfArguments({});

const READERS = new Map<string, ArgumentReader>(
  Object.entries({
    c,
    objc: c,
    'gcc-internal': (text: string) => (text.includes('%m') ? gcc(text)?.set('errno', '') : gcc(text)),
    python: printfArguments({ classes: PYTHON_TYPES, numbers: 'none' }),
    lua: printfArguments({ numbers: 'none' }),
    'java-printf': printfArguments({ plain: '%n' }),
    ruby: (text: string) => otherPrintf(text.replace(/%\{(\w+)\}/g, '%($1)s').replace(/%<(\w+)>/g, '%($1)')),
    boost: (text: string) => otherPrintf(text.replace(/%(\d+)%/g, '%$1$$s').replace(/%\|([^|]*?)[a-z]?\|/g, '%$1s')),
    'object-pascal': (text: string) => otherPrintf(text.replace(/%(\d+):/g, (_, at) => `%${Number(at) + 1}$`)),
    'python-brace': pythonBraces,
    csharp: braces,
    rust: braces,
    'c++': braces,
    'perl-brace': named(/\{([a-zA-Z_]\w*)\}/g),
    java,
    qt: named(/%(L?\d\d?)/g),
    'qt-plural': named(/%L?(n)/g),
    kde,
    'kde-kuit': kde,
    sh: named(/\$([a-zA-Z_]\w*)|\$\{([a-zA-Z_]\w*)\}|(\$)/g),
    smalltalk: oneDigit,
    ycp: oneDigit,
    lisp: lispArguments,
    scheme: lispArguments,
  }),
);

/** The syntaxes that an entry's flags name, such as `c` for `c-format`. */
export function formatsOf(flags: string[]): string[] {
  return flags.flatMap((flag) => /^(?!no-|impossible-)(?:possible-)?(.+)-format$/.exec(flag)?.[1] ?? []);
}

/**
 * Whether a translation takes the arguments that a program passes for its original. `mayOmit` is for a plural form
 * that so few numbers take that it can spell the number out.
 */
export function fitsFormat(format: string, original: string, translation: string, mayOmit: boolean): boolean {
  const read = READERS.get(format) ?? otherPrintf;
  const [passed, taken] = [read(original), read(translation)];
  // Nor does msgfmt check a translation whose original it cannot read.
  if (!passed) return true;
  if (!taken || [...taken].some(([argument, type]) => passed.get(argument) !== type)) return false;
  // Python fails on a tuple that is not used up.
  if (mayOmit && !(format === 'python' && passed.has('1'))) return true;
  return passed.size === taken.size;
}
