/** The package's own files. `imports` in package.json finds them from `src/`, `dist/` and the joined command alike. */

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** A file that the build puts in `dist/`, by its path from there. */
export const readBuiltFile = (path: string): Buffer => readFileSync(require.resolve(`#dist/${path}`));

export const VERSION: string = (require('#package') as { version: string }).version;
