/** Plain text as a document, with a message for each line that is not blank. */

import type { Input } from '../../platform/files/input.js';
import { readLines } from '../../platform/files/lines.js';
import type { DraftDocument, DraftFormat, DraftOptions } from '../draft-document.js';

async function open(input: Input, options: DraftOptions): Promise<DraftDocument> {
  const lines = await readLines(input, options);
  const places = [...lines.keys()].filter((at) => lines[at].trim() !== '');
  return {
    messages: places.map((at) => ({ text: lines[at] })),
    fill(drafts) {
      const written = [...lines];
      for (const [at, place] of places.entries()) written[place] = drafts[at]?.text ?? lines[place];
      return {
        bytes: Buffer.from(written.map((line) => `${line}\n`).join('')),
        entries: drafts.filter((draft) => draft !== undefined),
        weakCount: 0,
      };
    },
  };
}

export const TEXT_FORMAT: DraftFormat = { name: 'text', names: /\.te?xt$/i, open };
