/** What is shown under the segment in hand: its draft with linked words, its warnings, and the nearest match. */

import type { Translation } from '../../engines/engine.js';
import type { Match, Pair } from './api.js';
import { element, inLanguage } from './dom.js';

const percent = (share: number): string => `${Math.round(100 * share)}%`;

export class Details {
  readonly root = element('div', 'details');
  private words: HTMLElement[][] = [[], []];
  private draft: Translation | undefined;

  constructor(private readonly pair: Pair) {}

  show(draft: Translation | undefined, match: Match | undefined): void {
    const languages = [this.pair.source, this.pair.target];
    const note = (text: string): HTMLElement => element('div', 'note', text);
    this.draft = draft;
    this.root.replaceChildren();
    if (draft !== undefined) {
      this.words = [draft.sourceTokens, draft.targetTokens].map((tokens, side) =>
        tokens.map((token, at) =>
          Object.assign(element('span', 'word', token), { onmouseenter: (): void => this.light(side, at) }),
        ),
      );
      this.root.append(
        note(
          draft.origin === 'memory'
            ? 'Draft from the memory'
            : `Draft by the engine, confidence ${percent(draft.confidence)}`,
        ),
        ...this.words.map((words, side) => inLanguage(element('div', 'words', ...words), languages[side])),
        ...draft.warnings.map(({ message }) => element('div', 'warning', `⚠ ${message}`)),
      );
    }
    if (match === undefined) return;
    const sides = [match.source, match.target].map((text, side) =>
      inLanguage(element('div', 'match', text), languages[side]),
    );
    this.root.append(note(`Nearest match in the memory, ${percent(match.similarity)}`), ...sides);
  }

  /** For the keyboard: lights the draft's word that the cursor is in. */
  lightAtCursor(text: string, cursor: number): void {
    let from = 0;
    const touched = this.draft?.targetTokens.findIndex((token) => {
      const start = text.indexOf(token, from);
      if (start >= 0) from = start + token.length;
      return start >= 0 && start <= cursor && cursor <= from;
    });
    this.light(1, touched ?? -1);
  }

  private light(side: number, position: number): void {
    const links = this.draft?.links.filter((link) => link[side] === position) ?? [];
    for (const [own, words] of this.words.entries()) {
      for (const [at, word] of words.entries())
        word.classList.toggle('lit', (own === side && at === position) || links.some((link) => link[own] === at));
    }
  }
}
