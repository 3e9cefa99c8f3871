/** Changes parts of an XML file and keeps every other byte, whatever the encoding. */
import { isUtf8 } from 'node:buffer';
import { DataError } from '../../platform/errors.js';
import { readBytes } from '../../platform/files/bytes.js';
import { type Input, inputName, type ReadOptions } from '../../platform/files/input.js';
import type { TextEdit } from '../text-edits.js';
import type { XmlElement } from './element.js';
import { escapeXml } from './escape.js';
import { declaredEncoding, openXmlText } from './text.js';

/** Each end lies just before a `<` or just after a `>`. */
export type Edit = TextEdit;

const MAX_MEGABYTES = 256;
const ATTRIBUTE = /(\s)([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g;

/** A start tag with these attributes changed or added. */
export function withAttributes(tag: string, values: Record<string, string | undefined>): string {
  const missing = new Map(
    Object.entries(values).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, `${name}="${escapeXml(value)}"`]],
    ),
  );
  const changed = tag.replace(ATTRIBUTE, (written: string, space: string, name: string): string => {
    // A value of undefined removes the attribute.
    if (Object.hasOwn(values, name) && values[name] === undefined) return '';
    const attribute = missing.get(name);
    return missing.delete(name) ? space + attribute : written;
  });
  const end = changed.length - (changed.endsWith('/>') ? 2 : 1);
  return [changed.slice(0, end), ...missing.values()].join(' ') + changed.slice(end);
}

function positionsOfBrackets(length: number, step: number, codeAt: (at: number) => number): number[] {
  const positions: number[] = [];
  for (let at = 0; at + step <= length; at += step) {
    const code = codeAt(at);
    if (code === 0x3c || code === 0x3e) positions.push(at);
  }
  return positions;
}

export class XmlEditor {
  private lineEnd: string | undefined;

  private constructor(
    private readonly file: string,
    private readonly bytes: Buffer,
    private readonly encoding: string,
    readonly text: string,
  ) {}

  static async open(input: Input, options: ReadOptions): Promise<XmlEditor> {
    const name = inputName(input);
    const blocks: Buffer[] = [];
    let size = 0;
    for await (const block of readBytes(input)) {
      blocks.push(block);
      size += block.length;
      if (size > MAX_MEGABYTES << 20) throw new DataError(`${name}: is larger than ${MAX_MEGABYTES} MB; split it`);
    }
    async function* replay(): AsyncGenerator<Buffer> {
      yield* blocks;
    }
    const { encoding, chunks } = await openXmlText({ name, stream: replay() }, options);
    let text = '';
    for await (const chunk of chunks) text += chunk;
    const bytes = Buffer.concat(blocks);
    const isPlainUtf8 = isUtf8(bytes) && /^utf-?(8|16)/i.test(declaredEncoding(bytes) ?? 'utf-8');
    return new XmlEditor(name, bytes, encoding ?? (isPlainUtf8 ? 'utf-8' : 'ascii'), text);
  }

  /** `text` as content, with the file's line ends. */
  escape(text: string): string {
    this.lineEnd ??= /\r?\n/.exec(this.text)?.[0] ?? '\n';
    return escapeXml(text).replaceAll('\n', this.lineEnd);
  }

  startOf(element: XmlElement): number {
    return this.text.lastIndexOf('<', element.contentStart - 1);
  }

  contentEndOf(element: XmlElement): number {
    return element.end === element.contentStart ? element.end : this.text.lastIndexOf('<', element.end - 1);
  }

  /** The white space between an element and the tag before it. */
  spaceBefore(element: XmlElement): string {
    const start = this.startOf(element);
    const between = this.text.slice(this.text.lastIndexOf('>', start) + 1, start);
    return between.trim() === '' ? between : '';
  }

  /** `name` with the namespace prefix that `element` has. */
  nameLike(element: XmlElement, name: string): string {
    return (/^<([^\s:>]+:)?/.exec(this.startTag(element))?.[1] ?? '') + name;
  }

  startTag(element: XmlElement): string {
    return this.text.slice(this.startOf(element), element.contentStart);
  }

  /** The tags to put around new content, even for an element written as `<empty/>`. */
  tagsAround(element: XmlElement): [start: string, end: string] {
    const tag = this.startTag(element);
    if (element.end > element.contentStart) return [tag, this.text.slice(this.contentEndOf(element), element.end)];
    return [`${tag.slice(0, -2)}>`, `</${tag.slice(1).split(/[\s/]/, 1)[0]}>`];
  }

  setAttributes(element: XmlElement, values: Record<string, string | undefined>): Edit {
    return {
      start: this.startOf(element),
      end: element.contentStart,
      text: withAttributes(this.startTag(element), values),
    };
  }

  /** The file after edits that do not overlap. The n-th angle bracket of the text is the n-th of the bytes. */
  apply(edits: Edit[]): Uint8Array {
    const { bytes, text, encoding } = this;
    const width = encoding.startsWith('utf-16') ? 2 : 1;
    const wideAt = (at: number): number => (encoding === 'utf-16le' ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at));
    const inBytes = positionsOfBrackets(bytes.length, width, width === 2 ? wideAt : (at) => bytes[at]);
    const inText = positionsOfBrackets(text.length, 1, (at) => text.charCodeAt(at));
    if (inBytes.length !== inText.length) {
      throw new DataError(`${this.file}: a file in ${encoding} cannot be filled in; save it as UTF-8`);
    }
    let next = 0;
    const toByteOffset = (offset: number): number => {
      while (inText[next] < offset) next++;
      return inText[next] === offset ? inBytes[next] : inBytes[next - 1] + width;
    };
    const parts: Buffer[] = [];
    let copied = 0;
    for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      parts.push(bytes.subarray(copied, toByteOffset(edit.start)), this.encode(edit.text));
      copied = toByteOffset(edit.end);
    }
    return Buffer.concat([...parts, bytes.subarray(copied)]);
  }

  private encode(text: string): Buffer {
    if (this.encoding === 'utf-8') return Buffer.from(text);
    if (this.encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
    if (this.encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
    // References are right in every other encoding.
    return Buffer.from(text.replace(/\P{ASCII}/gu, (character) => `&#${character.codePointAt(0)};`));
  }
}
