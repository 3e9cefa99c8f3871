import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { learn, serve, train } from '../../dist/index.js';
import { BIN, fixture, scratchFolder } from '../cli/run.js';

const { path, write } = scratchFolder();
const pair = { source: 'fr', target: 'en' };
let copies = 0;

function modelCopy(languages?: object) {
  const model = path(`model-${copies++}`);
  cpSync(fixture('models/v3-phrase'), model, { recursive: true });
  const manifest = JSON.parse(readFileSync(`${model}/model.json`, 'utf8'));
  writeFileSync(`${model}/model.json`, JSON.stringify({ ...manifest, languages: languages ?? manifest.languages }));
  return model;
}

async function withServer(options, use) {
  const { url, close } = await serve({ port: 0, learn: true, ...options });
  const post = async (route, fields, signal?) => {
    const body = JSON.stringify({ ...pair, ...fields });
    const response = await fetch(url + route, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
      signal,
    });
    return { status: response.status, ...(await response.json()) };
  };
  await use({ url, post, translate: async (q) => (await post('/translate', { q })).translatedText }).finally(close);
}

it('takes up a new training, and what other programs learn, and forgets by request', () => {
  const model = modelCopy();
  return withServer({ models: [model] }, async ({ post, translate }) => {
    await learn({ model, files: [write('fix.csv', 'fr,en\nLe zèbre,The zebra\n')] });
    expect(await translate('Le zèbre')).toBe('The zebra');
    await train({
      model,
      files: [write('new.csv', 'fr,en\nLe loup,The wolf\nUn loup,A wolf\n')],
      engine: 'phrase',
      threads: 1,
    });
    expect(await post('/suggest', { q: { text: 'Le lynx', context: 'zoo' }, s: 'The bobcat' })).toEqual({
      status: 200,
      success: true,
    });
    expect(await translate(['Le loup', 'Le zèbre', 'Le lynx'])).toEqual(['The wolf', 'The zebra', 'The bobcat']);
    expect(await post('/smt/forget', { q: { text: 'Le lynx', context: 'farm' } })).toMatchObject({ forgotten: 0 });
    expect(await post('/smt/forget', { q: 'Le lynx' })).toMatchObject({ forgotten: 1 });
    expect(await translate('Le lynx')).not.toContain('bobcat');
    expect(await post('/suggest', { q: 'Le %s', s: 'The' })).toMatchObject({
      status: 400,
      error: expect.stringMatching(/placeholder lost/),
    });

    writeFileSync(`${model}/model.json`, '{');
    expect(await translate('Le loup')).toBe('The wolf');
    const { status, error } = await post('/suggest', { q: 'Un', s: 'One' });
    expect([status, /delet/i.test(error)]).toEqual([503, false]);
  });
});

it.skipIf(process.getuid?.() === 0)('refuses to learn in a read-only folder, before it listens', async () => {
  const model = modelCopy();
  chmodSync(model, 0o555);
  await expect(serve({ models: [model], learn: true, port: 0 }).finally(() => chmodSync(model, 0o755))).rejects.toThrow(
    /permission/i,
  );
});

it('drops the work of clients that hang up', () =>
  withServer({ models: [modelCopy()], queueLimit: 4, threads: 2 }, async ({ post }) => {
    const large = { q: 'Le chien est noir et le chat '.repeat(3400), alternatives: 10 };
    await Promise.allSettled([1, 2, 3, 4].map(() => post('/translate', large, AbortSignal.timeout(150))));
    // Were they still in hand, the queue would be full.
    await expect
      .poll(async () => (await post('/translate', { q: 'Le chien' })).status, { interval: 20, timeout: 400 })
      .toBe(200);
  }));

it('takes terms from TBX, in any number', () => {
  const terms = (language, ...list) =>
    `<langSet xml:lang="${language}">${list.map(([term, status]) => `<tig><term>${term}</term><termNote type="administrativeStatus">${status}</termNote></tig>`).join('')}</langSet>`;
  const entry =
    terms('en', ['mutt', 'deprecatedTerm-admn-sts'], ['hound', '']) + terms('fr', ['chien', ''], ['cabot', '']);
  const file = write(
    'terms.tbx',
    `<martif type="TBX"><text><body><termEntry>${entry}</termEntry></body></text></martif>`,
  );
  return withServer({ models: [modelCopy()], terms: [file] }, async ({ translate }) => {
    for (const text of await translate(['Le chien est noir.', 'Les chiens', 'Un cabot']))
      expect(text).toContain('hound');
  });
});

it('answers clients as LibreTranslate does', () => {
  const models = [modelCopy(), ...['zh_TW', 'tl', 'pt_BR'].map((target) => modelCopy({ source: 'fr', target }))];
  return withServer({ models }, async ({ url, post }) => {
    const query = new URLSearchParams({ ...pair, q: 'Le chien est noir.', format: 'text' });
    expect(await (await fetch(`${url}/translate?${query}`, { method: 'POST' })).json()).toEqual({
      translatedText: 'The dog is black.',
    });
    expect((await post('/detect', { q: ['Le chien', 'est noir'] }))[0].language).toBe('fr');
    expect((await (await fetch(`${url}/languages`)).json())[0].targets).toEqual(['en', 'zh-Hant', 'tl', 'pt-BR']);
    for (const target of ['zt', 'zh-Hant', 'tl', 'pb'])
      expect((await post('/translate', { q: 'Le', target })).status).toBe(200);
    expect(await post('/translate', { q: 'The cat is black.', source: 'auto' })).toMatchObject({
      translatedText: 'The cat is black.',
      detectedLanguage: { language: 'en' },
    });
    expect(await post('/translate', { q: ['test'], source: 'en', target: 'de' })).toMatchObject({
      translatedText: ['test'],
    });
    expect((await post('/translate', { q: ['tests'], source: 'en', target: 'de' })).status).toBe(400);
  });
});

it('stops cleanly when its console is closed', async () => {
  const child = spawn(process.execPath, [BIN, 'serve', '--model', modelCopy(), '--port', '0']);
  await once(child.stdout, 'data');
  child.kill('SIGHUP');
  expect(await once(child, 'close')).toEqual([0, null]);
});
