/** Turns a document and its translation into sentence pairs. */

import { type Languages, languagesOf } from '../../corpus/training-corpus.js';
import { draftFormatOf } from '../../formats/draft-formats.js';
import { DataError, UsageError } from '../../platform/errors.js';
import { checkInput, type Input, inputName } from '../../platform/files/input.js';
import { readLines } from '../../platform/files/lines.js';
import { primaryLanguage } from '../../platform/language-tag.js';
import { type Reporter, silentReporter } from '../../platform/reporter.js';
import { ModelReader } from '../../platform/store/model-reader.js';
import { loadWordAligner } from '../../statistical/translation-model/links/aligner-files.js';
import { STAND_IN } from '../../text/message/syntaxes/stand-in.js';
import { tokenizerFor } from '../../text/tokenizer.js';
import { groupSentences } from './aligner.js';
import { linesAsSentences, type Sentence, separator, splitSentences } from './splitting.js';

export interface AlignSentencesOptions {
  source: Input;
  target: Input;
  /** By default the model's languages, or else `fr` and `en`. */
  from?: string;
  to?: string;
  /** Each line is one sentence. */
  presplit?: boolean;
  /** A folder from `smt train` or `smt align --save`, whose lexicon is used in place of one learned from the text. */
  model?: string;
  encoding?: string;
  reporter?: Reporter;
}

export interface SentenceRun {
  /** The numbers of the sentences, from 1; with `presplit`, of their lines. Empty opposite an unpaired sentence. */
  indexes: number[];
  /** The line on which the first sentence begins. */
  line?: number;
  text: string;
}

export interface SentenceGroup {
  source: SentenceRun;
  target: SentenceRun;
}

export interface SentenceAlignment {
  languages: Languages;
  /** The number of groups that have both sides. */
  pairs: number;
  /** The number of sentences that have no counterpart. */
  unpaired: { source: number; target: number };
  /** Every sentence is in exactly one, in the order of the documents. */
  groups: SentenceGroup[];
}

const SIDES = ['source', 'target'] as const;

function chooseLanguages({ from, to }: AlignSentencesOptions, model?: ModelReader): Languages {
  if (model === undefined) return languagesOf({ from, to });
  const known = model.manifest.languages;
  const chosen = languagesOf({ from: from ?? known.source, to: to ?? known.target });
  if (SIDES.some((side) => primaryLanguage(chosen[side]) !== primaryLanguage(known[side] ?? chosen[side]))) {
    throw new UsageError(
      `${model.folder} is a model from ${known.source} to ${known.target}, not from ${chosen.source} to ${chosen.target}; give the documents in its order, or leave out --model`,
    );
  }
  return chosen;
}

/** A Word file gives its paragraphs, with a blank line after each. */
async function readText(input: Input, language: string, options: AlignSentencesOptions): Promise<string[]> {
  const format = draftFormatOf(input);
  if (format?.name !== 'docx') return readLines(input, options);
  const { messages } = await format.open(input, { from: language, to: language });
  return messages.flatMap(({ text }) => [text.replace(new RegExp(STAND_IN, 'g'), '').replace(/\s{2,}|\n/g, ' '), '']);
}

async function readSentences(input: Input, language: string, options: AlignSentencesOptions): Promise<Sentence[]> {
  const split = options.presplit ? linesAsSentences : splitSentences;
  const sentences = split(await readText(input, language, options), tokenizerFor(language));
  if (sentences.length === 0) throw new DataError(`${inputName(input)}: the file has no text to align`);
  return sentences;
}

function toRun(sentences: Sentence[]): SentenceRun {
  const pieces = sentences.map(({ text }, at) => (at === 0 ? text : separator(sentences[at - 1].text, text) + text));
  return { indexes: sentences.map(({ number }) => number), line: sentences[0]?.line, text: pieces.join('') };
}

export async function alignSentences(options: AlignSentencesOptions): Promise<SentenceAlignment> {
  const { reporter = silentReporter } = options;
  if ((await checkInput(options.source)) === (await checkInput(options.target))) {
    throw new UsageError(`${inputName(options.source)} is given twice; name a document and its translation`);
  }
  const model = options.model === undefined ? undefined : ModelReader.open(options.model);
  const aligner = model && loadWordAligner(model);
  const languages = chooseLanguages(options, model);
  const source = await readSentences(options.source, languages.source, options);
  const target = await readSentences(options.target, languages.target, options);
  const [sourceTokens, targetTokens] = [source, target].map((sentences) => sentences.map(({ tokens }) => tokens));
  const groups = (await groupSentences(sourceTokens, targetTokens, reporter, aligner)).map((group) => ({
    source: toRun(source.slice(group.sourceFrom, group.sourceTo)),
    target: toRun(target.slice(group.targetFrom, group.targetTo)),
  }));
  const alone = {
    source: groups.filter((group) => group.target.indexes.length === 0),
    target: groups.filter((group) => group.source.indexes.length === 0),
  };
  const pairs = groups.length - alone.source.length - alone.target.length;
  reporter.info(`Pairs: ${pairs}, from ${source.length} source and ${target.length} target sentences`);
  for (const side of SIDES) {
    const { length } = alone[side];
    if (length === 0) continue;
    const count = length === 1 ? '1 sentence has' : `${length} sentences have`;
    const first = `the first is on line ${alone[side][0][side].line}`;
    reporter.warn(`${inputName(options[side])}: ${count} no counterpart; ${first} (--json lists all)`);
  }
  return { languages, pairs, unpaired: { source: alone.source.length, target: alone.target.length }, groups };
}
