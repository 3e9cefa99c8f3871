/** Drafts a batch of sentences: the guide suggests, the network searches, and the checks choose. */

import { type Advisor, type Finding, findingOf, toWarning } from '../../checks/check.js';
import { runChecks } from '../../checks/list.js';
import { pairOf } from '../../checks/pair.js';
import { sum } from '../../platform/collections/sums.js';
import { isPlaceholder } from '../../text/message/placeholders.js';
import type { TargetWord } from '../../text/target-words.js';
import { locate, tokenizerFor } from '../../text/tokenizer.js';
import type { Guide, Request, Suggestion, Translation } from '../engine.js';
import type { SentenceDraft } from '../sentences.js';
import { costOf, FALLBACK_HANDICAP, MIN_TAUGHT_SHARE, TAUGHT_LEAD } from './choice.js';
import { type ConfidenceCoefficients, confidenceOf, featuresOf } from './confidence.js';
import type { Network } from './network/network.js';
import { BeamSearch, type Found, type SearchJob, type SearchWeights } from './search/beam-search.js';
import { Continuations } from './search/continuations.js';
import { jobOf, TERM_MODES } from './search/job.js';
import { TaughtWording } from './taught.js';
import { Coder, wordsOf } from './text/coder.js';
import { Writer, type Writing } from './text/writer.js';

export const PART_NAMES = ['network', 'length', 'guidance', 'checks'];
export const DEFAULT_WEIGHTS: SearchWeights = { length: 0.3, guidance: 1 };
export const DEFAULT_BEAM = 4;
const SUGGESTIONS = 15;

export interface DrafterOptions {
  text: Writing;
  weights: SearchWeights;
  confidence: ConfidenceCoefficients;
  beam?: number;
  /** A model of the base alone has neither. */
  guide?: Guide;
  advise?: Advisor;
}

export interface NeuralDraft extends Omit<SentenceDraft, 'span' | 'length'> {
  /** What its confidence was estimated from. */
  features: number[];
}

interface Candidate {
  /** For the guide's draft, that of the candidate which it replaces. */
  found: Found;
  words: TargetWord[];
  findings: Finding[];
  score: number;
}

const spell = (words: { text: string }[]): string => words.map(({ text }) => text).join(' ');

/** The guide's translation, spaced as it wrote it. */
function wordsOfDraft({ text, targetTokens, links }: Translation): TargetWord[] {
  return locate(targetTokens, text).map((token, at, all) => ({
    text: token.text,
    sources: links.flatMap(([source, target]) => (target === at ? source : [])),
    joins:
      at === 0
        ? {}
        : { left: all[at - 1].end === token.start, space: text.slice(all[at - 1].end, token.start) || undefined },
    origin: 'copy',
  }));
}

/** Each request is one sentence, with no tags. */
export class Drafter {
  readonly coder: Coder;
  readonly search: BeamSearch;
  readonly taught: TaughtWording;
  private readonly writer: Writer;

  constructor(
    private readonly network: Network,
    private readonly options: DrafterOptions,
  ) {
    this.coder = new Coder(network.base);
    this.taught = new TaughtWording(options.text.languages);
    this.writer = new Writer(this.coder, options.text);
    this.search = new BeamSearch(network, this.coder, options.weights);
  }

  suggest(request: Request): Suggestion[] {
    return this.options.guide?.suggest({ ...request, count: SUGGESTIONS }) ?? [];
  }

  jobOf(request: Request, suggestions: Suggestion[], mode: (typeof TERM_MODES)[number] = 'rewarded'): SearchJob {
    return jobOf(request, suggestions, mode, this.coder, tokenizerFor(this.options.text.languages.target));
  }

  /** For each sentence, at least one draft, best first. The first does not depend on the count. */
  draft(
    requests: Request[],
    suggestions: Suggestion[][] = requests.map((request) => this.suggest(request)),
  ): NeuralDraft[][] {
    const { beam = DEFAULT_BEAM } = this.options;
    const lists: Candidate[][] = [];
    const jobs: SearchJob[] = [];
    const beams: Found[][] = [];
    let open = [...requests.keys()];
    for (const mode of TERM_MODES) {
      for (const at of open) jobs[at] = this.jobOf(requests[at], suggestions[at], mode);
      const found = this.search.run(
        open.map((at) => jobs[at]),
        beam,
      );
      for (const [index, at] of open.entries()) {
        beams[at] = found[index];
        lists[at] = this.rank(beams[at], jobs[at], requests[at], suggestions[at]);
      }
      open = open.filter((at) => lists[at][0].findings.some(({ kind }) => kind === 'term'));
    }
    return requests.map((request, at) => {
      const list = this.withFallback(lists[at], request, suggestions[at]);
      const best = this.describe(list[0], beams[at], request, suggestions[at]);
      if (request.count === 1) return [best];
      const [more] = this.search.run([jobs[at]], Math.max(beam, request.count), true);
      const others = [...list.slice(1), ...more.map((found) => this.check(found, jobs[at], request, suggestions[at]))];
      const worse = others.filter(({ score }) => score <= best.score).sort((a, b) => b.score - a.score);
      return [best, ...worse.map((each) => this.describe(each, beams[at], request, suggestions[at]))];
    });
  }

  continuations(request: Request): Continuations {
    return new Continuations(this.network, this.coder, this.search, this.jobOf(request, this.suggest(request)));
  }

  /** The score of a given translation, as the search counts it, or -Infinity if the network can't write it. */
  score(request: Request, translation: Request['segment']): number {
    const job = this.jobOf(request, this.suggest(request));
    const { ids, isWhole } = this.coder.target(wordsOf(translation.tokens, translation.text), job.source.slots);
    if (!isWhole) return -Infinity;
    const [[found]] = this.search.run([{ ...job, forced: [...ids, this.coder.endToken] }], 1);
    return this.check(found, job, request, []).score;
  }

  /** Checks as many candidates as could be the best. */
  private rank(found: Found[], job: SearchJob, request: Request, suggestions: Suggestion[]): Candidate[] {
    const list: Candidate[] = [];
    for (const each of found) {
      if (list.length > 0 && each.score <= list[0].score) break;
      list.push(this.check(each, job, request, suggestions));
      list.sort((a, b) => b.score - a.score);
    }
    return list;
  }

  private check(found: Found, { source }: SearchJob, request: Request, suggestions: Suggestion[]): Candidate {
    const { tokens } = request.segment;
    const nearby = [...tokens, ...(suggestions[0]?.words ?? [])].map(({ text }) => text);
    const words = this.writer.write(found, source, tokens, nearby);
    const appended = found.appended.map((slot) => spell(slot.words));
    const findings = [...this.findingsOf(words, request), ...findingOf('placeholder', 'put at the end', appended)];
    return { found, words, findings, score: found.score - costOf(findings) };
  }

  /** Also gives the words their links, where the lexicon knows better than the attention. */
  private findingsOf(words: TargetWord[], { segment, terms }: Request): Finding[] {
    const plain = pairOf(segment, { tokens: words }, this.options.text.languages, terms);
    const pair = this.options.advise?.(plain) ?? plain;
    if (pair.links)
      for (const word of words) if (word.origin === 'model' || isPlaceholder(word.text)) word.sources = [];
    for (const [from, to] of pair.links ?? []) {
      const { position, length } = plain.source[from];
      for (let at = position; at < position + length; at++)
        if (!words[to].sources.includes(at)) words[to].sources.push(at);
    }
    return runChecks(pair);
  }

  private withFallback(list: Candidate[], request: Request, [suggestion]: Suggestion[]): Candidate[] {
    const { guide } = this.options;
    const [best] = list;
    const isTaught = suggestion && this.taught.shareIn(request.segment.tokens, suggestion.words) >= MIN_TAUGHT_SHARE;
    const handicap = isTaught ? -TAUGHT_LEAD : FALLBACK_HANDICAP;
    if (guide === undefined || costOf(best.findings) <= handicap) return list;
    const words = wordsOfDraft(guide.translateNow({ ...request, count: 1 })[0]);
    const findings = this.findingsOf(words, request);
    const score = best.found.score - handicap - costOf(findings);
    return score > best.score ? [{ found: best.found, words, findings, score }, ...list] : list;
  }

  private describe(candidate: Candidate, beam: Found[], { segment }: Request, suggestions: Suggestion[]): NeuralDraft {
    const { found, words, findings, score } = candidate;
    const { pieces } = this.coder.vocabulary.target;
    const written = ({ tokens }: Found): string => tokens.map((token) => pieces[token]).join('');
    const features = featuresOf({
      found,
      text: spell(words),
      source: spell(segment.tokens),
      suggestions: suggestions.map((each) => ({ text: spell(each.words), score: each.score })),
      pieces: written(found),
      beam: beam.map((each) => ({ text: written(each), score: each.score })),
      faults: found.score - score,
    });
    const { weights, confidence } = this.options;
    const parts = [sum(found.logProbabilities), found.logProbabilities.length - 1, found.guidance];
    parts.push(score - parts[0] - weights.length * parts[1] - weights.guidance * parts[2]);
    return {
      words,
      score,
      parts,
      features,
      confidence: confidenceOf(features, confidence),
      warnings: findings.map(toWarning),
    };
  }
}
