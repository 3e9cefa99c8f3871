import { cpSync } from 'node:fs';
import { fixture, scratchFolder } from '../../cli/run.js';

// The built library, since workers and child processes can't load the sources.
export const LIBRARY_URL = new URL('../../../dist/index.js', import.meta.url).href;
export const library: typeof import('../../../src/index.js') = await import(LIBRARY_URL);
export const TRAINING = { source: fixture('train.fr'), target: fixture('train.en'), tune: false, threads: 1 };

export function modelCopies() {
  const scratch = scratchFolder();
  let copies = 0;
  const copy = (folder = fixture('models/v1-phrase')) => {
    const model = scratch.path(`model-${copies++}`);
    cpSync(folder, model, { recursive: true });
    return model;
  };
  return { ...scratch, copy };
}

export const listed = (model: string) => library.learnedPairs(model).map(({ source, target }) => [source, target]);
export const open = (model: string, threads = 1) => library.loadTranslator(model, { threads });

export function listener() {
  const heard: string[] = [];
  const hear = (message: string) => void heard.push(message);
  return { heard, reporter: { info: hear, warn: hear, progress: () => {} } };
}
