/** Translates a whole message: from the memory if it is there, or else segment by segment, around its syntax. */

import type { LineTranslator } from '../engines/words/adapter.js';
import type { TextModel } from '../engines/words/text-model.js';
import type { ExampleMatch } from '../memory/recall.js';
import { Vocabulary } from '../platform/collections/vocabulary.js';
import type { KeyJudge, Label } from '../text/message/access-keys.js';
import { judgeByWords, liftAccessKey, placeAccessKey, withoutAccessKeys } from '../text/message/access-keys.js';
import type { Message, Warning } from '../text/message/message.js';
import type { Segmented } from '../text/message/segments.js';
import { cutMessage } from '../text/message/segments.js';
import { PluralWriter } from '../text/plurals/plural-writer.js';
import type { Term } from '../text/terms.js';
import type { Tokenizer } from '../text/tokenizer.js';
import { tokenizerFor } from '../text/tokenizer.js';
import type { Translation } from './translation.js';
import { bestCombinations, firstDistinct } from './translation.js';

const MALFORMED: Warning = {
  kind: 'untranslated',
  message: 'the ICU message is not well formed, so it is left as it is',
};

/** Most texts have no marker, and need no index of the words. */
function lazyJudge(words: string[]): KeyJudge {
  let judge: KeyJudge | undefined;
  return (...parts) => {
    judge ??= judgeByWords(new Vocabulary(words));
    return judge(...parts);
  };
}

export class MessageTranslator {
  private readonly tokenizers: Record<'source' | 'target', Tokenizer>;
  private readonly judges: Record<'source' | 'target', KeyJudge>;
  private readonly plurals: PluralWriter;

  constructor(
    private readonly text: TextModel,
    private readonly lines: Pick<LineTranslator, 'translate' | 'recall'>,
    private readonly terms: Term[] = [],
  ) {
    this.tokenizers = { source: tokenizerFor(text.languages.source), target: tokenizerFor(text.languages.target) };
    this.plurals = new PluralWriter(text.paradigms ?? [], text.targetWords, text.languages);
    this.judges = { source: lazyJudge(text.sourceWords), target: lazyJudge(text.targetWords) };
  }

  /** Up to `count` distinct translations, best first. */
  translate(given: string | Message, count: number): Translation[] {
    const message = typeof given === 'string' ? { text: given } : given;
    const stored = this.lines.recall(message, this.labelOf(message.text), count);
    if (stored.length === count) return stored;
    const segmented = cutMessage(message, this.tokenizers.source);
    const lists = segmented.segments.map((text) => {
      const label = this.labelOf(text);
      const own = text === message.text ? [] : this.lines.recall({ text, context: message.context }, label, count);
      return own.length === count ? own : [...own, ...this.translateLabel(label, text, count)];
    });
    const drafted = bestCombinations(lists, count).map((chosen) => this.inflect(this.join(chosen, segmented), message));
    return firstDistinct([...stored, ...drafted], count);
  }

  private inflect(draft: Translation, message: Message): Translation {
    if (message.plural === undefined || draft.origin === 'memory') return draft;
    const fixed = this.terms.map(({ target }) => target).filter((term) => draft.text.includes(term));
    return { ...draft, ...this.plurals.write(draft, message, fixed) };
  }

  labelOf(text: string): Label {
    return liftAccessKey(text, this.tokenizers.source, this.judges.source);
  }

  private translateLabel({ text, key }: Label, written: string, count: number): Translation[] {
    const { conventions } = this.text;
    const { target } = this.tokenizers;
    // A model without conventions learned its words with the keys in them. It knows `_Undo` best so, and writes keys unasked.
    const keyed =
      key && !conventions ? written.split(/[^\p{L}\p{M}\p{N}_]+/u).find((word) => word.includes('_')) : undefined;
    return this.lines.translate(text, count, keyed).map((translation) => {
      const plain = conventions ? translation.text : withoutAccessKeys(translation.text, text, this.judges.target);
      return {
        ...translation,
        text: key ? placeAccessKey(plain, key, target, conventions?.appendsAccessKeys ?? false) : plain,
      };
    });
  }

  private join(chosen: Translation[], { assemble, show, isMalformed }: Segmented): Translation {
    const text = assemble(chosen.map((translation) => translation.text));
    if (chosen.length === 0)
      return { ...this.lines.translate('', 1)[0], text, ...(isMalformed && { warnings: [MALFORMED], confidence: 0 }) };
    const whole: Translation = {
      ...chosen[0],
      text,
      score: 0,
      confidence: 0,
      parts: {},
      warnings: [],
      sourceTokens: [],
      targetTokens: [],
      links: [],
    };
    if (whole.examples) whole.examples = [];
    const length = chosen.reduce((sum, { sourceTokens }) => sum + Math.max(1, sourceTokens.length), 0);
    for (const part of chosen) {
      const [sources, targets] = [whole.sourceTokens.length, whole.targetTokens.length];
      if (part.origin === 'engine') whole.origin = 'engine';
      whole.score += part.score;
      whole.confidence = Math.min(
        1,
        whole.confidence + part.confidence * (Math.max(1, part.sourceTokens.length) / length),
      );
      for (const [name, value] of Object.entries(part.parts)) whole.parts[name] = (whole.parts[name] ?? 0) + value;
      for (const { kind, message } of part.warnings) whole.warnings.push({ kind, message: show(message) });
      for (const [source, target] of part.links) whole.links.push([sources + source, targets + target]);
      for (const example of part.examples ?? []) whole.examples?.push(movedBy(sources, example));
      for (const token of part.sourceTokens) whole.sourceTokens.push(show(token));
      for (const token of part.targetTokens) whole.targetTokens.push(show(token));
    }
    return whole;
  }
}

function movedBy(offset: number, example: ExampleMatch): ExampleMatch {
  const edits = example.edits.map((edit) => ({ ...edit, position: offset + edit.position }));
  return { ...example, edits, span: [offset + example.span[0], offset + example.span[1]] };
}
