/** Whether a translation takes the arguments that a program passes for its original, in the syntax that a flag names. */

/** By number or name, the type of each argument. */
type Arguments = Map<string, string>;
/** Nothing for a text that the syntax does not allow, or that is beyond this reader. */
type Syntax = (text: string) => Arguments | undefined;

const C_TYPES = ['di', 'ouxX', 'aAeEfFgG'];
const PYTHON_TYPES = ['diouxX', 'eEfFgG', 'sra'];

const PRINTF =
  /%(?:(?<number>[1-9]\d*)\$|\((?<name>[^()]*)\))?(?<flags>(?:[-+ #'\d.,I]|\*(?:\d+\$)?)*)(?<size>hh?|ll?|[Lqjzt](?=[diouxXneEfFgGaA]))?(?<letter><\w+>|[a-zA-Z@%])?/g;
const GCC_PRINTF =
  /%(?:(?<number>[1-9]\d*)\$)?(?<flags>[q+#]*(?:\.(?:\d+|\*(?:\d+\$)?))?)(?<size>ll?|[wzt])?(?<letter>[a-zA-Z@%<>'{}])?/g;

interface PrintfDialect {
  pattern?: RegExp;
  /** The letters that take no argument. */
  plain?: string;
  /** Letters that take the same type, the integers first. Any other letter is a type of its own. */
  classes?: string[];
  /** Whether `%2$s` is allowed, and if so whether an argument before it may go unused. */
  numbers?: 'none' | 'dense';
}

function printf({ pattern = PRINTF, plain = '%', classes = ['d'], numbers }: PrintfDialect): Syntax {
  return (text: string): Arguments | undefined => {
    const found: Arguments = new Map();
    const styles = new Set<string>();
    let next = 1;
    const take = (key: string | undefined, style: string, type: string): boolean => {
      const argument = key ?? String(next++);
      styles.add(key === undefined ? 'plain' : style);
      const earlier = found.get(argument) ?? type;
      found.set(earlier === type ? argument : `${argument} as ${type}`, type);
      return earlier === type || numbers === undefined;
    };
    for (const { groups = {} } of text.matchAll(pattern)) {
      const { number, name, flags, size = '', letter } = groups;
      if (letter === undefined) return undefined;
      if (plain.includes(letter)) continue;
      for (const [, star] of flags.matchAll(/\*(?:(\d+)\$)?/g)) take(star, 'numbered', classes[0]);
      // In `50 % de`, a percent sign would pass for `%d`.
      const type =
        (flags.startsWith(' ') ? ' ' : '') + size + (classes.find((letters) => letters.includes(letter)) ?? letter);
      if (!take(number ?? name, number ? 'numbered' : 'named', type)) return undefined;
    }
    // Few dialects can mix `%s` with `%1$s`, so a text that does fits only an original that does.
    if (numbers === undefined) return styles.size > 1 ? found.set('mixed', '') : found;
    if (styles.size > 1 || styles.has(numbers === 'none' ? 'numbered' : 'named')) return undefined;
    return numbers === 'dense' && [...found.keys()].some((key) => Number(key) > found.size) ? undefined : found;
  };
}

/** For a syntax whose `pattern` captures an argument's name, or else in its last group what is not allowed. */
function named(pattern: RegExp): Syntax {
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
const java: Syntax = (text) => javaArguments(text.replace(/'[^']*('|$)/g, ''));

const lisp: Syntax = (text) => {
  const letters = Array.from(text.matchAll(/~(?:[-+\d,#:@]|'.)*(.?)/gs), ([, letter]) => letter.toUpperCase());
  // Jumps, conditions and loops decide at run time which argument comes next.
  if (letters.some((letter) => !/[ASWDBOXRFEG$CP%&|~T_\n]/.test(letter))) return undefined;
  const types = letters.filter((letter) => /[ASWDBOXRFEG$C]/.test(letter));
  return new Map(types.map((letter, at) => [String(at + 1), letter.replace(/[SW]/, 'A').replace(/[BOXR]/, 'D')]));
};

const c = printf({ plain: '%m', classes: C_TYPES, numbers: 'dense' });
const gcc = printf({ pattern: GCC_PRINTF, plain: "%m<>'R}", classes: C_TYPES, numbers: 'dense' });
const kde = named(/%([1-9]\d*)/g);
const oneDigit = named(/%%|%([1-9])|(%)/g);
const otherPrintf = printf({});

const SYNTAXES = new Map<string, Syntax>(
  Object.entries({
    c,
    objc: c,
    'gcc-internal': (text: string) => (text.includes('%m') ? gcc(text)?.set('errno', '') : gcc(text)),
    python: printf({ classes: PYTHON_TYPES, numbers: 'none' }),
    lua: printf({ numbers: 'none' }),
    'java-printf': printf({ plain: '%n' }),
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
    lisp,
    scheme: lisp,
  }),
);

/** The syntaxes that an entry's flags name, such as `c` for `c-format`. */
export function formatsOf(flags: string[]): string[] {
  return flags.flatMap((flag) => /^(?!no-|impossible-)(?:possible-)?(.+)-format$/.exec(flag)?.[1] ?? []);
}

/** `mayOmit` is for a plural form that so few numbers take that it can spell the number out. */
export function fitsFormat(format: string, original: string, translation: string, mayOmit: boolean): boolean {
  const syntax = SYNTAXES.get(format) ?? otherPrintf;
  const [passed, taken] = [syntax(original), syntax(translation)];
  // Nor does msgfmt check a translation whose original it cannot read.
  if (!passed) return true;
  if (!taken || [...taken].some(([argument, type]) => passed.get(argument) !== type)) return false;
  // Python fails on a tuple that is not used up.
  if (mayOmit && !(format === 'python' && passed.has('1'))) return true;
  return passed.size === taken.size;
}
