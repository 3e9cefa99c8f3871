/** Settings for a repository that has none, from the names of its files. */

import { join } from 'node:path';
import { draftFormatOf } from '../formats/draft-formats.js';
import { languagesOfFile } from '../formats/file-languages.js';
import { filesBelow } from '../platform/files/small-files.js';
import { isLanguageCode, withoutQualifier } from '../text/languages/in-path.js';
import { canonicalLanguage } from '../text/languages/names.js';
import type { Settings } from './settings.js';

const SKIPPED = /^(?:\..*|node_modules|vendor|dist|build|target|Pods|venv)$/;
/** Where a path may name a language: a folder, Android's or Apple's folder, or the end of a file's name. */
const PLACE =
  /(?<=^|\/)(?:values-)?([\w@+-]+?)(?=(?:\.lproj)?\/)|(?<=^|[/._-])([a-z]{2,3}(?:[_-][A-Z]\w{1,3}){0,2}(?:@[a-z]+)?)(?=\.\w+$)/g;

/** The path with `{lang}` in place of the last language that it names, and that language. */
export function patternOf(path: string): { pattern: string; language: string } | undefined {
  const found = [...path.matchAll(PLACE)].findLast((match) => isLanguageCode(withoutQualifier(match[1] ?? match[2])));
  if (!found) return undefined;
  const written = found[1] ?? found[2];
  const end = found.index + found[0].length;
  return {
    pattern: `${path.slice(0, end - written.length)}{lang}${path.slice(end)}`,
    language: withoutQualifier(written),
  };
}

/** Where Android, Java, Angular and Apple keep the file of the source's language. */
export const unnamedPaths = (pattern: string): string[] => [
  pattern.replace(/[._-]\{lang\}/, ''),
  pattern.replace('{lang}.lproj', 'Base.lproj'),
];

/** The source of a pattern's files, if its own path names no language. */
function unnamedSourceOf(pattern: string, paths: string[]): string | undefined {
  const folder = pattern.replace(/[^/]*\{lang\}.*/, '');
  const templates = paths.filter((path) => pattern.endsWith('.po') && path.endsWith('.pot') && path.startsWith(folder));
  const domain = pattern.replace(/.*\//, '');
  const template = templates.length === 1 ? templates[0] : templates.find((path) => path.endsWith(`/${domain}t`));
  return template ?? unnamedPaths(pattern).find((path) => paths.includes(path));
}

export async function proposeSettings(folder: string): Promise<Settings | undefined> {
  const paths = filesBelow(folder, (name) => SKIPPED.test(name))
    .filter((path) => draftFormatOf(path)?.kind)
    .sort();
  const byPattern = new Map<string, string[]>();
  for (const { pattern, language } of paths.flatMap((path) => patternOf(path) ?? []))
    byPattern.set(pattern, [...(byPattern.get(pattern) ?? []), language]);
  const catalogs = paths.filter((path) => path.endsWith('.xcstrings'));
  const named = await Promise.all(catalogs.map((path) => languagesOfFile(join(folder, path), {})));
  const all = [...byPattern.values()].flat();
  const isKeyed = [...byPattern.keys()].some(
    (pattern) => draftFormatOf(pattern)?.kind === 'locale' && !unnamedSourceOf(pattern, paths),
  );
  const from =
    named[0]?.source ??
    all.find((tag) => tag === 'en') ??
    (isKeyed ? (all.find((tag) => canonicalLanguage(tag) === 'en') ?? all[0]) : 'en');
  const found = [...byPattern].flatMap(([target, languages]) => {
    const source = languages.includes(from) && !target.endsWith('.po') ? undefined : unnamedSourceOf(target, paths);
    const isUsable = source !== undefined || languages.includes(from) || draftFormatOf(target)?.kind === 'bilingual';
    return isUsable ? [{ file: source === undefined ? target : { source, target }, languages }] : [];
  });
  const to = [...new Set([...found.flatMap(({ languages }) => languages), ...named.flatMap(({ targets }) => targets)])]
    .filter((tag) => tag !== from)
    .sort();
  const files = [...found.map(({ file }) => file), ...catalogs];
  return files.length > 0 ? { from, to, files } : undefined;
}
