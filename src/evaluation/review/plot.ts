/** Plots the mean sentence scores against the length of the reference, as SVG. */
import { counted, formatCount } from '../../platform/report-numbers.js';

export interface PlottedSentence {
  words: number;
  bleu: number;
  chrf: number;
}

export interface LengthBand extends Omit<PlottedSentence, 'words'> {
  label: string;
  sentences: number;
}

const MAX_BANDS = 12;
/** The longest few sentences share the last band, so that one outlier can't squeeze the rest into the first. */
const SHARE_IN_EVEN_BANDS = 0.98;
const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [620, 270, 76, 26, 206];
const SERIES = [
  { key: 'chrf', name: 'chrF' },
  { key: 'bleu', name: 'BLEU' },
] as const;

/** Bands of equal width, shortest first. An empty one has means of NaN. */
export function lengthBands(sentences: readonly PlottedSentence[]): LengthBand[] {
  const lengths = Int32Array.from(sentences, ({ words }) => words).sort();
  const [shortest, longest] = [lengths[0], lengths[lengths.length - 1]];
  const span = lengths[Math.ceil(SHARE_IN_EVEN_BANDS * lengths.length) - 1] - shortest + 1;
  const step = Math.ceil(span / MAX_BANDS);
  const count = Math.ceil(span / step);
  return Array.from({ length: count }, (_, band): LengthBand => {
    const first = shortest + band * step;
    const last = band === count - 1 ? longest : first + step - 1;
    const members = sentences.filter(({ words }) => words >= first && words <= last);
    const mean = (key: 'bleu' | 'chrf'): number => members.reduce((sum, one) => sum + one[key], 0) / members.length;
    const label = first === last ? `${first}` : `${first}–${last}`;
    return { label, sentences: members.length, bleu: mean('bleu'), chrf: mean('chrf') };
  });
}

export function lengthPlot(sentences: readonly PlottedSentence[]): string {
  const bands = lengthBands(sentences);
  const x = (band: number): number => Math.round(LEFT + ((band + 0.5) * (WIDTH - LEFT)) / bands.length);
  const y = (score: number): number => Math.round(BOTTOM - (score * (BOTTOM - TOP)) / 100);
  const text = (left: number, top: number, content: string | number, anchor = 'middle'): string =>
    `<text x="${left}" y="${top}" text-anchor="${anchor}">${content}</text>`;

  const grid = [0, 25, 50, 75, 100].map(
    (score) => `<path class="grid" d="M${LEFT} ${y(score)}H${WIDTH}"/>${text(LEFT - 8, y(score) + 4, score, 'end')}`,
  );
  const rows = [BOTTOM + 22, BOTTOM + 42];
  const axis = bands.map(
    (band, at) => text(x(at), rows[0], band.label) + text(x(at), rows[1], formatCount(band.sentences)),
  );
  const filled = [...bands.entries()].filter(([, band]) => band.sentences > 0);
  const series = SERIES.map(({ key, name }, position) => {
    const points = filled.map(([at, band]) => `${x(at)},${y(band[key])}`).join(' ');
    const dots = filled.map(([at, band]) => {
      const title = `${name} ${band[key].toFixed(1)} over ${counted(band.sentences, 'sentence')}`;
      return `<circle cx="${x(at)}" cy="${y(band[key])}" r="4"><title>${title}</title></circle>`;
    });
    const legend = text(LEFT + 150 * position, 12, `● mean sentence ${name}`, 'start');
    return `<g class="${key}"><polyline points="${points}"/>${dots.join('')}${legend}</g>`;
  });
  const captions = text(LEFT - 8, rows[0], 'Words', 'end') + text(LEFT - 8, rows[1], 'Sentences', 'end');
  return (
    `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="Mean sentence scores by the reference's length">` +
    `${[...grid, ...axis, captions, ...series].join('')}</svg>`
  );
}
