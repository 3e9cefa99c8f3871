import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { WORD_ENGINE_NAMES } from '../../src/engines/names.js';
import { pretranslate } from '../../src/translator/pretranslate.js';
import { readTerms } from '../../src/translator/term-file.js';
import { loadTranslator } from '../../src/translator/translator.js';
import { copySampleModel, linesOf, succeed } from '../cli/models.js';
import { scratchFolder } from '../cli/run.js';
import { recorder, streamOf } from '../corpus/reading.js';

const scratch = scratchFolder();
const csv = (content: string) => streamOf(content, undefined, 'terms.csv');
const languages = { source: 'fr', target: 'en' };

describe('a file of terms', () => {
  it('is read by its header, and the first of conflicting rows counts', async () => {
    const { reporter, warnings } = recorder();
    const file = csv('note,English,French\nx, hound ,chien\n,cur,Chien\n,hound,chien\n,,chat\n,%s days,%s jours\n');
    expect(await readTerms(file, languages, reporter)).toEqual([{ source: 'chien', target: 'hound' }]);
    expect(warnings).toEqual([
      'terms.csv: line 3 translates "Chien" as "cur", but line 2 has "hound", which is used; remove one of the two',
      'terms.csv: line 5 is skipped, as it lacks a term or its translation',
      'terms.csv: line 6 is skipped, as format codes, tags and addresses are always copied',
    ]);
  });

  it('is refused with advice that decode can follow', async () => {
    await expect(readTerms(csv('de,it\nHund,cane\n'), languages)).rejects.toThrow(/; a header row such as fr,en says/);
    await expect(readTerms(csv('fr,en\nchien,\n'), languages)).rejects.toThrow(/has no usable term/);
  });
});

describe.each(WORD_ENGINE_NAMES)('the %s engine', (engine) => {
  it('obeys terms in text, in a PO file and on worker threads', async () => {
    const [model, terms, input] = [engine, 'terms.csv', 'input.txt'].map((name) => scratch.path(name));
    copySampleModel(model, engine, { tune: false });
    writeFileSync(terms, 'fr,en\nchien de garde,guard dog\n');
    const [line, expected] = ['Le chien de garde est dans le jardin.', 'The guard dog is in the garden.'];
    const translator = await loadTranslator(model, { terms, threads: 1 });
    expect(translator.translate(line).text).toBe(expected);

    const po = await pretranslate(streamOf(`msgid "${line}"\nmsgstr ""\n`, undefined, 'app.po'), translator);
    expect(Buffer.from(po).toString()).toContain(`msgstr "${expected}"`);

    writeFileSync(input, `${line}\n`.repeat(200));
    const output = succeed(['decode', input, '--model', model, '--terms', terms, '--threads', '2', '--beam', '10']);
    expect(linesOf(output)).toEqual(Array(200).fill(expected));
  });
});
