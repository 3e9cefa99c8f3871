/** Brings an XLIFF file up to date with the file that its units are extracted to. */

import { inputOf } from '../../platform/files/bytes.js';
import { type Input, inputName } from '../../platform/files/input.js';
import { canonicalTag } from '../../text/languages/names.js';
import type { DraftOptions } from '../draft-document.js';
import { type Edit, XmlEditor } from '../xml/editor.js';
import { ancestorNamed, childNamed, inherited, type XmlElement } from '../xml/element.js';
import { StandIns } from '../xml/stand-ins.js';
import { readXmlUnits } from '../xml/units.js';
import { holdersOf, XLIFF } from './segments.js';

async function unitsOf(input: Input, editor: XmlEditor): Promise<XmlElement[]> {
  const batches: XmlElement[][] = [];
  for await (const units of readXmlUnits(inputName(input), [editor.text], XLIFF, undefined)) batches.push(units);
  return batches.flat();
}

const keyOf = (unit: XmlElement): string => `${inherited(unit, 'original')} ${unit.attributes.id}`;

const xmlOf = (editor: XmlEditor, element: XmlElement): string =>
  editor.text.slice(editor.startOf(element), element.end);

/** A unit without its targets, which in a template only repeat the sources. */
function blankUnit(editor: XmlEditor, unit: XmlElement): string {
  const targets = holdersOf(unit).flatMap(({ target }) => target ?? []);
  return targets.reduce(
    (xml, target) => xml.replace(editor.spaceBefore(target) + xmlOf(editor, target), ''),
    xmlOf(editor, unit),
  );
}

/** A translation whose source has changed gets the new source, and is marked for review. */
function sourceEdits(template: XmlEditor, wanted: XmlElement, editor: XmlEditor, unit: XmlElement): Edit[] {
  const [fresh, old] = [holdersOf(wanted), holdersOf(unit)];
  if (fresh.length !== old.length || old.some(({ element }) => childNamed(element, 'seg-source'))) return [];
  return old.flatMap(({ element, source, target }, at): Edit[] => {
    if (new StandIns(source).text === new StandIns(fresh[at].source).text) return [];
    const replacement = { start: editor.startOf(source), end: source.end, text: xmlOf(template, fresh[at].source) };
    if (element.name === 'segment') return [editor.setAttributes(element, { state: 'initial' }), replacement];
    return [replacement, ...(target ? [editor.setAttributes(target, { state: 'needs-review-translation' })] : [])];
  });
}

/** The file `existing` with each unit of the template that it lacks. If it is empty, the template in its language. */
export async function mergeTemplate(input: Input, existing: Input, options: DraftOptions): Promise<XmlEditor> {
  const template = await XmlEditor.open(input, options);
  const editor = await XmlEditor.open(existing, options);
  const wanted = await unitsOf(input, template);
  const reopen = (bytes: Uint8Array): Promise<XmlEditor> =>
    XmlEditor.open(inputOf(inputName(existing), bytes), options);
  const units = editor.text === '' ? [] : await unitsOf(existing, editor);
  if (units.length === 0) {
    const owners = new Set(wanted.map((unit) => ancestorNamed(unit, unit.name === 'unit' ? 'xliff' : 'file')));
    const language = canonicalTag(options.to);
    return reopen(
      template.apply([
        ...Array.from(owners, (owner) =>
          template.setAttributes(owner, { [owner.name === 'xliff' ? 'trgLang' : 'target-language']: language }),
        ),
        ...wanted.map((unit) => ({ start: template.startOf(unit), end: unit.end, text: blankUnit(template, unit) })),
      ]),
    );
  }
  // Tools differ in what they call the original, so that counts only where ids repeat.
  const nameOf =
    new Set(wanted.map(({ attributes }) => attributes.id)).size === wanted.length
      ? (unit: XmlElement): string => `${unit.attributes.id}`
      : keyOf;
  const present = new Map(units.map((unit) => [nameOf(unit), unit]));
  let place = units[units.length - 1];
  const edits = wanted.flatMap((unit): Edit[] => {
    const own = present.get(nameOf(unit));
    place = own ?? place;
    return own
      ? sourceEdits(template, unit, editor, own)
      : [{ start: place.end, end: place.end, text: editor.spaceBefore(place) + blankUnit(template, unit) }];
  });
  return edits.length > 0 ? reopen(editor.apply(edits)) : editor;
}
