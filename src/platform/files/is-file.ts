import { existsSync, statSync } from 'node:fs';

/** Whether `path` exists and is no folder, so that it can only be a model in a file or a pipe. */
export const isFile = (path: string): boolean => existsSync(path) && !statSync(path).isDirectory();
