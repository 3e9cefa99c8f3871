/** Decodes a sentence, runs the checks on its translations, and mends what can be mended. */

import { type Finding, type Name, type Pin, toWarning } from '../../../checks/check.js';
import { runChecks } from '../../../checks/list.js';
import { checkPairedMarks } from '../../../checks/paired-marks.js';
import { UNKNOWN, type Vocabulary } from '../../../platform/collections/vocabulary.js';
import type { Candidate, SentenceDecoder } from '../../../statistical/decoder/sentence-decoder.js';
import type { CasingModel } from '../../../text/casing/recaser.js';
import type { Warning } from '../../../text/message/message.js';
import { wordOf } from '../../../text/tokenizer.js';
import { type SourceWord, toSourceSentence } from '../source-words.js';
import type { TextModel } from '../text-model.js';
import { commonestQuotes, replaceMarks } from './marks.js';
import { type CheckingTables, modelHelp } from './model-help.js';
import { NameFinder } from './names.js';

export interface CheckedCandidate extends Candidate {
  /** What its copies are taken from: the sentence, with a term for each word whose translation was dictated. */
  source: SourceWord[];
  /** Its words, in lower case unless they are copies. */
  target: string[];
  warnings: Warning[];
}

interface Checked extends CheckedCandidate {
  /** The findings that can be mended. */
  faults: Finding[];
}

/** How far down the n-best list to look for a candidate without a fault. */
const ALTERNATIVES = 10;

export class CheckedDecoder {
  private readonly languages: TextModel['languages'];
  private readonly names: NameFinder | undefined;
  private usualQuotes: string | undefined;

  constructor(
    private readonly decode: SentenceDecoder,
    { languages, casing }: Pick<TextModel, 'languages'> & { casing: Pick<CasingModel, 'targetCapitalized'> },
    private readonly target: Vocabulary,
    private readonly tables: CheckingTables = {},
  ) {
    this.languages = languages;
    const spell = (id: number): string =>
      casing.targetCapitalized.find((form) => form.toLowerCase() === target.word(id)) ?? target.word(id);
    this.names = tables.checks && tables.meaning && new NameFinder(tables.checks.names, tables.meaning, spell);
  }

  /** Up to `count` translations of a sentence, best first. The first is the same whatever the count. */
  translate(source: SourceWord[], count: number): CheckedCandidate[] {
    const names = this.names?.find(source) ?? [];
    const found = this.decode(toSourceSentence(source), count).map((each) => this.check(source, names, source, each));
    const { faults } = found[0];
    if (faults.length === 0) return found;
    const pinned = this.pin(
      source,
      faults.flatMap(({ pins = [] }) => pins),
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

  /** Makes a term of each pinned word, since every engine copies those. */
  private pin(source: SourceWord[], pins: Pin[]): SourceWord[] {
    const pinned = [...source];
    for (const [at, target] of pins) {
      const term = { source: source[at].text, target };
      pinned[at] = { ...source[at], word: UNKNOWN, copy: this.target.id(wordOf(target)), term };
    }
    return pinned;
  }

  private mendMarks(source: SourceWord[], names: Name[], checked: Checked): Checked {
    if (checkPairedMarks(checked).length === 0) return checked;
    this.usualQuotes ??= commonestQuotes(this.target.words);
    const { pins, ...marked } = replaceMarks(checked, this.usualQuotes);
    return this.check(source, names, this.pin(checked.source, pins), { ...checked, ...marked });
  }

  /** `candidate` translates `pinned`, and is checked against `source`. */
  private check(source: SourceWord[], names: Name[], pinned: SourceWord[], candidate: Candidate): Checked {
    const { words, copiedFrom, links } = candidate;
    const target = Array.from(words, (word, at) => {
      const copied = copiedFrom[at] < 0 ? undefined : pinned[copiedFrom[at]];
      return copied === undefined ? this.target.word(word) : (copied.term?.target ?? copied.text);
    });
    const model = modelHelp(
      { source: Array.from(source, ({ word }) => word), target: words },
      copiedFrom.filter((at) => pinned[at]?.term === undefined),
      names,
      this.tables,
    );
    const findings = runChecks({ languages: this.languages, source, target, copiedFrom, links, model });
    const faults = findings.filter(({ pins }) => pins !== undefined);
    return { ...candidate, source: pinned, target, warnings: findings.map(toWarning), faults };
  }
}
