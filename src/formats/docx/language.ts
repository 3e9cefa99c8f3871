/** Word's marks of a text's language, which choose the dictionary and the hyphenation. */

import { canonicalTag } from '../../text/languages/names.js';

/** Word has a mark for each of three groups of scripts. */
function markOf(language: string): { attribute: string; tag: string } {
  try {
    const { language: code, script = '', region } = new Intl.Locale(canonicalTag(language)).maximize();
    const attribute = /^(Han[st]|Jpan|Kore)$/.test(script)
      ? 'eastAsia'
      : /^(Arab|Hebr|Thai|Deva|Beng|Taml)$/.test(script)
        ? 'bidi'
        : 'val';
    return { attribute, tag: [code, /^(sr|az|uz|bs)$/.test(code) && script, region].filter(Boolean).join('-') };
  } catch {
    return { attribute: 'val', tag: language.replace(/[^\w-]/g, '') };
  }
}

/** Any part of a Word file, with all its marks set to `language`. The styles get one if they have none. */
export function withLanguage(xml: string, language: string): string {
  const { attribute, tag } = markOf(language);
  const withMark = (prefix: string, attributes: string): string => {
    const own = attributes
      .replace(new RegExp(`\\s${prefix}:${attribute}="[^"]*"`), '')
      .replace(/(:val=")[^"]*/, `$1${tag}`);
    return ` ${prefix}:${attribute}="${tag}"${own}`;
  };
  return xml
    .replace(/<(\w+):rPrDefault>\s*<\1:rPr>((?:(?!<\1:lang\b).)*?)(?=<\/\1:rPr>)/s, '$&<$1:lang/>')
    .replace(
      /<(\w+):(lang|themeFontLang)((?:\s[^>]*?)?)\s*(\/?)>/g,
      (_, prefix, name, attributes, slash) => `<${prefix}:${name}${withMark(prefix, attributes)}${slash}>`,
    )
    .replace(/(?<=<dc:language>)[^<]*/, tag);
}
