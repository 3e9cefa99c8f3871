/** Plural forms between bars: `no files|one file|{n} files`, or with the numbers of each form, `{1} One file|[2,*] Files`. */

import type { ChoicePart, ChoiceSyntax } from './syntax.js';

/** A bar outside braces, with its spaces. */
const BAR = /( ?\| ?)(?![^{}]{0,100}\})/;
/** Laravel's and Symfony's: `{0}`, `[2,*]`, `]1,Inf[`. */
const NUMBERS = /^\s*(?:\{[\d, ]+\}|[[\]]\s*[\w*-]+\s*,\s*[\w*+]+\s*[[\]])\s*/;

const formsOf = (text: string): string[] => text.split(BAR).filter((_, at) => at % 2 === 0);

/** Whether each form opens with numbers of its own. The same `{0}` before every form is a placeholder. */
function hasNumbers(forms: string[]): boolean {
  const numbers = new Set(forms.map((form) => NUMBERS.exec(form)?.[0].trim()));
  return !numbers.has(undefined) && numbers.size === forms.length;
}

function parse(text: string): ChoicePart[] {
  const [pieces, forms] = [text.split(BAR), formsOf(text)];
  const isNumbered = hasNumbers(forms);
  const numbers = forms.map((form) => (isNumbered ? (NUMBERS.exec(form)?.[0] ?? '') : ''));
  return [
    {
      frame: [...numbers.map((own, at) => (pieces[2 * at - 1] ?? '') + own), ''],
      branches: forms.map((form, at) => [{ text: form.slice(numbers[at].length) }]),
    },
  ];
}

function hasForms(text: string): boolean {
  const forms = text.includes('|') ? formsOf(text) : [];
  return forms.length > 1 && forms.every((form) => form.trim() !== '');
}

export const barPlural: ChoiceSyntax = { isUsedIn: hasForms, parse };

/** For a format where a bar is more often something else. */
export const numberedBarPlural: ChoiceSyntax = {
  isUsedIn: (text) => hasForms(text) && hasNumbers(formsOf(text)),
  parse,
};
