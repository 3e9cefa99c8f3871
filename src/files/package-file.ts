import { readFileSync } from 'node:fs';

/** A file that the build puts in `dist/`, by its path from there. It is found from `src/` as well. */
export const readBuiltFile = (path: string): Buffer => readFileSync(new URL(`../../dist/${path}`, import.meta.url));
