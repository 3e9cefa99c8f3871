/** The routes of LibreTranslate's API. */

import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { intlLocale } from '../text/languages/locale.js';
import { isSameLanguage } from '../text/languages/names.js';
import { type Message, textOf } from '../text/message/message.js';
import { type Detection, Detector } from './detection.js';
import { addFileRoutes } from './file-routes.js';
import { toClientCode } from './language-codes.js';
import { LIMITS, Refusal } from './limits.js';
import type { ModelPool } from './model-pool.js';
import { checkSize, countUpTo, fields, languageFields, message, oneOrMany, read, signalOf, text } from './requests.js';

const TRANSLATE = fields({
  q: oneOrMany(text),
  ...languageFields,
  format: z.preprocess((value) => value || 'text', z.enum(['text', 'html'], 'must be text or html')),
  alternatives: countUpTo(LIMITS.alternatives, 0),
});
const DETECT = fields({ q: oneOrMany(text) });
const SUGGEST = fields({ q: message, s: text, ...languageFields });

const FILE_ENDINGS = 'txt docx html md mdx srt vtt po pot xlf xliff json arb yml yaml xml strings xcstrings properties'
  .split(' ')
  .map((ending) => `.${ending}`);

function describe(tag: string): { code: string; name: string } {
  const code = toClientCode(tag);
  return { code, name: new Intl.DisplayNames('en', { type: 'language' }).of(intlLocale(code) ?? 'und') ?? code };
}

/** Weblate asks for this before it saves a service, whatever languages are listed. */
const isWeblatesProbe = (texts: string[], source: string, target: string): boolean =>
  `${texts} ${source} ${target}` === 'test en de';

const linesOf = (q: string): (string | Message)[] =>
  q.split(/(?<=\n)(?=.)/s).map((line) => (/[\n\r\t]/.test(line) ? { text: line, keepsLayout: true } : line));

const shown = ({ language, confidence }: Detection): Detection => ({ language: toClientCode(language), confidence });

export function addLibreTranslateRoutes(
  app: FastifyInstance,
  models: ModelPool,
  { learns, hasKey }: { learns: boolean; hasKey: boolean },
): void {
  const detector = new Detector(() => models.setups.map(({ text }) => text));

  /** With `mayBeTarget`, a text that is plainly in the target language is found to be so. */
  function detectSource(q: string, target: string, mayBeTarget = false): Detection {
    const pairs = models.pairs.filter((pair) => isSameLanguage(pair.target, target));
    if (pairs.length === 0) throw new Refusal(400, `${target} is not supported as a target language`);
    const found = detector.detect(q, [...pairs.map(({ source }) => source), ...(mayBeTarget ? [pairs[0].target] : [])]);
    const source = found.find(({ language }) => pairs.some((pair) => pair.source === language)) as Detection;
    return found[0].confidence > source.confidence ? found[0] : source;
  }

  /** For each text, its translations, best first. One of several lines keeps them, and its second takes the second of each. */
  async function translate(model: number, texts: string[], count: number, signal: AbortSignal): Promise<string[][]> {
    const lines = texts.map(linesOf);
    const all = await models.translate(model, lines.flat(), count, signal);
    return lines.map(({ length }) => {
      const own = all.splice(0, length);
      return [
        ...new Set(
          Array.from({ length: count }, (_, rank) => own.map((list) => (list[rank] ?? list[0]).text).join('')),
        ),
      ];
    });
  }

  app.post('/translate', async (request, reply) => {
    const { q, source, target, format, alternatives } = read(request, TRANSLATE);
    const [texts, signal] = [[q].flat(), signalOf(reply)];
    checkSize(texts);
    const detected = source === 'auto' ? texts.map((each) => detectSource(each, target, true)) : undefined;
    const find = isWeblatesProbe(texts, source, target) ? models.find : models.modelFor;
    const chosen =
      detected?.map(({ language }) => models.find(language, target)) ??
      Array(texts.length).fill(find.call(models, source, target));
    const answers = texts.map((each) => [each]);
    for (const model of new Set(chosen)) {
      const own = [...texts.keys()].filter(
        (at) => model !== undefined && chosen[at] === model && texts[at].trim() !== '',
      );
      if (format === 'html') {
        for (const at of own) {
          const job = { name: 'q.html', bytes: Buffer.from(texts[at]), encoding: 'utf-8' };
          answers[at] = [Buffer.from(await models.translateFile(model, job, signal)).toString()];
        }
      } else if (own.length > 0) {
        const lists = await translate(
          model,
          own.map((at) => texts[at]),
          1 + alternatives,
          signal,
        );
        for (const [index, at] of own.entries()) answers[at] = lists[index];
      }
    }
    const shaped = <Value>(values: Value[]): Value | Value[] => (Array.isArray(q) ? values : values[0]);
    return {
      translatedText: shaped(answers.map(([best]) => best)),
      ...(alternatives > 0 && { alternatives: shaped(answers.map((list) => list.slice(1))) }),
      ...(detected && { detectedLanguage: shaped(detected.map(shown)) }),
    };
  });

  addFileRoutes(app, models, (q, target) => detectSource(q, target).language);

  app.post('/detect', async (request) => {
    const texts = [read(request, DETECT).q].flat();
    checkSize(texts);
    return detector
      .detect(texts.join('\n'))
      .filter(({ confidence }, rank) => rank === 0 || confidence > 0)
      .map(shown);
  });

  app.post('/suggest', async (request) => {
    if (!learns) throw new Refusal(403, 'Suggestions are disabled on this server; start it with --learn');
    const { q, s, source, target } = read(request, SUGGEST);
    for (const side of [q, s]) checkSize([side], LIMITS.segmentCharacters);
    const model = models.modelFor(source === 'auto' ? detectSource(textOf(q), target).language : source, target);
    const warnings = models.change(model, (store) => store.learnOne(q, s).warnings);
    return { success: true, ...(warnings.length > 0 && { warnings }) };
  });

  app.get('/languages', async () => {
    const pairs = models.pairs.map(({ source, target }) => [toClientCode(source), toClientCode(target)]);
    return [...new Set(pairs.flat())].map((code) => ({
      ...describe(code),
      targets: pairs.filter(([source]) => source === code).map(([, target]) => target),
    }));
  });
  app.get('/health', async () => {
    await models.checkHealth().catch(({ message }: Error) => Promise.reject(new Refusal(503, message)));
    return { status: 'ok' };
  });
  app.get('/frontend/settings', async () => ({
    apiKeys: hasKey,
    keyRequired: hasKey,
    charLimit: LIMITS.characters,
    frontendTimeout: 500,
    suggestions: learns,
    filesTranslation: true,
    supportedFilesFormat: FILE_ENDINGS,
    language: { source: describe(models.pairs[0].source), target: describe(models.pairs[0].target) },
  }));
}
