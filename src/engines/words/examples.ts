/** The text of the stored pairs that an engine translates from. */

import type { ExampleEdit, ExampleMatch, Recall } from '../../memory/recall.js';
import type { MatchedExample } from '../../statistical/decoder/sentence-decoder.js';
import { opensSentence } from '../../text/casing/cues.js';
import { PairCutter } from '../../text/message/pair-cutter.js';
import type { TargetWord } from '../../text/target-words.js';
import { normalizeToken, wordOf } from '../../text/tokenizer.js';
import type { SourceWord } from './source-words.js';
import type { TextModel } from './text-model.js';

export class Examples {
  private readonly cutter: PairCutter;

  constructor(
    private readonly recall: Recall,
    languages: TextModel['languages'],
  ) {
    this.cutter = new PairCutter(languages);
  }

  /** An example as a user is shown it. */
  describe({ index, distance, edits, isUsed }: MatchedExample, piece: SourceWord[]): ExampleMatch {
    const { source, target } = this.recall.memory.entry(index);
    const [tokens] = this.cutter.cut({ source, target });
    const shown: ExampleEdit[] = [];
    let end = piece[0].position;
    for (const { example, input, cost } of edits) {
      const [from, to]: [string?, SourceWord?] = [tokens[example], piece[input]];
      const operation = from === undefined ? 'insert' : to === undefined ? 'delete' : 'substitute';
      if (cost > 0)
        shown.push({ operation, from: from ?? null, to: to?.text ?? null, position: to?.position ?? end, cost });
      if (to !== undefined) end = to.position + to.length;
    }
    return { source, target, distance, edits: shown, used: isUsed, span: [piece[0].position, end] };
  }

  /** Gives back the example's capitals to the translations of words that the input writes as the example does. */
  restoreCase(words: TargetWord[], { index, edits }: MatchedExample, piece: SourceWord[]): void {
    const [sources, targets] = this.cutter.cut(this.recall.memory.entry(index));
    // The capital that opens a sentence belongs to the place, not to the word.
    const isInside = (before: string | undefined): boolean => before !== undefined && !opensSentence(before);
    for (const [from, to] of this.recall.linksOf(index)) {
      const kept: SourceWord | undefined = piece[edits.find(({ example }) => example === from)?.input ?? -1];
      if (kept === undefined || kept.text !== sources[from] || to >= targets.length) continue;
      const text = targets[to];
      const at = words.findIndex(
        (word) => word.origin === 'model' && word.sources.includes(kept.position) && wordOf(word.text) === wordOf(text),
      );
      if (at >= 0 && isInside(words[at - 1]?.text) === isInside(targets[to - 1])) words[at].text = normalizeToken(text);
    }
  }
}
