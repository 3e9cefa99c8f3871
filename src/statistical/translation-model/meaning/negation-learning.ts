/**
 * Learns the negation cues of both sides of a corpus, from seed words on either. A candidate is judged on the sentences
 * that no cue explains yet, by how many of their translations are negative. So "any", which only occurs with "not", is
 * no cue, and "unable" is one.
 */
import type { Languages } from '../../../corpus/training-corpus.js';
import { FIRST_WORD, type Vocabularies, type Vocabulary } from '../../../platform/collections/vocabulary.js';
import { negationSeeds } from '../../../text/languages/negation.js';
import { MAY_NEGATE, NEGATES, NEUTRAL } from '../../../text/languages/polarity.js';
import { type Bitext, type Sentences, sentenceCount } from '../../../text/packed-text.js';
import { CueCandidates } from './cue-candidates.js';

export interface LearnedCue {
  words: number[];
  strength: number;
}

/** Of some sentences: how many there are, how many have a negated translation, and how many have one with any cue. */
interface Evidence {
  seen: number;
  negated: number;
  cued: number;
}

/** The fewest sentences that can make a cue. */
const MIN_EVIDENCE = 3;
/** The fewest sentences that can make a strong cue (`NEGATES`). */
const MIN_STRONG_EVIDENCE = 10;
/** The least share of a cue's occurrences that have no other cue. This rules out words like "anymore". */
const MIN_SHARE_ALONE = 0.03;
/** Of a strong cue's translations, at least this share have a cue. */
const RELIABLE = 0.7;
/** An affix needs this many words that show it to negate. */
const MIN_FAMILY = 5;

/** The cue strength that the evidence supports. The shares are smoothed with one sentence to the contrary. */
function strengthOf({ seen, negated, cued }: Evidence): number {
  const [negatedShare, cuedShare] = [negated / (seen + 1), cued / (seen + 1)];
  if (cued < MIN_EVIDENCE) return NEUTRAL;
  if (cued >= MIN_STRONG_EVIDENCE && cuedShare >= RELIABLE && negatedShare >= 0.6) return NEGATES;
  return cuedShare >= 0.6 || (negated >= MIN_EVIDENCE && negatedShare >= 0.3) ? MAY_NEGATE : NEUTRAL;
}

class SideLearner {
  /** By sentence, the strength of its strongest cue. */
  readonly polarity: Uint8Array;
  private readonly candidates: CueCandidates;
  private readonly families: number[][];
  private readonly strengths: Uint8Array;

  constructor(text: Sentences, vocabulary: Vocabulary, language: string) {
    this.candidates = new CueCandidates(text, vocabulary);
    this.families = this.candidates.affixFamilies().filter((family) => family.length >= MIN_FAMILY);
    this.polarity = new Uint8Array(sentenceCount(text));
    this.strengths = new Uint8Array(this.candidates.size);
    const { negates, mayNegate } = negationSeeds(language);
    for (let word = FIRST_WORD; word < vocabulary.size; word++) {
      if (negates.test(vocabulary.word(word))) this.mark(word, NEGATES);
      else if (mayNegate.test(vocabulary.word(word))) this.mark(word, MAY_NEGATE);
    }
  }

  /** Adds the cues of one strength that the other side's polarity calls for, the best attested first. */
  widen(other: Uint8Array, strength: number): void {
    const supportOf = (candidates: number[]): number => {
      const { seen, cued } = this.evidence(candidates, other, strength);
      return cued - (seen - cued) / 4;
    };
    const support = Int32Array.from(this.strengths, (_, candidate) => supportOf([candidate]));
    const isAttested = (candidate: number): boolean => support[candidate] > 0;
    // Reversed so that the longer run, which has the higher number, wins a tie.
    const singles = [...support.keys()].filter(isAttested).reverse();
    const families = this.families.filter((family) => family.filter(isAttested).length >= MIN_FAMILY);
    const ranked = [
      ...singles.map((candidate) => ({ members: [candidate], support: support[candidate] })),
      ...families.map((members) => ({ members, support: supportOf(members) })),
    ].sort((a, b) => b.support - a.support);
    for (const { members } of ranked) {
      const evidence = this.evidence(members, other, strength);
      const occurrences = members.reduce((sum, member) => sum + this.candidates.sentencesOf(member).length, 0);
      if (evidence.seen < MIN_SHARE_ALONE * occurrences || strengthOf(evidence) < strength) continue;
      for (const member of members) {
        const { seen, cued } = this.evidence([member], other, strength);
        if (members.length === 1 || 2 * cued >= seen) this.mark(member, strength);
      }
    }
  }

  /** The learned cues. One whose translations often have no cue, as "failed" in "failed the test", is made weak. */
  cues(other: Uint8Array): LearnedCue[] {
    return [...this.strengths.keys()]
      .filter((candidate) => this.strengths[candidate] !== NEUTRAL)
      .map((candidate) => {
        const { seen, cued } = this.evidence([candidate], other, Infinity);
        const isDoubtful = seen - cued >= MIN_EVIDENCE && cued < RELIABLE * seen;
        const strength = isDoubtful ? MAY_NEGATE : this.strengths[candidate];
        return { words: this.candidates.wordsOf(candidate), strength };
      });
  }

  private mark(candidate: number, strength: number): void {
    const { strengths, polarity } = this;
    strengths[candidate] = Math.max(strengths[candidate], strength);
    for (const at of this.candidates.sentencesOf(candidate)) polarity[at] = Math.max(polarity[at], strength);
  }

  /** The evidence of the sentences that have one of `candidates`, and no cue as strong as `strength`. */
  private evidence(candidates: number[], other: Uint8Array, strength: number): Evidence {
    const evidence = { seen: 0, negated: 0, cued: 0 };
    for (const candidate of candidates) {
      const sentences = this.candidates.sentencesOf(candidate);
      for (let at = 0; at < sentences.length; at++) {
        const sentence = sentences[at];
        if (this.polarity[sentence] >= strength || (at > 0 && sentence === sentences[at - 1])) continue;
        evidence.seen++;
        if (other[sentence] === NEGATES) evidence.negated++;
        if (other[sentence] !== NEUTRAL) evidence.cued++;
      }
    }
    return evidence;
  }
}

/** The source's cues, then the target's. */
export function learnNegations(bitext: Bitext, vocabularies: Vocabularies, languages: Languages): LearnedCue[][] {
  const source = new SideLearner(bitext.source, vocabularies[0], languages.source);
  const target = new SideLearner(bitext.target, vocabularies[1], languages.target);
  // Alternate between the sides, since either may have the seeds.
  for (const side of [target, source, target]) side.widen((side === target ? source : target).polarity, NEGATES);
  // Weak cues are not carried back, or they would drift from word to word.
  const [ofSource, ofTarget] = [source.polarity.slice(), target.polarity.slice()];
  target.widen(ofSource, MAY_NEGATE);
  source.widen(ofTarget, MAY_NEGATE);
  return [source.cues(target.polarity), target.cues(source.polarity)];
}
