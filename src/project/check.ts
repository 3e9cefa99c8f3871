/** `smt check`: the faults of bilingual files, of locale files beside their sources, or of a whole project. */

import type { Finding } from '../checks/check.js';
import { formsOfPair } from '../checks/message.js';
import { Proofreader, type ProofreaderOptions } from '../checks/proofreader.js';
import { type CorpusOptions, readPairBatches } from '../corpus/pairs.js';
import type { Languages } from '../corpus/training-corpus.js';
import { draftFormatOf, localeFormatOf } from '../formats/draft-formats.js';
import { type EntryForm, entriesOf } from '../formats/entries.js';
import { UsageError } from '../platform/errors.js';
import { type Input, inputName } from '../platform/files/input.js';
import { silentReporter } from '../platform/reporter.js';
import { loadLanguageDetector } from '../text/languages/detector.js';
import { isWrittenAlike } from '../text/languages/names.js';
import { TermIndex } from '../text/terms.js';
import { tokenizerFor } from '../text/tokenizer.js';
import { readTerms } from '../translator/term-file.js';
import { type CheckTarget, checkTargetsOf } from './check-targets.js';
import { LOCK_FILE, Lock } from './lock.js';
import { planFile } from './plan.js';
import { findProject, pathIn, resourcesOf } from './settings.js';

export interface CheckOptions extends CorpusOptions {
  model?: string;
  terms?: Input;
  /** The kinds not to report. */
  ignore?: string[];
}

export interface FileFinding extends Pick<Finding, 'severity' | 'kind' | 'message'> {
  file: string;
  line: number;
}

const placed = (file: string, line: number, findings: Finding[]): FileFinding[] =>
  findings.map(({ severity, kind, message }) => ({ file, line, severity, kind, message }));

const OUTDATED: Finding = {
  kind: 'outdated',
  severity: 'warning',
  message: `the source has changed since this was translated; update it, or delete its line in ${LOCK_FILE}`,
};

/** The kinds that an entry's comments silence. */
function ignoredBy(notes: string[]): (kind: string) => boolean {
  const lists = notes.flatMap((note) =>
    Array.from(note.matchAll(/\bsmt-ignore\b(?::([\w ,]+))?/g), ([, kinds]) => kinds?.match(/\w+/g)),
  );
  return (kind) => lists.some((kinds) => kinds?.includes(kind) ?? true);
}

function checkEntry(entry: EntryForm[], file: string, proofreader: Proofreader): FileFinding[] {
  const missing = entry.filter(({ translation, isOptional }) => translation === '' && !isOptional);
  const lacking: Finding = {
    kind: 'plural',
    severity: 'error',
    message: `plural form missing: ${missing.map(({ form }) => form).join(', ')}`,
  };
  const isBegun = entry.some(({ translation }) => translation !== '');
  return [
    ...placed(file, entry[0].line, entry[0].fault ? [{ ...entry[0].fault, severity: 'error' }] : []),
    ...placed(
      file,
      entry.find(({ translation }) => translation !== '')?.line ?? 0,
      isBegun && missing.length > 0 ? [lacking] : [],
    ),
    ...entry.flatMap(({ message, translation, line }) =>
      translation === '' ? [] : placed(file, line, proofreader.check(message, translation, `${file}:${line}`)),
    ),
  ];
}

/** Reports the findings in the order of the files. Returns the number of translations. */
export async function check(
  options: CheckOptions,
  report: (findings: FileFinding[]) => Promise<void>,
): Promise<number> {
  const { columns, encoding } = options;
  // The readers' counts are left out, since a summary follows.
  const reporter = { ...silentReporter, warn: (text: string): void => options.reporter?.warn(text) };
  const model =
    options.model === undefined
      ? undefined
      : (await import('../translator/consultant.js')).loadConsultant(options.model);
  const project = findProject('.');
  const hasFiles = (options.files?.length ?? 0) > 0 || options.source !== undefined;
  const direction =
    hasFiles && model ? { from: options.from ?? model.languages.source, to: options.to ?? model.languages.target } : {};
  const targets = await checkTargetsOf({ ...options, ...direction }, project);
  const isModels = ({ source, target }: Languages): boolean =>
    !!model && isWrittenAlike(source, model.languages.source) && isWrittenAlike(target, model.languages.target);
  if (model && !targets.some(({ languages }) => isModels(languages)))
    throw new UsageError(
      `${options.model}: translates ${model.languages.source} into ${model.languages.target}, and no file to check does`,
    );
  const detector = await loadLanguageDetector();
  const lock = project && targets.some(({ listed }) => listed) ? new Lock(pathIn(project, LOCK_FILE)) : undefined;
  const isIgnored = (kind: string, key?: string): boolean =>
    [...(options.ignore ?? []), ...(project?.ignore ?? [])].some((rule) =>
      typeof rule === 'string' ? rule === kind : rule.kind === kind && rule.key === key,
    );

  async function settingsFor({ languages, listed }: CheckTarget): Promise<ProofreaderOptions> {
    const file = options.terms ?? (project && listed && resourcesOf(project, listed.language).terms);
    const terms =
      file === undefined
        ? undefined
        : new TermIndex(await readTerms(file, languages, reporter), tokenizerFor(languages.source), languages.source);
    return { languages, terms, detector, consult: isModels(languages) ? model?.consult : undefined };
  }

  let count = 0;
  for (const target of targets) {
    const { file, source, listed, languages } = target;
    const proofreader = new Proofreader(await settingsFor(target));
    const reading = { from: languages.source, to: languages.target, encoding, reporter };
    const own = draftFormatOf(file);
    const format =
      source === undefined || listed
        ? listed || own?.kind === 'bilingual'
          ? own
          : undefined
        : localeFormatOf(source, file);
    if (!format) {
      for await (const pairs of readPairBatches({
        ...reading,
        columns,
        ...(source === undefined ? { files: [file] } : { source, target: file }),
      })) {
        const findings = pairs.flatMap((pair) => {
          const name = source === undefined ? pair.file : inputName(file);
          return formsOfPair(pair).flatMap(([message, text]) =>
            text === '' ? [] : placed(name, pair.line, proofreader.check(message, text, `${name}:${pair.line}`)),
          );
        });
        count += pairs.length;
        await report(findings.filter(({ kind }) => !isIgnored(kind)));
      }
      continue;
    }
    // Lines are those of the file as it is, so a catalog is read without its template.
    const alone = listed && format.kind === 'bilingual' ? { ...listed, source: undefined } : listed;
    const plan = alone && lock && (await planFile(alone, lock, reading));
    const document =
      plan?.document ?? (await format.open(source ?? file, { ...reading, entries: 'all', existing: source && file }));
    const outdated = new Set(plan?.outdated.map(({ index }) => index));
    // gettext leaves fuzzy entries out of a program.
    const entries = entriesOf(document).filter((entry) => entry[0].isFinished || format.name !== 'po');
    count += entries.filter((entry) => entry.some(({ translation }) => translation !== '')).length;
    const findings = entries.flatMap((entry) => {
      const [{ key, notes }] = entry;
      const old = entry.find(({ index }) => outdated.has(index));
      const found = [
        ...checkEntry(entry, inputName(file), proofreader),
        ...(old ? placed(inputName(file), old.line, [OUTDATED]) : []),
      ];
      return found.filter(({ kind }) => !isIgnored(kind, key) && !ignoredBy(notes)(kind));
    });
    await report(findings.sort((a, b) => a.line - b.line));
  }
  return count;
}
