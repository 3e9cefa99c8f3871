import { type Input, inputName, type ReadOptions } from '../../platform/files/input.js';
import type { DocumentString } from '../draft-document.js';
import { inherited } from '../xml/element.js';
import { plainText } from '../xml/inline.js';
import { openXmlText } from '../xml/text.js';
import { readXmlUnits } from '../xml/units.js';
import { marksOf } from './marks.js';
import { type Holder, holdersOf, isUntranslated, unitOf, XLIFF } from './segments.js';

function stringsOf(holder: Holder): DocumentString[] {
  const unit = unitOf(holder);
  const state = holder.target?.attributes.state ?? '';
  return holder.segments.map((segment): DocumentString => {
    const marks = marksOf(holder, segment);
    const isEmpty = isUntranslated(holder, segment);
    return {
      ...marks,
      line: segment.source.line,
      id: [inherited(unit, 'original'), unit.attributes.id, segment.label].join(' '),
      context: holder.context,
      form: holder.plural?.form,
      source: plainText(segment.source),
      translation: isEmpty ? '' : plainText(segment.target),
      isFinished: marks.origin === undefined && !/^(new|needs-)/.test(state),
    };
  });
}

/** Each translatable segment of an XLIFF file without its inline codes, with the marks that a draft left on it. */
export async function readXliffStrings(input: Input, options: ReadOptions): Promise<DocumentString[]> {
  const { chunks } = await openXmlText(input, options);
  const batches: DocumentString[][] = [];
  for await (const units of readXmlUnits(inputName(input), chunks, XLIFF, options.reporter)) {
    const holders = units.flatMap(holdersOf).filter(({ isTranslatable }) => isTranslatable);
    batches.push(holders.flatMap(stringsOf).filter(({ source }) => source !== ''));
  }
  return batches.flat();
}
