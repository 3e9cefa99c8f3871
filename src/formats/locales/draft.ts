/** Translates a locale file by key: into a copy of the source, or into the keys that a locale's own file lacks. */

import { DataError } from '../../platform/errors.js';
import type { Input } from '../../platform/files/input.js';
import { canonicalTag, isWrittenAlike } from '../../text/languages/names.js';
import type { Message } from '../../text/message/message.js';
import type { DraftDocument, DraftOptions, EntryDetails, FilledDocument, MarkedText } from '../draft-document.js';
import { isWeak } from '../draft-marks.js';
import { lineFinder, readSourceText, type SourceText } from '../prose/source-text.js';
import { declaredEncoding } from '../xml/text.js';
import { isBlocked, KeyEditor, nodeAt, removeKeys } from './editor.js';
import { nameOfPath, type Slot, slotsOf } from './slots.js';
import { catalogSlots } from './string-catalog.js';
import type { KeyNode, KeyTree, Step, Syntax } from './tree.js';

export interface LocaleFormat {
  syntax: Syntax;
  /** Its plural forms may be named as i18next does. */
  hasSuffixes?: boolean;
  /** It holds every language. */
  isCatalog?: boolean;
  /** A program takes from the source whatever a locale lacks, and its tools complain of copies. */
  fallsBack?: boolean;
}

interface Opened {
  source: SourceText;
  tree: KeyTree;
}

const read = (input: Input, options: DraftOptions): Promise<SourceText> =>
  readSourceText(
    input,
    options,
    (start) => declaredEncoding(Buffer.from(start, 'latin1'))?.replace(/^utf.*/i, '') || undefined,
  );

async function open(source: SourceText, language: string, { syntax }: LocaleFormat): Promise<Opened> {
  const tree = await syntax(source, language);
  if (tree.language && !isWrittenAlike(tree.language.tag, language))
    throw new DataError(
      `${source.name}: says that it is in ${tree.language.tag}, not in ${language}; correct that, or the languages given`,
    );
  return { source, tree };
}

/** The paths of the strings that are in no slot. Those in lists are left out, since each has its meaning by its place. */
function straysOf(node: KeyNode, taken: Set<KeyNode | undefined>, path: Step[] = []): { path: Step[]; text: string }[] {
  if (node.isFixed || node.kind === 'list' || taken.has(node)) return [];
  if (node.text) return [{ path, text: node.text }];
  return node.children?.flatMap((child) => straysOf(child, taken, [...path, { key: child.key }])) ?? [];
}

export async function openLocaleDraft(
  input: Input,
  options: DraftOptions,
  format: LocaleFormat,
): Promise<DraftDocument> {
  const { from, to, entries = 'empty', existing, isDisposable } = options;
  const original = await open(await read(input, options), from, format);
  const translated = existing === undefined || format.isCatalog ? undefined : await read(existing, options);
  const isCopy = !format.isCatalog && !translated?.text.trim();
  const { source, tree } = translated && !isCopy ? await open(translated, to, format) : original;
  const { root } = tree;
  const slots = format.isCatalog
    ? catalogSlots(source.name, root, options, source.text)
    : slotsOf(original.tree.root, to, format.hasSuffixes ?? false);

  // A copy keeps each of several strings with one key.
  const nodeOf = ({ path, source: own }: Slot): KeyNode | undefined =>
    isCopy && path.at(-1)?.key === own.key ? own : nodeAt(root, path);
  const translationOf = (slot: Slot): string => (isCopy ? '' : (nodeOf(slot)?.text ?? ''));
  const begun = new Set(slots.filter((slot) => slot.form && translationOf(slot) !== '').map(({ key }) => key));
  const isOpen = (slot: Slot): boolean => {
    const { message, path, key, isOptional, source: own } = slot;
    if (!message) return false;
    if (isCopy) return entries === 'all' || slot.form !== undefined || /\p{L}/u.test(message.text);
    const isHidden = !format.isCatalog && !slot.form && nodeAt(original.tree.root, path) !== own;
    return !isHidden && !isBlocked(root, path) && !(isOptional && begun.has(key) && translationOf(slot) === '');
  };
  const lineOf = lineFinder(source.text);
  const lines = new Map(
    slots.flatMap((slot): [string, number][] =>
      slot.form && nodeOf(slot) ? [[slot.key, lineOf(nodeOf(slot)?.start ?? 0)]] : [],
    ),
  );
  const detailsOf = (slot: Slot): EntryDetails => {
    const { key, form, isOptional, note, statePath } = slot;
    const node = nodeOf(slot);
    return {
      key,
      form,
      isOptional,
      line: node
        ? lineOf(node.start)
        : (lines.get(key) ?? (source === original.source ? lineOf(slot.source.start) : 1)),
      translation: translationOf(slot),
      isFinished: !statePath || !/^(new|needs_review)$/.test(nodeAt(root, statePath)?.text ?? ''),
      notes: [...new Set([note, node?.note])].filter((text) => text !== undefined),
    };
  };
  // There is no place to keep an unfinished text that a draft replaced, so only empty ones are drafted.
  const chosen = slots.filter((slot) => isOpen(slot) && (entries === 'all' || translationOf(slot) === ''));

  const removed = slots
    .filter(
      (slot) => isCopy && (slot.isSurplus || (format.fallsBack && isDisposable && slot.source.isFixed && !slot.whole)),
    )
    .map(({ path }) => path);
  if (isDisposable && !isCopy && !format.isCatalog) {
    for (const { path, text } of straysOf(root, new Set(slots.map(nodeOf))))
      if (nameOfPath(path).some((name) => isDisposable({ ...name, translation: text }))) removed.push(path);
  }
  // Keys are removed first, in a tree of their own, since a removal and an addition may meet at one comma.
  const trimmed = { ...source, text: removed.length > 0 ? removeKeys(tree, source.text, removed) : source.text };
  const target = removed.length > 0 ? await format.syntax(trimmed, isCopy ? from : to) : tree;

  function fill(given: (MarkedText | undefined)[], minConfidence?: number): FilledDocument {
    const weak = new Set(
      chosen
        .filter((_, at) => given[at] && isWeak(given[at], minConfidence))
        .map((slot) => (slot.form ? slot.key : slot)),
    );
    const drafts = new Map(
      chosen.flatMap((slot, at): [Slot, MarkedText][] =>
        given[at] && !weak.has(slot.form ? slot.key : slot) ? [[slot, given[at]]] : [],
      ),
    );
    const wholes = new Set(Array.from(drafts.keys(), ({ whole }) => whole).filter(Boolean));
    const editor = new KeyEditor(target);
    const set = (path: Step[], node: KeyNode | undefined, text: string, model: KeyNode): void =>
      node ? editor.replace(node, text, model) : editor.add(path, { text });
    for (const slot of slots) {
      const { path, statePath, message, source: model } = slot;
      const node = target === tree ? nodeOf(slot) : nodeAt(target.root, path);
      const draft = drafts.get(slot);
      if (draft && statePath)
        set(statePath, nodeAt(target.root, statePath), draft.isApproved ? 'translated' : 'needs_review', model);
      editor.pass(path);
      // An engine may answer with nothing, and a program would then show nothing.
      if (draft && message)
        set(
          path,
          node,
          draft.text.trim() === '' && (isCopy || draft.confidence !== undefined) ? message.text : draft.text,
          model,
        );
      else if (node || slot.isSurplus || !(isCopy ? message : wholes.has(slot.whole) && !isBlocked(target.root, path)))
        continue;
      else
        editor.add(
          path,
          message
            ? { text: message.text }
            : { written: original.source.text.slice(model.value.start, model.value.end) || '~' },
        );
    }
    const renaming = isCopy && target.language ? [target.language.rename(canonicalTag(to))] : [];
    return {
      bytes: source.encode(editor.apply(trimmed.text, renaming)),
      entries: [...drafts.values()],
      weakCount: given.filter(Boolean).length - drafts.size,
    };
  }
  return { messages: chosen.map(({ message }) => message as Message), details: chosen.map(detailsOf), fill };
}
