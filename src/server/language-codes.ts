/** LibreTranslate's codes for languages, where they are not the standard's. Weblate uses only those that are listed. */

import { canonicalLanguage, canonicalTag, isWrittenAlike } from '../text/languages/names.js';

const ALIASES = new Map(Object.entries({ zt: 'zh-Hant', pb: 'pt-BR' }));

export const fromClientCode = (code: string): string => ALIASES.get(code.toLowerCase()) ?? code;

export function toClientCode(tag: string): string {
  if (canonicalLanguage(tag) === 'fil') return 'tl';
  return ['zh-Hans', 'zh-Hant'].find((code) => isWrittenAlike(code, tag)) ?? canonicalTag(tag);
}
