/** Changes what `model.json` says about a model whose other files stay as they are. */

import * as fs from 'node:fs';
import { DataError } from '../errors.js';
import { writeDurably } from '../files/durable.js';
import { attempt } from '../files/output-file.js';
import { MANIFEST_FILE, type Manifest, readManifest } from './manifest.js';
import type { ModelReader } from './model-reader.js';
import { modelFile, placeFile } from './placing.js';

/** Refuses a model that can't be written before `revise` runs, and puts its result in place with one rename. */
export async function updateManifest(reader: ModelReader, revise: () => Promise<Manifest>): Promise<Manifest> {
  const { folder } = reader;
  const path = modelFile(folder, MANIFEST_FILE);
  attempt(path, () => fs.accessSync(folder, fs.constants.W_OK));
  const manifest = await revise();
  if (JSON.stringify(readManifest(folder).files) !== JSON.stringify(reader.manifest.files)) {
    throw new DataError(`${reader.folder}: another run replaced the model in the meantime; run this one again`);
  }
  attempt(path, () =>
    placeFile(folder, MANIFEST_FILE, (staged) =>
      writeDurably(staged, `${JSON.stringify(manifest, null, 2)}\n`, fs.statSync(path).mode & 0o777),
    ),
  );
  return manifest;
}
