/** What every engine must do, whatever its mathematics. A new engine joins by its name alone. */
import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { evaluate, inspectWord, loadTranslator, type Translator, train } from '../../../dist/index.js';
import { WORD_ENGINE_NAMES } from '../../../src/engines/names.js';
import { copySampleModel, fixtureLines, linesOf } from '../../cli/models.js';
import { fixture, scratchFolder, smtProcess } from '../../cli/run.js';

const scratch = scratchFolder();
const sentences = fixtureLines('test.fr');

describe.each(WORD_ENGINE_NAMES)('the %s engine', (engine) => {
  const model = scratch.path(engine);
  let translator: Translator;

  beforeAll(async () => {
    copySampleModel(model, engine);
    translator = await loadTranslator(model, { beam: 5, threads: 1 });
  });

  it('translates the sample', () => {
    const outputs = sentences.map((line) => translator.translate(line).text);
    expect(evaluate(outputs, fixtureLines('test.en')).translationAccuracy).toBeGreaterThan(engine === 'word' ? 50 : 75);
    expect(inspectWord(model, 'chien')[0].translations[0].word).toBe('dog');
  });

  describe('saved', () => {
    it('is JSON alone, and gives the same from another folder in another process', () => {
      const copy = scratch.path(`${engine}-copy`);
      cpSync(model, copy, { recursive: true });
      rmSync(join(copy, 'cache.bin'), { force: true });
      for (const name of readdirSync(copy)) JSON.parse(readFileSync(join(copy, name), 'utf8'));
      const run = smtProcess(['decode', fixture('test.fr'), '--model', copy, '--beam', '5', '--json']);
      expect(run.status, run.stderr).toBe(0);
      const expected = sentences.map((source) => JSON.stringify({ source, ...translator.translate(source) }));
      expect(linesOf(run.stdout)).toEqual(expected);
    });

    it('keeps awkward words of its corpus, and can be learned from two pairs', async () => {
      const pairs = '__proto__ "a\\b" 😀 ||| constructor "c\\d" 😀\nnull ||| undefined\n';
      const tiny = scratch.path(`${engine}-tiny`);
      await train({ files: [scratch.write('awkward.txt', pairs)], engine, model: tiny, threads: 1 });
      const loaded = await loadTranslator(tiny, { threads: 1 });
      expect(loaded.translate('null').text).toBe('undefined');
      expect(loaded.translate('__proto__ "a\\b" 😀').text).toContain('😀');
    });
  });

  it('lists distinct translations, best first, from the one that it gives alone', () => {
    for (const line of sentences.slice(0, 20)) {
      const list = translator.nBest(line, 5);
      expect(list[0].score).toBeCloseTo(translator.translate(line).score, 4);
      expect(new Set(list.map(({ text }) => text)).size).toBe(list.length);
      expect(list.map(({ score }) => score)).toEqual(list.map(({ score }) => score).sort((a, b) => b - a));
    }
  });

  it('copies numbers, addresses and names, and obeys terms', async () => {
    const { text } = translator.translate('Mon frère Zorglub a 12,5 chiens sur https://example.org/a?b=1 depuis 1987.');
    for (const copied of ['Zorglub', '12,5', 'https://example.org/a?b=1', '1987'])
      expect(text.split(copied)).toHaveLength(2);
    const withTerms = await loadTranslator(model, { terms: scratch.write('terms.csv', 'fr,en\nchien,guard hound\n') });
    expect(withTerms.translate('Le chien est noir.').text).toContain('guard hound');
  });

  it.each([
    ['  ## Le **chien** est [noir](a_b.html).', /^ {2}## The \*\*dog\*\* is \[black\]\(a_b\.html\)\.$/],
    ['Le chien est &quot;noir&quot;.', /^The dog is &quot;black&quot;\.$/],
    ['Le chien&nbsp;dort.', /^The \w+&nbsp;\w/],
    ['Le _chien', /^\w*_\w+ dog$|^The _dog$/],
    ['{n, plural, one {# chien} other {# chiens}}', /^\{n, plural, one \{# dog\} other \{# dogs\}\}$/],
  ])('translates the words of %s', (line, expected) => expect(translator.translate(line).text).toMatch(expected));
});
