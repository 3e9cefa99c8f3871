/** YAML, flat or under the root key that Rails gives a language. Aliases are kept, and not followed. */

import { isMap, isScalar, isSeq, type ParsedNode, parseDocument } from 'yaml';
import { DataError } from '../../../platform/errors.js';
import { isLanguageCode } from '../../../text/languages/in-path.js';
import { canonicalLanguage } from '../../../text/languages/names.js';
import { lineAt, type SourceText } from '../../prose/source-text.js';
import type { TextEdit } from '../../text-edits.js';
import {
  addNotes,
  insertLines,
  type KeyNode,
  type KeyTree,
  lineEndOf,
  lineStartAt,
  type NewNode,
  removeLines,
  unicodeEscape,
} from '../tree.js';
import { bracketWriter } from './json.js';

/** Ruby reads YAML 1.1, in which these words are no strings. */
const RESERVED = /^(?:y|n|yes|no|true|false|on|off|null)$/i;
const IS_PLAIN = /^\p{L}(?:(?!: | #)[^\p{Cc}\u2028\u2029\ufeff])*(?<![:\s])$/u;
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\ufeff]/u;

interface YamlNode extends KeyNode {
  /** It stands between brackets, or its children do. */
  isInFlow: boolean;
  holdsFlow?: boolean;
}

function parse({ name, text }: SourceText): YamlNode {
  const { contents, errors } = parseDocument(text, { uniqueKeys: false, prettyErrors: false });
  if (errors.length > 0) {
    const cause = errors[0].code === 'MULTIPLE_DOCS' ? 'a second document begins' : errors[0].message;
    throw new DataError(`${name}: line ${lineAt(text, errors[0].pos[0])} is not valid YAML: ${cause}`);
  }
  function nodeOf(key: string, start: number, parsed: ParsedNode | null, isInFlow: boolean, keyEnd = start): YamlNode {
    const [from, to] = parsed?.range ?? [keyEnd, keyEnd];
    const end = to - (/\s*$/.exec(text.slice(Math.max(from, to - 1000), to)) as string[])[0].length;
    const node: YamlNode = { key, start, end, value: { start: from, end }, isInFlow };
    if (isMap(parsed) || isSeq(parsed)) {
      const holdsFlow = isInFlow || parsed.flow === true;
      const children = isMap(parsed)
        ? parsed.items.map(({ key: own, value }) =>
            nodeOf(isScalar(own) ? String(own.source) : '', own.range[0], value, holdsFlow, own.range[1]),
          )
        : parsed.items.map((item, at) =>
            nodeOf(String(at), holdsFlow ? item.range[0] : text.lastIndexOf('-', item.range[0] - 1), item, holdsFlow),
          );
      if (!holdsFlow) node.end = node.value.end = children[children.length - 1].end;
      addNotes(text, children, keyEnd, /(?:^|\s)#(.*)/g);
      return { ...node, children, holdsFlow, ...(isSeq(parsed) && { kind: 'list' }) };
    }
    if (!isScalar(parsed) || (parsed.tag !== undefined && !/^!$|:str$/.test(parsed.tag))) return node;
    // Ruby reads `:name` as a symbol, which refers to another key.
    const isSymbol = parsed.type === 'PLAIN' && text[from] === ':';
    if (parsed.value === null) node.text = '';
    else if (typeof parsed.value === 'string' && !isSymbol) node.text = parsed.value;
    return node;
  }
  const root = nodeOf('', 0, contents, false);
  if (root.children || !root.text) return { ...root, children: root.children ?? [] };
  throw new DataError(
    `${name}: line ${lineAt(text, root.value.start)} is not a key with a value; give --format text for plain lines`,
  );
}

export function yamlTree(source: SourceText, language: string): KeyTree {
  const { text } = source;
  const top = parse(source);
  const lineEnd = lineEndOf(text);
  const unit = /\n( +)[^\s#]/.exec(text)?.[1] ?? '  ';
  const doubleQuoted = (value: string): string =>
    JSON.stringify(value).replace(source.canHold(value) ? /[\x7f-\x9f\u2028\u2029\ufeff]/g : /[^ -~]/g, unicodeEscape);
  const plainOrQuoted = (value: string): string =>
    IS_PLAIN.test(value) && !RESERVED.test(value) && source.canHold(value) ? value : doubleQuoted(value);
  const flow = bracketWriter(text, doubleQuoted);

  /** In the style of the block scalar `old`, if that can hold it. */
  function asBlock(value: string, old: string, oldValue: string): string | undefined {
    const [, header, indent] = /^(.*?)\r?\n(?:[ \t]*\r?\n)*( +)/.exec(old) ?? [];
    const body = value.replace(/\n+$/, '');
    const isFolded = old[0] === '>';
    const endsAlike = value.length - body.length === oldValue.length - oldValue.replace(/\n+$/, '').length;
    if (!indent || !endsAlike || /^[|>][-+]?\d/.test(header) || !source.canHold(value)) return undefined;
    if ((isFolded && /^[ \t]/m.test(body)) || /^\s|\s$/.test(body) || UNPRINTABLE.test(body.replaceAll('\n', '')))
      return undefined;
    const lines = (isFolded ? body.replace(/\n+/g, '$&\n') : body).split('\n');
    return [header, ...lines.map((line) => line && indent + line)].join(lineEnd);
  }

  function replace(node: KeyNode, value: string): TextEdit {
    const old = text.slice(node.value.start, node.value.end);
    const canBeSingle = old[0] === "'" && !UNPRINTABLE.test(value) && source.canHold(value);
    let written = old[0] === '"' || (node as YamlNode).isInFlow ? doubleQuoted(value) : plainOrQuoted(value);
    if (canBeSingle) written = `'${value.replaceAll("'", "''")}'`;
    if (/^[|>]/.test(old)) written = asBlock(value, old, node.text ?? '') ?? doubleQuoted(value);
    if (old === '')
      written = `${/\s/.test(text[node.value.start - 1]) ? '' : ' '}${written}${text[node.value.end] === '#' ? ' ' : ''}`;
    return { ...node.value, text: written };
  }

  function linesOf(nodes: NewNode[], isList: boolean, indent: string): string[] {
    return nodes.flatMap(({ key, text: value, written, children, model }) => {
      const head = indent + (isList ? '-' : `${plainOrQuoted(key)}:`);
      if (children.length > 0) return [head, ...linesOf(children, model?.kind === 'list', indent + unit)];
      return `${head} ${written ?? plainOrQuoted(value ?? '')}`;
    });
  }

  const columnOf = ({ start }: KeyNode): string => ' '.repeat(start - lineStartAt(text, start));

  function insert(parent: KeyNode, after: KeyNode | undefined, nodes: NewNode[]): TextEdit {
    const { isInFlow, holdsFlow } = parent as YamlNode;
    if (holdsFlow && (after || isInFlow || parent === top)) return flow.insert(parent, after, nodes);
    const isList = parent.kind === 'list' || (!after && nodes[0].key === '0');
    if (after || parent === top) return insertLines(text, after, linesOf(nodes, isList, after ? columnOf(after) : ''));
    // The parent has no value yet, or an empty pair of brackets.
    const start =
      parent.value.start - (/[ \t]*$/.exec(text.slice(parent.start, parent.value.start)) as string[])[0].length;
    const lines = linesOf(nodes, isList, columnOf(parent) + unit);
    return {
      start,
      end: parent.value.end,
      text: lineEnd + lines.join(lineEnd) + (text[parent.value.end] === '#' ? ' ' : ''),
    };
  }

  const tree: KeyTree = {
    root: top,
    replace,
    insert,
    remove: (parent, nodes) => ((parent as YamlNode).holdsFlow ? flow.remove(parent, nodes) : removeLines(text, nodes)),
  };
  const languages = (top.children as KeyNode[]).filter(
    ({ key, text: own }) => !own && (isLanguageCode(key) || key === language),
  );
  const root = languages.find(({ key }) => canonicalLanguage(key) === canonicalLanguage(language)) ?? languages[0];
  if (languages.length === 0 || languages.length < (top.children as KeyNode[]).length) return tree;
  if (languages.length > 1)
    throw new DataError(
      `${source.name}: line ${lineAt(text, languages[1].start)} begins a second language; give each a file of its own`,
    );
  const keyEnd = text.indexOf(':', root.start);
  return {
    ...tree,
    root: Object.assign(root, { children: root.children ?? [] }),
    language: { tag: root.key, rename: (tag) => ({ start: root.start, end: keyEnd, text: plainOrQuoted(tag) }) },
  };
}
