/** A checker around an engine whose answers are written out. */

import { CheckedDecoder } from '../../../../src/engines/words/checking/checked-decoder.js';
import { SourceReader } from '../../../../src/engines/words/source-words.js';
import { UNKNOWN, Vocabulary } from '../../../../src/platform/collections/vocabulary.js';
import type { Candidate, SentenceDecoder } from '../../../../src/statistical/decoder/sentence-decoder.js';
import type { Meaning } from '../../../../src/statistical/translation-model/meaning/meaning.js';
import { respellCopies } from '../../../../src/text/languages/number-notation.js';
import type { Link } from '../../../../src/text/link.js';
import type { Term } from '../../../../src/text/terms.js';
import { TermIndex } from '../../../../src/text/terms.js';
import { tokenizerFor, wordOf } from '../../../../src/text/tokenizer.js';

export interface Script {
  /** Source and target language. */
  languages?: string;
  unknown?: string[];
  terms?: Term[];
  /** Its source words are numbered as they first occur in the line. */
  meaning?: Meaning;
}

/**
 * Each of the `answers` is a candidate, best first. In it, `chat:1` translates source token 1, `=2` is a copy of token 2,
 * and a bare word has no link. Like a real engine, this one copies a word that it is not allowed to translate.
 */
export function translateAs(line: string, answers: string[], script: Script = {}, count = 1) {
  const { languages = 'en fr', unknown = [], terms = [], meaning } = script;
  const [from, to] = languages.split(' ');
  const tokens = tokenizerFor(from).tokenize(line);
  const source = new Vocabulary(tokens.map(({ text }) => wordOf(text)).filter((word) => !unknown.includes(word)));
  const target = new Vocabulary();
  const decode: SentenceDecoder = (sentence, size) =>
    answers.slice(0, size).map((answer, rank) => {
      const candidate: Candidate = { words: [], copiedFrom: [], links: [], features: [], score: -rank };
      for (const [at, item] of answer.split(' ').entries()) {
        const [, word, position] = /^(.*?)(?:[:=](\d+))?$/.exec(item) ?? [];
        const isCopy = word === '' || sentence.words[+position] === UNKNOWN;
        candidate.words.push(isCopy ? UNKNOWN : target.add(word));
        candidate.copiedFrom.push(isCopy ? +position : -1);
        if (position !== undefined) candidate.links.push([+position, at] satisfies Link);
      }
      return candidate;
    });
  const checker = new CheckedDecoder(
    decode,
    { languages: { source: from, target: to }, casing: { targetCapitalized: [] } },
    target,
    { meaning },
  );
  const words = new SourceReader(source, target).read(tokens, 0, new TermIndex(terms, tokenizerFor(from)).find(tokens));
  return checker.translate(words, count).map((candidate) => {
    const written = candidate.target;
    respellCopies(written, candidate.source, candidate.copiedFrom, { source: from, target: to });
    return {
      text: written.join(' '),
      score: candidate.score,
      warnings: candidate.warnings.map(({ kind, message }) => `${kind}/${message}`),
    };
  });
}
