/** Lends a word engine's lexicon to the checks, for a translation that came from elsewhere. */

import type { Advisor, Support } from '../../../checks/check.js';
import { UNKNOWN, Vocabulary } from '../../../platform/collections/vocabulary.js';
import type { ModelReader } from '../../../platform/store/model-reader.js';
import { DIRECTIONS, SOURCE, TARGET } from '../../../statistical/translation-model/lexicon.js';
import { loadWordAligner } from '../../../statistical/translation-model/links/aligner-files.js';
import { OnlineAligner } from '../../../statistical/translation-model/links/online-aligner.js';
import type { WordAligner } from '../../../statistical/translation-model/links/word-aligner.js';
import { MAX_PAIR_LENGTH } from '../../../statistical/translation-model/possible-links.js';
import { stemIn } from '../../../statistical/translation-model/stems.js';
import { findSlot } from '../../../statistical/translation-model/word-pairs.js';
import type { Link } from '../../../text/link.js';
import { isPlaceholder } from '../../../text/message/placeholders.js';
import { wordIn } from '../../../text/token-kinds.js';
import { splitCompound, withoutMark } from '../../../text/word-parts/compounds.js';
import type { LearnedText } from '../learned-text.js';
import { type CheckingTables, modelHelp } from './model-help.js';

/** A word aligner in a form that can be cached and posted to a worker. */
export type AlignerTables = Omit<WordAligner, 'stems'> & { stems: string[][] };

export function loadAlignerTables(reader: ModelReader): AlignerTables {
  const aligner = loadWordAligner(reader);
  return { ...aligner, stems: aligner.stems.map(({ words }) => words) };
}

/** The lexicon is sure only of a word that it has seen this often, and with a link eleven times in twelve. */
const [MIN_COUNT, MIN_UNLINKED_COST] = [10, Math.log(12)];
/** The least probability, in either direction, of a pair of words that translate each other. */
const MIN_SUPPORT = 0.01;
const SIDES = ['source', 'target'] as const;

/** A token, or a part of a compound. */
interface Part {
  position: number;
  word: string;
  id: number;
  stem: number;
}

export function createAdvisor(saved: AlignerTables, tables: CheckingTables, learned: LearnedText): Advisor {
  const stems: WordAligner['stems'] = [new Vocabulary(saved.stems[SOURCE]), new Vocabulary(saved.stems[TARGET])];
  const aligner = new OnlineAligner({ ...saved, stems });
  const { lexicon } = saved.model;
  const vocabularies = [learned.source, learned.target];
  /** The pairs of words that corrections have linked. */
  const taught = new Set<string>();
  let counted = 0;

  const partsOf = (texts: string[], side: number): Part[] =>
    texts.flatMap((text, position) =>
      splitCompound(text, vocabularies[side]).map((part): Part => {
        const word = wordIn(vocabularies[side], part);
        return { position, word, id: vocabularies[side].id(word), stem: stemIn(stems[side], word, saved.knowsParts) };
      }),
    );

  function catchUp(): void {
    for (; counted < learned.pairs.length; counted++) {
      const { source, target, links } = learned.pairs[counted];
      for (const [from, to] of links) taught.add(`${source[from]} ${target[to]}`);
    }
  }

  function translates(source: Part, target: Part): boolean {
    const slot = findSlot(lexicon.pairs, source.stem, target.stem);
    if (slot >= 0 && Math.max(lexicon.probability[2 * slot], lexicon.probability[2 * slot + 1]) >= MIN_SUPPORT)
      return true;
    return taught.size > 0 && taught.has(`${source.id} ${target.id}`);
  }

  function supportOf(part: Part, side: number, others: Part[]): Support {
    if (others.some((other) => (side === SOURCE ? translates(part, other) : translates(other, part))))
      return 'supported';
    const cost = tables.meaning?.[SIDES[side]].unlinkedCosts[part.id] ?? 0;
    const isSure = part.id !== UNKNOWN && saved.counts[side][part.stem] >= MIN_COUNT && /^\p{L}{3}/u.test(part.word);
    if (isSure && others.some(({ word }) => word === part.word)) return side === SOURCE ? 'copied' : 'unknown';
    // A compound that the model can't cut may hold the translation.
    const isHidden = others.some(({ id, word }) => id === UNKNOWN && withoutMark(word).length > part.word.length);
    return isSure && cost >= MIN_UNLINKED_COST && !isHidden ? 'unsupported' : 'unknown';
  }

  return (pair) => {
    const texts = [pair.source.map(({ text }) => text), pair.target];
    const parts = DIRECTIONS.map((side) => partsOf(texts[side], side));
    if (parts.some(({ length }) => length === 0 || length > MAX_PAIR_LENGTH)) return pair;
    catchUp();
    const isFixed = (from: number): boolean =>
      isPlaceholder(texts[SOURCE][from]) || pair.source[from].term !== undefined;
    const links: Link[] = pair.copiedFrom.flatMap((from, to): Link[] =>
      from >= 0 && isFixed(from) ? [[from, to]] : [],
    );
    for (const link of aligner.align(parts.map((side) => side.map(({ word }) => word)))) {
      const [from, to] = DIRECTIONS.map((side) => parts[side][link[side]].position);
      if (!isPlaceholder(texts[SOURCE][from]) && !isPlaceholder(texts[TARGET][to])) links.push([from, to]);
    }
    const [source, target] = DIRECTIONS.map((side) => {
      const found: Support[] = [];
      for (const part of parts[side]) {
        const isTerm =
          pair.source[side === SOURCE ? part.position : pair.copiedFrom[part.position]]?.term !== undefined;
        if (found[part.position] !== 'supported')
          found[part.position] = isTerm ? 'supported' : supportOf(part, side, parts[1 - side]);
      }
      return found;
    });
    const [sourceIds, targetIds] = DIRECTIONS.map((side) =>
      texts[side].map((text) => vocabularies[side].id(wordIn(vocabularies[side], text))),
    );
    const model = {
      ...modelHelp({ source: sourceIds, target: targetIds }, [], [], tables),
      canTranslate: (): boolean => true,
      needsTranslation: (at: number): boolean => source[at] === 'unsupported',
      support: { source, target },
    };
    // The aligner ties a lost or added word to a neighbour that has a translation of its own.
    const isStray = ([from, to]: Link): boolean => [source[from], target[to]].sort().join() === 'supported,unsupported';
    return { ...pair, links: links.filter((link) => !isStray(link)), model };
  };
}
