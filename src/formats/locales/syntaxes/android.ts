/** Android's `strings.xml`: strings, plurals and string arrays. */

import type { SourceText } from '../../prose/source-text.js';
import type { TextEdit } from '../../text-edits.js';
import { childrenNamed, type XmlElement } from '../../xml/element.js';
import { escapeXml } from '../../xml/escape.js';
import { readXmlUnits, type XmlFormat } from '../../xml/units.js';
import {
  addNotes,
  indentAt,
  insertLines,
  type KeyNode,
  type KeyTree,
  lineEndOf,
  type NewNode,
  removeLines,
} from '../tree.js';
import { readAndroidText, writeAndroidText } from './android-text.js';

const ANDROID: XmlFormat = {
  title: "Android's strings.xml",
  root: 'resources',
  isUnit: ({ parent }) => parent === undefined,
};
const KINDS: Record<string, KeyNode['kind']> = { plurals: 'plural', 'string-array': 'list' };
const HAS_CODE = /%(?:\d+\$)?[-+#0,]*\d*(?:\.\d+)?[sdf]/;
const XLIFF_NAMESPACE = 'xmlns:xliff="urn:oasis:names:tc:xliff:document:1.2"';

interface AndroidNode extends KeyNode {
  element: XmlElement;
  markup?: Map<string, string>;
  isCdata?: boolean;
}

/** A string, a plural and an array may share a name, and a string may have a variant for each product. */
function keyOf({ name, attributes }: XmlElement): string {
  const kind = name === 'string' ? '' : `${name}/`;
  return kind + (attributes.name ?? '') + (attributes.product ? `/${attributes.product}` : '');
}

export async function androidTree(source: SourceText): Promise<KeyTree> {
  const { name, text } = source;
  function nodeOf(key: string, element: XmlElement): AndroidNode {
    const { contentStart, end, attributes, parent } = element;
    const value = { start: contentStart, end: end === contentStart ? end : text.lastIndexOf('<', end - 1) };
    const node = {
      key,
      element,
      start: text.lastIndexOf('<', contentStart - 1),
      end,
      value,
      isFixed: attributes.translatable === 'false',
    };
    const kind = KINDS[element.name];
    if (parent === undefined || kind) {
      const inside = parent
        ? childrenNamed(element, 'item')
        : element.children.filter((child) => typeof child !== 'string');
      const children = inside.map((child, at) =>
        nodeOf(parent ? (child.attributes.quantity ?? String(at)) : keyOf(child), child),
      );
      addNotes(text, children, contentStart, /<!--([\s\S]*?)-->/g);
      return { ...node, kind, children };
    }
    const written = text.slice(value.start, value.end).trim();
    // Another kind of resource, or a reference to one.
    if ((element.name !== 'string' && !KINDS[parent.name]) || /^[@?]/.test(written)) return { ...node, isFixed: true };
    const read = readAndroidText(element, text);
    const format = HAS_CODE.test(read.text) && attributes.formatted !== 'false' ? 'java-printf' : undefined;
    return { ...node, ...read, format, isCdata: written.startsWith('<![CDATA[') && read.markup.size === 0 };
  }
  const elements: XmlElement[] = [];
  for await (const units of readXmlUnits(name, [text], ANDROID, undefined)) elements.push(...units);
  const root = nodeOf('', elements[0]);
  const unit = (root.children?.[0] && indentAt(text, root.children[0].start)) || '    ';

  function contentOf(own: string, model: KeyNode | undefined): string {
    const { markup = new Map(), isCdata = false } = (model ?? {}) as Partial<AndroidNode>;
    return writeAndroidText(own, markup, isCdata, source.canHold);
  }

  function linesOf(nodes: NewNode[], parentKind: KeyNode['kind'], indent: string): string[] {
    return nodes.flatMap(({ key, text: own = '', written, children, model }) => {
      const { element } = model as AndroidNode;
      const attributes = { ...element.attributes, ...(parentKind === 'plural' && { quantity: key }) };
      const kept = Object.entries(attributes).filter(([attribute]) => !attribute.includes(':'));
      const tag = `${indent}<${element.name}${kept.map(([attribute, value = '']) => ` ${attribute}="${escapeXml(value)}"`).join('')}>`;
      const endTag = `</${element.name}>`;
      if (children.length === 0) return tag + (written ?? contentOf(own, model)) + endTag;
      return [tag, ...linesOf(children, model?.kind, indent + unit), indent + endTag];
    });
  }

  /** An element written as `<empty/>` gets an end tag. */
  function setContent({ start, end, value }: KeyNode, content: string): TextEdit {
    if (value.start < end) return { ...value, text: content };
    return { start: end - 2, end, text: `>${content}</${/[^\s/<]+/.exec(text.slice(start, end))?.[0]}>` };
  }

  return {
    root,
    replace: (node, own, model) => setContent(node, contentOf(own, model)),
    insert(parent, after, nodes) {
      if (after) return insertLines(text, after, linesOf(nodes, parent.kind, indentAt(text, after.start)));
      const indent = indentAt(text, parent.start);
      const comments = text.slice(parent.value.start, parent.value.end).trimEnd();
      return setContent(
        parent,
        [comments, ...linesOf(nodes, parent.kind, indent + unit), indent].join(lineEndOf(text)),
      );
    },
    remove: (_, nodes) => removeLines(text, nodes),
    finish: (edited) =>
      edited.includes('<xliff:g') && !/xmlns:xliff|<xliff:g/.test(text)
        ? edited.replace(/<resources\b/, `$& ${XLIFF_NAMESPACE}`)
        : edited,
  };
}
