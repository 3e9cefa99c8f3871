/**
 * Translates word lattices. The decoder searches paths and translations together; the paths that win are then translated
 * as text, so that sentence ends, tags and terms are treated as they are in any line.
 */

import type { Translation } from '../../engines/engine.js';
import { SourceReader } from '../../engines/words/source-words.js';
import type { TextModel } from '../../engines/words/text-model.js';
import { type LatticeArc, parsePlf, type WordLattice } from '../../formats/plf/parser.js';
import { firstDistinct } from '../../platform/collections/combinations.js';
import { Vocabulary } from '../../platform/collections/vocabulary.js';
import { DataError } from '../../platform/errors.js';
import type { LatticeDecoder } from '../../statistical/decoder/lattice-decoder.js';
import type { Message } from '../../text/message/message.js';
import { textOf } from '../../text/message/message.js';
import { type Token, type Tokenizer, tokenizerFor } from '../../text/tokenizer.js';
import type { MessageTranslator } from '../message-translator.js';
import { toSourceLattice, type WrittenArc } from './arcs.js';

/** The search keeps a whole lattice in memory, and reads its result out by recursion. */
const MAX_PATH_TOKENS = 1000;

/** Each word costs something to translate, so at a low weight the search leaves out words that were likely said. */
export const DEFAULT_LATTICE_WEIGHT = 5;

/** The highest sum of `scoreOf` over the arcs of a path. */
function bestPath({ nodes, arcs }: WordLattice, scoreOf: (arc: LatticeArc) => number): number {
  const best = new Float64Array(nodes).fill(-Infinity, 1);
  for (const arc of arcs) best[arc.to] = Math.max(best[arc.to], best[arc.from] + scoreOf(arc));
  return best[nodes - 1];
}

/** `where` names the line in errors. */
export function readLattice(line: string, where: string, language: string): WordLattice {
  const lattice = parsePlf(line, where);
  if (bestPath(lattice, ({ word }) => tokenizerFor(language).split(word).length) > MAX_PATH_TOKENS) {
    throw new DataError(`${where}: a path of over ${MAX_PATH_TOKENS} tokens; give each utterance a lattice of its own`);
  }
  return lattice;
}

export class LatticeTranslator {
  private readonly tokenizer: Tokenizer;
  private readonly reader: SourceReader;

  constructor(
    private readonly text: TextModel,
    private readonly decode: LatticeDecoder,
    private readonly lines: Pick<MessageTranslator, 'translate'>,
    private readonly weight: number,
  ) {
    this.tokenizer = tokenizerFor(text.languages.source);
    this.reader = new SourceReader(new Vocabulary(text.sourceWords), new Vocabulary(text.targetWords));
  }

  /** Up to `count` distinct translations of a line of PLF, best first. */
  translate(line: string | Message, count: number): Translation[] {
    const translations = [
      ...this.choosePaths(readLattice(textOf(line), 'the lattice', this.text.languages.source), count),
    ].flatMap(([source, lattice]) =>
      this.lines.translate(source, count).map((translation) => ({
        ...translation,
        source,
        score: translation.score + this.weight * lattice,
        parts: { ...translation.parts, lattice },
      })),
    );
    return firstDistinct(
      translations.sort((a, b) => b.score - a.score),
      count,
    );
  }

  /** The text and log-probability of each path behind the `count` best translations. */
  private choosePaths(lattice: WordLattice, count: number): Map<string, number> {
    const tokensOf = (word: string): Token[] => this.tokenizer.tokenize(word);
    // Silence costs nothing to translate, so it would beat any words. The lattice alone decides on it.
    const silence = bestPath(lattice, (arc) => (tokensOf(arc.word).length === 0 ? arc.logProbability : -Infinity));
    if (silence === bestPath(lattice, (arc) => arc.logProbability)) return new Map([['', silence]]);
    const paths = new Map<string, number>();
    const source = toSourceLattice(lattice, (word) => this.reader.read(tokensOf(word)), this.weight);
    for (const candidate of this.decode(source, count)) {
      const path = candidate.path as WrittenArc[];
      const text = path.flatMap(({ text }) => text || []).join(' ');
      const logProbability = path.reduce((sum, arc) => sum + arc.logProbability, 0);
      paths.set(text, Math.max(paths.get(text) ?? -Infinity, logProbability));
    }
    return paths;
  }
}
