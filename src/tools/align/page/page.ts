/** Draws alignments as one HTML page with no script and nothing to fetch. */

import { htmlPage } from '../../../formats/html/page.js';
import { escapeXml } from '../../../formats/xml/escape.js';
import { counted } from '../../../platform/report-numbers.js';
import type { Token } from '../../../text/tokenizer.js';
import type { PairAlignment } from '../output.js';
import { centres, rowWidth } from './rows.js';
import { drawTrees, TREE_LEGEND, TREE_STYLE } from './trees.js';

export const MAX_PAIRS_DRAWN = 500;

const STYLE = `
:root { color-scheme: light dark; }
body { font: 15px/1.4 system-ui, sans-serif; margin: 2rem; }
h1 { font-size: 1.5rem; }
h2 { font-size: 0.9rem; margin: 0.6rem 0 0.3rem; }
h2 span { font-weight: normal; opacity: 0.7; margin-left: 0.8rem; }
section { border-top: 1px solid #8884; }
section div { overflow-x: auto; }
text { font: 14px monospace; text-anchor: middle; fill: currentColor; }
text.unlinked { fill: #c2571a; font-style: italic; }
line { stroke: #2f74d0; stroke-width: 2; stroke-linecap: round; }
line:hover { stroke-width: 5; stroke-opacity: 1; }
`;

const LEGEND = 'A fainter link is less likely; point at one for its probability. Words in orange italics have no link.';

function drawRow(tokens: Token[], middles: number[], y: number, linked: number[]): string[] {
  return tokens.map(({ text }, at) => {
    const style = linked.includes(at) ? '' : ' class="unlinked"';
    return `<text x="${middles[at]}" y="${y}"${style}>${escapeXml(text)}</text>`;
  });
}

function drawLinks({ sourceTokens, targetTokens, links }: PairAlignment): string {
  const width = Math.ceil(Math.max(rowWidth(sourceTokens), rowWidth(targetTokens)));
  const [top, bottom] = [centres(sourceTokens, width), centres(targetTokens, width)];
  const lines = links.map(({ source, target, probability }) => {
    const title = escapeXml(`${sourceTokens[source].text} – ${targetTokens[target].text}: ${probability.toFixed(2)}`);
    const opacity = (0.15 + 0.85 * probability).toFixed(2);
    const ends = `x1="${top[source]}" y1="23" x2="${bottom[target]}" y2="72"`;
    return `<line ${ends} stroke-opacity="${opacity}"><title>${title}</title></line>`;
  });
  const [linkedSources, linkedTargets] = [links.map(({ source }) => source), links.map(({ target }) => target)];
  const shapes = [
    ...drawRow(sourceTokens, top, 15, linkedSources),
    ...drawRow(targetTokens, bottom, 89, linkedTargets),
    ...lines,
  ];
  return `<svg width="${width}" height="102">${shapes.join('')}</svg>`;
}

function drawPair(pair: PairAlignment, index: number): string {
  const { tree, score } = pair;
  const note = tree?.length === 0 ? 'skipped: blank, too long or lopsided' : `score ${score.toFixed(2)}`;
  const drawing = tree?.length ? drawTrees(pair, tree) : drawLinks(pair);
  return `<section id="pair-${index + 1}"><h2>Pair ${index + 1}<span>${note}</span></h2><div>${drawing}</div></section>`;
}

/** `pairs` are the first of a corpus of `total`. */
export function alignmentPage(pairs: PairAlignment[], total: number): string {
  const all = counted(total, 'pair');
  const hasTrees = pairs.some(({ tree }) => tree !== undefined);
  const title = hasTrees ? 'Hierarchical alignment' : 'Word alignment';
  const body = `<p>${pairs.length < total ? `The first ${pairs.length} of ${all}` : all}, with the source above the target.
${hasTrees ? TREE_LEGEND : LEGEND}</p>
${pairs.map(drawPair).join('\n')}`;
  return htmlPage(title, STYLE + (hasTrees ? TREE_STYLE : ''), body);
}
