/** The routes of LibreTranslate's API. */

import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { intlLocale } from '../text/languages/locale.js';
import { canonicalTag, isSameLanguage } from '../text/languages/names.js';
import { textOf } from '../text/message/message.js';
import { correctionOf } from '../translator/learning/correction-store.js';
import { cutIntoChunks } from '../translator/translation-task.js';
import type { Detection } from './detection.js';
import { Detector } from './detection.js';
import { LIMITS, Refusal } from './limits.js';
import type { ModelPool } from './model-pool.js';
import { checkSize, countUpTo, fields, languageFields, message, oneOrMany, read, text } from './requests.js';

const TRANSLATE = fields({
  q: oneOrMany(text),
  ...languageFields,
  format: z.preprocess((value) => value || 'text', z.enum(['text', 'html'], 'must be text or html')),
  alternatives: countUpTo(LIMITS.alternatives, 0),
});
const DETECT = fields({ q: text });
const SUGGEST = fields({ q: message, s: text, ...languageFields });

function nameOf(code: string): string {
  return new Intl.DisplayNames('en', { type: 'language' }).of(intlLocale(code) ?? 'und') ?? code;
}

export function addLibreTranslateRoutes(
  app: FastifyInstance,
  models: ModelPool,
  { learns, hasKey }: { learns: boolean; hasKey: boolean },
): void {
  const { pairs } = models;
  const detector = new Detector(models.wordLists);
  const languages = [...new Set(pairs.flatMap(({ source, target }) => [source, target]))].map((code) => ({
    code: canonicalTag(code),
    name: nameOf(code),
    targets: pairs.filter(({ source }) => source === code).map(({ target }) => canonicalTag(target)),
  }));

  function detectSource(q: string, target: string): Detection {
    const sources = pairs.filter((pair) => isSameLanguage(pair.target, target)).map(({ source }) => source);
    if (sources.length === 0) throw new Refusal(400, `${target} is not supported as a target language`);
    return detector.detect(q, sources)[0];
  }

  /** Best first. A text of several lines keeps them, and its alternatives take the second best of each, and so on. */
  async function translate(model: number, q: string, count: number): Promise<string[]> {
    const chunks = cutIntoChunks(
      q.split(/(?<=\n)(?=.)/s).map((line) => (/[\n\r\t]/.test(line) ? { text: line, keepsLayout: true } : line)),
    );
    const lines = (await models.map(chunks, (chunk) => models.call(model, 'translatePlain', chunk, count))).flat();
    return [
      ...new Set(Array.from({ length: count }, (_, rank) => lines.map((list) => list[rank] ?? list[0]).join(''))),
    ];
  }

  app.post('/translate', async (request) => {
    const { q, source, target, format, alternatives } = read(request, TRANSLATE);
    const texts = [q].flat();
    checkSize(texts);
    const given = source === 'auto' ? undefined : models.modelFor(source, target);
    const answers = await models.map(texts, async (each) => {
      const detected = given === undefined ? detectSource(each, target) : undefined;
      const model = given ?? models.modelFor(detected?.language ?? source, target);
      const [best, ...others] =
        each.trim() === ''
          ? [each]
          : format === 'html'
            ? [await models.call(model, 'translateHtml', each)]
            : await translate(model, each, 1 + alternatives);
      return { best, others, detected };
    });
    const shaped = <Value>(values: Value[]): Value | Value[] => (Array.isArray(q) ? values : values[0]);
    return {
      translatedText: shaped(answers.map(({ best }) => best)),
      ...(alternatives > 0 && { alternatives: shaped(answers.map(({ others }) => others)) }),
      ...(source === 'auto' && { detectedLanguage: shaped(answers.map(({ detected }) => detected)) }),
    };
  });

  app.post('/detect', async (request) => {
    const { q } = read(request, DETECT);
    checkSize([q]);
    return detector.detect(q).filter(({ confidence }, rank) => rank === 0 || confidence > 0);
  });

  app.post('/suggest', async (request) => {
    if (!learns) throw new Refusal(403, 'Suggestions are disabled on this server; start it with --learn');
    const { q, s, source, target } = read(request, SUGGEST);
    for (const side of [q, s]) checkSize([side], LIMITS.segmentCharacters);
    models.learn(
      models.modelFor(source === 'auto' ? detectSource(textOf(q), target).language : source, target),
      correctionOf(q, s),
    );
    return { success: true };
  });

  app.get('/languages', async () => languages);
  app.get('/health', async () => ({ status: 'ok' }));
  app.get('/frontend/settings', async () => {
    const [source, target] = [pairs[0].source, pairs[0].target].map((code) => ({
      code: canonicalTag(code),
      name: nameOf(code),
    }));
    return {
      apiKeys: hasKey,
      keyRequired: hasKey,
      charLimit: LIMITS.characters,
      frontendTimeout: 500,
      suggestions: learns,
      filesTranslation: false,
      supportedFilesFormat: [],
      language: { source, target },
    };
  });
}
