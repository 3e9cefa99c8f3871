/** The slower part of what every engine must do. */
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { DataError, inspectModel, loadTranslator, type Translator } from '../../../dist/index.js';
import { WORD_ENGINE_NAMES } from '../../../src/engines/names.js';
import { copySampleModel } from '../../cli/models.js';
import { scratchFolder } from '../../cli/run.js';

const scratch = scratchFolder();

describe.each(WORD_ENGINE_NAMES)('the %s engine', (engine) => {
  const model = scratch.path(engine);
  let translator: Translator;

  beforeAll(async () => {
    copySampleModel(model, engine);
    translator = await loadTranslator(model, { beam: 5, threads: 1 });
  });

  it('refuses its model, with the name of the file, if any file has changed', async () => {
    const copy = scratch.path(`${engine}-damaged`);
    cpSync(model, copy, { recursive: true });
    for (const { name } of inspectModel(model).files) {
      const bytes = readFileSync(join(copy, name));
      writeFileSync(join(copy, name), bytes.subarray(0, -2));
      const error = await loadTranslator(copy, { threads: 1 }).catch((thrown) => thrown);
      expect([error instanceof DataError, error.message]).toEqual([true, expect.stringContaining(name)]);
      writeFileSync(join(copy, name), bytes);
    }
  });

  it('translates all of a long line, with full stops or without', () => {
    const count = (text: string, wanted: string) => text.split(wanted).length - 1;
    expect(count(translator.translate('Le chien dort dans le jardin. '.repeat(400)).text, 'garden')).toBe(400);
    const numbered = Array.from({ length: 600 }, (_, at) => `la voiture rouge ${1000 + at}`).join(' et ');
    const { text } = translator.translate(numbered);
    expect(text.match(/\d+/g)?.sort()).toEqual(numbered.match(/\d+/g));
    expect(count(text, 'car')).toBe(600);
    expect(translator.translate('x'.repeat(50_000)).text.toLowerCase()).toContain('x'.repeat(50_000));
  });
});
