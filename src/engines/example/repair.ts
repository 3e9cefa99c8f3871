/** Carries the edits of an example's source over to its translation, through the example's own links. */
import type { Edit, MatchedExample, SourceSentence } from '../../statistical/decoder/sentence-decoder.js';
import { sentenceAt } from '../../text/packed-text.js';
import { COPY_SUBSTITUTION, EDIT_COST } from './distance.js';
import type { Examples } from './files.js';
import { NO_PLACE, placesIn } from './lexicon.js';
import { copyOption, type OptionTables, optionsFor, type RenderingOption } from './options.js';

export interface RepairTables extends OptionTables {
  examples: Examples;
  /** By source word: its most correlated target word, and the one that is spelled like it. */
  translations: Int32Array;
  copies: Int32Array;
}

/** A word of the input, in its place in the translation. */
export interface Slot {
  position: number;
  options: RenderingOption[];
  /** What it costs to leave the place that the example has given it. */
  moveCost: number;
  /** It is a placeholder that names its value, and stands for one of the example's. */
  takesPlace?: boolean;
}

/** The count from which a rendering is trusted. A rarer one may be an accident of alignment. */
const WELL_ATTESTED = 3;
/** The bonus for keeping the example's rendering of a word that is replaced or stands beside an edit. */
const KEEP_BONUS = 1.5;
/** Away from the edits, the bonus is this over the distance, so a close match keeps its wording against any lexicon. */
const SETTLED_KEEP_BONUS = 0.7;
const LEAST_DISTANCE = 0.01;
const MOVE_COST_PER_KEEP_BONUS = 0.3;

export function wordForWord(tables: OptionTables, input: SourceSentence): Slot[] {
  return input.words.map((_, position) => ({ position, options: optionsFor(tables, input, position), moveCost: 0 }));
}

/** The target words that only the example's own words account for, such as its name where the input has another. */
function leftovers({ translations, copies }: RepairTables, example: Int32Array, input: SourceSentence): Set<number> {
  const words = new Set([...example].flatMap((word) => [translations[word], copies[word]]));
  for (const word of input.words) for (const table of [translations, copies]) words.delete(table[word]);
  // A rare word beside a name can have that name for its translation.
  for (const word of example)
    if (!input.words.includes(word) && !input.copies.includes(copies[word])) words.add(copies[word]);
  return words;
}

/**
 * Gives a place to each word that has none: after all the words before it in the input, unless the next word is placed
 * among those.
 */
function fillPlaces(places: number[]): number[] {
  let [previous, furthest] = [NO_PLACE, NO_PLACE];
  return places.map((place, at) => {
    if (place === NO_PLACE) {
      const next = places.find((later, position) => position > at && later !== NO_PLACE) ?? Infinity;
      return next > furthest ? furthest : previous;
    }
    [previous, furthest] = [place, Math.max(furthest, place)];
    return place;
  });
}

/** The words of the input in the order of the example's translation, and with its renderings where they still fit. */
export function repair(tables: RepairTables, input: SourceSentence, match: MatchedExample): Slot[] {
  const { index: example, edits, distance } = match;
  const { examples, lexicon } = tables;
  const examplePlaces = placesIn(examples, example);
  const unwanted = leftovers(tables, sentenceAt(examples.source, example), input);
  const isClean = ({ words, count }: RenderingOption): boolean =>
    count >= WELL_ATTESTED || !Array.from(words).some((word) => unwanted.has(word));
  // Replacing one number or placeholder with another counts as keeping it.
  const isKept = (edit: Edit | undefined): boolean => edit === undefined || edit.cost <= COPY_SUBSTITUTION / EDIT_COST;
  const settledBonus = Math.max(KEEP_BONUS, SETTLED_KEEP_BONUS / Math.max(distance, LEAST_DISTANCE));
  const slots: Slot[] = [];
  const places: number[] = [];
  for (const [at, edit] of edits.entries()) {
    if (edit.input < 0) continue;
    const own = edit.example < 0 ? undefined : lexicon.renderingOf[examples.source.offsets[example] + edit.example];
    const isSettled = isKept(edit) && isKept(edits[at - 1]) && isKept(edits[at + 1]);
    const bonus = isSettled ? settledBonus : KEEP_BONUS;
    const options = optionsFor(tables, input, edit.input, own).filter(isClean);
    for (const option of options) if (option.rendering === own) option.score += bonus;
    if (options.length === 0) options.push(copyOption(input, edit.input));
    places.push(examplePlaces[edit.example] ?? NO_PLACE);
    const isPlaced = edit.example >= 0 && places[edit.input] !== NO_PLACE;
    const moveCost = isPlaced ? MOVE_COST_PER_KEEP_BONUS * settledBonus : 0;
    slots.push({ position: edit.input, options, moveCost, takesPlace: isKept(edit) && input.named?.[edit.input] });
  }
  const filled = fillPlaces(places);
  return slots.sort((a, b) => filled[a.position] - filled[b.position]);
}
