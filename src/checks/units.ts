/** A corpus has "10 pounds" beside "5 kilos", but the number is copied, so its unit must stay what it is. */

import type { Languages } from '../corpus/training-corpus.js';
import type { Units } from '../text/languages/units.js';
import { unitsOf } from '../text/languages/units.js';
import { isNumber } from '../text/token-kinds.js';
import { wordOf } from '../text/tokenizer.js';
import { type CheckedSentence, type Fault, linkedTo, quoted } from './sentence.js';

/** What a word may stand for: "pound" is a weight or one of several currencies. */
interface Reading {
  units: string[];
  isName: boolean;
}

/** "Wait a second" may well become "a minute", so these count only beside figures. */
const DURATION = /second|minute|hour|day|week|month|year/;
/** As in "3 milliards de francs". */
const MAX_DISTANCE_FROM_NUMBER = 3;

function indexUnits(units: Units): Map<string, Reading> {
  const index = new Map<string, Reading>();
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

export function createUnitCheck(sourceUnits: Units, targetUnits: Units): (sentence: CheckedSentence) => Fault[] {
  const [inSource, inTarget] = [indexUnits(sourceUnits), indexUnits(targetUnits)];
  const agrees = (reading: Reading, other: Reading | undefined): boolean =>
    other?.units.some((unit) => reading.units.includes(unit)) ?? false;

  /** The target language's name in the same grammatical number; a symbol stays as it is. */
  const translate = (text: string, [unit]: string[]): string => {
    const form = sourceUnits[unit].names.findIndex((name) => wordOf(name) === wordOf(text));
    const names = targetUnits[unit]?.names ?? [];
    return form < 0 ? text : (names[form] ?? names[1] ?? text);
  };

  return (sentence) => {
    const { source, target } = sentence;
    const texts = Array.from(source, ({ text }) => text);
    const faults: Fault[] = [];
    for (let at = 0; at < texts.length; at++) {
      const spelling = spellingAt(texts, at);
      const reading = inSource.get(spelling);
      if (reading === undefined || source[at].term !== undefined) continue;
      const hasNumber = isBesideNumber(texts, at);
      if (!reading.isName && !hasNumber) continue;
      const written = target.map((_, position) => spellingAt(target, position));
      if (written.some((word) => word === spelling || agrees(reading, inTarget.get(word)))) continue;
      const linked = linkedTo(sentence, at);
      const converted = linked.filter((position) => {
        const other = inTarget.get(written[position]);
        return other !== undefined && (hasNumber || other.isName);
      });
      // A word that is a unit in both languages has no other sense to be translated in, as "livres" has.
      const isShared = agrees(reading, inTarget.get(spelling));
      const isCounted = hasNumber || texts.slice(Math.max(0, at - MAX_DISTANCE_FROM_NUMBER), at).some(isNumber);
      if (converted.length === 0 && !(isShared && isCounted)) continue;
      const message = `unit changed: ${quoted([texts[at - 1] === '°' ? `°${texts[at]}` : texts[at]])}`;
      faults.push({
        kind: 'number',
        message,
        pins: [[at, isShared ? texts[at] : translate(texts[at], reading.units)]],
      });
    }
    return faults;
  };
}

/** For an older model, which has no list of units. Only a sentence with a figure is worth the time to make one. */
export function createLateUnitCheck(languages: Languages): (sentence: CheckedSentence) => Fault[] {
  let check: ((sentence: CheckedSentence) => Fault[]) | undefined;
  return (sentence) => {
    if (!sentence.source.some(({ text }) => isNumber(text))) return [];
    check ??= createUnitCheck(unitsOf(languages.source), unitsOf(languages.target));
    return check(sentence);
  };
}
