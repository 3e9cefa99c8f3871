import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { readPoStrings } from '../../src/formats/po/strings.js';
import { succeed } from '../cli/models.js';
import { BIN, fixture, scratchFolder } from '../cli/run.js';
import { python } from '../python.js';

const { path, write } = scratchFolder();

it("gives Weblate's class, deep-translator and libretranslatepy what decode gives", async () => {
  const [memory, model] = [fixture('catalog/memory.po'), path('model')];
  succeed(['train', memory, '--from', 'en', '--to', 'fr', '--engine', 'phrase', '--model', model]);
  const draft = write('draft.po', succeed(['decode', fixture('catalog/new.po'), '--model', model]));
  const strings = [...(await readPoStrings(draft, {})), ...(await readPoStrings(memory, {}))];
  // A client sends neither a context nor which plural form it wants.
  const plain = strings
    .filter(({ form, context }) => form === undefined && context === undefined)
    .sort((a, b) => b.source.length - a.source.length);
  expect(plain.filter(({ source }) => source.includes('%')).length).toBeGreaterThan(1);

  const child = spawn(process.execPath, [BIN, 'serve', '--model', model, '--port', '0', '--json']);
  onTestFinished(() => void child.kill());
  const { url } = JSON.parse((await once(child.stdout, 'data'))[0]);
  expect(
    python('server/clients.py', { url, source: 'en', target: 'fr', texts: plain.map(({ source }) => source) }),
  ).toEqual({
    weblate: plain.map(({ translation }) => translation),
    deepTranslator: plain[0].translation,
    libretranslatepy: [plain[0].translation, 'en', 'en'],
  });
});
