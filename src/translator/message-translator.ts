/** Translates whole messages: from the memory if they are there, or else by the engine, segment by segment. */

import type { Engine, Request, Translation } from '../engines/engine.js';
import { readingOf, type TextModel } from '../engines/words/text-model.js';
import { type Recall, storedExample } from '../memory/recall.js';
import type { NearMatch, Repairer } from '../memory/repair.js';
import { bestCombinations, firstDistinct } from '../platform/collections/combinations.js';
import type { Correction } from '../platform/store/journal.js';
import { placeAccessKey } from '../text/message/access-keys.js';
import type { Message, Warning } from '../text/message/message.js';
import { type ParsedMessage, parseMessage, parseSegment, type Reading, type Segment } from '../text/message/parse.js';
import { PluralWriter } from '../text/plurals/plural-writer.js';
import { type Term, TermIndex } from '../text/terms.js';
import { tokenizerFor } from '../text/tokenizer.js';
import { joinSegments } from './join-segments.js';
import { repairedTranslation } from './repaired.js';

const MALFORMED: Warning = {
  kind: 'untranslated',
  message: 'the ICU message is not well formed, so it is left as it is',
};

/** What the engine must still do for a message, and how its answers make the message's translations. */
interface Plan {
  requests: Request[];
  finish(answers: Translation[][]): Translation[];
}

export class MessageTranslator<Drafter extends Engine = Engine> {
  private readonly reading: Reading;
  private readonly termIndex: TermIndex;
  private readonly plurals: PluralWriter;

  constructor(
    private readonly text: TextModel,
    readonly engine: Drafter,
    private readonly recall: Recall,
    private readonly terms: Term[] = [],
    private readonly repairer?: Repairer,
  ) {
    this.reading = readingOf(text);
    this.termIndex = new TermIndex(terms, this.reading.tokenizer);
    this.plurals = new PluralWriter(text.paradigms, text.targetWords, text.languages);
  }

  /** Up to `count` distinct translations, best first. */
  translate(message: string | Message, count: number): Translation[] {
    const { requests, finish } = this.plan(this.parse(message), count);
    return finish(requests.map((request) => this.engine.translateNow(request)));
  }

  /** The same for each of several messages, which the engine gets together. */
  async translateBatch(messages: (string | Message)[], count: number): Promise<Translation[][]> {
    const plans = messages.map((message) => this.plan(this.parse(message), count));
    const answers = await this.engine.translate(plans.flatMap(({ requests }) => requests));
    return plans.map(({ requests, finish }) => finish(answers.splice(0, requests.length)));
  }

  learn(correction: Correction): void {
    const { source, target, context, plural, tagged } = correction;
    this.recall.memory.learn({ source, target, context, plural, count: 1 });
    if (tagged) this.recall.memory.learn({ ...tagged, context, count: 1 });
    this.engine.learn(correction);
  }

  parse(message: string | Message): ParsedMessage {
    return parseMessage(message, this.reading);
  }

  requestFor(segment: Segment, count: number): Request {
    return { segment, terms: this.termIndex.findIn(segment), count };
  }

  /** Up to `count` stored translations, best first. `segment` is the whole of the message. */
  stored(message: Message, segment: Segment, count: number): Translation[] {
    const terms = Array.from(this.termIndex.find(segment.tokens).values(), ({ term }) => term);
    const { length } = segment.tokens;
    return this.recall.find(message, segment, terms, count).map((recalled) => ({
      ...this.blank(),
      text: recalled.text,
      origin: 'memory',
      sourceTokens: segment.tokens.map(({ text }) => text),
      targetTokens: recalled.tokens.map(({ text }) => text),
      links: recalled.links
        .filter(([source, target]) => source < length && target < recalled.tokens.length)
        .sort((a, b) => a[0] - b[0] || a[1] - b[1]),
      ...(this.recall.hasExamples && { examples: [storedExample(recalled, [0, length])] }),
    }));
  }

  private plan(parsed: ParsedMessage, count: number): Plan {
    const { message, whole, segments } = parsed;
    const stored = this.stored(message, whole, count);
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
        const drafts = bestCombinations(lists, count).map((chosen) => this.inflect(this.join(chosen, parsed), message));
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
    const text = this.repairer?.repair(match, [stored?.text ?? '', draft.text]);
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
    if (message.plural === undefined || draft.origin === 'memory') return draft;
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
