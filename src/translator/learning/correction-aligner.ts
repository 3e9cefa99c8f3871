/** Cuts a correction into a model's tokens, and links them. */

import { reasonToSkip } from '../../corpus/pair-limits.js';
import type { Languages } from '../../corpus/training-corpus.js';
import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import type { Correction, CorrectionAlignment } from '../../platform/store/journal.js';
import { checksum } from '../../platform/store/manifest.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import { loadWordAligner } from '../../statistical/translation-model/links/aligner-files.js';
import { OnlineAligner } from '../../statistical/translation-model/links/online-aligner.js';
import { loadMeaning } from '../../statistical/translation-model/meaning/files.js';
import { MAX_PAIR_LENGTH } from '../../statistical/translation-model/possible-links.js';
import { matchCopies } from '../../text/message/copy-links.js';
import { PairCutter } from '../../text/message/pair-cutter.js';
import { isPlaceholder } from '../../text/message/placeholders.js';
import { wordIn } from '../../text/token-kinds.js';
import { IS_UNSPACED } from '../../text/tokenizer.js';
import { splitCompound } from '../../text/word-parts/compounds.js';
import { TermFinder } from './term-finder.js';

/** Raise it when a pair would be aligned otherwise. */
const VERSION = 2;

/** Links hold for as long as the words and the aligner are the same. */
export function alignerTag({ manifest }: ModelReader): string {
  const files = manifest.files.filter(({ name }) => /^aligner|vocabulary/.test(name));
  return checksum(Buffer.from(JSON.stringify([VERSION, files]))).slice(0, 8);
}

export class CorrectionAligner {
  private readonly aligner: OnlineAligner;
  private readonly cutter: PairCutter;
  private readonly vocabularies: Vocabularies;
  private readonly model: string;
  private readonly terms: TermFinder;

  constructor(reader: ModelReader, languages: Languages) {
    const aligner = loadWordAligner(reader);
    this.aligner = new OnlineAligner(aligner);
    this.vocabularies = [reader.vocabulary('source'), reader.vocabulary('target')];
    const knowsWords = this.vocabularies.some(({ words }) =>
      words.some((word) => IS_UNSPACED.test(word) && /^\P{M}\p{M}*\P{M}/u.test(word)),
    );
    this.cutter = new PairCutter(languages, knowsWords);
    this.model = alignerTag(reader);
    this.terms = new TermFinder(aligner, this.vocabularies, loadMeaning(reader));
  }

  /** A pair too long or too uneven to align gets no tokens, and serves the memory alone. */
  align(correction: Correction): CorrectionAlignment {
    const sides = this.cutter
      .cut(correction)
      .map((tokens, side) => tokens.flatMap((token) => splitCompound(token, this.vocabularies[side])));
    const [source, target] = sides;
    if (reasonToSkip(source.length, target.length, MAX_PAIR_LENGTH) !== undefined)
      return { model: this.model, source: [], target: [], links: [] };
    const isCopied = sides.map((tokens) => tokens.map(isPlaceholder));
    const links = this.aligner
      .align(this.wordsOf(sides))
      .filter(([from, to]) => !isCopied[0][from] && !isCopied[1][to]);
    for (const [to, from] of matchCopies(source, target).entries()) if (from >= 0) links.push([from, to]);
    const terms = this.terms.find(sides, links);
    return { model: this.model, source, target, links: links.flat(), ...(terms.length > 0 && { terms }) };
  }

  private wordsOf(sides: string[][]): string[][] {
    return sides.map((tokens, side) => tokens.map((token) => wordIn(this.vocabularies[side], token)));
  }
}
