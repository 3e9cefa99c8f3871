/** A corpus has "10 pounds" beside "5 kilos", but the number is copied, so its unit must stay what it is. */

import type { Units } from '../text/languages/units.js';
import { unitsOf } from '../text/languages/units.js';
import { isNumber } from '../text/token-kinds.js';
import { wordOf } from '../text/tokenizer.js';
import { type CheckedPair, type Finding, quoted } from './check.js';

/** What a word may stand for: "pound" is a weight or one of several currencies. */
interface Reading {
  units: string[];
  isName: boolean;
}

/** "Wait a second" may well become "a minute", so these count only beside figures. */
const DURATION = /second|minute|hour|day|week|month|year/;
/** As in "3 milliards de francs". */
const MAX_DISTANCE_FROM_NUMBER = 3;

const indexes = new WeakMap<Units, Map<string, Reading>>();

function indexUnits(units: Units): Map<string, Reading> {
  const known = indexes.get(units);
  if (known !== undefined) return known;
  const index = new Map<string, Reading>();
  indexes.set(units, index);
  for (const [unit, { names, symbols }] of Object.entries(units)) {
    for (const spelling of new Set([...names, ...symbols])) {
      const reading = index.get(wordOf(spelling)) ?? { units: [], isName: false };
      reading.units.push(unit);
      reading.isName ||= names.includes(spelling) && !DURATION.test(unit);
      index.set(wordOf(spelling), reading);
    }
  }
  return index;
}

/** The degree sign is a token of its own. */
const spellingAt = (texts: string[], at: number): string =>
  texts[at - 1] === '°' ? `°${wordOf(texts[at]).replace(/\.$/, '')}` : wordOf(texts[at]);

function isBesideNumber(texts: string[], at: number): boolean {
  if (isNumber(texts[at - 1]) || texts[at - 1] === '°') return true;
  return isNumber(texts[at + 1]) && /^\p{Sc}$/u.test(texts[at]);
}

const byLanguage = new Map<string, Units>();

function listedUnits(language: string): Units {
  const units = byLanguage.get(language) ?? unitsOf(language);
  byLanguage.set(language, units);
  return units;
}

export function checkUnits({ languages, source, target, links, model }: CheckedPair): Finding[] {
  // Listing a language's units is slow, so without a model's lists only a sentence with a figure is worth it.
  if (!model?.units && !source.some(({ text }) => isNumber(text))) return [];
  const sourceUnits = model?.units?.source ?? listedUnits(languages.source);
  const targetUnits = model?.units?.target ?? listedUnits(languages.target);
  const [inSource, inTarget] = [indexUnits(sourceUnits), indexUnits(targetUnits)];
  const agrees = (reading: Reading, other: Reading | undefined): boolean =>
    other?.units.some((unit) => reading.units.includes(unit)) ?? false;

  /** The target language's name in the same grammatical number; a symbol stays as it is. */
  const translate = (text: string, [unit]: string[]): string => {
    const form = sourceUnits[unit].names.findIndex((name) => wordOf(name) === wordOf(text));
    const names = targetUnits[unit]?.names ?? [];
    return form < 0 ? text : (names[form] ?? names[1] ?? text);
  };

  const texts = Array.from(source, ({ text }) => text);
  const findings: Finding[] = [];
  for (let at = 0; at < texts.length; at++) {
    const spelling = spellingAt(texts, at);
    const reading = inSource.get(spelling);
    if (reading === undefined || source[at].term !== undefined) continue;
    const hasNumber = isBesideNumber(texts, at);
    if (!reading.isName && !hasNumber) continue;
    const written = target.map((_, position) => spellingAt(target, position));
    if (written.some((word) => word === spelling || agrees(reading, inTarget.get(word)))) continue;
    const linked = links?.flatMap((link) => (link[0] === at ? link[1] : [])) ?? [...target.keys()];
    const converted = linked.filter((position) => {
      const other = inTarget.get(written[position]);
      return other !== undefined && (hasNumber || other.isName);
    });
    // A word that is a unit in both languages has no other sense to be translated in, as "livres" has.
    const isShared = agrees(reading, inTarget.get(spelling));
    const isCounted = hasNumber || texts.slice(Math.max(0, at - MAX_DISTANCE_FROM_NUMBER), at).some(isNumber);
    if (converted.length === 0 && !(isShared && isCounted)) continue;
    const message = `unit changed: ${quoted([texts[at - 1] === '°' ? `°${texts[at]}` : texts[at]])}`;
    findings.push({
      kind: 'number',
      severity: 'warning',
      message,
      pins: [[at, isShared ? texts[at] : translate(texts[at], reading.units)]],
    });
  }
  return findings;
}
