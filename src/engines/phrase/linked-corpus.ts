/** A word-aligned corpus, in the form that phrase extraction reads. */

import { IntList } from '../../platform/collections/int-list.js';
import { PairIndex } from '../../platform/collections/pair-index.js';
import { idLimit, MAX_LENGTH, sharedFloat32, sharedInt32 } from '../../platform/collections/shared.js';
import { FIRST_WORD, UNKNOWN } from '../../platform/collections/vocabulary.js';
import { collectGarbage } from '../../platform/parallel/garbage.js';
import type { Bitext, Sentences } from '../../text/packed-text.js';

/** By token. Links are token indexes into the other side's text. */
export interface LinkedSide extends Sentences {
  /** The lowest and highest linked token; `NO_FIRST` and `NO_LAST` for a token without links. */
  first: Int32Array;
  last: Int32Array;
  /** log Pr(word | what it is linked to), averaged over its links (Koehn, Och and Marcu 2003). */
  lexical: Float32Array;
  /** The link whose word pair is commonest, or -1. */
  best: Int32Array;
}

export const NO_FIRST: number = MAX_LENGTH;
export const NO_LAST = -1;

/**
 * A unit is a target word with the source word that it translates, or with the unknown word if it translates none.
 * Units are numbered like words. Phrases are stored as units, which keeps their links.
 */
export interface Units {
  target: Int32Array;
  source: Int32Array;
}

export interface LinkedCorpus {
  source: LinkedSide;
  target: LinkedSide;
  /** The unit of each target token. */
  unitOf: Int32Array;
  units: Units;
}

/** By link, `ofPair` says how often the same two words are linked in all the corpus. */
function linkSide(
  text: Sentences,
  otherText: Sentences,
  own: Int32Array,
  other: Int32Array,
  ofPair: Int32Array,
): LinkedSide {
  const { length } = text.words;
  const first = sharedInt32(length).fill(NO_FIRST);
  const last = sharedInt32(length).fill(NO_LAST);
  const best = sharedInt32(length).fill(-1);
  const lexical = sharedFloat32(length);
  const otherTotals = new Int32Array(idLimit(otherText.words));
  const otherIsLinked = new Uint8Array(otherText.words.length);
  for (let link = 0; link < other.length; link++) {
    otherTotals[otherText.words[other[link]]]++;
    otherIsLinked[other[link]] = 1;
  }
  for (let at = 0; at < otherIsLinked.length; at++) otherTotals[otherText.words[at]] += 1 - otherIsLinked[at];
  const degree = new Uint16Array(length);
  for (let link = 0; link < own.length; link++) {
    const token = own[link];
    const share = ofPair[link] / otherTotals[otherText.words[other[link]]];
    first[token] = Math.min(first[token], other[link]);
    last[token] = Math.max(last[token], other[link]);
    degree[token]++;
    lexical[token] += share;
    if (best[token] < 0 || ofPair[link] > ofPair[best[token]]) best[token] = link;
  }
  // Until here `best` held link numbers, which spares an array of their counts. Turn them into tokens.
  for (let at = 0; at < length; at++) if (best[at] >= 0) best[at] = other[best[at]];
  const unlinked = new Int32Array(idLimit(text.words));
  let allUnlinked = 0;
  for (let at = 0; at < length; at++) {
    if (degree[at] > 0) continue;
    unlinked[text.words[at]]++;
    allUnlinked++;
  }
  for (let at = 0; at < length; at++) {
    lexical[at] = Math.log(degree[at] > 0 ? lexical[at] / degree[at] : unlinked[text.words[at]] / allUnlinked);
  }
  return { ...text, first, last, lexical, best };
}

/** Link `n` joins the source token `sourceTokens[n]` and the target token `targetTokens[n]`. */
export function linkCorpus(bitext: Bitext, sourceTokens: Int32Array, targetTokens: Int32Array): LinkedCorpus {
  const pairs = new PairIndex();
  const totals = new IntList();
  const pairOf = sourceTokens.map((token, link) => {
    const pair = pairs.add(bitext.source.words[token], bitext.target.words[targetTokens[link]]);
    if (pair === totals.length) totals.push(0);
    totals.values[pair]++;
    return pair;
  });
  // The counts overwrite the pair numbers, to save memory.
  const counts = pairOf;
  for (let link = 0; link < counts.length; link++) counts[link] = totals.values[pairOf[link]];
  const source = linkSide(bitext.source, bitext.target, sourceTokens, targetTokens, counts);
  collectGarbage(counts.length);
  const target = linkSide(bitext.target, bitext.source, targetTokens, sourceTokens, counts);
  const units = new PairIndex();
  for (let id = 0; id < FIRST_WORD; id++) units.add(id, UNKNOWN);
  const unitOf = sharedInt32(target.words.length);
  for (let at = 0; at < unitOf.length; at++) {
    unitOf[at] = units.add(target.words[at], target.best[at] < 0 ? UNKNOWN : source.words[target.best[at]]);
  }
  const { first, second } = units.pairs();
  return { source, target, unitOf, units: { target: first, source: second } };
}

/** Frees what only the counting of phrases reads. */
export function forgetLinkEnds({ source, target }: LinkedCorpus): void {
  source.first = source.best = target.first = target.last = new Int32Array(0);
}
