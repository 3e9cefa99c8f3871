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

export const pluralRulesOf = (language: string): Intl.PluralRules =>
  new Intl.PluralRules(intlLocale(canonicalTag(language)) ?? 'en');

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
