import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { request } from 'node:http';
import { Translate } from 'translate';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { learnedPairs, serve, train } from '../../dist/index.js';
import { copySampleModel } from '../cli/models.js';
import { BIN, fixture, scratchFolder } from '../cli/run.js';
import { docx, paragraph, partOf, run } from '../formats/docx/word.js';

const scratch = scratchFolder();
const models = [scratch.path('fr-en'), scratch.path('en-fr')];
const pair = { source: 'fr', target: 'en' };
const dog = { ...pair, q: 'Le chien est noir.' };
let server: { url: string; close(): Promise<void> };

async function post(route, fields, { url = server.url, headers = {} } = {}) {
  const isForm = fields instanceof URLSearchParams || fields instanceof FormData;
  const response = await fetch(url + route, {
    method: 'POST',
    headers: { ...(!isForm && { 'content-type': 'application/json' }), ...headers },
    body: isForm || typeof fields === 'string' ? fields : JSON.stringify(fields),
  });
  return { status: response.status, body: await response.json() };
}
const answer = async (route, fields) => (await post(route, fields)).body;
const get = async (route) => (await fetch(server.url + route)).json();

async function withServer(options, use) {
  const own = await serve({ models: [fixture('models/v1-phrase')], port: 0, ...options });
  await use(own.url).finally(own.close);
}

beforeAll(async () => {
  const options = { engine: 'phrase', tune: false, threads: 1 };
  copySampleModel(models[0], 'phrase', { tune: false });
  await train({ ...options, files: [fixture('catalog/memory.po')], from: 'en', to: 'fr', model: models[1] });
  server = await serve({ models, port: 0, learn: true });
});
afterAll(() => server.close());

describe("LibreTranslate's API", () => {
  it('translates an uploaded file, and hands it over at an address of its own', async () => {
    const upload = (name, content, source = 'fr') => {
      const form = new FormData();
      for (const [key, value] of Object.entries({ source, target: 'en' })) form.set(key, value);
      form.set('file', new Blob([content]), name);
      return post('/translate_file', form);
    };
    const fetched = async (...args) => fetch((await upload(...args)).body.translatedFileUrl);
    const text = await fetched('é "a".txt', `${dog.q}\n\n`, 'auto');
    expect([await text.text(), text.headers.get('content-disposition')]).toEqual([
      'The dog is black.\n\n',
      expect.stringMatching(/^attachment; .*%C3%A9.*_en.txt$/),
    ]);
    const word = await fetched('a.docx', docx(paragraph(run(dog.q))));
    expect(partOf(new Uint8Array(await word.arrayBuffer()))).toBe(paragraph(run('The dog is black.')));
    expect(await upload('a.pdf', '%PDF-1.7')).toMatchObject({
      status: 400,
      body: { error: expect.stringMatching(/is a PDF file/) },
    });
    expect((await fetch(`${server.url}/download_file/none.txt`)).status).toBe(404);
  });

  it('serves the npm client `translate`', async () => {
    const client = Translate({ engine: 'libre', url: `${server.url}/translate` });
    expect(await client(dog.q, { from: 'fr', to: 'en' })).toBe('The dog is black.');
  });

  it('answers requests shaped as those of the npm client `libretranslate`', async () => {
    const languages = await fetch(`${server.url}/languages`, { headers: { 'content-type': 'application/json' } });
    expect((await languages.json()).map(({ code }) => code)).toContain('en');
    expect(await answer('/translate', { ...dog, source: 'auto', format: 'text', apiKey: '' })).toMatchObject({
      translatedText: 'The dog is black.',
    });
  });

  it("answers requests shaped as Weblate's", async () => {
    expect(await get('/languages')).toEqual([
      { code: 'fr', name: 'French', targets: ['en'] },
      { code: 'en', name: 'English', targets: ['fr'] },
    ]);
    expect(await answer('/translate', { api_key: '', q: [dog.q, '', 'Le chat dort.'], ...pair })).toEqual({
      translatedText: ['The dog is black.', '', 'The cat sleeps.'].map((text, at) =>
        at < 2 ? text : expect.stringMatching(/^The cat/),
      ),
    });
    expect(await answer('/translate', { api_key: null, ...dog, source: 'fr_CA' })).toEqual({
      translatedText: 'The dog is black.',
    });
  });

  it('takes both kinds of form, detects the language and lists alternatives', async () => {
    const fields = { ...dog, source: 'auto', alternatives: '2' };
    const multipart = new FormData();
    for (const [name, value] of Object.entries(fields)) multipart.set(name, value);
    for (const form of [new URLSearchParams(fields), multipart]) {
      expect(await answer('/translate', form)).toEqual({
        translatedText: 'The dog is black.',
        alternatives: expect.arrayContaining([expect.any(String)]),
        detectedLanguage: { language: 'fr', confidence: 100 },
      });
    }
    expect((await answer('/detect', { q: 'The dog is black.' }))[0]).toEqual({ language: 'en', confidence: 100 });
  });

  it('keeps lines and markup', async () => {
    expect((await answer('/translate', { ...pair, q: `${dog.q}\r\n\n${dog.q}` })).translatedText).toBe(
      'The dog is black.\r\n\nThe dog is black.',
    );
    const html = await answer('/translate', {
      ...pair,
      format: 'html',
      q: '<p title="">Le <b>chien</b> est noir.</p><code>chien &lt;</code>',
    });
    expect(html.translatedText).toBe('<p title="">The <b>dog</b> is black.</p><code>chien &lt;</code>');
  });

  it('learns a suggestion on every thread', async () => {
    const q = 'Le blaireau dort.';
    expect(await answer('/suggest', { ...pair, q, s: 'The badger sleeps.' })).toEqual({ success: true });
    const answers = await Promise.all(
      Array.from({ length: 8 }, () => answer('/translate', { ...pair, q: 'Mon frère a un blaireau.' })),
    );
    expect(answers).toEqual(Array(8).fill({ translatedText: 'My brother has a badger.' }));
    expect((await answer('/smt/matches', { ...pair, q: 'Un blaireau dort.' })).matches[0]).toMatchObject({ source: q });
    expect(
      (await answer('/smt/complete', { ...pair, q: 'Mon frère a un blaireau.', prefix: 'My brother has a b' }))
        .completions[0].text,
    ).toMatch(/^adger/);
  });

  it('describes itself', async () => {
    expect(await get('/health')).toEqual({ status: 'ok' });
    expect(await get('/frontend/settings')).toMatchObject({
      suggestions: true,
      keyRequired: false,
      charLimit: 100_000,
    });
  });
});

it('gives what decode --json gives', async () => {
  expect(await answer('/smt/decode', dog)).toMatchObject({
    source: dog.q,
    text: 'The dog is black.',
    warnings: [],
    links: expect.any(Array),
  });
});

it('marks for review only what was not confirmed in an XLIFF file', async () => {
  const units = ['Le chien.', 'Le chat.']
    .map((text, id) => `<trans-unit id="${id}"><source>${text}</source></trans-unit>`)
    .join('');
  const xliff = `<xliff version="1.2"><file source-language="fr" target-language="en" original="a"><body>${units}</body></file></xliff>`;
  const document = { ...pair, name: 'a.xlf', file: btoa(xliff) };
  expect((await answer('/smt/open', document)).messages.map(({ text }) => text)).toEqual(['Le chien.', 'Le chat.']);
  const filled = atob(
    (await answer('/smt/fill', { ...document, drafts: [{ text: 'Dog & co', isApproved: true }, { text: 'Cat' }] }))
      .file,
  );
  expect(filled).toContain('<target state="translated">Dog &amp; co</target>');
  expect(filled).toMatch(/<target state="needs-review-translation"[^>]*>Cat</);
});

describe('a refusal', () => {
  it.each([
    [400, /q is missing/, pair],
    [400, /de to en is not supported/, { ...dog, source: 'de' }],
    [400, /format must be/, { ...dog, format: 'pdf' }],
    [400, /JSON/, '{'],
    [413, /100001 characters/, { ...pair, q: 'a'.repeat(100_001) }],
    [413, /too large/, { ...pair, q: 'a'.repeat(1 << 20) }],
  ])('is %i: %s', async (status, message, fields) => {
    expect(await post('/translate', fields)).toEqual({ status, body: { error: expect.stringMatching(message) } });
  });

  it('meets a page from another site, and a name that is not ours', async () => {
    const correction = new URLSearchParams({ ...dog, s: 'Hacked' });
    for (const origin of ['https://example.org', 'null', 'http://127.0.0.1:1'])
      expect((await post('/suggest', correction, { headers: { origin } })).status).toBe(403);
    const [response] = await once(
      request(`${server.url}/languages`, { headers: { host: 'example.org' } }).end(),
      'response',
    );
    expect(response.resume().statusCode).toBe(403);
    expect(learnedPairs(models[0]).map(({ target }) => target)).not.toContain('Hacked');
  });

  it('meets a wrong key, a suggestion without --learn, and too many requests', () =>
    withServer({ apiKey: 'secret', rateLimit: 4 }, async (url) => {
      const statuses = [];
      for (const [route, api_key] of [
        ['/translate'],
        ['/translate', 'wrong'],
        ['/suggest', 'secret'],
        ['/translate', 'secret'],
        ['/translate', 'secret'],
      ])
        statuses.push((await post(route, { ...dog, s: 'x', api_key }, { url })).status);
      expect(statuses).toEqual([403, 403, 403, 200, 429]);
    }));

  it('meets a full queue', () =>
    withServer({ queueLimit: 1 }, async (url) => {
      const answers = await Promise.all(
        Array.from({ length: 4 }, () => post('/translate', { ...pair, q: `${dog.q}\n`.repeat(2000) }, { url })),
      );
      expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([200, 429]));
      expect((await post('/translate', dog, { url })).status).toBe(200);
    }));

  it('meets an open address with no key, before anything listens', async () => {
    await expect(serve({ models: [scratch.path('none')], host: '0.0.0.0' })).rejects.toThrow(/needs --api-key/);
  });
});

describe('the command', () => {
  async function launch(name) {
    const model = scratch.path(name);
    cpSync(fixture('models/v1-phrase'), model, { recursive: true });
    const child = spawn(process.execPath, [BIN, 'serve', '--model', model, '--learn', '--port', '0', '--json']);
    return { child, model, url: JSON.parse((await once(child.stdout, 'data'))[0]).url };
  }

  it('answers a short request during a long one, which SIGTERM lets finish', async () => {
    const { child, url } = await launch('term');
    let isDone = false;
    const long = post(
      '/translate',
      { ...pair, q: 'Le chien est noir le chat est noir\n'.repeat(2800) },
      { url },
    ).finally(() => {
      isDone = true;
    });
    for (let count = 0; count < 5; count++) await post('/translate', dog, { url });
    expect(isDone).toBe(false);
    child.kill('SIGTERM');
    expect(await once(child, 'close')).toEqual([0, null]);
    expect((await long).body.translatedText.split('\n')).toHaveLength(2801);
  });

  it('loses no acknowledged correction to a kill under load', async () => {
    const { child, url, model } = await launch('kill');
    const acknowledged = [];
    const teach = async (client) => {
      for (let n = 0; ; n++) {
        const q = `chien ${client} ${n}`;
        if ((await post('/suggest', { ...pair, q, s: `dog ${client} ${n}` }, { url })).body.success)
          acknowledged.push(q);
        if (acknowledged.length === 100) child.kill('SIGKILL');
      }
    };
    await Promise.allSettled([1, 2, 3, 4, 5, 6].map(teach));
    expect(acknowledged.length).toBeGreaterThanOrEqual(100);
    expect(learnedPairs(model).map(({ source }) => source)).toEqual(expect.arrayContaining(acknowledged));
  });
});
