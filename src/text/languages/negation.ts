/** Seeds for learning which words negate. The corpus adds to them, so it is enough that one language of a pair is here. */
import { primaryLanguage } from '../../platform/language-tag.js';

/** Both match whole words in lower case. */
export interface NegationSeeds {
  negates: RegExp;
  /** Words that can stand for a negation, but need none in a translation: "unknown", "without". */
  mayNegate: RegExp;
}

const NOTHING = '(?!)';

const SEEDS = new Map<string, string[]>(
  Object.entries({
    en: [
      "not|no|cannot|never|nothing|nobody|none|neither|nor|nowhere|.*n't|unable|failed",
      'without|fail(?:s|ed|ure)?|non-?.{4,}|un(?!der|anim|i[^dmn]).{4,}|in(?:valid|correct|complete|compatible)|impossible',
    ],
    fr: ["ne|n'|pas|jamais|rien|aucune?|ni|non", 'sans|impossible'],
    de: ['nicht|nichts|kein(?:e[mnrs]?)?|nie|niemals|niemand|nein|weder', 'ohne|un(?!ter|ser|i[ofv]).{4,}'],
    nl: ['niet|niets|geen|nooit|niemand|nee', 'zonder'],
    sv: ['inte|ej|ingen|inget|inga|aldrig|nej', 'utan'],
    da: ['ikke|ingen|intet|aldrig|nej', 'uden'],
    es: ['no|nunca|jamás|nada|nadie|ningún|ningun[oa]|ni|tampoco', 'sin|imposible'],
    pt: ['não|nunca|jamais|nada|ninguém|nenhuma?|nem', 'sem|impossível'],
    it: ['non|no|niente|nulla|nessun[oa]?|né', 'senza|mai|impossibile'],
    ru: ['не|нет|ни|нельзя|невозможно|никогда|ничего|никто', 'без|не(?!сколь|котор|дел|обходим|медлен).{4,}'],
    uk: ['не|ні|немає|неможливо|ніколи|нічого|ніхто', 'без'],
    pl: ['nie|nigdy|nic|nikt', 'bez|brak'],
    zh: ['不|没|沒|没有|沒有|不能|无法|無法', '[不无無未非].*'],
  }),
);

const compiled = new Map<string, NegationSeeds>();

export function negationSeeds(language: string): NegationSeeds {
  let seeds = compiled.get(language);
  if (seeds === undefined) {
    const [negates = NOTHING, mayNegate = NOTHING] = SEEDS.get(primaryLanguage(language)) ?? [];
    seeds = { negates: new RegExp(`^(?:${negates})$`), mayNegate: new RegExp(`^(?:${mayNegate})$`) };
    compiled.set(language, seeds);
  }
  return seeds;
}

const CONTRACTED_VERBS: Record<string, string> = { "can't": 'can', "won't": 'will', "shan't": 'shall' };

/** "has" and "not" for "hasn't", and nothing for any other kind of word. Takes lower case. */
export const splitNegation = (word: string): string[] =>
  word.endsWith("n't") ? [CONTRACTED_VERBS[word] ?? word.slice(0, -3), 'not'] : [];
export const hasNegationSeeds = (language: string): boolean => SEEDS.has(primaryLanguage(language));
