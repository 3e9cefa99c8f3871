/** Sets and removes keys of a locale file, and keeps every other character. */

import { applyEdits, type TextEdit } from '../text-edits.js';
import type { KeyNode, KeyTree, NewNode, Step } from './tree.js';

const indexes = new WeakMap<KeyNode, Map<string, KeyNode>>();

/** Of several children with one key, the last counts. */
function childOf(parent: KeyNode, key: string): KeyNode | undefined {
  if (!indexes.has(parent)) indexes.set(parent, new Map(parent.children?.map((child) => [child.key, child])));
  return indexes.get(parent)?.get(key);
}

/** The nodes that a path leads through, from the root, as far as they exist. */
export function nodesAlong(root: KeyNode, path: Step[]): KeyNode[] {
  const nodes = [root];
  for (const { key } of path) {
    const child = childOf(nodes[nodes.length - 1], key);
    if (!child) break;
    nodes.push(child);
  }
  return nodes;
}

export const nodeAt = (root: KeyNode, path: Step[]): KeyNode | undefined => nodesAlong(root, path)[path.length];

/** Whether the file has something there that is no string, such as plural forms where the source has one text. */
export function isBlocked(root: KeyNode, path: Step[]): boolean {
  const nodes = nodesAlong(root, path);
  const last = nodes[nodes.length - 1];
  return nodes.length > path.length
    ? last.text === undefined || last.isFixed === true
    : !last.children && last.text !== '';
}

/** Takes the source's keys in their order, so that a new key goes after the one that it follows in the source. */
export class KeyEditor {
  private readonly edits: TextEdit[] = [];
  private readonly latest = new Map<KeyNode, KeyNode>();
  private readonly added = new Map<KeyNode, Map<KeyNode | undefined, NewNode[]>>();
  private readonly newNodes = new Map<KeyNode | NewNode, Map<string, NewNode>>();

  constructor(private readonly tree: KeyTree) {}

  /** Passes a key that stays as it is. */
  pass(path: Step[]): KeyNode[] {
    const nodes = nodesAlong(this.tree.root, path);
    for (let at = 1; at < nodes.length; at++) this.latest.set(nodes[at - 1], nodes[at]);
    return nodes;
  }

  replace(node: KeyNode, text: string, model: KeyNode): void {
    if (node.text !== text) this.edits.push(this.tree.replace(node, text, model));
  }

  /** Adds a key that the file lacks, and those above it. */
  add(path: Step[], value: Pick<NewNode, 'text' | 'written'>): void {
    const nodes = this.pass(path);
    const parent = nodes[nodes.length - 1];
    const after =
      parent.kind === 'list' ? parent.children?.at(-1) : (this.latest.get(parent) ?? parent.children?.at(-1));
    const places = this.added.get(parent) ?? new Map<KeyNode | undefined, NewNode[]>();
    this.added.set(parent, places.set(after, places.get(after) ?? []));
    let above: KeyNode | NewNode = parent;
    for (const step of path.slice(nodes.length - 1)) {
      const byKey: Map<string, NewNode> = this.newNodes.get(above) ?? new Map();
      const node = byKey.get(step.key) ?? { ...step, children: [] };
      if (!byKey.has(step.key)) (above === parent ? places.get(after) : (above as NewNode).children)?.push(node);
      this.newNodes.set(above, byKey.set(step.key, node));
      above = node;
    }
    Object.assign(above, value);
  }

  apply(text: string, others: TextEdit[]): string {
    const insertions = [...this.added].flatMap(([parent, places]) =>
      [...places].flatMap(([after, nodes]) =>
        nodes.length > 0 ? [{ depth: parent.start, edit: this.tree.insert(parent, after, nodes) }] : [],
      ),
    );
    // Where two go to one place, as at the end of a block of YAML, the deeper comes first.
    insertions.sort((a, b) => b.depth - a.depth);
    const edited = applyEdits(text, [...others, ...this.edits, ...insertions.map(({ edit }) => edit)]);
    return this.tree.finish?.(edited) ?? edited;
  }
}

/** Removes the keys at these paths, and those above them that are left empty. */
export function removeKeys(tree: KeyTree, text: string, paths: Step[][]): string {
  const removed = new Set(paths.map((path) => nodeAt(tree.root, path)));
  const isGone = (node: KeyNode): boolean =>
    removed.has(node) || (!!node.children?.length && node.children.every(isGone));
  const editsIn = (parent: KeyNode): TextEdit[] => {
    const gone = parent.children?.filter(isGone) ?? [];
    const inside = parent.children?.flatMap((child) => (isGone(child) ? [] : editsIn(child))) ?? [];
    return gone.length > 0 ? [...tree.remove(parent, gone), ...inside] : inside;
  };
  return applyEdits(text, editsIn(tree.root));
}
