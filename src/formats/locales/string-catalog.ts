/** Xcode's `.xcstrings`: one JSON file with every language, and a state for each string. */

import { DataError } from '../../platform/errors.js';
import { canonicalTag, isWrittenAlike } from '../../text/languages/names.js';
import { type Category, isCategory } from '../../text/plurals/forms.js';
import { messageOf, pluralSlots, type Slot } from './slots.js';
import { appleFormatOf } from './syntaxes/apple-strings.js';
import { childAt } from './syntaxes/json.js';
import type { KeyNode, Step } from './tree.js';

const steps = (...keys: string[]): Step[] => keys.map((key) => ({ key }));
const withFormat = (node: KeyNode): KeyNode => ({ ...node, format: appleFormatOf(node.text ?? '') });

function stringOf(variant: KeyNode | undefined): KeyNode | undefined {
  const value = childAt(variant, 'stringUnit', 'value');
  return value?.text ? withFormat(value) : undefined;
}

/** The source's language, and those that have translations. */
export function catalogLanguages(name: string, root: KeyNode): { source: string; targets: string[] } {
  const source = childAt(root, 'sourceLanguage')?.text;
  if (!source) throw new DataError(`${name}: line 1: this is no string catalog, as it has no "sourceLanguage"`);
  const tags = childAt(root, 'strings')?.children?.flatMap(
    (entry) => childAt(entry, 'localizations')?.children?.map(({ key }) => key) ?? [],
  );
  return { source, targets: [...new Set(tags)].filter((tag) => tag !== source) };
}

export function catalogSlots(
  name: string,
  root: KeyNode,
  { from, to }: { from: string; to: string },
  text: string,
): Slot[] {
  const { source, targets } = catalogLanguages(name, root);
  if (!isWrittenAlike(source, from))
    throw new DataError(`${name}: is to be translated from ${source}, not from ${from}`);
  const target = targets.find((tag) => canonicalTag(tag) === canonicalTag(to)) ?? canonicalTag(to);
  return (childAt(root, 'strings')?.children ?? []).flatMap((entry) => {
    const written = (key: string): string | undefined => {
      const value = childAt(entry, key)?.value;
      return value && text.slice(value.start, value.end);
    };
    if (written('shouldTranslate') === 'false' || written('extractionState') === '"stale"' || entry.key === '')
      return [];
    const note = childAt(entry, 'comment')?.text;
    const slots: Slot[] = [];
    const add = (slot: Slot): void => {
      const unit = [...slot.path, { key: 'stringUnit' }];
      slots.push({ ...slot, path: [...unit, { key: 'value' }], statePath: [...unit, { key: 'state' }] });
    };
    function visit(node: KeyNode, path: Step[], key: string, whole?: KeyNode): void {
      const own = stringOf(node);
      if (own) add({ path, source: own, key, note, message: messageOf(own), whole });
      const forms = childAt(node, 'variations', 'plural')?.children?.flatMap((form): [Category, KeyNode][] => {
        const string = stringOf(form);
        return string && isCategory(form.key) ? [[form.key, string]] : [];
      });
      const pathOf = (form: Category): Step[] => [...path, ...steps('variations', 'plural', form)];
      if (forms?.length) pluralSlots(new Map(forms), { key, note, whole }, pathOf, to).forEach(add);
      for (const device of childAt(node, 'variations', 'device')?.children ?? [])
        visit(device, [...path, ...steps('variations', 'device', device.key)], `${key}.${device.key}`, whole);
      for (const part of childAt(node, 'substitutions')?.children ?? []) {
        const inside = [...path, ...steps('substitutions', part.key)];
        for (const field of part.children?.filter(({ children }) => !children) ?? [])
          slots.push({ path: [...inside, { key: field.key }], source: field, key, whole });
        visit(part, inside, `${key}.${part.key}`, whole);
      }
    }
    const path = steps('strings', entry.key, 'localizations', target);
    const localization = childAt(entry, 'localizations', source);
    if (localization) visit(localization, path, entry.key, childAt(localization, 'substitutions') && entry);
    else {
      // The key is then the text.
      const own = withFormat({ ...entry, children: undefined, text: entry.key });
      add({ path, source: own, key: entry.key, note, message: messageOf(own) });
    }
    return slots;
  });
}
