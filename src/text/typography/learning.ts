/** Takes the commonest habit of a corpus's translators on each point of typography. */

import { isPunctuation } from '../message/placeholders.js';
import { type Token, tokenizerFor, wordOf } from '../tokenizer.js';
import {
  decimalMarkAt,
  endsUnspaced,
  FULL_WIDTH,
  INNER_APOSTROPHE,
  isEllipsis,
  kindAtBoundary,
  quotationsIn,
} from './marks.js';
import type { Typography } from './typography.js';

const MIN_EVIDENCE = 5;
const APPENDED_KEY = /\([_&~]\w\)/g;

class Poll {
  private readonly votes = new Map<string, Map<string, number>>();

  add(question: string, answer: string): void {
    const answers = this.votes.get(question) ?? new Map<string, number>();
    this.votes.set(question, answers.set(answer, (answers.get(answer) ?? 0) + 1));
  }

  winners(minimum: number = MIN_EVIDENCE): [question: string, answer: string][] {
    return [...this.votes].flatMap(([question, answers]): [string, string][] => {
      const [answer, votes] = [...answers].reduce((best, next) => (next[1] > best[1] ? next : best));
      return votes >= minimum ? [[question, answer]] : [];
    });
  }
}

type Polls = Record<'quotes' | 'marks' | 'spaces' | 'boundaries' | 'decimals' | 'beforeDecimals', Poll>;

function observeTarget(text: string, tokens: Token[], { marks, spaces, boundaries }: Polls): void {
  for (const [at, token] of tokens.entries()) {
    for (const apostrophe of token.text.match(INNER_APOSTROPHE) ?? []) marks.add("'", apostrophe);
    if (at === 0) continue;
    const before = tokens[at - 1];
    const gap = text.slice(before.end, token.start);
    if (/^[ \u00a0\u202f]$/.test(gap)) {
      if (isPunctuation(token.text)) spaces.add(` ${token.text}`, gap);
      else if (isPunctuation(before.text)) spaces.add(`${before.text} `, gap);
    }
    const kind = kindAtBoundary(before.text, token.text);
    if (kind !== undefined) boundaries.add(kind, gap);
    if (!endsUnspaced(before.text)) continue;
    for (const [mark, wide] of Object.entries(FULL_WIDTH))
      if (token.text === mark || wide?.includes(token.text)) marks.add(mark, token.text);
  }
}

function observePair(source: Token[], target: Token[], polls: Polls): void {
  const tally = (poll: Poll, from: string[], to: string[]): void => {
    if (from.length === to.length) for (const [at, marks] of from.entries()) poll.add(marks, to[at]);
  };
  const written = target.map(({ text }) => text);
  tally(polls.quotes, quotationsIn(source), quotationsIn(target));
  tally(polls.marks, source.map(({ text }) => text).filter(isEllipsis), written.filter(isEllipsis));
  for (const [at, { text }] of source.entries()) {
    const from = decimalMarkAt(source, at);
    const to = from && ['.', ','].find((mark) => written.includes(text.replace(from, mark)));
    if (!from || !to) continue;
    polls.decimals.add(from, to);
    if (at > 0) polls.beforeDecimals.add(wordOf(source[at - 1].text), from === to ? 'kept' : 'changed');
  }
}

export function learnTypography(
  pairs: { source: string; target: string }[],
  languages: { source: string; target: string },
): Typography {
  const polls: Polls = {
    quotes: new Poll(),
    marks: new Poll(),
    spaces: new Poll(),
    boundaries: new Poll(),
    decimals: new Poll(),
    beforeDecimals: new Poll(),
  };
  for (const pair of pairs) {
    const text = pair.target.replace(APPENDED_KEY, '');
    const target = tokenizerFor(languages.target).tokenize(text);
    observeTarget(text, target, polls);
    observePair(tokenizerFor(languages.source).tokenize(pair.source), target, polls);
  }
  const answering = (answer: string, winners: [string, string][]): string[] =>
    winners.filter((winner) => winner[1] === answer).map(([question]) => question);
  const decimals = polls.decimals.winners().find(([from, to]) => from !== to);
  return {
    quotes: Object.fromEntries(polls.quotes.winners()),
    marks: Object.fromEntries(polls.marks.winners()),
    spaces: Object.fromEntries(polls.spaces.winners().filter(([, space]) => space !== ' ')),
    unspacedBeside: answering('', polls.boundaries.winners()),
    decimals: decimals && {
      from: decimals[0],
      to: decimals[1],
      keptAfter: answering('kept', polls.beforeDecimals.winners(1)),
    },
  };
}
