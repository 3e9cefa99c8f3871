/** An evaluation as one HTML page with nothing to fetch. */

import { htmlPage } from '../../formats/html/page.js';
import { escapeXml } from '../../formats/xml/escape.js';
import { counted, formatCount, formatShare } from '../../text/report-numbers.js';
import type { Evaluation } from '../evaluate.js';
import { METRIC_LABELS, METRIC_NAMES } from '../metrics/names.js';
import { repairSteps } from '../repair.js';
import { SCRIPT, STYLE } from './assets.js';
import { CATEGORIES, type JudgedSentence, type JudgementSummary } from './judgements.js';
import { lengthPlot, type PlottedSentence } from './plot.js';
import { categoryRows, describeSaving, judgedRows } from './summary.js';

type Scores = Record<'bleu' | 'chrf' | 'ter', number>;

export interface Report {
  names: { output: string; reference: string };
  evaluation: Evaluation<never>;
  sentences: readonly JudgedSentence[];
  scores: readonly Scores[];
  /** Present when a person's judgements were read. */
  judged?: JudgementSummary;
}

function scoreRows(evaluation: Evaluation<never>): string[][] {
  const { sentences, exact, alternate, keystrokes, signatures } = evaluation;
  return [
    ['Exact', formatCount(exact), formatShare(exact, sentences)],
    ['Alternate', formatCount(alternate), formatShare(alternate, sentences)],
    ['Keystrokes', formatCount(keystrokes.repair), `to repair, ${describeSaving(keystrokes)}`],
    ...METRIC_NAMES.flatMap((key) => {
      const score = evaluation[key];
      return score === undefined ? [] : [[METRIC_LABELS[key], score.toFixed(2), signatures[key] ?? '']];
    }),
  ];
}

function section(title: string, rows: string[][]): string {
  const drawRow = ([name, value, note = '']: string[]): string =>
    `<tr><th scope="row">${escapeXml(name)}</th><td>${escapeXml(value)}</td><td>${escapeXml(note)}</td></tr>`;
  return `<section><h2>${title}</h2><table>${rows.map(drawRow).join('')}</table></section>`;
}

/** What the page's script shows of a sentence. */
function toRow(sentence: JudgedSentence, { bleu, chrf, ter }: Scores): PlottedSentence & Record<string, unknown> {
  const { line, source, output, reference, repaired, correction, category, keystrokes } = sentence;
  const isRepairedToAlternate = correction === undefined && repaired !== reference && repaired !== output;
  const texts = {
    Source: source,
    Output: output,
    Reference: reference,
    Alternate: isRepairedToAlternate ? repaired : undefined,
    Correction: correction,
  };
  const words = reference === '' ? 0 : reference.split(' ').length;
  return { line, category, words, keystrokes, bleu, chrf, ter, texts, steps: repairSteps(output, repaired) };
}

const sortable = (key: string, name: string): string => `<th data-key="${key}"><button>${name}</button></th>`;

export function reviewPage({ names, evaluation, sentences, scores, judged }: Report): string {
  const rows = sentences.map((sentence, index) => toRow(sentence, scores[index]));
  const options = CATEGORIES.filter((name) => sentences.some(({ category }) => category === name));
  const judgedSections = judged
    ? section('Categories', categoryRows(judged).slice(1)) + section('With the judgements', judgedRows(judged))
    : '';
  // With no `<` in it, no sentence can end the element that holds the data.
  const data = JSON.stringify(rows).replaceAll('<', '\\u003c');
  const body = `<p>${counted(sentences.length, 'sentence')}, against ${escapeXml(names.reference)}.
${escapeXml(evaluation.notes.join(' '))}</p>
<div class="overview">
${section('Scores', scoreRows(evaluation))}
<section><h2>Quality by length of the reference</h2>${lengthPlot(rows)}</section>
${judgedSections}
</div>
<section id="list">
<h2>Sentences</h2>
<p>Each output shows what to <del>delete</del> and <ins>insert</ins> to reach its correction, or else the nearest
accepted translation. Click a heading to sort.</p>
<noscript><p>Turn on JavaScript to see the sentences.</p></noscript>
<nav>
<input id="search" type="search" placeholder="Filter by text" aria-label="Filter by text">
<select id="category" aria-label="Category"><option value="">All categories</option>
${options.map((name) => `<option>${name}</option>`).join('')}</select>
<span id="status" role="status"></span>
<button id="previous">Previous</button><button id="next">Next</button>
</nav>
<table id="sentences">
<thead><tr>${sortable('line', 'Line')}<th>Repair</th>${sortable('rank', 'Category')}${sortable('words', 'Words')}
${sortable('keystrokes', 'Keystrokes')}${sortable('bleu', 'BLEU')}${sortable('chrf', 'chrF')}${sortable('ter', 'TER')}</tr></thead>
<tbody id="rows"></tbody>
</table>
</section>
<script id="data" type="application/json">${data}</script>
<script>${SCRIPT}</script>`;
  return htmlPage(`Evaluation of ${names.output}`, STYLE, body);
}
