/** A base on the Hugging Face hub. All of its files come from one commit: the one in the cache, or else the newest. */
import { existsSync } from 'node:fs';
import { DataError } from '../errors.js';
import { type Reporter, silentReporter } from '../reporter.js';
import { isPlainName, ModelCache } from './cache.js';
import { download, type RemoteFile } from './download.js';
import { endpoint, isOffline } from './environment.js';
import { licenceIn } from './model-card.js';
import { IdleTimeout, isRedirect, request } from './request.js';

/** Every model has this file, so a name that lacks it is no model. */
const CONFIG = 'config.json';
export const MODEL_CARD = 'README.md';

export const isHubName = (name: string): boolean => /^(\w[\w.-]*\/)?\w[\w.-]*$/.test(name) && !/\.\.|--/.test(name);

export class HubBase {
  readonly cache: ModelCache;
  private commit: string | undefined;
  private announcement: Promise<void> | undefined;

  constructor(
    readonly name: string,
    private readonly reporter: Reporter,
  ) {
    this.cache = new ModelCache(name);
    this.commit = this.cache.mainCommit();
  }

  async file(file: string): Promise<string | undefined> {
    if (!file.split('/').every(isPlainName)) throw new DataError(`${this.name}: can't have a file named "${file}"`);
    return this.obtain(file, this.reporter, () => this.announce());
  }

  announce(): Promise<void> {
    this.announcement ??= this.reportLicence();
    return this.announcement;
  }

  private async reportLicence(): Promise<void> {
    await this.settleCommit();
    // A card that can't be had must not stop the use of a cached base.
    const card = await this.obtain(MODEL_CARD, silentReporter).catch((): undefined => undefined);
    const licence = (card && licenceIn(card)) ?? 'not known';
    this.reporter.info(`${this.name}: its licence is ${licence}; see ${endpoint()}/${this.name}`);
  }

  private async obtain(file: string, reporter: Reporter, before?: () => Promise<void>): Promise<string | undefined> {
    const commit = await this.settleCommit();
    const path = this.cache.pathOf(commit, file);
    if (existsSync(path)) return path;
    if (this.cache.isKnownAbsent(commit, file)) return undefined;
    const response = await this.head(commit, file);
    if (response.status === 404) {
      this.cache.noteAbsent(commit, file);
      return undefined;
    }
    const remote = this.describe(commit, file, response);
    const blob = this.cache.blobOf(remote.etag);
    if (!existsSync(blob)) {
      await before?.();
      await download(remote, blob, reporter);
    }
    this.cache.link(commit, file, blob);
    return path;
  }

  private async settleCommit(): Promise<string> {
    if (this.commit !== undefined) return this.commit;
    const commit = (await this.head('main', CONFIG)).headers.get('x-repo-commit') ?? '';
    if (!isPlainName(commit)) throw this.notHubError('commit');
    this.cache.setMainCommit(commit);
    this.commit = commit;
    return commit;
  }

  private urlOf(revision: string, file: string): string {
    return `${endpoint()}/${this.name}/resolve/${revision}/${file}`;
  }

  /** The hub's answer about a file: its description, or 404 if the model has no such file. */
  private async head(revision: string, file: string): Promise<Response> {
    const { name } = this;
    if (isOffline()) {
      throw new DataError(`${name}: ${file} is not in ${this.cache.folder}; unset HF_HUB_OFFLINE to download it`);
    }
    const timeout = new IdleTimeout();
    const response = await request(name, this.urlOf(revision, file), 'HEAD', timeout.signal).finally(() =>
      timeout.end(),
    );
    const { status, headers } = response;
    if (response.ok || isRedirect(response)) return response;
    if (headers.get('x-error-code') === 'RevisionNotFound' && revision !== 'main') {
      throw new DataError(`${name}: the hub no longer has the cached version; delete ${this.cache.folder}`);
    }
    if (status === 404 && file !== CONFIG) return response;
    if (![401, 403, 404].includes(status)) throw new DataError(`${name}: the hub answered ${status}; try again later`);
    const problem =
      file === CONFIG ? 'is no folder, and no open model on the hub' : `the hub does not give out its ${file}`;
    throw new DataError(
      `${name}: ${problem} (${status}); check the name, and for a private or gated model accept its terms and set HF_TOKEN`,
    );
  }

  private describe(commit: string, file: string, response: Response): RemoteFile {
    const { headers } = response;
    const etag = (headers.get('x-linked-etag') ?? headers.get('etag') ?? '').replace(/^W\/|"/g, '');
    if (!isPlainName(etag)) throw this.notHubError('ETag');
    const size = headers.get('x-linked-size') ?? (response.ok ? headers.get('content-length') : null) ?? '';
    const label = `${this.name}/${file}`;
    return { label, url: this.urlOf(commit, file), etag, size: /^\d+$/.test(size) ? Number(size) : undefined };
  }

  private notHubError(missing: string): DataError {
    return new DataError(`${this.name}: ${endpoint()} sent no valid ${missing}; check HF_ENDPOINT and the network`);
  }
}
