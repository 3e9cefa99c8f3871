/** The judged figures as rows of text, for the terminal and the page alike. */

import { counted, formatCount, formatShare } from '../../platform/report-numbers.js';
import type { Keystrokes } from '../keystrokes.js';
import { CATEGORIES, type JudgementSummary } from './judgements.js';

export function describeSaving({ repair, fromScratch }: Keystrokes): string {
  const against = `against ${formatCount(fromScratch)} from scratch`;
  if (fromScratch === 0) return against;
  return `${against}: ${formatShare(Math.abs(fromScratch - repair), fromScratch)} ${repair <= fromScratch ? 'saved' : 'more'}`;
}

/** Figure 8 of Brown et al. (1990), with its header. */
export function categoryRows(summary: JudgementSummary): string[][] {
  const total = CATEGORIES.reduce((sum, category) => sum + summary[category], 0);
  const rows = CATEGORIES.map((category) => [
    category[0].toUpperCase() + category.slice(1),
    formatCount(summary[category]),
    formatShare(summary[category], total),
  ]);
  return [['Category', 'Sentences', 'Percent'], ...rows, ['Total', formatCount(total)]];
}

export function judgedRows({ reasonable, unjudged, corrections, keystrokes }: JudgementSummary): string[][] {
  const caveat = unjudged === 0 ? '' : `; a lower bound, with ${formatCount(unjudged)} unjudged`;
  return [
    ['Reasonable', `${reasonable.toFixed(1)}%`, `exact, alternate or different${caveat}`],
    ['Corrections', formatCount(corrections.keystrokes), `keystrokes in ${counted(corrections.sentences, 'sentence')}`],
    ['As judged', formatCount(keystrokes.repair), `keystrokes in all, ${describeSaving(keystrokes)}`],
  ];
}
