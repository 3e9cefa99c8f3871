/** Bad data or a failed run. The message names the file, the line, the cause and, where there is one, the remedy. */
export class DataError extends Error {
  override readonly name: string = 'DataError';
}

/** Options that are invalid or contradict each other. */
export class UsageError extends Error {
  override readonly name: string = 'UsageError';
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'is a folder, not a file',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EROFS: 'the file system is read-only',
};

/** The code of a failed system call, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** Restates a failed file operation in plain words. */
export function fileError(path: string, error: unknown): DataError {
  if (error instanceof DataError) return error;
  const cause = SYSTEM_CAUSES[errorCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
  return new DataError(`${path}: ${cause}`, { cause: error });
}
