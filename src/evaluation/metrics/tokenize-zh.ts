/** sacreBLEU's tokenization of Chinese: each character stands alone, and the rest is cut as by `13a`. */
import { splitAtSpaces } from './spaces.js';
import { splitAtPunctuation } from './tokenize-13a.js';

/**
 * The characters that stand alone. sacreBLEU means to take the ideographs from U+20000 on, but in effect takes the
 * punctuation and symbols from U+2001 to U+2A6D instead. Published scores rest on that.
 */
const STANDS_ALONE =
  /[\u2001-\u2a6d\u2e80-\u2fdf\u2ff0-\u303f\u3100-\u312f\u31a0-\u31ef\u3200-\u4db5\u4e00-\u9fbb\uf900-\ufa2d\ufa30-\ufa6a\ufa70-\ufad9\ufe10-\ufe1f\ufe30-\ufe4f\uff00-\uffef]/g;

export function tokenizeChinese(sentence: string): string[] {
  return splitAtPunctuation(splitAtSpaces(sentence).join(' ').replace(STANDS_ALONE, ' $& '));
}
