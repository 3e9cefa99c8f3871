/** Counts lost and invented negations. The patterns only measure: the engines learn their own cues. */

/** JavaScript's `\b` knows only ASCII letters, and would find "ne" in "gêne". */
const [START, END] = ['(?<![\\p{L}\\p{N}_])', '(?![\\p{L}\\p{N}_])'];

const ENGLISH = `${START}(not|no|cannot|never|nothing|nobody|none|neither|nor|nowhere)${END}|n[’']t${END}`;

const pattern = (source: string): RegExp => new RegExp(source, 'iu');

/** By language. In `catalog`, the English of programs' messages, "unable" negates too. */
export const NEGATION_PATTERNS: Record<string, RegExp> = {
  en: pattern(ENGLISH),
  catalog: pattern(`${ENGLISH}|${START}unable${END}`),
  fr: pattern(`${START}(ne|pas|jamais|rien|aucune?|ni|non)${END}|${START}n[’']`),
  de: pattern(`nicht|kein|${START}nie(mals)?${END}|ohne|fehl|${START}un(?!d${END}|ter|ten${END}|s${END})`),
  ru: pattern(`${START}н[еи]|без|ошибк|сбой|отсутств`),
  ja: pattern('ない|ません|なし|無|不|未|ず|失敗|なく|なか|非'),
};

export type TranslatedLine = Record<'source' | 'reference' | 'output', string>;

export type PolarityCount = Record<'negative' | 'lost' | 'positive' | 'invented', number>;

/** Only lines whose source and reference agree in polarity count. `from` and `to` name patterns. */
export function countPolarity(lines: TranslatedLine[], from: string, to: string): PolarityCount {
  const count = { negative: 0, lost: 0, positive: 0, invented: 0 };
  for (const { source, reference, output } of lines) {
    const isNegative = NEGATION_PATTERNS[from].test(source);
    if (isNegative !== NEGATION_PATTERNS[to].test(reference)) continue;
    count[isNegative ? 'negative' : 'positive']++;
    if (isNegative !== NEGATION_PATTERNS[to].test(output)) count[isNegative ? 'lost' : 'invented']++;
  }
  return count;
}
