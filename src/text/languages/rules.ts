/** A word takes another form, of one token or more, before a token that matches. */
import { primaryLanguage } from '../../platform/language-tag.js';

export interface SoundRule {
  word: string;
  before: RegExp;
  becomes: string;
  /** The rule holds only after this word, and replaces it too. */
  after?: string;
}

/** The few rules that know a language. One that is not listed gets the general rules alone. */
export interface LanguageRules {
  /** Words whose full stop does not end a sentence. */
  abbreviations: string[];
  /** Short forms whose full stop ends no sentence before a number: "Jan. 3", "p. 12". The stop stays a token. */
  beforeNumbers: string[];
  /** Where an ordinal is a number and a full stop, the words that show one by coming before or after it. */
  beforeOrdinals: string[];
  afterOrdinals: string[];
  /** Words of one letter, which a full stop does not turn into an initial. */
  letterWords: string[];
  /** Words that lose their last vowel to an apostrophe and lean on the next word. */
  elisions: string[];
  /** Endings that are words of their own, with the apostrophe or hyphen that joins them. */
  clitics: string[];
  /** Marks that take a space before them, unlike in English. */
  spacedMarks: string[];
  /** Repairs to a translation. The first that fits a word applies; doubtful cases are left to the model. */
  soundRules: SoundRule[];
  /** Whether a noun phrase ends in its noun, as "credit card" does and "carte de crédit" does not. */
  endsInHead: boolean;
}

const list = (words: string): string[] => words.split(' ');
const GENERAL: LanguageRules = {
  abbreviations: list('dr prof etc'),
  beforeNumbers: list('p pp vol fig art ch chap sec tab'),
  beforeOrdinals: [],
  afterOrdinals: [],
  letterWords: [],
  elisions: [],
  clitics: [],
  spacedMarks: [],
  soundRules: [],
  endsInHead: false,
};

const FRENCH_VOWEL = /^(?!(?:et|ou|oui|onz.*|ouistitis?|ouates?|ulul.*|[eiou])$)(?:[aeiouàâéèêîôœæ]|y$|yeux$)/i;
/** Also figures and placeholders, before which nothing is elided. An h or a y may go either way. */
const FRENCH_CONSONANT = /^(?:[bcçdfgj-np-tvwxz\d]|[^\p{L}\p{N}"'«“(].)/iu;
/** "La une" is the front page, and "le un" a number. */
const FRENCH_VOWEL_NOUN = new RegExp(`(?!(?:une?|à)$)${FRENCH_VOWEL.source}`, 'i');
/** Going by the ending, which is right for most nouns. */
const FRENCH_FEMININE = /^[bcçdfgj-np-tvwxz].*(?:[stx]ion|aison|té|tié|(?<!ag|èg|sm|èm|r|cl|bl|phon)e|[uè]re)$/i;
/** Not an infinitive, before which "de le" is right. */
const FRENCH_MASCULINE = /^[bcçdfgj-np-tvwxz](?!.*(?:[^i]er|ir|re)$)/i;
const FRENCH_SUBJECT = /^(?:j'|je|tu|nous|vous|c'|ce|cela|ça|l'|le|la|les)$/i;
const FRENCH_ELIDED = list('de je me ne se te que jusque lorsque puisque');
const elide = (word: string): string => `${word.slice(0, -1)}'`;

const FRENCH_SOUNDS: SoundRule[] = [
  ...FRENCH_ELIDED.map((word) => ({ word, before: FRENCH_VOWEL, becomes: elide(word) })),
  ...Object.entries({ le: "l'", la: "l'", du: "de l'", au: "à l'", ma: 'mon', ta: 'ton', sa: 'son' }).map(
    ([word, becomes]) => ({ word, before: FRENCH_VOWEL_NOUN, becomes }),
  ),
  { word: 'ce', before: /^(?:est|étai(?:t|ent)|eût)$/i, becomes: "c'" },
  { word: 'si', before: /^ils?$/i, becomes: "s'" },
  { word: "s'", before: FRENCH_SUBJECT, becomes: 'si' },
  { word: "l'", before: FRENCH_FEMININE, becomes: 'la' },
  { word: "l'", before: FRENCH_MASCULINE, after: 'de', becomes: 'du' },
  { word: "l'", before: FRENCH_MASCULINE, after: 'à', becomes: 'au' },
  ...[...FRENCH_ELIDED, 'le', 'ce'].map((word) => ({ word: elide(word), before: FRENCH_CONSONANT, becomes: word })),
];

/** Spelling does not tell the sound of h, u, x or an acronym, and before a word such as "and", "a" is a letter. */
const ENGLISH_SOUNDS: SoundRule[] = [
  {
    word: 'a',
    before: /^(?!(?:and|or|is|are|in|on|of|at|as|if|it)$|[Ee][uw]|[Oo](?:ne|nce|ui))(?:[aeio][a-zA-Z]|[AEIO][a-z])/,
    becomes: 'an',
  },
  { word: 'an', before: /^(?:[bcdfgj-np-tvwyzBCDFGJ-NP-TVWYZ][hlrw]?|[Ss][ckmnpqt][hlr]?)[aeiouy]/, becomes: 'a' },
];

const RULES = new Map<string, Partial<LanguageRules>>(
  Object.entries({
    en: {
      abbreviations: list('mr mrs ms messrs dr prof hon st jr sr vs etc inc ltd'),
      beforeNumbers: list('jan feb mar apr jun jul aug sep sept oct nov dec approx para eq ext tel nos'),
      letterWords: list('i'),
      clitics: list("'s 'm 're 've 'll 'd"),
      soundRules: ENGLISH_SOUNDS,
      endsInHead: true,
    },
    fr: {
      abbreviations: list('mme mlle dr prof hon st ste cf etc inc'),
      beforeNumbers: list('janv févr fév avr juil juill sept oct nov déc env tél éd al'),
      elisions: list('c ç d j l m n s t qu jusqu lorsqu puisqu quoiqu'),
      clitics: list(
        '-t-il -t-elle -t-on -je -tu -il -elle -on -nous -vous -ils -elles -ce -moi -toi -le -la -les -lui -leur -y -en -là',
      ),
      spacedMarks: list('? ! : ; %'),
      soundRules: FRENCH_SOUNDS,
    },
    it: { elisions: list('l d c un all dall dell nell sull quest quell') },
    de: {
      abbreviations: list('dr prof hr nr bzw usw ca vgl'),
      beforeNumbers: list('jan feb febr apr aug sept okt nov dez s abs abb bd kap'),
      beforeOrdinals: list('der dem im vom zum zur beim'),
      afterOrdinals: list(
        'januar jänner februar märz april mai juni juli august september oktober november dezember jahrhundert',
      ),
      endsInHead: true,
    },
    es: {
      abbreviations: list('sr sra srta dr dra ud uds etc'),
      beforeNumbers: list('ene feb abr ago sept oct nov dic pág págs núm cap'),
    },
  }),
);

export function languageRules(code: string): LanguageRules {
  return { ...GENERAL, ...RULES.get(primaryLanguage(code)) };
}

type WordList = 'clitics' | 'beforeNumbers' | 'beforeOrdinals' | 'afterOrdinals';

/** Tests whether any language has a token on this list. */
export function listedAnywhere(name: WordList): (token?: string) => boolean {
  const words = new Set([GENERAL, ...RULES.values()].flatMap((rules) => rules[name] ?? []));
  return (token: string = ''): boolean => words.has(token.toLowerCase().normalize('NFC'));
}

/** The words that English endings are short for. `'s` is too often a possessive. */
export const CONTRACTIONS: Map<string, string> = new Map(
  Object.entries({ "'m": 'am', "'re": 'are', "'ve": 'have', "'ll": 'will', "'d": 'would' }),
);

export const isClitic = listedAnywhere('clitics');
