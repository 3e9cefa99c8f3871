/** `smt.json`: a repository's languages, and where its files of each are. */

import { dirname, isAbsolute, join, resolve } from 'node:path';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { z } from 'zod';
import { lineAt } from '../formats/prose/source-text.js';
import { DataError } from '../platform/errors.js';
import { exists, readIfThere } from '../platform/files/small-files.js';
import { WARNING_KINDS } from '../text/message/message.js';

export const SETTINGS_FILE = 'smt.json';

const language = z
  .string()
  .regex(/^[a-zA-Z]{2,3}(?:[_@-][a-zA-Z\d]+)*$/, 'must be a language code, such as de or pt-BR');
const path = z.string().min(1);
const kind = z.enum(WARNING_KINDS);
const resources = { memories: z.array(path).optional(), terms: path.optional(), base: path.optional() };

const schema = z
  .strictObject({
    from: language,
    to: z.array(language).min(1),
    files: z
      .array(
        z.union(
          [path, z.strictObject({ source: path, target: path })],
          'must be a path, or an object with a source and a target',
        ),
      )
      .min(1),
    ...resources,
    languages: z.record(z.string(), z.strictObject(resources)).optional(),
    ignore: z
      .array(
        z.union(
          [kind, z.strictObject({ kind, key: z.string() })],
          `must be one of ${WARNING_KINDS.join(', ')}, or an object with a kind and a key`,
        ),
      )
      .optional(),
  })
  .superRefine(({ from, to, languages = {} }, context) => {
    const refuse = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
    if (new Set([from, ...to]).size <= to.length) refuse('to', 'repeats a language, or has the source language');
    for (const name of Object.keys(languages).filter((each) => !to.includes(each)))
      refuse('languages', `has ${name}, which "to" lacks`);
  });

export type Settings = z.infer<typeof schema>;

export interface Project extends Settings {
  /** The one that has `smt.json`. Its paths are relative to that. */
  folder: string;
}

/** Looks in `folder` and then above it, as far as the top of the repository. */
export function findProject(folder: string): Project | undefined {
  const file = join(folder, SETTINGS_FILE);
  const text = readIfThere(file)
    ?.toString()
    .replace(/^\ufeff/, '');
  if (text === undefined) return isTop(folder) ? undefined : findProject(join(folder, '..'));
  const errors: ParseError[] = [];
  const { data, error } = schema.safeParse(parse(text, errors, { allowTrailingComma: true }));
  if (errors.length > 0) {
    const cause = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw new DataError(`${file}: line ${lineAt(text, errors[0].offset)} is not valid JSON: ${cause}`);
  }
  if (!error) return { ...data, folder };
  const [issue] = error.issues;
  const key =
    issue.code === 'unrecognized_keys' ? issue.keys[0] : issue.path.findLast((step) => typeof step === 'string');
  const line = lineAt(text, Math.max(0, text.indexOf(`"${key}"`)));
  throw new DataError(
    `${file}: line ${line}: ${issue.path.length > 0 ? `"${issue.path.join('.')}": ` : ''}${issue.message}`,
  );
}

const isTop = (folder: string): boolean => exists(join(folder, '.git')) || dirname(resolve(folder)) === resolve(folder);

/** What a language is trained and checked with. Its own settings add to the project's, in which `{lang}` stands for it. */
export function resourcesOf(project: Project, name: string): { memories: string[]; terms?: string; base?: string } {
  const own = project.languages?.[name] ?? {};
  const pathOf = (pattern: string): string => pathIn(project, pattern.replaceAll('{lang}', name));
  const [terms, base] = [own.terms ?? project.terms, (own.base ?? project.base)?.replaceAll('{lang}', name)];
  return {
    memories: [...(project.memories ?? []), ...(own.memories ?? [])].map(pathOf),
    terms: terms && pathOf(terms),
    base: base && exists(pathOf(base)) ? pathOf(base) : base,
  };
}

export const pathIn = ({ folder }: Project, name: string): string => (isAbsolute(name) ? name : join(folder, name));
