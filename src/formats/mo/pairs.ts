/** Reads a compiled gettext catalog by writing it out as PO, so that both follow the same rules. */
import { type GetTextTranslation, mo } from 'gettext-parser';
import { inputOf, readBytes } from '../../platform/files/bytes.js';
import { type Input, inputName } from '../../platform/files/input.js';
import { gatherBytes } from '../../platform/files/whole-file.js';
import { counted } from '../../platform/report-numbers.js';
import type { FormatOptions, Pair } from '../pair.js';
import { quotePo } from '../po/entries.js';
import { readPoPairs } from '../po/pairs.js';
import { checkTables, MAX_CATALOG_MEGABYTES } from './tables.js';

function poLines({ msgctxt, msgid, msgid_plural: plural, msgstr }: GetTextTranslation): string[] {
  const original = [...(msgctxt === undefined ? [] : [`msgctxt ${quotePo(msgctxt)}`]), `msgid ${quotePo(msgid)}`];
  if (plural === undefined) return [...original, `msgstr ${quotePo(msgstr[0])}`];
  return [
    ...original,
    `msgid_plural ${quotePo(plural)}`,
    ...msgstr.map((text, at) => `msgstr[${at}] ${quotePo(text)}`),
  ];
}

/** Streams the pairs of a .mo file. It has no lines, so a pair's `line` is the number of its entry. */
export async function* readMoPairs(input: Input, options: FormatOptions): AsyncGenerator<Pair[]> {
  const file = inputName(input);
  const bytes = await gatherBytes(file, readBytes(input), MAX_CATALOG_MEGABYTES);
  const { systemDependent } = checkTables(file, bytes);
  const { translations } = mo.parse(bytes, options.encoding ?? 'utf-8');
  const header = translations['']?.[''];
  // The parser's objects put keys such as "1" first, ahead of the header.
  const others = Object.values(translations)
    .flatMap((context) => Object.values(context))
    .filter((entry) => entry !== header);
  const entries = [header ? poLines(header) : [], ...others.map(poLines)];
  const entryOfLine = entries.flatMap((lines, entry) => lines.map(() => entry));
  const po = inputOf(file, Buffer.from(`${entries.flat().join('\n')}\n`));
  for await (const pairs of readPoPairs(po, { ...options, encoding: 'utf-8' })) {
    yield pairs.map((pair) => ({ ...pair, line: entryOfLine[pair.line - 1] }));
  }
  if (systemDependent > 0) {
    options.reporter?.info(`${file}: skipped ${counted(systemDependent, 'message')} with codes such as %<PRIu64>`);
  }
}
