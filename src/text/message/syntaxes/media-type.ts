/** Media types, such as `text/html`. `audio/video` is two words. */

import { ENDS, raw, STARTS } from './fragments.js';
import type { PlaceholderSyntax } from './syntax.js';

const TYPE = '(?:application|audio|font|image|inode|multipart|text|video)';

export const mediaType: PlaceholderSyntax = {
  kind: 'code',
  pattern: raw`${STARTS}${TYPE}/(?!${TYPE})(?:[a-z\d][a-z\d.+-]{0,80}[a-z\d]|\*)${ENDS}`,
};
