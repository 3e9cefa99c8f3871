/** The languages that a bilingual file names near its start, for a command that was not told them. */

import { inputOf, peekStart } from '../platform/files/bytes.js';
import { openText } from '../platform/files/encoding.js';
import type { ReadOptions } from '../platform/files/input.js';
import { isLanguageCode } from '../text/languages/in-path.js';
import { isSameLanguage } from '../text/languages/names.js';
import { catalogLanguages } from './locales/string-catalog.js';
import { jsonTree } from './locales/syntaxes/json.js';
import { readCatalog } from './po/catalog.js';
import { readSourceText } from './prose/source-text.js';

export interface FileLanguages {
  source?: string;
  targets: string[];
}

export async function languagesOfFile(path: string, { encoding }: ReadOptions): Promise<FileLanguages> {
  if (/\.pot?(\.gz)?$/i.test(path)) {
    const { sourceLanguage = 'en', language = 'und' } = (await readCatalog(path, { encoding }, true)).header;
    return { source: sourceLanguage, targets: [language] };
  }
  if (/\.xcstrings$/i.test(path))
    return catalogLanguages(path, jsonTree(await readSourceText(path, { encoding })).root);
  if (/\.(xlsx|g?mo)$/i.test(path)) return { targets: [] };
  const { start, close } = await peekStart(path);
  await close();
  let text = '';
  for await (const chunk of (await openText(inputOf(path, start), { encoding })).chunks) text += chunk.toString();
  const valuesOf = (names: string): string[] =>
    Array.from(text.matchAll(new RegExp(`\\s(?:${names})\\s*=\\s*["']([a-zA-Z][\\w-]+)`, 'g')), ([, tag]) => tag);
  const heading =
    /.*/
      .exec(text.trimStart())?.[0]
      .split(/["\s]*[,;\t]["\s]*|^"|"$/)
      .filter(isLanguageCode) ?? [];
  const [source, ...others] = /^\s*</.test(text)
    ? [...valuesOf('srclang|srcLang|source-language'), ...valuesOf('trgLang|target-language|xml:lang|lang')]
    : heading;
  const targets = [...new Set(others)].filter((tag) => !isSameLanguage(tag, source));
  return { source, targets: targets.length === 0 && /<xliff/.test(text) ? ['und'] : targets };
}
