/** Translates whole messages: from the memory if they are there, or else by the engine, segment by segment. */

import { type Finding, toWarning } from '../checks/check.js';
import { checkLength } from '../checks/length.js';
import { checkMessage } from '../checks/message.js';
import type { Engine, Request, Translation } from '../engines/engine.js';
import { capitalizesNouns } from '../engines/words/learned-text.js';
import { readingOf, type TextModel } from '../engines/words/text-model.js';
import { type Recall, storedExample } from '../memory/recall.js';
import type { NearMatch, Repairer } from '../memory/repair.js';
import { bestCombinations, firstDistinct } from '../platform/collections/combinations.js';
import type { Correction } from '../platform/store/journal.js';
import { hasCapital } from '../text/casing/cues.js';
import { placeAccessKey } from '../text/message/access-keys.js';
import type { Message, Warning } from '../text/message/message.js';
import { type ParsedMessage, parseMessage, parseSegment, type Reading, type Segment } from '../text/message/parse.js';
import { pluralFormsOf } from '../text/plurals/forms.js';
import { withBranchesOf } from '../text/plurals/icu-branches.js';
import { PluralWriter } from '../text/plurals/plural-writer.js';
import { findInflected, type Term, TermIndex } from '../text/terms.js';
import { tokenizerFor } from '../text/tokenizer.js';
import { joinSegments } from './join-segments.js';
import { repairedTranslation } from './repaired.js';

const MALFORMED: Warning = {
  kind: 'untranslated',
  message: 'the ICU message is not well formed, so it is left as it is',
};

const CANDIDATES_TO_FIT = 10;

/** What the engine must still do for a message, and how its answers make the message's translations. */
interface Plan {
  requests: Request[];
  finish(answers: Translation[][]): Translation[];
}

export class MessageTranslator<Drafter extends Engine = Engine> {
  private readonly reading: Reading;
  private termIndex: TermIndex;
  private readonly learnedTerms = new Set<Term>();
  private readonly plurals: PluralWriter;

  constructor(
    private readonly text: TextModel,
    readonly engine: Drafter,
    private readonly recall: Recall,
    private readonly terms: Term[] = [],
    private readonly repairer?: Repairer,
  ) {
    this.reading = { ...readingOf(text), reshape: (source) => withBranchesOf(text.languages.target, source) };
    this.termIndex = new TermIndex(terms, this.reading.tokenizer, text.languages.source);
    this.plurals = new PluralWriter(text.paradigms, text.targetWords, text.languages);
  }

  /** Up to `count` distinct translations, best first. */
  translate(message: string | Message, count: number): Translation[] {
    const { requests, finish } = this.plan(this.parse(message), count);
    return finish(requests.map((request) => this.engine.translateNow(request)));
  }

  /** The same for each of several messages, which the engine gets together. `added` are terms for these alone. */
  async translateBatch(messages: (string | Message)[], count: number, added: Term[] = []): Promise<Translation[][]> {
    const plans = this.withTerms(added, () => messages.map((message) => this.plan(this.parse(message), count)));
    const answers = await this.engine.translate(plans.flatMap(({ requests }) => requests));
    return plans.map(({ requests, finish }) => finish(answers.splice(0, requests.length)));
  }

  learn(correction: Correction): void {
    const { source, target, context, plural, tagged } = correction;
    this.recall.memory.learn({ source, target, context, plural, count: 1 });
    if (tagged) this.recall.memory.learn({ ...tagged, context, count: 1 });
    this.learnTerms(correction);
    this.engine.learn(correction);
  }

  parse(message: string | Message): ParsedMessage {
    return parseMessage(message, this.reading);
  }

  requestFor(segment: Segment, count: number): Request {
    return { segment, terms: this.termIndex.findIn(segment), count };
  }

  /** Up to `count` stored translations, best first. `segment` is the whole of the message. Why any is left out goes to `faults`. */
  stored(message: Message, segment: Segment, count: number, faults: Warning[] = []): Translation[] {
    const terms = Array.from(this.termIndex.find(segment.tokens).values(), ({ term }) => term).filter(
      (term) => !this.learnedTerms.has(term),
    );
    const { length } = segment.tokens;
    const findings = new Map<string, Finding[]>();
    const isSound = (text: string): boolean => {
      findings.set(text, checkMessage(message, text, this.text.languages, this.termIndex));
      const error = findings.get(text)?.find(({ severity }) => severity === 'error');
      if (error) faults.push({ kind: error.kind, message: `a stored translation was left out: ${error.message}` });
      return error === undefined;
    };
    return this.recall.find(message, segment, terms, count, isSound).map((recalled) => ({
      ...this.blank(),
      text: recalled.text,
      origin: 'memory',
      warnings: (findings.get(recalled.text) ?? []).map(toWarning),
      sourceTokens: segment.tokens.map(({ text }) => text),
      targetTokens: recalled.tokens.map(({ text }) => text),
      links: recalled.links
        .filter(([source, target]) => source < length && target < recalled.tokens.length)
        .sort((a, b) => a[0] - b[0] || a[1] - b[1]),
      ...(this.recall.hasExamples && { examples: [storedExample(recalled, [0, length])] }),
    }));
  }

  private withTerms<Result>(added: Term[], work: () => Result): Result {
    const usual = this.termIndex;
    if (added.length === 0) return work();
    this.termIndex = new TermIndex([...added, ...this.terms], this.reading.tokenizer, this.text.languages.source);
    for (const term of this.learnedTerms) this.termIndex.add(term, true);
    try {
      return work();
    } finally {
      this.termIndex = usual;
    }
  }

  /** A correction sets its own terms, and ends the earlier ones that it does not follow. */
  private learnTerms({ alignment, target }: Correction): void {
    const { languages } = this.text;
    const written = tokenizerFor(languages.target).split(target.replace(/[_&](?=\p{L})/gu, ''));
    const tokens = (alignment?.source ?? []).map((text) => ({ text, start: 0, end: 0 }));
    for (const { term } of this.learnedTerms.size === 0 ? [] : this.termIndex.find(tokens).values())
      if (findInflected(term, written, tokenizerFor(languages.target)) < 0 && this.learnedTerms.delete(term))
        this.termIndex.remove(term);
    for (const found of alignment?.terms ?? []) {
      // Unless nouns have capitals, one that opens the text belongs to the place.
      const isOpening =
        found.target === written[0] && !capitalizesNouns(this.text) && !hasCapital(found.target.slice(1));
      const term = isOpening ? { ...found, target: found.target.toLowerCase() } : found;
      this.learnedTerms.add(term);
      this.termIndex.add(term, true);
    }
  }

  /** A message with a limit on its length gets more candidates, and those that fit come first. */
  private plan(parsed: ParsedMessage, count: number): Plan {
    const { message } = parsed;
    if (message.maxLength === undefined) return this.planAnyLength(parsed, count);
    const { requests, finish } = this.planAnyLength(parsed, Math.max(count, CANDIDATES_TO_FIT));
    const checked = (draft: Translation): Translation => ({
      ...draft,
      warnings: [...draft.warnings, ...checkLength(message, draft.text).map(toWarning)],
    });
    return {
      requests,
      finish: (answers) => {
        const drafts = finish(answers).map(checked);
        // A draft that fits by losing a word is no better than a long one.
        const fits = ({ warnings }: Translation): boolean =>
          warnings.every(({ kind }) => kind !== 'length' && drafts[0].warnings.some((own) => own.kind === kind));
        return drafts.toSorted((a, b) => +fits(b) - +fits(a)).slice(0, count);
      },
    };
  }

  private planAnyLength(parsed: ParsedMessage, count: number): Plan {
    const { message, whole, segments } = parsed;
    const faults: Warning[] = [];
    const stored = this.stored(message, whole, count, faults);
    if (stored.length === count) return { requests: [], finish: () => stored };
    const lists = segments.map((segment) =>
      segment === whole ? [] : this.stored({ text: segment.written, context: message.context }, segment, count),
    );
    const open = [...segments.keys()].filter((at) => lists[at].length < count);
    const requests = open.map((at) => this.requestFor(segments[at], count));
    const matches = requests.map(({ segment }) => (message.plural ? undefined : this.repairer?.find(segment.text)));
    const compared = matches.flatMap((match) =>
      match?.change ? this.requestFor(parseSegment(match.source, this.reading), 1) : [],
    );
    return {
      requests: [...requests, ...compared],
      finish: (answers) => {
        const others = answers.splice(requests.length);
        for (const [index, at] of open.entries()) {
          const [match, own] = [matches[index], answers[index]];
          const repaired = match && this.repair(match, match.change && others.shift()?.[0], own[0], requests[index]);
          lists[at].push(...(repaired ? [repaired, ...own] : own).map((draft) => this.withKey(draft, segments[at])));
        }
        const inflected = lists.map((list, at) =>
          list.map((draft) => this.inflectBranch(draft, segments[at], parsed.categories?.[at])),
        );
        const drafts = bestCombinations(inflected, count).map((chosen) =>
          this.inflect(this.join(chosen, parsed), message),
        );
        for (const draft of faults.length > 0 ? drafts : []) draft.warnings = [...draft.warnings, faults[0]];
        return firstDistinct([...stored, ...drafts], count);
      },
    };
  }

  /** `stored` is the engine's draft of the match's source, if that has another word. */
  private repair(
    match: NearMatch,
    stored: Translation | undefined,
    draft: Translation,
    request: Request,
  ): Translation | undefined {
    const text = this.repairer?.repair(match, stored ? [stored, draft] : []);
    return text === undefined
      ? undefined
      : repairedTranslation(text, stored !== undefined, draft, request, this.text.languages);
  }

  private withKey(draft: Translation, { key }: Segment): Translation {
    if (key === undefined) return draft;
    const { languages, conventions } = this.text;
    return {
      ...draft,
      text: placeAccessKey(draft.text, key, tokenizerFor(languages.target), conventions.appendsAccessKeys),
    };
  }

  private join(chosen: Translation[], parsed: ParsedMessage): Translation {
    if (chosen.length > 0) return joinSegments(chosen, parsed);
    return {
      ...this.blank(),
      text: parsed.assemble([]),
      ...(parsed.isMalformed && { warnings: [MALFORMED], confidence: 0 }),
    };
  }

  private inflect(draft: Translation, message: Message): Translation {
    return message.plural === undefined || draft.origin === 'memory' ? draft : this.inForm(draft, message);
  }

  private inflectBranch(draft: Translation, { text }: Segment, category: string | undefined): Translation {
    if (category === undefined) return draft;
    const forms = pluralFormsOf(this.text.languages.target);
    const form = forms.find((each) => each.category === category)?.index;
    if (form === undefined) return draft;
    const count = forms.filter(({ isOptional }) => !isOptional).length;
    return this.inForm(draft, { text, plural: { singular: text, plural: text, form, forms: count } });
  }

  private inForm(draft: Translation, message: Message): Translation {
    const fixed = this.terms.map(({ target }) => target).filter((term) => draft.text.includes(term));
    return { ...draft, ...this.plurals.write(draft, message, fixed) };
  }

  /** The translation of no text. */
  private blank(): Translation {
    return {
      text: '',
      origin: 'engine',
      warnings: [],
      score: 0,
      confidence: 1,
      parts: Object.fromEntries(this.engine.partNames.map((name) => [name, 0])),
      sourceTokens: [],
      targetTokens: [],
      links: [],
      ...(this.recall.hasExamples && { examples: [] }),
    };
  }
}
