import { expect, it } from 'vitest';
import { loadLanguageDetector } from '../../../src/text/languages/detector.js';

const detector = await loadLanguageDetector();

const TEXTS = {
  en: 'The file could not be saved',
  de: 'Die Datei konnte nicht gespeichert werden',
  fr: 'Le fichier ne peut pas être enregistré',
  ru: 'Не удалось сохранить выбранный файл',
  ja: 'ファイルを保存できませんでした',
};

it.each(Object.entries(TEXTS))('names a text in %s wherever another language is expected', (language, text) => {
  for (const expected of Object.keys(TEXTS))
    expect(detector.otherLanguage(text, expected)).toBe(expected === language ? undefined : language);
});

it.each(['de_AT', 'pt-BR', 'zh-TW', 'nb', 'fil', 'sr'])('knows the language of the tag %s', (tag) => {
  expect(detector.knows(tag)).toBe(true);
  expect(detector.otherLanguage(TEXTS.en, tag)).toBe('en');
});

it.each(['cy', 'sr@latin', 'not a tag'])('raises no alarm for %s, which it cannot recognize', (tag) => {
  expect(detector.knows(tag)).toBe(false);
  expect(detector.otherLanguage(TEXTS.en, tag)).toBeUndefined();
});

it.each(['', '12 34 56 78', 'OK'])('raises no alarm for "%s", which says too little', (text) => {
  expect(detector.otherLanguage(text, 'de')).toBeUndefined();
});
