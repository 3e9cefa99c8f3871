/** An evaluation as one HTML page with nothing to fetch. */

import type { Marks } from '../../formats/draft-marks.js';
import { htmlPage } from '../../formats/html/page.js';
import { escapeXml } from '../../formats/xml/escape.js';
import { counted, formatCount, formatShare } from '../../platform/report-numbers.js';
import { WARNING_KINDS } from '../../text/message/message.js';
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
  /** By sentence, where they are known. */
  marks?: readonly Partial<Marks>[];
  /** Where each string of a document is in its file. */
  places?: readonly string[];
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

/** What the sentences can be filtered by, in the order shown. */
const MARK_LABELS = [
  'Stored',
  'Drafted',
  'No warning',
  'Any warning',
  ...WARNING_KINDS.map((kind) => `Warning: ${kind}`),
];

function labelsOf({ origin, warnings }: Partial<Marks>): string[] {
  return [
    ...(origin ? [origin === 'memory' ? 'Stored' : 'Drafted'] : []),
    ...(warnings ? [warnings.length > 0 ? 'Any warning' : 'No warning'] : []),
    ...(warnings ?? []).map(({ kind }) => `Warning: ${kind}`),
  ];
}

/** A row for each label in use, with the quality of the sentences that have it. */
function markRows(rows: { labels: string[]; chrf: number }[]): string[][] {
  return MARK_LABELS.flatMap((label) => {
    const marked = rows.filter(({ labels }) => labels.includes(label));
    if (marked.length === 0) return [];
    const mean = marked.reduce((sum, { chrf }) => sum + chrf, 0) / marked.length;
    const note = `${formatShare(marked.length, rows.length)}, with a mean chrF of ${mean.toFixed(1)}`;
    return [[label, formatCount(marked.length), note]];
  });
}

/** What the page's script shows of a sentence. */
function toRow(
  sentence: JudgedSentence,
  { bleu, chrf, ter }: Scores,
  place?: string,
): PlottedSentence & Record<string, unknown> {
  const { line, source, output, reference, repaired, correction, category, keystrokes } = sentence;
  const isRepairedToAlternate = correction === undefined && repaired !== reference && repaired !== output;
  const texts = {
    Source: source,
    Output: output,
    Reference: reference,
    Alternate: isRepairedToAlternate ? repaired : undefined,
    Correction: correction,
    Entry: place,
  };
  const words = reference === '' ? 0 : reference.split(' ').length;
  return { line, category, words, keystrokes, bleu, chrf, ter, texts, steps: repairSteps(output, repaired) };
}

const sortable = (key: string, name: string): string => `<th data-key="${key}"><button>${name}</button></th>`;

export function reviewPage({ names, evaluation, sentences, scores, judged, marks, places }: Report): string {
  const rows = sentences.map((sentence, index) => ({
    ...toRow(sentence, scores[index], places?.[index]),
    labels: labelsOf(marks?.[index] ?? {}),
    warnings: marks?.[index].warnings ?? [],
  }));
  const marked = markRows(rows);
  const options = CATEGORIES.filter((name) => sentences.some(({ category }) => category === name));
  const judgedSections = judged
    ? section('Categories', categoryRows(judged).slice(1)) + section('With the judgements', judgedRows(judged))
    : '';
  // Escape `<`, so that no sentence can end the element that holds the data.
  const data = JSON.stringify(rows).replaceAll('<', '\\u003c');
  const body = `<p>${counted(sentences.length, 'sentence')}, against ${escapeXml(names.reference)}.
${escapeXml(evaluation.notes.join(' '))}</p>
<div class="overview">
${section('Scores', scoreRows(evaluation))}
<section><h2>Quality by length of the reference</h2>${lengthPlot(rows)}</section>
${marked.length > 0 ? section('Origins and warnings', marked) : ''}
${judgedSections}
</div>
<section id="list">
<h2>Sentences</h2>
<p>Each output shows the words to <del>delete</del> and <ins>insert</ins> to reach its correction, or else the nearest
accepted translation. Click a heading to sort.</p>
<noscript><p>Turn on JavaScript to see the sentences.</p></noscript>
<nav>
<input id="search" type="search" placeholder="Filter by text" aria-label="Filter by text">
<select id="category" aria-label="Category"><option value="">All categories</option>
${options.map((name) => `<option>${name}</option>`).join('')}</select>
<select id="label" aria-label="Origin or warning"${marked.length > 0 ? '' : ' hidden'}>
<option value="">All origins and warnings</option>${marked.map(([label]) => `<option>${label}</option>`).join('')}</select>
<span id="status" role="status"></span>
<button id="previous">Previous</button><button id="next">Next</button>
</nav>
<table id="sentences">
<thead><tr>${sortable('line', places ? 'String' : 'Line')}<th>Repair</th>${sortable('rank', 'Category')}${sortable('words', 'Words')}
${sortable('keystrokes', 'Keystrokes')}${sortable('bleu', 'BLEU')}${sortable('chrf', 'chrF')}${sortable('ter', 'TER')}</tr></thead>
<tbody id="rows"></tbody>
</table>
</section>
<script id="data" type="application/json">${data}</script>
<script>${SCRIPT}</script>`;
  return htmlPage(`Evaluation of ${names.output}`, STYLE, body);
}
