/** The files of a pretrained base, from a folder or from the Hugging Face hub. */
import { existsSync, realpathSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { DataError } from '../errors.js';
import { isFolder } from '../files/folders.js';
import type { Reporter } from '../reporter.js';
import { checksumOf, contradictsEtag } from './checksums.js';
import { HubBase, isHubName, MODEL_CARD } from './hub-base.js';
import { licenceIn } from './model-card.js';

export { checksumOf };

export interface BaseSource {
  /** As recorded in a model: the name on the hub, or a folder's absolute path. */
  name: string;
  /** The local path, after a download if need be; undefined if the base has no such file. */
  file(name: string): Promise<string | undefined>;
  /** Reports the licence, once. `file` calls it before the first download. */
  announce(): Promise<void>;
}

/** What a model records of its base. */
export interface RecordedBase {
  name: string;
  checksum: string;
  files: string[];
}

/** A name that is an existing folder means that folder. Nothing is downloaded until a file is asked for. */
export async function openBase(name: string, reporter: Reporter): Promise<BaseSource> {
  if (await isFolder(name)) return folderBase(resolve(name), reporter);
  if (isHubName(name)) return new HubBase(name, reporter);
  throw new DataError(`${name}: is neither a folder nor a name on the hub, such as google-t5/t5-small`);
}

function folderBase(folder: string, reporter: Reporter): BaseSource {
  const find = (file: string): string | undefined => (existsSync(join(folder, file)) ? join(folder, file) : undefined);
  let isAnnounced = false;
  return {
    name: folder,
    file: async (file: string): Promise<string | undefined> => find(file),
    announce: async (): Promise<void> => {
      const card = isAnnounced ? undefined : find(MODEL_CARD);
      isAnnounced = true;
      const licence = card && licenceIn(card);
      if (licence) reporter.info(`${folder}: its licence is ${licence}`);
    },
  };
}

/** The paths of a saved model's base, by file name. Only files that this machine lacks are downloaded. */
export async function reopenBase(recorded: RecordedBase, reporter: Reporter): Promise<Record<string, string>> {
  const { name, checksum, files } = recorded;
  const byFile = (paths: string[]): Record<string, string> =>
    Object.fromEntries(files.map((file, index) => [file, paths[index]]));

  if (!isHubName(name)) {
    const remedy = 'put the base that the model was trained on there, or train again';
    const paths = files.map((file) => join(name, file));
    const missing = [name, ...paths].find((path) => !existsSync(path));
    if (missing !== undefined) throw new DataError(`${missing}: the model's base is missing; ${remedy}`);
    if (checksumOf(paths) === checksum) return byFile(paths);
    throw new DataError(`${name}: the base has changed or is damaged, as its checksum differs; ${remedy}`);
  }

  const base = new HubBase(name, reporter);
  // Another program may have moved the cache on to a newer commit, so any commit with the right files will do.
  for (const commit of base.cache.commits()) {
    const paths = files.map((file) => base.cache.pathOf(commit, file));
    if (paths.every(existsSync) && checksumOf(paths) === checksum) return byFile(paths);
  }
  const paths: string[] = [];
  for (const file of files) {
    const path = await base.file(file);
    if (path !== undefined) paths.push(path);
  }
  if (paths.length === files.length && checksumOf(paths) === checksum) return byFile(paths);
  const damaged = paths.map((path) => realpathSync(path)).find((blob) => contradictsEtag(blob, basename(blob)));
  if (damaged !== undefined) {
    throw new DataError(`${damaged}: this cached file of ${name} is damaged; delete it, and it is downloaded again`);
  }
  throw new DataError(
    `${name}: is not the version that the model was trained on, as its checksum differs; ` +
      `copy ${basename(base.cache.folder)} from the cache of the machine that trained it, or train again`,
  );
}
