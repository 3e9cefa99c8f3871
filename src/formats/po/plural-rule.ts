/** The `plural=` formula of a PO header: C's integer arithmetic on `n`, parsed by precedence climbing. */

type Formula = (n: number) => number;
type Operator = (left: number, right: number) => number | boolean;

/** What a rule does with the numbers from 0 to 1,000, which are those that `msgfmt` tries. */
export interface PluralRule {
  count: number;
  /** The form for one thing. */
  singular: number;
  /** Of the other forms, the one that most numbers take. */
  general: number;
  /** By form: whether so few numbers take it that it may leave the number out. */
  isRare: boolean[];
}

const MAX_FORMS = 20;
const MAX_TOKENS = 1000;
const LAST_NUMBER = 1000;
const MAX_RARE_NUMBERS = 4;
const TOKEN = /\d+|[=!<>]=|&&|\|\||\S/g;

/** From the loosest to the tightest. */
const LEVELS: Record<string, Operator | undefined>[] = [
  { '||': (a, b) => a !== 0 || b !== 0 },
  { '&&': (a, b) => a !== 0 && b !== 0 },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  // The arithmetic is unsigned: `n - 2` is large for 1.
  { '+': (a, b) => a + b, '-': (a, b) => (a - b) >>> 0 },
  { '*': (a, b) => a * b, '/': (a, b) => Math.floor(a / b), '%': (a, b) => a % b },
];

function parseFormula(text: string): Formula | undefined {
  const tokens: string[] = text.match(TOKEN) ?? [];
  if (tokens.length > MAX_TOKENS) return undefined;
  let at = 0;
  let isValid = true;
  const expect = (token: string): void => {
    if (tokens[at++] !== token) isValid = false;
  };

  function operand(): Formula {
    const token = tokens[at++] ?? '';
    if (token === 'n') return (n: number): number => n;
    if (token === '!') {
      const negated = operand();
      return (n: number): number => Number(negated(n) === 0);
    }
    if (token === '(') {
      const inner = choice();
      expect(')');
      return inner;
    }
    if (!/^\d/.test(token)) isValid = false;
    return (): number => Number(token);
  }

  function operation(level: number): Formula {
    if (level === LEVELS.length) return operand();
    let formula = operation(level + 1);
    for (let apply = LEVELS[level][tokens[at]]; apply; apply = LEVELS[level][tokens[at]]) {
      at++;
      const [operator, left, right] = [apply, formula, operation(level + 1)];
      formula = (n: number): number => Number(operator(left(n), right(n)));
    }
    return formula;
  }

  function choice(): Formula {
    const condition = operation(0);
    if (tokens[at] !== '?') return condition;
    at++;
    const then = choice();
    expect(':');
    const otherwise = choice();
    return (n: number): number => (condition(n) !== 0 ? then(n) : otherwise(n));
  }

  const formula = choice();
  return isValid && at === tokens.length ? formula : undefined;
}

/** Reads the value of `Plural-Forms`. Nothing, if it is no formula or gives a form that does not exist. */
export function parsePluralRule(value: string): PluralRule | undefined {
  const count = Number(/nplurals\s*=\s*(\d+)/.exec(value)?.[1]);
  const formula = parseFormula(/plural\s*=([^;]*)/.exec(value)?.[1] ?? '');
  if (!formula || !(count >= 1 && count <= MAX_FORMS)) return undefined;
  const numbers = new Array<number>(count).fill(0);
  for (let n = 0; n <= LAST_NUMBER; n++) {
    const form = formula(n);
    if (!(form < count)) return undefined;
    numbers[form]++;
  }
  const singular = formula(1);
  const others = numbers.with(singular, -1);
  return {
    count,
    singular,
    general: others.indexOf(Math.max(...others)),
    isRare: numbers.map((taken) => count > 1 && taken <= MAX_RARE_NUMBERS),
  };
}

/** For a file without a rule: the first form is for one thing, and the second for any other number. */
export function plainRule(count: number): PluralRule {
  const isRare = Array.from({ length: count }, (_, form) => count > 1 && form === 0);
  return { count, singular: 0, general: Math.min(1, count - 1), isRare };
}
