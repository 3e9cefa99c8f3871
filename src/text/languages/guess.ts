/** A cheap guess at a text's language, from its script or its commonest words. It prefers no answer to a wrong one. */
import { canonicalLanguage } from './names.js';

const STOP_WORDS: Record<string, string> = {
  en: 'the of and to is in that it you for not with this are was be have i he she we they my your what a on do an can',
  fr: 'le la les de des du et est un une que qui je il elle nous vous pas ne dans pour ce à au sur en l d on a tu sont',
  de: 'der die das und ist nicht ein eine ich sie es zu den von mit auf für wir dem sich in du er des was an wird im',
  es: 'el la los las de del y es un una que en no por con para se su al lo está a yo muy pero como le',
  it: 'il la le gli di del della e è un una che non per con sono in a i si ho mi questo da l nel al lo',
  pt: 'o a os as de do da e é um uma que não em para com se por no na eu você ele dos está ao',
  nl: 'de het een en van is niet ik je dat die op te zijn voor met in we hij er wordt aan',
  sv: 'och att det är en ett jag inte som på av för med till har den du vi i de om',
  pl: 'i w nie na się z jest to że do o jak co ale tak dla po od czy jestem a',
  ru: 'и в не на я что с он это как по но она мы вы к у из для ты был',
  uk: 'і в не на я що з він це як та але вона ми ви до у для ти був є',
};
const STOP_SETS = Object.entries(STOP_WORDS).map(([code, words]) => ({ code, words: new Set(words.split(' ')) }));

/** Scripts, each with the share of the letters that marks a language. Japanese has Han too, so it comes first. */
const SCRIPTS: [code: string, letters: RegExp, share: number][] = [
  ['ja', /[\p{sc=Hiragana}\p{sc=Katakana}]/gu, 0.2],
  ['zh', /\p{sc=Han}/gu, 0.5],
  ['ko', /\p{sc=Hangul}/gu, 0.5],
  ['ar', /\p{sc=Arabic}/gu, 0.5],
  ['he', /\p{sc=Hebrew}/gu, 0.5],
  ['el', /\p{sc=Greek}/gu, 0.5],
  ['hi', /\p{sc=Devanagari}/gu, 0.5],
  ['th', /\p{sc=Thai}/gu, 0.5],
];

const SAMPLE_LENGTH = 20_000;
const MIN_LETTERS = 20;
const MIN_STOP_SHARE = 0.12;
/** The winner needs this many different stop words that the runner-up lacks, and this many times its count of them. */
const MIN_LEAD = 3;

export function isGuessable(tag: string): boolean {
  const language = canonicalLanguage(tag);
  return [...Object.keys(STOP_WORDS), ...SCRIPTS.map(([code]) => code)].includes(language);
}

/** The listed language that the texts are most like. An unlisted language can pass for a relative. */
export function guessLanguage(texts: string[]): string | undefined {
  const text = texts.join(' ').slice(0, SAMPLE_LENGTH).normalize('NFC').toLowerCase();
  // A leading % marks a format code, whose letter is no word.
  const words: string[] = text.match(/%?\p{L}+/gu) ?? [];
  const letterCount = words.join('').length;
  if (letterCount < MIN_LETTERS) return undefined;
  const script = SCRIPTS.find(([, letters, share]) => (text.match(letters)?.length ?? 0) > share * letterCount);
  if (script) return script[0];

  const [best, next] = STOP_SETS.map((set) => ({ ...set, hits: words.filter((word) => set.words.has(word)) })).sort(
    (a, b) => b.hits.length - a.hits.length,
  );
  const onlyBest = best.hits.filter((word) => !next.words.has(word));
  const onlyNext = next.hits.filter((word) => !best.words.has(word));
  const leads = new Set(onlyBest).size >= MIN_LEAD && onlyBest.length >= MIN_LEAD * onlyNext.length;
  return leads && best.hits.length >= MIN_STOP_SHARE * words.length ? best.code : undefined;
}
