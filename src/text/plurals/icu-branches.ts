/** The plural branches of an ICU message, against the forms that a language has. */

import { type MessageFormatElement, type PluralElement, TYPE } from '@formatjs/icu-messageformat-parser';
import { branchesOf, parseIcu } from '../message/syntaxes/icu.js';
import { type FormTexts, isCategory, type PluralForm, pluralFormsOf, textForForm } from './forms.js';

/** ICU falls back on `other`, so it needs no form for fractions or millions. */
const neededForms = ({ pluralType }: PluralElement, language: string): PluralForm[] =>
  pluralFormsOf(language, pluralType).filter(({ category, isOptional }) => !isOptional || category === 'other');

function choicesIn(elements: MessageFormatElement[]): MessageFormatElement[] {
  return elements.flatMap((element) =>
    'options' in element ? [element, ...branchesOf(element).flatMap(({ value }) => choicesIn(value))] : [],
  );
}

/** A message in the source's words, with the branches of the target's `language`. */
export function withBranchesOf(language: string, text: string): string {
  const written = (elements: MessageFormatElement[]): string => elements.map(write).join('');
  function write(element: MessageFormatElement): string {
    const [start, end] = [element.location?.start.offset, element.location?.end.offset];
    if (!('options' in element)) return text.slice(start, end);
    const branches = branchesOf(element).map((branch) => ({ ...branch, text: written(branch.value) }));
    const texts = Object.fromEntries(branches.map((branch) => [branch.name, branch.text]));
    const leads = branches.map(({ from }, at) => text.slice(branches[at - 1]?.to ?? start, from));
    const tail = text.slice(branches[branches.length - 1].to, end);
    if (element.type === TYPE.select || !Object.hasOwn(texts, 'other'))
      return branches.map((branch, at) => `${leads[at]}{${branch.text}}`).join('') + tail;
    const [, head, space, gap] = /^(.*?)(\s*)(?:=-?\d+|[a-z]+)(\s*)$/s.exec(leads[0]) ?? ['', leads[0], ' ', ' '];
    const forms = neededForms(element, language);
    // Flutter reads `zero` as exactly 0 in any language.
    const exact = branches.filter(
      ({ name }) => !isCategory(name) || (name === 'zero' && !forms.some(({ category }) => category === name)),
    );
    const isOrdinal = element.pluralType === 'ordinal';
    const byForm = forms
      .filter(({ category, numbers }) => category !== 'one' || numbers > 2 || 'one' in texts || !('=1' in texts))
      .map((form) => ({
        name: form.category,
        text: isOrdinal
          ? (texts[form.category] ?? texts.other)
          : textForForm(form, { one: form.numbers > 2 ? texts['=1'] : undefined, ...texts } as FormTexts),
      }));
    const between = /^\s*/.exec(leads[1] ?? ' ')?.[0];
    return (
      head + space + [...exact, ...byForm].map((branch) => `${branch.name}${gap}{${branch.text}}`).join(between) + tail
    );
  }
  const elements = parseIcu(text);
  return elements ? written(elements) : text;
}

/** The branches that a message in `language` must have, and lacks. */
export function missingBranches(text: string, language: string): string[] {
  return choicesIn(parseIcu(text) ?? []).flatMap((choice) => {
    if (!('options' in choice)) return [];
    // A form for one or two numbers may be written as those numbers.
    const forms = choice.type === TYPE.plural ? neededForms(choice, language) : [];
    const isExact = ({ numbers }: PluralForm): boolean =>
      numbers <= 2 && Object.keys(choice.options).some((name) => name[0] === '=');
    const needed = new Set([...forms.filter((form) => !isExact(form)).map(({ category }) => category), 'other']);
    return [...needed].filter((category) => !Object.hasOwn(choice.options, category));
  });
}

/** The first plural choice of a pair, as the forms of a catalog's entry. */
export function pluralOfPair(
  { source, target }: { source: string; target: string },
  language: string,
): { singular: string; plural: string; forms: string[] } | undefined {
  const textsOf = (text: string): Record<string, string | undefined> => {
    const choice = choicesIn(parseIcu(text) ?? []).find((element) => element.type === TYPE.plural);
    const branches = choice ? branchesOf(choice) : [];
    return Object.fromEntries(
      branches.map(({ name, from, to }) => [name, text.slice(from + 1, to - 1).replaceAll('#', '%d')]),
    );
  };
  if (!source.includes('plural')) return undefined;
  const [{ one, other }, translations] = [textsOf(source), textsOf(target)];
  const forms = pluralFormsOf(language).flatMap(({ category, isOptional }) =>
    isOptional ? [] : [translations[category]],
  );
  return other !== undefined && forms.every((form) => form !== undefined)
    ? { singular: one ?? other, plural: other, forms }
    : undefined;
}
