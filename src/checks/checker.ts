/** Runs every check on a sentence's translations, and mends what can be mended. */

import { type SourceWord, toSourceSentence } from '../engines/words/source-words.js';
import type { TextModel } from '../engines/words/text-model.js';
import { UNKNOWN, type Vocabulary } from '../platform/collections/vocabulary.js';
import type { Candidate, SentenceDecoder } from '../statistical/decoder/sentence-decoder.js';
import type { Meaning } from '../statistical/translation-model/meaning/meaning.js';
import type { CasingModel } from '../text/casing/recaser.js';
import type { Warning } from '../text/message/message.js';
import { wordOf } from '../text/tokenizer.js';
import type { CheckTables } from './files.js';
import { checkNames, type Name, NameFinder } from './names.js';
import { createNegationCheck } from './negation.js';
import { NumberValues } from './number-values.js';
import { checkNumbers } from './numbers.js';
import { checkPairedMarks, commonestQuotes, replaceMarks } from './paired-marks.js';
import { checkPlaceholders } from './placeholders.js';
import { type CheckedSentence, type Fault, type Pin, toCheckedSentence } from './sentence.js';
import { createLateUnitCheck, createUnitCheck } from './units.js';
import { checkDropped, checkTerms, checkUntranslated } from './words.js';

export interface CheckedCandidate extends Candidate {
  /** What its copies are taken from: the sentence, with a term for each word whose translation was dictated. */
  source: SourceWord[];
  /** Its words, in lower case unless they are copies. */
  target: string[];
  warnings: Warning[];
}

/** How far down the n-best list to look for a candidate without a fault. */
const ALTERNATIVES = 10;

export class Checker {
  readonly numberValues: NumberValues;
  private readonly meaning: Meaning | undefined;
  private readonly names: NameFinder | undefined;
  private readonly checkNegation: (sentence: CheckedSentence) => Warning[];
  private readonly checkUnits: (sentence: CheckedSentence) => Fault[];
  private usualQuotes: string | undefined;

  constructor(
    private readonly decode: SentenceDecoder,
    { languages, casing }: Pick<TextModel, 'languages'> & { casing: Pick<CasingModel, 'targetCapitalized'> },
    private readonly target: Vocabulary,
    { meaning, checks: tables }: { meaning?: Meaning; checks?: CheckTables } = {},
  ) {
    this.meaning = meaning;
    const spell = (id: number): string =>
      casing.targetCapitalized.find((form) => form.toLowerCase() === target.word(id)) ?? target.word(id);
    this.names = tables && meaning && new NameFinder(tables.names, meaning, spell);
    this.numberValues = new NumberValues(languages);
    this.checkNegation = createNegationCheck(languages, meaning);
    this.checkUnits = tables
      ? createUnitCheck(tables.units.source, tables.units.target)
      : createLateUnitCheck(languages);
  }

  /** Up to `count` translations of a sentence, best first. The first is the same whatever the count. */
  translate(source: SourceWord[], count: number): CheckedCandidate[] {
    const names = this.names?.find(source) ?? [];
    const found = this.decode(toSourceSentence(source), count).map((each) => this.check(source, names, source, each));
    const { faults } = found[0];
    if (faults.length === 0) return found;
    const pinned = this.pin(
      source,
      faults.flatMap(({ pins }) => pins),
    );
    const decodePinned = (size: number): Checked[] =>
      this.decode(toSourceSentence(pinned), size).map((each) => this.check(source, names, pinned, each));
    const alternatives = decodePinned(ALTERNATIVES);
    const best =
      alternatives.find((each) => each.faults.length === 0) ?? this.mendMarks(source, names, alternatives[0]);
    if (count === 1) return [best];
    const others = decodePinned(ALTERNATIVES + count).filter(
      (each) => each.score < best.score && each.faults.length === 0,
    );
    return [best, ...others].slice(0, count);
  }

  /** A pinned word is a term, which every engine copies. */
  private pin(source: SourceWord[], pins: Pin[]): SourceWord[] {
    const pinned = [...source];
    for (const [at, target] of pins) {
      const term = { source: source[at].text, target };
      pinned[at] = { ...source[at], word: UNKNOWN, copy: this.target.id(wordOf(target)), term };
    }
    return pinned;
  }

  private mendMarks(source: SourceWord[], names: Name[], checked: Checked): Checked {
    const sentence = toCheckedSentence(checked.source, checked, this.target);
    if (checkPairedMarks(sentence).length === 0) return checked;
    this.usualQuotes ??= commonestQuotes(this.target.words);
    const { pins, ...marked } = replaceMarks(sentence, this.usualQuotes);
    return this.check(source, names, this.pin(checked.source, pins), { ...checked, ...marked });
  }

  /** `candidate` translates `pinned`, and is checked against `source`. */
  private check(source: SourceWord[], names: Name[], pinned: SourceWord[], candidate: Candidate): Checked {
    const sentence = toCheckedSentence(pinned, candidate, this.target);
    sentence.source = source;
    const faults = [...checkNames(sentence, names), ...this.checkUnits(sentence), ...checkPairedMarks(sentence)];
    const warnings = [
      ...this.checkNegation(sentence),
      ...checkNumbers(sentence),
      ...this.numberValues.check(sentence),
      ...checkPlaceholders(sentence),
      ...checkTerms(sentence),
      ...faults.map(({ kind, message }) => ({ kind, message })),
      ...checkUntranslated(sentence, names),
      ...(this.meaning === undefined ? [] : checkDropped(sentence, this.meaning)),
    ];
    return { ...candidate, source: pinned, target: sentence.target, warnings, faults };
  }
}

interface Checked extends CheckedCandidate {
  faults: Fault[];
}
