/** The folder of one run inside the work folder. It outlives a run that fails, for the next one to go on from. */

import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { attempt } from '../files/output-file.js';
import { removeFolder } from '../store/placing.js';
import { ifPossible } from '../store/snapshot.js';

const OWNER_FILE = 'owner';
const heldHere = new Set<string>();

/** Only a process on this machine can be asked. */
function isInUse(folder: string): boolean {
  const [host, pid] = ifPossible(() => fs.readFileSync(join(folder, OWNER_FILE), 'utf8').split(' ')) ?? [];
  if (host !== hostname()) return false;
  return Number(pid) === process.pid ? heldHere.has(folder) : (ifPossible(() => process.kill(Number(pid), 0)) ?? false);
}

export class RunFolder {
  private readonly workDir: string;
  private readonly name: string;
  private held: string | undefined;
  private madeWorkDir = false;

  constructor(workDir: string, identity: unknown[]) {
    this.workDir = resolve(workDir);
    this.name = `run-${createHash('sha256').update(JSON.stringify(identity)).digest('hex').slice(0, 12)}`;
  }

  /** Makes it, if need be. */
  open(): string {
    this.held ??= attempt(this.workDir, () => {
      this.madeWorkDir ||= fs.mkdirSync(this.workDir, { recursive: true }) !== undefined;
      let folder = join(this.workDir, this.name);
      for (let copy = 2; isInUse(folder); copy++) folder = join(this.workDir, `${this.name}-${copy}`);
      // It holds the user's text.
      fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
      fs.writeFileSync(join(folder, OWNER_FILE), `${hostname()} ${process.pid}`);
      heldHere.add(folder);
      return folder;
    });
    return this.held;
  }

  close(succeeded: boolean): void {
    const { held } = this;
    if (held === undefined) return;
    this.held = undefined;
    heldHere.delete(held);
    // A task that is just ending may keep its log open, which on NFS keeps the folder too.
    ifPossible(() => {
      if (succeeded || fs.readdirSync(held).length === 1) removeFolder(held);
      if (this.madeWorkDir) fs.rmdirSync(this.workDir);
    });
  }
}
