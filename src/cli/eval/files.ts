/** Reads the files of `smt eval`: texts that match line for line, or documents whose entries are matched. */

import type { DocumentString, DraftFormat } from '../../formats/draft-document.js';
import { draftFormatOf } from '../../formats/draft-formats.js';
import { DataError, UsageError } from '../../platform/errors.js';
import { type Input, inputName, type ReadOptions } from '../../platform/files/input.js';
import { readLines } from '../../platform/files/lines.js';
import { counted } from '../../platform/report-numbers.js';
import { type ReadFlags, toInput, toOptionalInput } from '../flags.js';
import { createReporter } from '../terminal.js';
import type { EvalContext } from './context.js';

export interface FileFlags extends ReadFlags {
  reference: string[];
  alternates?: string;
  source?: string;
}

export interface EvalFiles extends Omit<EvalContext, 'outputs' | 'names' | 'evaluation'> {
  /** By output file, then by line. */
  systems: string[][];
  systemNames: string[];
  referenceName: string;
}

interface Inputs {
  outputs: Input[];
  references: Input[];
  source: Input | undefined;
}

type Texts = Pick<EvalFiles, 'systems' | 'references' | 'sources' | 'marks' | 'places'>;

async function readTexts({ outputs, references, source }: Inputs, options: ReadOptions): Promise<Texts> {
  const first = await readLines(outputs[0], options);
  const readMatching = async (inputs: Input[]): Promise<string[][]> => {
    const texts: string[][] = [];
    for (const input of inputs) {
      const lines = await readLines(input, options);
      if (lines.length !== first.length) {
        throw new DataError(
          `${inputName(outputs[0])} has ${counted(first.length, 'line')} but ${inputName(input)} has ` +
            `${counted(lines.length, 'line')}; they must match line for line`,
        );
      }
      texts.push(lines);
    }
    return texts;
  };
  const texts: Texts = {
    references: await readMatching(references),
    systems: [first, ...(await readMatching(outputs.slice(1)))],
    sources: source === undefined ? undefined : (await readMatching([source]))[0],
  };
  if (first.length === 0) throw new DataError(`${inputName(outputs[0])}: empty, so there is nothing to score`);
  for (const [at, lines] of texts.systems.entries()) {
    if (!lines[0].startsWith('{')) continue;
    const { readDecodedLines } = await import('../../evaluation/decoded-lines.js');
    const decoded = readDecodedLines(inputName(outputs[at]), lines);
    if (!decoded) continue;
    texts.systems[at] = decoded.map(({ text }) => text);
    texts.sources ??= decoded.map((line) => line.source);
    if (at === 0) texts.marks = decoded;
  }
  return texts;
}

const stringReaderOf = (input: Input): DraftFormat['readStrings'] => draftFormatOf(input)?.readStrings;

function placeOf({ line, context, form }: DocumentString): string {
  const parts = [`line ${line}`, context && `context "${context}"`, form !== undefined && `plural form ${form}`];
  return parts.filter(Boolean).join(', ');
}

/** Reads and matches documents. `named` is an input whose name shows its format; a pipe is taken to be in the same. */
async function readDocuments(inputs: Inputs, named: Input, options: ReadOptions): Promise<Texts> {
  const { outputs, references, source } = inputs;
  const documents: { name: string; strings: DocumentString[] }[] = [];
  for (const input of [...outputs, ...references]) {
    const name = inputName(input);
    const isPipe = typeof input !== 'string' || input.startsWith('/dev/');
    const read = stringReaderOf(isPipe ? named : input);
    if (!read) {
      throw new UsageError(`${name}: is not named .po or .xlf, so it cannot be matched with ${inputName(named)}`);
    }
    documents.push({ name, strings: await read(input, options) });
  }
  if (source !== undefined) options.reporter?.warn(`--source is not read, as ${inputName(named)} holds its sources`);
  const { matchDocuments } = await import('../../evaluation/documents.js');
  const matched = matchDocuments(documents.slice(0, outputs.length), documents.slice(outputs.length), options.reporter);
  const [first] = matched.drafts;
  return {
    systems: matched.drafts.map((strings) => strings.map(({ translation }) => translation)),
    references: matched.references,
    sources: first.map((string) => string.source),
    marks: first.some(({ origin }) => origin) ? first : undefined,
    places: first.map(placeOf),
  };
}

export async function readFiles(outputPaths: string[], flags: FileFlags): Promise<EvalFiles> {
  const outputs = outputPaths.map(toInput);
  const references = flags.reference.map(toInput);
  const [source, table] = [flags.source, flags.alternates].map(toOptionalInput);
  const readOptions = { encoding: flags.encoding, reporter: createReporter(flags) };
  const document = [...outputs, ...references].find(stringReaderOf);
  const inputs = { outputs, references, source };
  const files: EvalFiles = {
    ...(await (document ? readDocuments(inputs, document, readOptions) : readTexts(inputs, readOptions))),
    systemNames: outputs.map((output) => inputName(output)),
    referenceName: inputName(references[0]),
    inputs: [...outputs, ...references, source, table].filter((input) => input !== undefined),
    readOptions,
  };
  if (table !== undefined) {
    const { readAlternates } = await import('../../evaluation/alternates.js');
    files.alternates = await readAlternates(table, files.systems[0].length, readOptions);
  }
  return files;
}
