import { UsageError } from '../errors.js';
import { type Input, inputName, type ReadOptions } from '../files/input.js';
import type { DraftDocument } from '../formats/draft-document.js';
import { plural } from '../text/report-numbers.js';
import type { Translator } from './translator.js';

interface DraftFormat {
  names: RegExp;
  open(input: Input, options: ReadOptions & { from: string; to: string }): Promise<DraftDocument>;
}

const DRAFT_FORMATS: DraftFormat[] = [
  {
    names: /\.pot?(\.gz)?$/i,
    open: async (input, options) => (await import('../formats/po/draft.js')).openPoDraft(input, options),
  },
  {
    names: /\.(xlf|\w*xliff)(\.gz)?$/i,
    open: async (input, options) => (await import('../formats/xliff/draft.js')).openXliffDraft(input, options),
  },
];

const formatOf = (input: Input): DraftFormat | undefined =>
  DRAFT_FORMATS.find(({ names }) => names.test(inputName(input)));

export const canPretranslate = (input: Input): boolean => formatOf(input) !== undefined;

/** A PO or XLIFF file, told apart by its name, with its empty entries translated and marked for review. */
export async function pretranslate(
  input: Input,
  translator: Translator,
  options: ReadOptions = {},
): Promise<Uint8Array> {
  const name = inputName(input);
  const format = formatOf(input);
  if (!format) throw new UsageError(`${name}: only PO and XLIFF files, named .po or .xlf, can be pre-translated`);
  const { source: from, target: to } = translator.languages;
  const document = await format.open(input, { ...options, from, to });

  const distinct = [...new Set(document.sources)];
  const translations = new Map<string, string>();
  for await (const [best] of translator.translateAll(distinct)) {
    translations.set(distinct[translations.size], best.text);
    options.reporter?.progress('Translating', translations.size, distinct.length);
  }
  const filled = document.fill(document.sources.map((source) => translations.get(source) ?? source));
  const count = document.sources.length;
  options.reporter?.info(
    count === 0
      ? `${name}: has nothing left to translate`
      : `${name}: translated ${count} ${plural(count, 'segment')}, marked for review`,
  );
  return filled;
}
