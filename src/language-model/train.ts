/** Making language models: for an engine, on their own, and to and from ARPA files. */
import { join, resolve, sep } from 'node:path';
import { IntList } from '../collections/int-list.js';
import { packText } from '../corpus/training-corpus.js';
import { DataError, UsageError } from '../errors.js';
import { checkInput, type Input, inputName, type ReadOptions } from '../files/input.js';
import { readLineBatches } from '../files/lines.js';
import { writeOutputFiles } from '../files/output-file.js';
import type { Manifest } from '../store/manifest.js';
import { ModelReader } from '../store/model-reader.js';
import { type ModelWriter, saveModel } from '../store/model-writer.js';
import {
  countWords,
  type FoldedText,
  foldCase,
  mapWords,
  type Sentences,
  sentenceCount,
  TextPacker,
} from '../text/packed-text.js';
import { FIRST_WORD, Vocabulary } from '../text/vocabulary.js';
import { checkOptions, type ModelSettings } from '../training/settings.js';
import { readArpa } from './arpa/reader.js';
import type { SpelledModel } from './arpa/words.js';
import { arpaBlocks } from './arpa/writer.js';
import { estimateJelinekMercer } from './jelinek-mercer.js';
import { estimateKneserNey } from './kneser-ney.js';
import type { NgramTable } from './language-model.js';
import { readNgramTable, saveLanguageModel } from './table-files.js';

export type { RecoveryReport } from './text-queries.js';

type Estimation = Pick<ModelSettings, 'order' | 'smoothing'>;

export interface LanguageModelSettings extends Estimation {
  /** A model over the target vocabulary, to save instead of estimating one. */
  imported?: { table: NgramTable; order: number };
}

const IMPORTED = 'imported';
/** The code for an undetermined language. */
const UNDETERMINED = 'und';

function estimate(
  text: Sentences,
  vocabularySize: number,
  { order = 3, smoothing = 'jelinek-mercer' }: Estimation,
  pruneFrom?: number,
): { table: NgramTable; settings: Manifest['settings'] } {
  const estimator = smoothing === 'kneser-ney' ? estimateKneserNey : estimateJelinekMercer;
  return { table: estimator(text, vocabularySize, order, pruneFrom), settings: { order, smoothing } };
}

/** Saves an engine's model, and returns the settings that it was given. `pruneFrom` applies to Kneser-Ney. */
export function writeLanguageModel(
  writer: ModelWriter,
  text: Sentences,
  vocabularySize: number,
  { imported, ...estimation }: LanguageModelSettings,
  pruneFrom?: number,
): Manifest['settings'] {
  const { table, settings } = imported
    ? { table: imported.table, settings: { order: imported.order, smoothing: IMPORTED } }
    : estimate(text, vocabularySize, estimation, pruneFrom);
  saveLanguageModel(writer, table, vocabularySize);
  return settings;
}

export interface LanguageModelOptions extends ReadOptions, Estimation {
  /** Text with a sentence on each line. */
  files: Input[];
  /** The folder to save to. */
  model: string;
  /** `en` by default. */
  language?: string;
  /** Take the tokens exactly as given, case included. */
  pretokenized?: boolean;
  /** An ARPA file to write as well. */
  arpa?: string;
}

/** At all ASCII white space, since ARPA readers would cut a word there. */
export const splitAtSpaces = (line: string): string[] => line.match(/[^ \t-\r]+/g) ?? [];

async function readGivenTokens({ files, ...options }: LanguageModelOptions): Promise<FoldedText> {
  const [seen, words, offsets] = [new Vocabulary(), new IntList(), new IntList()];
  offsets.push(0);
  for (const file of files) await checkInput(file);
  for (const file of files) {
    for await (const lines of readLineBatches(file, options)) {
      for (const line of lines) {
        const tokens = splitAtSpaces(line);
        // A copy, because a substring keeps the whole block of the file that it came from in memory.
        for (const token of tokens) words.push(seen.id(token) || seen.add(` ${token}`.slice(1)));
        if (tokens.length > 0) offsets.push(words.length);
      }
    }
  }
  const sentences = { words: words.view(), offsets: offsets.view() };
  const counts = countWords(sentences, seen.size);
  const ranked = seen.words.map((_, at) => FIRST_WORD + at).sort((a, b) => counts[b] - counts[a]);
  const vocabulary = new Vocabulary(ranked.map((id) => seen.word(id)));
  return {
    sentences: mapWords(
      sentences,
      counts.map((_, id) => vocabulary.id(seen.word(id))),
    ),
    vocabulary,
  };
}

async function readRawText(options: LanguageModelOptions, language: string): Promise<FoldedText> {
  const packer = new TextPacker();
  await packText(packer, options.files, language, options);
  return foldCase(packer.finish());
}

/** Saving would delete such a file, or refuse the folder because of it. */
function assertOutside(arpa: string, model: string): void {
  if (model && `${resolve(arpa)}${sep}`.startsWith(join(resolve(model), sep))) {
    throw new UsageError(`${arpa}: the model folder holds the model alone; put the ARPA file elsewhere`);
  }
}

export async function trainLanguageModel(options: LanguageModelOptions): Promise<Manifest> {
  checkOptions(options);
  const { files, model, arpa, pretokenized, language = 'en' } = options;
  if (arpa) assertOutside(arpa, model);
  return writeOutputFiles(arpa === undefined ? [] : [arpa], files, ([arpaFile]) =>
    saveModel(model, async (writer) => {
      const { sentences, vocabulary } = await (pretokenized
        ? readGivenTokens(options)
        : readRawText(options, language));
      if (sentences.words.length === 0)
        throw new DataError(`${files.map(inputName).join(', ')}: no words to learn from`);
      const { table, settings } = estimate(sentences, vocabulary.size, options);
      writer.vocabulary('target', vocabulary);
      saveLanguageModel(writer, table, vocabulary.size);
      const spelled = { table, vocabulary, language: pretokenized ? undefined : language };
      if (arpaFile) for (const block of arpaBlocks(spelled)) arpaFile.write(block);
      return {
        kind: 'language-model',
        languages: { target: language },
        settings: { ...settings, ...(pretokenized && { pretokenized }) },
        statistics: {
          sentences: sentenceCount(sentences),
          targetTokens: sentences.words.length,
          targetVocabulary: vocabulary.words.length,
        },
        weights: {},
      };
    }),
  );
}

export function openSpelledModel(reader: ModelReader): SpelledModel {
  const { kind, settings, languages } = reader.manifest;
  if (kind === 'alignment')
    throw new DataError(`${reader.folder}: an aligner has no language model; make one with smt lm train`);
  if (kind === 'translation' && settings.order === undefined)
    throw new DataError(`${reader.folder}: its engine has no language model; make one with smt lm train`);
  const vocabulary = reader.vocabulary('target');
  const language = settings.pretokenized === true ? undefined : languages.target;
  return { table: readNgramTable(reader, vocabulary.size), vocabulary, language };
}

/** Saves an ARPA file as a model folder, which loads much faster. */
export async function importLanguageModel(options: ReadOptions & { arpa: Input; model: string }): Promise<Manifest> {
  return saveModel(options.model, async (writer) => {
    const { table, vocabulary, language, order } = await readArpa(options.arpa, options);
    writer.vocabulary('target', vocabulary);
    saveLanguageModel(writer, table, vocabulary.size);
    return {
      kind: 'language-model',
      languages: { target: language ?? UNDETERMINED },
      settings: { order, smoothing: IMPORTED, ...(language === undefined && { pretokenized: true }) },
      statistics: { targetVocabulary: vocabulary.words.length },
      weights: {},
    };
  });
}

/** The language model of a folder in ARPA format, as blocks of text. */
export function arpaBlocksOf(model: string): Iterable<string> {
  return arpaBlocks(openSpelledModel(ModelReader.open(model)));
}

/** Writes the language model of the folder `model` to the file `arpa`. */
export async function exportLanguageModel({ model, arpa }: { model: string; arpa: string }): Promise<void> {
  assertOutside(arpa, model);
  return writeOutputFiles([arpa], [], async ([file]) => {
    for (const block of arpaBlocksOf(model)) file.write(block);
  });
}
