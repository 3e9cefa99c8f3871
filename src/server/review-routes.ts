/** What a reviewer asks besides drafts: the checks of a translation, a search of the memory, and the sentences of a text. */

import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { Proofreader } from '../checks/proofreader.js';
import { type LanguageDetector, loadLanguageDetector } from '../text/languages/detector.js';
import { parseSegment } from '../text/message/parse.js';
import { cutIntoSentences } from '../text/paragraphs.js';
import { type Term, TermIndex } from '../text/terms.js';
import { tokenizerFor } from '../text/tokenizer.js';
import { languageWarnings } from './file-worker.js';
import { LIMITS, Refusal } from './limits.js';
import type { ModelPool } from './model-pool.js';
import { checkSize, fields, languageFields, message, read, terms, text } from './requests.js';

const CHECK = fields({ q: z.array(message), s: z.array(text), terms, ...languageFields });
const TEXT = fields({ q: text, ...languageFields });

export function addReviewRoutes(app: FastifyInstance, models: ModelPool): void {
  let detector: Promise<LanguageDetector> | undefined;
  /** By model, the terms that were last asked with. */
  const indexes = new Map<number, { own?: Term[]; added: string; index: TermIndex }>();
  function termIndexOf(model: number, added: Term[]): TermIndex {
    const [{ terms: own }, { source }, known] = [models.setups[model], models.pairs[model], indexes.get(model)];
    if (known && known.own === own && known.added === JSON.stringify(added)) return known.index;
    const index = new TermIndex([...added, ...(own ?? [])], tokenizerFor(source), source);
    indexes.set(model, { own, added: JSON.stringify(added), index });
    return index;
  }

  // On this thread, so that a check never waits behind drafts.
  app.post('/smt/check', async (request) => {
    const { q, s, terms: added, source, target } = read(request, CHECK);
    if (q.length !== s.length) throw new Refusal(400, 'Invalid request: s must have a translation for each q');
    for (const side of [q, s]) checkSize(side);
    const model = models.modelFor(source, target);
    const [languages, index] = [models.pairs[model], termIndexOf(model, added)];
    detector ??= loadLanguageDetector();
    const proofreader = new Proofreader({ languages, terms: index, detector: await detector });
    return q.map((each, at) => {
      const own = typeof each === 'string' ? { text: each } : each;
      const segment = parseSegment(own.text, { tokenizer: tokenizerFor(languages.source), isKey: () => true });
      const found = Array.from(index.findIn(segment).values(), ({ term }) => term);
      const findings = s[at] === '' ? [] : proofreader.check(own, s[at]);
      return {
        findings: findings.map(({ severity, kind, message: said }) => ({ severity, kind, message: said })),
        terms: [...new Set(found)],
      };
    });
  });

  app.post('/smt/search', async (request) => {
    const { q, source, target } = read(request, TEXT);
    checkSize([q], LIMITS.segmentCharacters);
    return { pairs: await models.call(models.modelFor(source, target), 'search', [q, LIMITS.searchResults]) };
  });

  app.post('/smt/split', async (request) => {
    const { q, source, target } = read(request, TEXT);
    const languages = models.pairs[models.modelFor(source, target)];
    const { sentences, frame } = cutIntoSentences(q, tokenizerFor(languages.source));
    return {
      messages: sentences.map((own) => ({ text: own })),
      frame,
      warnings: languageWarnings('The text', sentences, languages.source),
    };
  });
}
