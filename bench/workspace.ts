import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { EngineName } from '../src/engines/names.js';
import { takes } from '../src/engines/registry.js';
import type { Evaluation } from '../src/evaluation/evaluate.js';
import { type Run, smt, smtJson } from './command.js';

export interface Suite {
  /** The folders of data that it runs on, unless the command line picks one of them. */
  sets: string[];
  /** The folder that a set needs, where it is not named after one. */
  folderOf?(set: string): string;
  /** Returns Markdown. */
  run(workspace: Workspace, sets: string[]): Promise<string>;
}

export interface Training extends Run {
  model: string;
}

export const folderBytes = (folder: string): number =>
  readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);

/** The manifest has the checksum of every other file. */
export const isSameModel = (...trainings: Training[]): boolean =>
  new Set(trainings.map(({ model }) => readFileSync(join(model, 'model.json'), 'utf8'))).size === 1;

export const keystrokesSaved = ({ keystrokes }: Evaluation): number => keystrokes.fromScratch - keystrokes.repair;

/** The data, a temporary folder, and the models trained so far, which the suites share. */
export class Workspace {
  private readonly folder = mkdtempSync(join(tmpdir(), 'smt-bench-'));
  private readonly trainings = new Map<string, Training>();
  private paths = 0;

  constructor(private readonly dataFolder: string) {}

  /** A file of a set, plain or gzipped. */
  data(set: string, name: string): string {
    const path = join(this.dataFolder, set, name);
    const found = [path, `${path}.gz`].find((candidate) => existsSync(candidate));
    if (found === undefined) throw new Error(`${path}: no such file, with or without .gz`);
    return found;
  }

  /** A temporary path that is not in use yet. */
  path(name: string): string {
    return join(this.folder, `${++this.paths}-${name}`);
  }

  write(name: string, text: string): string {
    const path = this.path(name);
    writeFileSync(path, text);
    return path;
  }

  /** Trains on the set, once for each list of flags, and tunes on its dev pairs unless the flags say otherwise. */
  async train(set: string, engine: EngineName, flags: string[] = []): Promise<Training> {
    const table = join(this.dataFolder, set, 'train.tsv');
    const [from, to] = flags.join(' ').includes('--from en') ? ['en', 'fr'] : ['fr', 'en'];
    const args = existsSync(table)
      ? [table]
      : ['--source', this.data(set, `train.${from}`), '--target', this.data(set, `train.${to}`)];
    if (!flags.includes('--no-tune') && takes(engine, 'tuning')) {
      args.push('--dev-source', this.data(set, `dev.${from}`), '--dev-target', this.data(set, `dev.${to}`));
    }
    return this.trainOnce([set, engine, ...flags].join(' '), [...args, '--engine', engine, ...flags]);
  }

  /** The phrase engine, from English, on the memory of `software/LANGUAGE`. */
  trainOnCatalogs(language: string, flags: string[] = []): Promise<Training> {
    const set = `software/${language}`;
    const args = [this.data(set, 'memory'), '--dev', this.data(set, 'dev.po'), '--from', 'en', '--to', language];
    return this.trainOnce([set, ...flags].join(' '), [...args, '--engine', 'phrase', ...flags]);
  }

  async trainOnce(key: string, args: string[]): Promise<Training> {
    let training = this.trainings.get(key);
    if (training === undefined) {
      console.error(`Training: ${key}`);
      const model = this.path('model');
      training = { model, ...(await smt('train', ...args, '--model', model)) };
      this.trainings.set(key, training);
    }
    return training;
  }

  /** The flags that name the set's dev or test translations, with its alternates if it has any. */
  references(set: string, part: 'dev' | 'test'): string[] {
    const alternates = join(this.dataFolder, set, `${part}.alternates.tsv`);
    return [
      '--reference',
      this.data(set, `${part}.en`),
      ...(existsSync(alternates) ? ['--alternates', alternates] : []),
    ];
  }

  score(output: string, set: string, part: 'dev' | 'test'): Promise<Evaluation> {
    return smtJson('eval', this.write('out.en', output), ...this.references(set, part));
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
