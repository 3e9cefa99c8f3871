/** What a language calls each unit of measure and each currency, as `Intl` knows them. */

import { primaryLanguage } from '../../platform/language-tag.js';
import { intlLocale } from './locale.js';
import { languageRules } from './rules.js';

export interface UnitSpellings {
  /** One word each. The first are those for each of the `AMOUNTS`. */
  names: string[];
  symbols: string[];
}

/** By the unit's name in `Intl`, or the currency's code. */
export type Units = Record<string, UnitSpellings>;

/** They call for the singular and for the common plurals. */
const AMOUNTS = [1, 2, 5];
/** Their names are several words, of which the last tells them apart. */
const TEMPERATURES = ['celsius', 'fahrenheit'];
/** Nothing is converted into these, and they have many spellings. */
const LEFT_OUT = ['percent', 'degree'];
/** It follows a number far more often as a preposition. */
const INCH = 'in';

/** The same in every language. */
const SIGNS: Record<string, string> = { USD: '$', EUR: '€', GBP: '£', JPY: '¥', INR: '₹', RUB: '₽', KRW: '₩' };

const isOneWord = (name: string): boolean => /^\S+$/.test(name);

function spell(locale: string, options: Intl.NumberFormatOptions): string[] {
  const format = new Intl.NumberFormat(locale, { ...options, minimumFractionDigits: 0 });
  return AMOUNTS.map((amount) => format.formatToParts(amount).find(({ type }) => type === options.style)?.value ?? '');
}

function measureSpellings(locale: string, unit: string): UnitSpellings {
  const variants = primaryLanguage(locale) === 'en' ? ['en-US', 'en-GB'] : [locale];
  const names = variants
    .flatMap((variant) => spell(variant, { style: 'unit', unit, unitDisplay: 'long' }))
    .map((name) => (TEMPERATURES.includes(unit) ? name.replace(/.*\s/, '') : name));
  if (unit === 'kilogram') names.push('kilo', 'kilos');
  const symbols = new Set(spell(locale, { style: 'unit', unit, unitDisplay: 'short' }));
  return { names: names.filter(isOneWord), symbols: [...symbols].filter((each) => isOneWord(each) && each !== INCH) };
}

/** Of "Swiss francs", the word that counts is the one that the most currencies share. */
function currencySpellings(locale: string): [string, UnitSpellings][] {
  const currencies = Intl.supportedValuesOf('currency').map((currency) => ({
    currency,
    names: spell(locale, { style: 'currency', currency, currencyDisplay: 'name' }).map((name) => name.split(/[\s-]/)),
  }));
  const uses = new Map<string, number>();
  for (const word of currencies.flatMap(({ names }) => [...new Set(names.flat())]))
    uses.set(word, (uses.get(word) ?? 0) + 1);
  const { endsInHead } = languageRules(locale);
  const headOf = (words: string[]): string => {
    const [likely, other] = endsInHead ? [words[words.length - 1], words[0]] : [words[0], words[words.length - 1]];
    return (uses.get(other) ?? 0) > (uses.get(likely) ?? 0) ? other : likely;
  };
  return currencies.map(({ currency, names }) => [
    currency,
    { names: names.map(headOf), symbols: currency in SIGNS ? [SIGNS[currency]] : [] },
  ]);
}

function listUnits(language: string): Units {
  const locale = intlLocale(language);
  if (locale === undefined) return {};
  const measures = Intl.supportedValuesOf('unit').filter((unit) => !LEFT_OUT.includes(unit));
  return Object.fromEntries([
    ...measures.map((unit) => [unit, measureSpellings(locale, unit)]),
    ...currencySpellings(locale),
  ]);
}

const listed = new Map<string, Units>();

/** Takes tens of milliseconds for each language, so a model keeps the result. */
export function unitsOf(language: string): Units {
  const units = listed.get(language) ?? listUnits(language);
  listed.set(language, units);
  return units;
}
