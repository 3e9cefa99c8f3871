import { describe, expect, it } from 'vitest';
import { Vocabulary } from '../../src/platform/collections/vocabulary.js';
import { sentenceAt, TextPacker } from '../../src/text/packed-text.js';
import { splitCompound } from '../../src/text/word-parts/compounds.js';
import { joinCompounds } from '../../src/text/word-parts/joining.js';
import { splitCompounds } from '../../src/text/word-parts/learning.js';
import { joinByDictionary, joinByVocabulary } from '../../src/text/word-parts/unspaced.js';

describe('scripts without spaces', () => {
  it('are cut by the dictionary without losing a character', () => {
    const words = joinByDictionary([...'ファイルを保存', '%s'], 'ja');
    expect(words).toEqual(['ファイル', 'を', '保存', '%s']);
  });

  it("are cut by a model's own words, the commoner first", () => {
    const run = [...'大学生活'];
    expect(joinByVocabulary(run, new Vocabulary(['大学', '生活', '大学生', '活']))).toEqual(['大学', '生活']);
    expect(joinByVocabulary(run, new Vocabulary(['大学生', '活', '大学', '生活']))).toEqual(['大学生', '活']);
  });

  it('stay characters for a model that knows no words', () => {
    expect(joinByVocabulary([...'保存'], new Vocabulary(['保']))).toEqual(['保', '存']);
  });
});

describe('compounds', () => {
  const NOUNS = 'Datei Fenster Ordner Farben Ebenen Muster Pinsel Rahmen Server Drucker'.split(' ');
  const lastSplit = (sentences: string[][]) => {
    const packer = new TextPacker();
    for (const sentence of sentences) packer.add(sentence);
    const text = splitCompounds(packer.finish());
    return Array.from(sentenceAt(text.sentences, sentences.length - 1), (form) => text.forms.word(form));
  };
  const plain = Array.from({ length: 3 }, () => ['die', ...NOUNS]);
  const compounds = NOUNS.flatMap((first) => NOUNS.map((second) => ['die', first + second.toLowerCase()]));

  it('are split in a language that has many', () => {
    expect(lastSplit([...plain, ...compounds, ['die', 'Dateiordner']])).toEqual(['die', 'Datei⁀', 'Ordner']);
  });

  it('are left whole in a language where few words split', () => {
    expect(lastSplit([...plain, ['die', 'Dateiordner']])).toEqual(['die', 'Dateiordner']);
  });

  const vocabulary = new Vocabulary(['datei⁀', 'operation', 'arbeit', 'arbeits⁀', '-⁀', 'pdf']);

  it.each([
    ['Dateioperation', ['Datei⁀', 'operation']],
    ['PDF-Dateioperation', ['PDF', '-⁀', 'Datei⁀', 'operation']],
    ['Dateimeier', ['Dateimeier']],
  ])('are read by their known parts: %s', (token, parts) => {
    expect(splitCompound(token, vocabulary)).toEqual(parts);
  });

  it.each([
    ['model', 'Operation', ['Arbeitsoperation']],
    ['copy', 'Meier', ['Arbeit', 'Meier']],
    ['term', 'Vorgang', ['Arbeit', 'Vorgang']],
  ])("are built only from the model's own words: %s", (origin, text, expected) => {
    const words = [
      { text: 'Arbeits⁀', origin: 'model', sources: [0], joins: {} },
      { text, origin, sources: [1], joins: {} },
    ];
    joinCompounds(words, vocabulary, () => true);
    expect(words.map((word) => word.text)).toEqual(expected);
    expect(words.flatMap(({ sources }) => sources)).toEqual([0, 1]);
  });
});
