/** Checksums of a base's files, which are too large to hash at every launch. */
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt } from '../files/output-file.js';
import { RandomAccessFile } from '../files/random-access.js';
import { hubHome } from './environment.js';

const CHUNK_BYTES = 1 << 22;
const SHA256 = /^[\da-f]{64}$/;
const GIT_SHA1 = /^[\da-f]{40}$/;

const sha256OfText = (text: string): string => createHash('sha256').update(text).digest('hex');

function hashFile(path: string, algorithm: string, prefix: string = ''): string {
  const file = new RandomAccessFile(path);
  try {
    const hash = createHash(algorithm).update(prefix);
    for (let offset = 0; offset < file.size; offset += CHUNK_BYTES) {
      hash.update(file.read(offset, Math.min(CHUNK_BYTES, file.size - offset)));
    }
    return hash.digest('hex');
  } finally {
    file.close();
  }
}

/** A file's sha256, from a note if the file has the size and time that it had when the note was written. */
function rememberedSha256(path: string): string {
  const realPath = attempt(path, () => fs.realpathSync(path));
  const { size, mtimeNs } = attempt(path, () => fs.statSync(realPath, { bigint: true }));
  const note = join(hubHome(), 'smt-checksums', sha256OfText(realPath));
  const stamp = `${size} ${mtimeNs} `;
  try {
    const text = fs.readFileSync(note, 'utf8');
    if (text.startsWith(stamp) && SHA256.test(text.slice(stamp.length))) return text.slice(stamp.length);
  } catch {
    // There is no note yet.
  }
  const sha256 = hashFile(path, 'sha256');
  try {
    fs.mkdirSync(dirname(note), { recursive: true });
    fs.writeFileSync(note, stamp + sha256);
  } catch {
    // A read-only cache only costs time.
  }
  return sha256;
}

/** The sha256 of the files' own sha256s, sorted, one a line. The order of `paths` does not matter. */
export function checksumOf(paths: string[]): string {
  return sha256OfText(paths.map(rememberedSha256).sort().join('\n'));
}

/** The hub's ETag is a large file's sha256, and a small file's id in git. Any other ETag says nothing of the bytes. */
export function contradictsEtag(path: string, etag: string): boolean {
  if (SHA256.test(etag)) return hashFile(path, 'sha256') !== etag;
  return GIT_SHA1.test(etag) && hashFile(path, 'sha1', `blob ${fs.statSync(path).size}\0`) !== etag;
}
