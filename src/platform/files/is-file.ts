import { existsSync, statSync } from 'node:fs';

/** Whether `path` exists and is not a folder. A pipe counts as a file. */
export const isFile = (path: string): boolean => existsSync(path) && !statSync(path).isDirectory();
