/** The imports of the source files, read from their text. Paths count from `src/`. */
import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';

const root = new URL('../src/', import.meta.url);

export const files = readdirSync(root, { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => path.replaceAll(sep, '/'));

const IMPORT = /^(?:import|export) (type )?[\w\s{},*]+ from '([^']+)'|\bimport\('([^']+)'/gm;

export const imports = files.flatMap((file) =>
  Array.from(readFileSync(new URL(file, root), 'utf8').matchAll(IMPORT), ([, isType, plain, lazy]) => {
    const name = plain ?? lazy;
    const target = name.startsWith('.') ? posix.join(posix.dirname(file), name).replace(/\.js$/, '.ts') : undefined;
    return { file, name, target, isEager: !isType && !lazy };
  }),
);

/** Every file that Node loads at once for the entries. */
export function loadedBy(...entries: string[]): string[] {
  const loaded = new Set(entries);
  for (const current of loaded) {
    for (const { file, target, isEager } of imports) if (file === current && target && isEager) loaded.add(target);
  }
  return [...loaded];
}
