/** Works out what `smt check` is to read: each file with its languages, and its source if that is another file. */

import { resolve } from 'node:path';
import { filesRead } from '../corpus/convert.js';
import type { CorpusOptions } from '../corpus/pairs.js';
import type { Languages } from '../corpus/training-corpus.js';
import { draftFormatOf } from '../formats/draft-formats.js';
import { languagesOfFile } from '../formats/file-languages.js';
import { UsageError } from '../platform/errors.js';
import { checkInput, type Input, inputName } from '../platform/files/input.js';
import { exists, readIfThere } from '../platform/files/small-files.js';
import { type LocaleFile, localeFilesOf } from './locale-files.js';
import { patternOf, unnamedPaths } from './proposal.js';
import { type Project, SETTINGS_FILE } from './settings.js';

export interface CheckTarget {
  file: Input;
  source?: Input;
  languages: Languages;
  /** Set if it is one of the project's. */
  listed?: LocaleFile;
}

const languageIn = (input: Input): string | undefined => patternOf(inputName(input).replaceAll('\\', '/'))?.language;

/** A locale file's source is the file of the same path in the source's language, or in none. */
function besideSource(path: string, { from = 'en', to }: CorpusOptions): CheckTarget {
  const { pattern = '', language = '' } = patternOf(path.replaceAll('\\', '/')) ?? {};
  const source = [pattern.replace('{lang}', from), ...unnamedPaths(pattern)].find(exists);
  if (source === undefined || language === from)
    throw new UsageError(
      `${path}: has one language only; give its source as --source and its translation as --target, or list them in ${SETTINGS_FILE}`,
    );
  return { file: path, source, languages: { source: from, target: to ?? language } };
}

async function targetsOfFile(file: Input, options: CorpusOptions): Promise<CheckTarget[]> {
  const { from, to } = options;
  await checkInput(file);
  if (typeof file !== 'string') return [{ file, languages: { source: from ?? 'fr', target: to ?? 'en' } }];
  const isPairList =
    /\.json$/i.test(file) && /^\s*\[\s*\{\s*"source"/.test(readIfThere(file)?.toString('utf8', 0, 200) ?? '');
  if (draftFormatOf(file)?.kind === 'locale' && !isPairList) return [besideSource(file, options)];
  const named =
    from !== undefined && to !== undefined ? { source: from, targets: [to] } : await languagesOfFile(file, options);
  const source = from ?? named.source ?? 'fr';
  const targets = to === undefined ? [named.source ?? [], named.targets].flat().filter((tag) => tag !== source) : [to];
  return (targets.length > 0 || named.source ? targets : ['en']).map((target) => ({
    file,
    languages: { source, target },
  }));
}

export async function checkTargetsOf(options: CorpusOptions, project: Project | undefined): Promise<CheckTarget[]> {
  const { source, target, files = [], from, to } = options;
  if ((source === undefined) !== (target === undefined)) throw new UsageError('--source and --target go together');
  const ofProject = (): CheckTarget[] =>
    (project?.to ?? [])
      .filter((language) => (to ?? language) === language)
      .flatMap((language) => localeFilesOf(project as Project, language))
      .filter(({ path }) => exists(path))
      .map((listed) => ({
        file: listed.path,
        source: listed.source,
        languages: { source: project?.from as string, target: listed.language },
        listed,
      }));
  if (files.length === 0 && source === undefined) {
    if (project) return ofProject();
    throw new UsageError(
      `name the files to check, or run it in a project that has ${SETTINGS_FILE}; smt sync proposes one`,
    );
  }
  const targets: CheckTarget[] = [];
  if (source !== undefined && target !== undefined) {
    const isKeyed = draftFormatOf(source)?.kind !== undefined;
    const languages = isKeyed
      ? { source: from ?? languageIn(source) ?? 'en', target: to ?? languageIn(target) ?? 'und' }
      : { source: from ?? 'fr', target: to ?? 'en' };
    targets.push({ file: target, source, languages });
  }
  const listed = files.length > 0 ? ofProject() : [];
  for (const file of await filesRead({ files })) {
    const isAt = (path: Input | undefined): boolean =>
      path !== undefined && resolve(inputName(path)) === resolve(inputName(file));
    const own = listed.filter((each) => isAt(each.file));
    // A pattern of the shell also names the source, which has nothing to check.
    const isSource =
      listed.some((each) => isAt(each.source)) ||
      (files.length > 1 && draftFormatOf(file)?.kind === 'locale' && languageIn(file) === (from ?? 'en'));
    targets.push(...(own.length > 0 || isSource ? own : await targetsOfFile(file, options)));
  }
  return targets;
}
