/** `smt lm train`: a language model on its own, from plain text. */

import { packText } from '../../corpus/training-corpus.js';
import { IntList } from '../../platform/collections/int-list.js';
import { FIRST_WORD, Vocabulary } from '../../platform/collections/vocabulary.js';
import { DataError } from '../../platform/errors.js';
import { checkInput, type Input, inputName, type ReadOptions } from '../../platform/files/input.js';
import { readLineBatches } from '../../platform/files/lines.js';
import { writeOutputFiles } from '../../platform/files/output-file.js';
import { checkOptions } from '../../platform/options.js';
import type { Manifest } from '../../platform/store/manifest.js';
import { saveModel } from '../../platform/store/model-writer.js';
import { assertOutside } from '../../platform/store/outside.js';
import { countWords, type FoldedText, foldCase, mapWords, sentenceCount, TextPacker } from '../../text/packed-text.js';
import { arpaBlocks } from './arpa/writer.js';
import type { Estimation } from './estimation.js';
import { ESTIMATION_CHECKS, estimate } from './estimation.js';
import { splitAtSpaces } from './spelled-model.js';
import { saveLanguageModel } from './table-files.js';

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

export async function trainLanguageModel(options: LanguageModelOptions): Promise<Manifest> {
  checkOptions(options, ESTIMATION_CHECKS);
  const { files, model, arpa, pretokenized, language = 'en' } = options;
  if (arpa) assertOutside(arpa, model, 'ARPA file');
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
