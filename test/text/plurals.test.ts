// The catalogs here are model-written.
import { describe, expect, it } from 'vitest';
import { learnParadigms } from '../../src/text/plurals/learning.js';
import { PluralWriter } from '../../src/text/plurals/plural-writer.js';

function drafter(target: string, catalog: string[], vocabulary: string[] = []) {
  const languages = { source: 'en', target };
  const entries = catalog.map((line) => ({ singular: '%d thing', plural: '%d things', forms: line.split('|') }));
  const writer = new PluralWriter(learnParadigms(entries, languages), vocabulary, languages);
  const forms = entries[0].forms.length;
  return (text: string, { singular = '%d item', plural = '%d items', fixed = [] as string[] } = {}) =>
    Array.from({ length: forms }, (_, form) => {
      const message = { text: plural, plural: { singular, plural, form, forms } };
      const written = writer.write({ text, targetTokens: text.split(' ') }, message, fixed);
      expect(written.targetTokens.join(' ')).toBe(written.text);
      return written.text;
    }).join('|');
}

describe('plural forms', () => {
  const russian = drafter(
    'ru',
    ['Удалён %d файл|Удалено %d файла|Удалено %d файлов', '%d новый документ|%d новых документа|%d новых документов'],
    ['пакета', 'пакет'],
  );

  it('agree in the noun, its adjective and a verb', () => {
    expect(russian('Удалено %d новых файлов')).toBe(
      'Удалён %d новый файл|Удалено %d новых файла|Удалено %d новых файлов',
    );
  });

  it('give an adjective the gender of its noun', () => {
    const draft = drafter('ru', [
      '%d новый файл|%d новых файла|%d новых файлов',
      '%d новая папка|%d новых папки|%d новых папок',
    ]);
    expect([draft('%d новых папок'), draft('%d новых файлов')].map((forms) => forms.split('|')[0])).toEqual([
      '%d новая папка',
      '%d новый файл',
    ]);
  });

  it('mend a case that no number takes, and leave the words after the noun', () => {
    expect(russian('%d файлы документа')).toBe('%d файл документа|%d файла документа|%d файлов документа');
  });

  it('reach another word only if the result is a word', () => {
    expect(russian('%d пакетов')).toBe('%d пакет|%d пакета|%d пакетов');
    expect(russian('%d Иванов')).toBe('%d Иванов|%d Иванов|%d Иванов');
  });

  it('follow the number that the original varies with', () => {
    const originals = { singular: '%d documents in %d file', plural: '%d documents in %d files' };
    expect(russian('%d документов в %d файлов', originals).split('|')[1]).toBe('%d документов в %d файла');
  });

  it('leave a term as it is', () => {
    expect(russian('%d файлов', { fixed: ['файлов'] })).toBe('%d файлов|%d файлов|%d файлов');
  });

  it('trust an ending that several words share', () => {
    const stems = ['plik', 'bajt', 'element', 'dokument', 'obiekt'];
    const polish = drafter(
      'pl',
      stems.map((stem) => `%d ${stem}|%d ${stem}${stem === 'plik' ? 'i' : 'y'}|%d ${stem}ów`),
    );
    expect(polish('%d pakietów')).toBe('%d pakiet|%d pakiety|%d pakietów');
  });

  it.each([
    ['cs', '%d rok|%d roky|%d let', '%d let'],
    ['sl', '%d datotek|%d datoteka|%d datoteki|%d datoteke', '%d datoteke'],
    ['lt', '%d failas|%d failai|%d failų', '%d failai'],
  ])('are learned in %s', (language, forms, draft) => {
    expect(drafter(language, [forms])(`x ${draft}`)).toBe(forms.replaceAll('%d', 'x %d'));
  });

  it('are learned from forms that leave out the number', () => {
    const arabic = drafter('ar', ['لا ملفات|ملف واحد|ملفان|%d ملفات|%d ملفا|%d ملف']);
    expect(arabic('%d ملف').split('|').slice(3)).toEqual(['%d ملفات', '%d ملفا', '%d ملف']);
  });
});
