/** Streams an XML file as one small tree for each unit. saxes reads no DTD, so nothing external is ever loaded. */

import type { SaxesTagPlain } from 'saxes';
import { DataError } from '../../platform/errors.js';
import { emptyInputError } from '../../platform/files/input.js';
import { LineWarnings } from '../../platform/files/line-warnings.js';
import type { Reporter } from '../../platform/reporter.js';
import type { XmlElement } from './element.js';

export interface XmlFormat {
  /** What messages call the format. */
  title: string;
  root: string;
  olderRoot?: string;
  isUnit(element: XmlElement): boolean;
}

const MAX_DEPTH = 200;
const MAX_UNIT_CHARACTERS = 4_000_000;
/** XLIFF may carry the whole original document in one of these elements. */
const EMBEDDED_FILES = ['internal-file', 'skeleton'];
const MAX_EMBEDDED_CHARACTERS = 256_000_000;

const CONTROL_REFERENCE = /&#(?:x[\da-f]+|\d+);/gi;

/** Restates a complaint of saxes. */
function describeFault(fault: string): string {
  if (/entity|reference/.test(fault)) {
    return 'an "&" begins no entity of XML itself, and DTDs are not read; write &amp; or the character meant';
  }
  if (fault.startsWith('unclosed tag')) return `the file is cut short (${fault}); copy or export it again`;
  return `the XML is not well-formed (${fault}); correct it or export it again`;
}

export async function* readXmlUnits(
  file: string,
  chunks: AsyncIterable<string> | Iterable<string>,
  format: XmlFormat,
  reporter: Reporter | undefined,
): AsyncGenerator<XmlElement[]> {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser();
  const controls = new LineWarnings(file, 'has a character that XML forbids, read as a space', reporter);
  const refusal = (cause: string, line: number = parser.line): DataError =>
    new DataError(`${file}: line ${line}: ${cause}`);
  let finished: XmlElement[] = [];
  let open: XmlElement | undefined;
  let unit: XmlElement | undefined;
  let depth = 0;
  let hasRoot = false;
  let hasControlReference = false;
  /** Where the parser last held nothing in memory. */
  const settled = { position: 0, line: 1 };

  function settle(): void {
    settled.position = parser.position;
    settled.line = parser.line;
  }

  function checkLength(position: number): void {
    const limit = !unit && EMBEDDED_FILES.includes(open?.name ?? '') ? MAX_EMBEDDED_CHARACTERS : MAX_UNIT_CHARACTERS;
    if (position - settled.position <= limit) return;
    const cause = `${unit ? 'a unit' : 'a tag or text'} is longer than ${limit / 1e6} million characters`;
    throw refusal(`${cause}; split it, or look for a missing end tag or a bare "&"`, settled.line);
  }

  function addText(text: string): void {
    // saxes passes on a forbidden reference as it is written.
    if (unit) open?.children.push(hasControlReference ? text.replace(CONTROL_REFERENCE, ' ') : text);
    hasControlReference = false;
  }

  parser.on('opentag', (tag: SaxesTagPlain): void => {
    const name = tag.name.slice(tag.name.indexOf(':') + 1);
    if (!hasRoot && ![format.root, format.olderRoot].includes(name.toLowerCase())) {
      throw refusal(`this is not ${format.title}: it opens with <${name.slice(0, 40)}>, not <${format.root}>`);
    }
    hasRoot = true;
    if (++depth > MAX_DEPTH) throw refusal(`elements are nested over ${MAX_DEPTH} deep; look for missing end tags`);
    const { line, position } = parser;
    const { attributes } = tag;
    const element: XmlElement = { name, attributes, children: [], parent: open, line, contentStart: position, end: 0 };
    if (unit) open?.children.push(element);
    else settle();
    open = element;
    if (unit || !format.isUnit(element)) return;
    unit = element;
    // Without a handler saxes keeps no text, so an embedded file costs no memory.
    parser.on('text', addText);
  });
  parser.on('closetag', (): void => {
    if (!open) return;
    open.end = parser.position;
    if (open === unit) {
      checkLength(open.end);
      finished.push(unit);
      unit = undefined;
      parser.off('text');
    }
    if (!unit) settle();
    open = open.parent;
    depth--;
  });
  parser.on('cdata', addText);
  parser.on('error', ({ message }: Error): void => {
    const fault = message.replace(/^\d+:\d+: |\.$/g, '');
    if (fault === 'disallowed character' || fault === 'malformed character entity') {
      hasControlReference ||= fault !== 'disallowed character';
      controls.add(parser.line);
    } else if (!hasRoot && /outside of root|must contain a root/.test(fault)) {
      throw refusal(`this is not ${format.title}: it does not open with <${format.root}>`, 1);
    } else if (hasRoot || !fault.includes('must be at the start')) {
      // After a bare "&", saxes notices nothing until the next ";" or the end.
      const isLate = unit !== undefined && unit.line < parser.line && /entity|unclosed/.test(fault);
      const hint = fault.startsWith('unclosed') && unit ? ', or look for a bare "&"' : '';
      throw refusal(
        `${isLate ? 'in the unit that begins here, ' : ''}${describeFault(fault)}${hint}`,
        isLate ? unit?.line : parser.line,
      );
    }
  });

  let length = 0;
  for await (const chunk of chunks) {
    parser.write(chunk);
    length += chunk.length;
    checkLength(length);
    if (finished.length > 0) yield finished;
    finished = [];
  }
  if (length === 0) throw emptyInputError(file);
  parser.close();
  controls.finish();
}
