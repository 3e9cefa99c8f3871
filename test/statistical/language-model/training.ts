import { estimateJelinekMercer } from '../../../src/statistical/language-model/jelinek-mercer.js';
import { LanguageModel } from '../../../src/statistical/language-model/language-model.js';
import { packSentences } from '../../../src/text/packed-text.js';

export function trainLanguageModel(text: number[][], vocabularySize: number, order: number): LanguageModel {
  return LanguageModel.fromTable(estimateJelinekMercer(packSentences(text), vocabularySize, order), vocabularySize);
}
