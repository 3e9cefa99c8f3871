/** The files that a project's patterns name for one language. */

import type { DraftDocument, DraftFormat, DraftOptions } from '../formats/draft-document.js';
import { draftFormatOf } from '../formats/draft-formats.js';
import { DataError } from '../platform/errors.js';
import { inputOf } from '../platform/files/bytes.js';
import { exists, namesIn, readIfThere } from '../platform/files/small-files.js';
import { androidQualifier } from '../text/languages/in-path.js';
import { type Project, pathIn, SETTINGS_FILE } from './settings.js';

export interface LocaleFile {
  language: string;
  /** What the lock calls it: its path in the project, and its language if it has several. */
  name: string;
  path: string;
  /** Absent for a bilingual file that stands alone. */
  source?: string;
  format: DraftFormat;
}

/** A pattern's path for a language, in the spelling that is there already, or else in that of its platform. */
function nameFor(project: Project, pattern: string, language: string): string {
  const usual = /values-\{lang\}/.test(pattern)
    ? androidQualifier(language)
    : /\.(arb|po|properties)$/.test(pattern)
      ? language.replace('-', '_')
      : language;
  const names = [usual, language, language.replace('-', '_'), language.replace('_', '-')].map((name) =>
    pattern.replaceAll('{lang}', name),
  );
  return names.find((name) => exists(pathIn(project, name))) ?? names[0];
}

/** What the one `*` of a path stands for in the files that are there. */
function matchesOf(project: Project, pattern: string): string[] {
  const [, folder = '', before, after, rest = ''] = /^(.*\/)?([^/]*)\*([^/]*)(\/.*)?$/.exec(pattern) ?? [];
  if (before === undefined) return exists(pathIn(project, pattern)) ? [''] : [];
  return namesIn(pathIn(project, folder || '.'))
    .filter(
      (name) =>
        name[0] !== '.' &&
        name.startsWith(before) &&
        name.endsWith(after) &&
        exists(pathIn(project, folder + name + rest)),
    )
    .map((name) => name.slice(before.length, name.length - after.length));
}

export function localeFilesOf(project: Project, language: string): LocaleFile[] {
  const refusal = (cause: string): DataError => new DataError(`${pathIn(project, SETTINGS_FILE)}: ${cause}`);
  return project.files.flatMap((listed) => {
    const { source, target } = typeof listed === 'string' ? { source: listed, target: listed } : listed;
    const format = draftFormatOf(target);
    if (!format?.kind || draftFormatOf(source) !== format)
      throw refusal(`${target} and its source must be locale files of one format, or PO or XLIFF`);
    const holdsAll = format.name === 'xcstrings';
    if (!holdsAll && !target.includes('{lang}'))
      throw refusal(`${target} needs {lang} where its path names the language`);
    const sourceName = nameFor(project, source, project.from);
    const fileOf = (match: string, hasSource: boolean): LocaleFile => {
      const name = nameFor(project, target.replace('*', match), language);
      return {
        language,
        name: holdsAll ? `${name} ${language}` : name,
        path: pathIn(project, name),
        source: hasSource ? pathIn(project, sourceName.replace('*', match)) : undefined,
        format,
      };
    };
    const matches = matchesOf(project, sourceName);
    if (matches.length > 0) return matches.map((match) => fileOf(match, !holdsAll));
    const standsAlone = format.kind === 'bilingual' && source === target;
    const own = standsAlone ? matchesOf(project, nameFor(project, target, language)) : [];
    if (own.length > 0) return own.map((match) => fileOf(match, false));
    const missing = standsAlone ? nameFor(project, target, language) : sourceName;
    throw refusal(
      `there is no ${missing}; name the source, as in { "source": "${standsAlone ? 'po/app.pot' : 'res/values/strings.xml'}", "target": "${target}" }`,
    );
  });
}

export interface OpenedFile extends LocaleFile {
  document: DraftDocument;
  /** Absent if the file is not there yet. */
  bytes?: Buffer;
}

/** With all its entries. */
export async function openLocaleFile(file: LocaleFile, options: Omit<DraftOptions, 'to'>): Promise<OpenedFile> {
  const { path, source, format, language } = file;
  const bytes = readIfThere(path);
  const own = inputOf(path, bytes ?? new Uint8Array());
  const existing = source === undefined ? undefined : own;
  return {
    ...file,
    bytes,
    document: await format.open(source ?? own, { ...options, to: language, entries: 'all', existing }),
  };
}
