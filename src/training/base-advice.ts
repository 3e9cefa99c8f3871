/** Names the pretrained networks to try for a pair of languages. It asks no hub, so one may not exist. */

import type { Languages } from '../corpus/training-corpus.js';
import { canonicalLanguage } from '../text/languages/names.js';

const T5_LANGUAGES = ['en', 'de', 'fr', 'ro'];

export function adviseBases({ source, target }: Languages): string {
  const [from, to] = [canonicalLanguage(source), canonicalLanguage(target)];
  const opus = (pair: string): string => `Helsinki-NLP/opus-mt-${pair}`;
  const names = [opus(`${from}-${to}`)];
  if (T5_LANGUAGES.includes(from) && T5_LANGUAGES.includes(to))
    names.push(from === 'en' ? 'google-t5/t5-small' : 'google/flan-t5-small');
  else if (from === 'en' || to === 'en') names.push(opus(from === 'en' ? 'en-mul' : 'mul-en'));
  return `for ${source} to ${target}, try ${names.join(', or else ')}`;
}
