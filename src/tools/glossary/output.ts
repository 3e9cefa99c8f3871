/** A glossary as CSV, and its entries as text to read. */

import { writeToString } from 'fast-csv';
import { OUTPUT_FORMATS } from '../../corpus/output-formats.js';
import { counted, formatCount, formatShare } from '../../platform/report-numbers.js';
import { isPlaceholder } from '../../text/message/placeholders.js';
import { termKey } from '../../text/terms.js';
import { tokenizerFor } from '../../text/tokenizer.js';
import { GAP_MARK } from './side.js';
import type { Glossary, GlossaryEntry, GlossaryTranslation, GuideTree } from './types.js';

const MIN_ALTERNATIVE = 0.02;

/**
 * Whether a cell is safe. A spreadsheet could take any other for a formula or number, and `--terms` would not unescape.
 */
const startsWithLetter = (text: string): boolean => /^\p{L}/u.test(text) && !isPlaceholder(text);

const withProbability = ({ target, probability }: Omit<GlossaryTranslation, 'information'>): string =>
  `${target} ${probability.toFixed(2)}`;

/**
 * The glossary as CSV, with one row for each term, as `--terms` reads it. The second column has the likeliest
 * translation without a gap, since a gap's dots would be copied into translations.
 */
export function glossaryCsv({ languages, entries }: Glossary): Promise<string> {
  const [header] = OUTPUT_FORMATS.csv.header(languages);
  const rows = [[...header.trim().split(','), 'probability', 'count', 'alternatives']];
  const tokenizer = tokenizerFor(languages.source);
  const written = new Set<string>();
  for (const { source, count, translations } of entries) {
    const usable = translations.filter(({ target }) => startsWithLetter(target));
    const best = usable.find(({ target }) => !target.includes(GAP_MARK));
    const key = termKey(tokenizer.split(source));
    if (best === undefined || usable[0] !== translations[0] || !startsWithLetter(source) || written.has(key)) continue;
    written.add(key);
    const others = usable.filter((other) => other !== best && other.probability >= MIN_ALTERNATIVE);
    rows.push([
      source,
      best.target,
      best.probability.toFixed(3),
      String(count),
      others.map(withProbability).join(' / '),
    ]);
  }
  return writeToString(rows);
}

export function locutionsCsv({ languages, locutions }: Glossary): Promise<string> {
  const rows = (['source', 'target'] as const).flatMap((side) =>
    (locutions?.[side] ?? [])
      .filter(({ text }) => startsWithLetter(text))
      .map(({ text, count, information }) => [languages[side], text, String(count), information.toFixed(1)]),
  );
  return writeToString([['language', 'locution', 'count', 'information'], ...rows]);
}

const CONDITIONS = { before: 'the word before is', after: 'the next word is', sentence: 'the sentence has' };

function treeLines(tree: GuideTree, indent: string, opening = 'if'): string[] {
  const branch = (heading: string, node: GuideTree): string[] =>
    'word' in node
      ? [`${indent}${heading}:`, ...treeLines(node, `${indent}  `)]
      : [
          `${indent}${heading}: ${node.translations.map(withProbability).join(', ') || 'others'} (${formatCount(node.count)})`,
        ];
  if (!('word' in tree)) return branch('else', tree);
  return [
    ...branch(`${opening} ${CONDITIONS[tree.place]} "${tree.word}"`, tree.yes),
    ...treeLines(tree.no, indent, 'else if'),
  ];
}

export function entryText({ source, count, translations, untranslated, guides, examples = [] }: GlossaryEntry): string {
  const rows = translations.map(({ target, probability, information }) => [
    target,
    `${probability.toFixed(3)}  ${information.toFixed(1).padStart(4)} bits`,
  ]);
  if (untranslated) rows.push(['(nothing)', untranslated.toFixed(3)]);
  const width = Math.max(...rows.map(([target]) => target.length));
  const lines = [`${source} (${count === 0 ? 'only within locutions' : counted(count, 'occurrence')})`];
  lines.push(...rows.map(([target, figures]) => `  ${target.padEnd(width)}  ${figures}`));
  if (guides) lines.push('', '  Guide words', ...treeLines(guides, '    '));
  for (const example of examples) {
    lines.push('', `  As "${example.translation}"`, `    ${example.source}`, `    ${example.target}`);
  }
  return lines.join('\n');
}

export function wordChoiceText({ wordChoice }: Glossary): string | undefined {
  if (!wordChoice?.occurrences) return undefined;
  const { occurrences, likeliest, guided } = wordChoice;
  return (
    `Word choice on ${counted(occurrences, 'held-out occurrence')}: ${formatShare(guided, occurrences)} right with ` +
    `guide words, ${formatShare(likeliest, occurrences)} without`
  );
}
