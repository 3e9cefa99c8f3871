/** Case-based transduction (Alshawi and Douglas 2002, section 4.2): repair the nearest example, or go word for word. */
import type { Groups } from '../../platform/collections/shared.js';
import type { Candidate, MatchedExample, SourceSentence } from '../../statistical/decoder/sentence-decoder.js';
import { LanguageModel, type LanguageModelIndex } from '../../statistical/language-model/language-model.js';
import { type DistanceTables, EDIT_COST, ExampleDistance } from './distance.js';
import { ExampleIndex } from './index.js';
import { type RepairTables, repair, type Slot, wordForWord } from './repair.js';
import { chooseWording, type Draft } from './wording.js';

export interface ExampleTables extends RepairTables, DistanceTables {
  postings: Groups;
  languageModel: LanguageModelIndex;
}

/** The largest distance per input word that is searched. A further example has little to offer, and is slow to find. */
export const MAX_DISTANCE = 0.6;
/** Past this many edits the search radius is narrower, as a long sentence shares common words with most examples. */
const MANY_EDITS = 6;
const MAX_LONG_DISTANCE = 0.4;
/** The examples tried for each place in an n-best list, as many are repaired to the same words. */
const SPARE_EXAMPLES = 4;

function searchRadius(length: number): number {
  return Math.round(EDIT_COST * Math.min(MAX_DISTANCE * length, Math.max(MANY_EDITS, MAX_LONG_DISTANCE * length)));
}

export class ExampleDecoder {
  private readonly distance: ExampleDistance;
  private readonly index: ExampleIndex;
  private readonly model: LanguageModel;

  constructor(
    private readonly tables: ExampleTables,
    private readonly beam: number,
  ) {
    this.distance = new ExampleDistance(tables, tables.examples.source);
    this.index = new ExampleIndex(tables.postings, tables.examples.source, this.distance);
    this.model = new LanguageModel(tables.languageModel);
  }

  nearest(input: SourceSentence, count: number): MatchedExample[] {
    const { length } = input.words;
    return this.index.nearest(input, count, searchRadius(length)).map(({ example, cost }) => ({
      index: example,
      distance: cost / (EDIT_COST * length),
      edits: this.distance.edits(example),
      isUsed: true,
    }));
  }

  repaired(input: SourceSentence, example: MatchedExample): Draft {
    const wording = this.choose(repair(this.tables, input, example), input);
    // The nearer the example, the less is left to the lexicon.
    return { ...wording, confidence: 1 - (1 - wording.confidence) * Math.min(1, example.distance / MAX_DISTANCE) };
  }

  wordForWord(input: SourceSentence): Draft {
    return this.choose(wordForWord(this.tables, input), input);
  }

  /** One translation for each of the nearest examples. Word for word ranks like an example just past the threshold. */
  translate(input: SourceSentence, count: number, threshold: number, weight: number): Candidate[] {
    const examples = this.nearest(input, count === 1 ? 1 : SPARE_EXAMPLES * count);
    const within = examples.filter(({ distance }) => distance <= threshold).length;
    const candidates = new Map<string, Candidate>();
    for (const example of [...examples.slice(0, within), undefined, ...examples.slice(within)]) {
      if (candidates.size === count) break;
      const wording = example === undefined ? this.wordForWord(input) : this.repaired(input, example);
      const distance = example?.distance ?? threshold;
      const key = `${wording.words.map((word, at) => word || -wording.copiedFrom[at])}`;
      if (candidates.has(key)) continue;
      const shown = example ?? (examples[0] && { ...examples[0], isUsed: false });
      candidates.set(key, { ...wording, features: [distance], score: weight * distance, example: shown });
    }
    return [...candidates.values()];
  }

  private choose(slots: Slot[], input: SourceSentence): Draft {
    return chooseWording(slots, input, this.tables.lexicon, this.model, this.beam);
  }
}
