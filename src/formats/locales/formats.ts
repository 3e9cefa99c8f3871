/** The formats that keep a language's strings by key. */

import type { DraftFormat } from '../draft-document.js';
import type { LocaleFormat } from './draft.js';

const localeFormat = (name: string, names: RegExp, format: LocaleFormat): DraftFormat => ({
  name,
  names,
  kind: format.isCatalog ? 'bilingual' : 'locale',
  open: async (input, options) => (await import('./draft.js')).openLocaleDraft(input, options, format),
});

const json: LocaleFormat['syntax'] = async (source) => (await import('./syntaxes/json.js')).jsonTree(source);

export const LOCALE_FORMATS: DraftFormat[] = [
  localeFormat('json', /\.jsonc?(\.gz)?$/i, { syntax: json, hasSuffixes: true }),
  localeFormat('arb', /\.arb$/i, { syntax: async (source) => (await import('./syntaxes/json.js')).arbTree(source) }),
  localeFormat('yaml', /\.ya?ml$/i, {
    syntax: async (source, language) => (await import('./syntaxes/yaml.js')).yamlTree(source, language),
    hasSuffixes: true,
  }),
  localeFormat('android', /\.xml$/i, {
    syntax: async (source) => (await import('./syntaxes/android.js')).androidTree(source),
    fallsBack: true,
  }),
  localeFormat('strings', /\.strings$/i, {
    syntax: async (source) => (await import('./syntaxes/apple-strings.js')).appleStringsTree(source),
  }),
  localeFormat('xcstrings', /\.xcstrings$/i, { syntax: json, isCatalog: true }),
  localeFormat('properties', /\.properties$/i, {
    syntax: async (source) => (await import('./syntaxes/properties.js')).propertiesTree(source),
  }),
];
