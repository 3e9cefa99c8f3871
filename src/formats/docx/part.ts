/** The texts of one XML part of a Word file: its paragraphs, those of its text boxes, and the descriptions of its pictures. */

import { decodeXML } from 'entities/decode';
import type { PassageMessage } from '../prose/passage-message.js';
import type { Range } from '../prose/passages.js';
import { applyEdits, type TextEdit } from '../text-edits.js';
import { childNamed, type XmlElement } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';
import { readXmlUnits } from '../xml/units.js';
import { type Atom, atomsOf, contentEndOf, rangeOf } from './atoms.js';
import { Paragraph } from './paragraph.js';

/** A text to translate. A description has no `message`. */
export interface PartText {
  text: string;
  /** It repeats another for older programs, so it gets that one's translation. */
  isTwin: boolean;
  block: Block;
  message?: PassageMessage;
}

/** A paragraph's content or an attribute's value, and the blocks within it. */
interface Block extends Range {
  paragraph?: Paragraph;
  texts: PartText[];
  inner: Block[];
}

const CHUNK_CHARACTERS = 1 << 16;
const DESCRIBED = /^(?:docPr|cNvPr|shape|rect|imagedata)$/;
const DESCRIPTION = /\s(?:descr|title|alt)="([^"]*\p{L}[^"]*)"/dgu;

function* chunksOf(text: string): Generator<string> {
  for (let at = 0; at < text.length; at += CHUNK_CHARACTERS) yield text.slice(at, at + CHUNK_CHARACTERS);
}

export class Part {
  /** In the order of the document. */
  readonly texts: PartText[] = [];
  private readonly blocks: Block[] = [];
  private readonly prefix: string;

  private constructor(readonly xml: string) {
    this.prefix = /<(\w+:)?\w+\s/.exec(xml.replace(/<\?.*?\?>/s, '').slice(0, 1000))?.[1] ?? '';
  }

  /** `root` is the name of its first element. */
  static async read(name: string, xml: string, root: string): Promise<Part> {
    const part = new Part(xml);
    const format = {
      title: 'a part of a Word file',
      root,
      isUnit: (element: XmlElement): boolean => part.isParagraph(element),
    };
    for await (const units of readXmlUnits(name, chunksOf(xml), format, undefined))
      for (const unit of units) part.blocks.push(...part.blocksIn(unit, false));
    return part;
  }

  /** A drawing's own paragraphs have the same name under another prefix. */
  private isParagraph(element: XmlElement): boolean {
    return element.name === 'p' && this.xml.startsWith(`<${this.prefix}p`, rangeOf(this.xml, element).start);
  }

  private blocksIn(element: XmlElement, isInTwin: boolean): Block[] {
    const { xml } = this;
    const { name, contentStart } = element;
    if (name === 'del' || name === 'moveFrom') return [];
    const isTwin = isInTwin || name === 'Fallback' || name === 'cNvPr';
    const inner = (): Block[] =>
      element.children.flatMap((child) => (typeof child === 'string' ? [] : this.blocksIn(child, isTwin)));
    const add = (block: Block, text: string, message?: PassageMessage): void => {
      block.texts.push({ text, isTwin, block, message });
      this.texts.push(block.texts[block.texts.length - 1]);
    };
    if (this.isParagraph(element)) {
      const paragraph = new Paragraph(atomsOf(xml, element), this.prefix);
      const block: Block = {
        start: childNamed(element, 'pPr')?.end ?? contentStart,
        end: contentEndOf(xml, element),
        paragraph,
        texts: [],
        inner: [],
      };
      for (const message of paragraph.messages) add(block, message.text, message);
      block.inner = inner();
      return block.texts.length > 0 ? [block] : block.inner;
    }
    if (!DESCRIBED.test(name)) return inner();
    const { start } = rangeOf(xml, element);
    const descriptions = Array.from(xml.slice(start, contentStart).matchAll(DESCRIPTION), ({ 1: value, indices }) => {
      const [from, to] = indices?.[1] ?? [0, 0];
      const block: Block = { start: start + from, end: start + to, texts: [], inner: [] };
      add(block, decodeXML(value));
      return block;
    });
    return [...descriptions, ...inner()];
  }

  /** `onMisfit` hears of each translation that is not used. A paragraph with none that differs stays as it is. */
  write(translationOf: (text: PartText) => string | undefined, onMisfit: (text: PartText) => void): string {
    const editsOf = ({ start, end, paragraph, texts, inner }: Block): TextEdit[] => {
      const translations = texts.map((text) => (translationOf(text) === text.text ? undefined : translationOf(text)));
      const inside = inner.flatMap(editsOf);
      if (!paragraph)
        return translations[0] === undefined
          ? []
          : [{ start, end, text: escapeXml(translations[0]).replaceAll('\n', '&#10;') }];
      const restored = translations.map((translation, at): Atom[] | undefined => {
        const atoms =
          translation === undefined ? undefined : paragraph.restore(texts[at].message as PassageMessage, translation);
        if (translation !== undefined && !atoms) onMisfit(texts[at]);
        return atoms;
      });
      if (!restored.some(Boolean)) return inside;
      const xmlOf = (range: Range): string =>
        applyEdits(
          this.xml.slice(range.start, range.end),
          inside
            .filter((edit) => range.start <= edit.start && edit.end <= range.end)
            .map((edit) => ({ ...edit, start: edit.start - range.start, end: edit.end - range.start })),
        );
      return [{ start, end, text: paragraph.write(restored, xmlOf) }];
    };
    return applyEdits(this.xml, this.blocks.flatMap(editsOf));
  }
}
