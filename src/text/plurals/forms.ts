/** The plural forms that a language has: Unicode's categories, and gettext's rule for whole numbers. */

import { intlLocale } from '../languages/locale.js';
import { canonicalLanguage, canonicalTag } from '../languages/names.js';

export const CATEGORIES = ['zero', 'one', 'two', 'few', 'many', 'other'] as const;
export type Category = (typeof CATEGORIES)[number];

const FEW = 'n%10>=2 && n%10<=4 && (n%100<12 || n%100>14)';

/** The languages whose rule is not told by the forms of 0, 1 and 2. */
const RULES: [languages: string, count: number, formula: string][] = [
  ['ru uk be sr hr bs', 3, `(n%10==1 && n%100!=11 ? 0 : ${FEW} ? 1 : 2)`],
  ['pl', 3, `(n==1 ? 0 : ${FEW} ? 1 : 2)`],
  ['cs sk', 3, '(n==1 ? 0 : n>=2 && n<=4 ? 1 : 2)'],
  ['lt', 3, '(n%10==1 && n%100!=11 ? 0 : n%10>=2 && (n%100<10 || n%100>=20) ? 1 : 2)'],
  ['lv', 3, '(n%10==0 || (n%100>=11 && n%100<=19) ? 0 : n%10==1 ? 1 : 2)'],
  ['ro', 3, '(n==1 ? 0 : n==0 || (n%100>0 && n%100<20) ? 1 : 2)'],
  ['sl', 4, '(n%100==1 ? 0 : n%100==2 ? 1 : n%100==3 || n%100==4 ? 2 : 3)'],
  ['is mk', 2, '(n%10!=1 || n%100==11)'],
  ['he', 3, '(n==1 ? 0 : n==2 ? 1 : 2)'],
  ['ga', 5, '(n==1 ? 0 : n==2 ? 1 : n>2 && n<7 ? 2 : n>6 && n<11 ? 3 : 4)'],
  ['cy', 6, '(n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n==3 ? 3 : n==6 ? 4 : 5)'],
  ['ar', 6, '(n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5)'],
];

export const pluralRulesOf = (language: string, type?: Intl.PluralRuleType): Intl.PluralRules =>
  new Intl.PluralRules(intlLocale(canonicalTag(language)) ?? 'en', { type });

/** The value of a PO header's `Plural-Forms`. */
export function gettextRuleOf(language: string): { count: number; text: string } {
  const rules = pluralRulesOf(language);
  const usual =
    rules.select(1) === rules.select(2)
      ? ([1, '0'] as const)
      : ([2, rules.select(0) === 'one' ? '(n > 1)' : '(n != 1)'] as const);
  const [, count, formula] = RULES.find(([languages]) =>
    languages.split(' ').includes(canonicalLanguage(language)),
  ) ?? ['', ...usual];
  return { count, text: `nplurals=${count}; plural=${formula};` };
}

export interface PluralForm {
  category: Category;
  /** Its place among the forms that whole numbers take, as in a PO file. An optional form has that of the most similar one. */
  index: number;
  /** Only fractions or millions take it. */
  isOptional: boolean;
  /** How many of the numbers from 0 to 1,000 take it. */
  numbers: number;
}

const formLists = new Map<string, PluralForm[]>();

export function pluralFormsOf(language: string, type: Intl.PluralRuleType = 'cardinal'): PluralForm[] {
  const known = formLists.get(`${language} ${type}`);
  if (known) return known;
  const rules = pluralRulesOf(language, type);
  const taken = Array.from({ length: 1001 }, (_, number) => rules.select(number));
  const whole = CATEGORIES.filter((category) => taken.includes(category));
  const forms = CATEGORIES.filter((category) => rules.resolvedOptions().pluralCategories.includes(category)).map(
    (category): PluralForm => {
      const numbers = taken.filter((each) => each === category).length;
      const like = numbers > 0 ? category : category === 'other' ? 'few' : 'other';
      return {
        category,
        index: whole.includes(like) ? whole.indexOf(like) : whole.length - 1,
        isOptional: numbers === 0,
        numbers,
      };
    },
  );
  formLists.set(`${language} ${type}`, forms);
  return forms;
}

export const isCategory = (name: string): name is Category => (CATEGORIES as readonly string[]).includes(name);

export type FormTexts = Partial<Record<Category, string>> & { other: string };

/** The text of a source that a target's form is translated from. */
export function textForForm({ category, numbers }: PluralForm, { zero, one, other }: FormTexts): string {
  if (category === 'zero' && numbers === 1) return zero ?? other;
  if (category !== 'one' || one === undefined) return other;
  // The form also serves 0 in French and 21 in Russian, so "One file" needs its number back.
  const [words, others] = [one.split(' '), other.split(' ')];
  const at = others.findIndex((word) => /^[{%#]/.test(word) && !one.includes(word.replace(/[.,:;!?]$/, '')));
  if (numbers === 1 || at < 0) return one;
  if (words.length === others.length && /^[\p{L}\d]+$/u.test(words[at])) return words.with(at, others[at]).join(' ');
  return numbers === 2 ? one : other;
}
