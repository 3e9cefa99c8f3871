/** Finds what a source file asks of a locale: a slot for each string, and for each plural form of the target language. */

import type { Message } from '../../text/message/message.js';
import {
  CATEGORIES,
  type Category,
  type FormTexts,
  isCategory,
  pluralFormsOf,
  textForForm,
} from '../../text/plurals/forms.js';
import type { KeyNode, Step } from './tree.js';

export interface Slot {
  /** Where it goes in the locale's file. */
  path: Step[];
  /** The source's string. */
  source: KeyNode;
  /** The name of its entry. */
  key: string;
  note?: string;
  /** Absent for a value that is copied. */
  message?: Message;
  form?: Category;
  isOptional?: boolean;
  /** The source has this form, and the target's language has no use for it. */
  isSurplus?: boolean;
  /** The list or the like that it is part of. A part can't be written without those before it. */
  whole?: KeyNode;
  /** Where the file says whether it is finished. */
  statePath?: Step[];
}

export const messageOf = ({ text = '', format }: KeyNode): Message => ({
  text,
  ...(format && { format }),
  syntaxes: 'message-file',
  keepsLayout: true,
});

/** The slots of a plural entry, whose source has the `forms`. */
export function pluralSlots(
  forms: Map<Category, KeyNode>,
  entry: Pick<Slot, 'key' | 'note' | 'whole'>,
  pathOf: (category: Category, model: KeyNode) => Step[],
  language: string,
  type: Intl.PluralRuleType = 'cardinal',
): Slot[] {
  const general = forms.get('other') ?? forms.get('many') ?? ([...forms.values()].at(-1) as KeyNode);
  const texts = {
    ...Object.fromEntries(Array.from(forms, ([name, { text }]) => [name, text])),
    other: general.text,
  } as FormTexts;
  const needed = pluralFormsOf(language, type);
  const count = needed.filter(({ isOptional }) => !isOptional).length;
  const one = needed.find(({ category }) => category === 'one');
  const originals = { singular: one ? textForForm(one, texts) : (texts.one ?? texts.other), plural: texts.other };
  return CATEGORIES.flatMap((category): Slot[] => {
    const form = needed.find((each) => each.category === category);
    const own = forms.get(category);
    if (!form && !own) return [];
    const text = form && type === 'cardinal' ? textForForm(form, texts) : ((own ?? general).text as string);
    const source = own?.text === text ? own : general;
    const slot = { ...entry, path: pathOf(category, source), source, form: category };
    // Rails, i18next and Apple take `zero` for exactly 0 in any language.
    if (!form && category !== 'zero') return [{ ...slot, isSurplus: true }];
    const plural =
      form && type === 'cardinal'
        ? { ...originals, form: form.index, forms: count }
        : { singular: text, plural: texts.other, form: 0, forms: 1 };
    return [
      {
        ...slot,
        message: { ...messageOf(source), text, plural, ...(form && form.numbers > 2 && { needsNumber: true }) },
        isOptional: form?.isOptional ?? true,
      },
    ];
  });
}

/** How i18next names a form. */
const SUFFIX = /^(.+?(_ordinal)?)_(zero|one|two|few|many|other)$/;

/** `other` alone is an ordinary key, unless its text has a count. */
const isPlural = (forms: Map<string, KeyNode>): boolean =>
  forms.has('other')
    ? forms.size > 1 || /\{\s*count\b/.test(forms.get('other')?.text ?? '')
    : forms.has('many') && forms.has('few');

function suffixedPlurals(nodes: KeyNode[]): Map<string, Map<Category, KeyNode>> {
  const groups = new Map<string, Map<Category, KeyNode>>();
  for (const node of nodes) {
    const [, stem, , category] = (node.text && !node.isFixed && SUFFIX.exec(node.key)) || [];
    if (stem !== undefined) groups.set(stem, (groups.get(stem) ?? new Map()).set(category, node));
  }
  return new Map([...groups].filter(([, forms]) => isPlural(forms)));
}

/** `hasSuffixes` if the file may name plural forms as i18next does. */
export function slotsOf(root: KeyNode, language: string, hasSuffixes: boolean): Slot[] {
  const slots: Slot[] = [];
  function visit(parent: KeyNode, path: Step[], whole: KeyNode | undefined, inherited: string | undefined): void {
    const nodes = parent.children as KeyNode[];
    const nameOf = (...keys: string[]): string => [...path.map(({ key }) => key), ...keys].join('.');
    if (nodes.length > 0 && nodes.every(({ key, text }) => isCategory(key) && text)) {
      const forms = new Map(nodes.map((node) => [node.key as Category, node]));
      if (parent.kind === 'plural' || isPlural(forms)) {
        slots.push(
          ...pluralSlots(
            forms,
            { key: nameOf(), note: inherited, whole },
            (key, model) => [...path, { key, model }],
            language,
          ),
        );
        return;
      }
    }
    const plurals = suffixedPlurals(hasSuffixes ? nodes : []);
    for (const node of nodes) {
      const own = [...path, { key: node.key, model: node }];
      const { note = parent.kind && inherited } = node;
      const [, stem = '', ordinal, category] = (plurals.size > 0 && SUFFIX.exec(node.key)) || [];
      const forms = plurals.get(stem);
      if (forms?.get(category as Category) === node) {
        if (forms.keys().next().value !== category) continue;
        const pathOf = (form: Category, model: KeyNode): Step[] => [...path, { key: `${stem}_${form}`, model }];
        slots.push(
          ...pluralSlots(forms, { key: nameOf(stem), note, whole }, pathOf, language, ordinal ? 'ordinal' : 'cardinal'),
        );
      } else if (node.children?.length && !node.isFixed)
        visit(node, own, whole ?? (node.kind === 'list' ? node : undefined), note);
      else {
        const message = node.text && !node.isFixed ? messageOf(node) : undefined;
        slots.push({ path: own, source: node, key: nameOf(node.key), note, message, whole });
      }
    }
  }
  visit(root, [], root.kind === 'list' ? root : undefined, undefined);
  return slots;
}

/** The names that the string at a path may have had: as an entry of its own, or as a plural form. */
export function nameOfPath(path: Step[]): Pick<Slot, 'key' | 'form'>[] {
  const key = path.map((step) => step.key).join('.');
  const [, stem, form] = /^(.*)[._]([a-z]+)$/s.exec(key) ?? [];
  return isCategory(form) ? [{ key }, { key: stem, form }] : [{ key }];
}
