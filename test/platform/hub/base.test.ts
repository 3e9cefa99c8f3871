import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { checksumOf, openBase, reopenBase } from '../../../src/platform/hub/base.js';
import { silentReporter } from '../../../src/platform/reporter.js';
import { recorder } from '../../corpus/reading.js';
import { mockHub, NAME, sha256, WEIGHTS } from './mock-hub.js';

let hub: Awaited<ReturnType<typeof mockHub>>;
let home: string;
const cached = (...parts: string[]) => join(home, 'hub', 'models--makers--tiny', ...parts);
const get = async (file = WEIGHTS, reporter = silentReporter) => (await openBase(NAME, reporter)).file(file);
const expectWeights = (path: string) => expect(sha256(fs.readFileSync(path))).toBe(sha256(hub.files[WEIGHTS]));
const ranges = () => hub.requests.filter(({ host }) => host === 'cdn').map(({ range }) => range);

beforeEach(async () => {
  hub = await mockHub();
  home = fs.mkdtempSync(join(tmpdir(), 'smt-hub-'));
  for (const name of Object.keys(process.env).filter((key) => /^HF_|_proxy$/i.test(key))) vi.stubEnv(name, undefined);
  vi.stubEnv('HF_ENDPOINT', hub.url);
  vi.stubEnv('HF_HOME', home);
});

afterEach(() => {
  hub.close();
  vi.unstubAllEnvs();
  fs.rmSync(home, { recursive: true });
});

describe('a download', () => {
  it("shows the licence once, then progress, and fills the hub's cache layout", async () => {
    const events = [];
    const base = await openBase(NAME, {
      ...silentReporter,
      info: (text) => events.push(text),
      progress: (_, done) => events.push(done),
    });
    expect(await base.file(WEIGHTS)).toBe(cached('snapshots', hub.commit, WEIGHTS));
    expect([events[0], events.at(-1)]).toEqual([expect.stringContaining('licence is apache-2.0'), 200_000]);
    await base.file('config.json');
    expect(events.filter((event) => typeof event === 'string')).toHaveLength(1);
    expectWeights(cached('blobs', sha256(hub.files[WEIGHTS])));
    expect(fs.readFileSync(cached('refs', 'main'), 'utf8')).toBe(hub.commit);
  });

  it('is not repeated, nor is the question for an absent file', async () => {
    const found = [await get(), await get('absent.json')];
    expect(found[1]).toBeUndefined();
    hub.requests.length = 0;
    expect([await get(), await get('absent.json')]).toEqual(found);
    expect(hub.requests).toEqual([]);
  });

  it('takes later files from the commit of the first', async () => {
    await get('config.json');
    hub.commit = 'b'.repeat(40);
    await get();
    expect(hub.requests.findLast(({ host }) => host === 'hub').url).toContain('a'.repeat(40));
  });

  it.each([undefined, 'no-range'] as const)('resumes after a cut (%s)', async (fault) => {
    hub.fault = 'cut';
    await expect(get()).rejects.toThrow(/cut at byte 1000 .*again to resume/);
    expect(fs.existsSync(cached('snapshots', hub.commit, WEIGHTS))).toBe(false);
    hub.fault = fault;
    expectWeights(await get());
    expect(ranges()).toEqual([undefined, 'bytes=1000-']);
  });

  it('starts again if the file has changed', async () => {
    hub.fault = 'cut';
    await expect(get()).rejects.toThrow('cut');
    hub.fault = undefined;
    hub.files[WEIGHTS].reverse();
    expectWeights(await get());
    expect(ranges()).toEqual([undefined, undefined]);
  });

  it('gives up on a silent host', async () => {
    await get('config.json');
    hub.fault = 'stall';
    vi.stubEnv('HF_HUB_DOWNLOAD_TIMEOUT', '0.3');
    await expect(get()).rejects.toThrow('no answer within HF_HUB_DOWNLOAD_TIMEOUT');
  });

  it('is dropped if its checksum is wrong', async () => {
    hub.fault = 'corrupt';
    await expect(get()).rejects.toThrow("does not match the hub's checksum");
    hub.fault = undefined;
    expectWeights(await get());
  });

  it('may run several times at once', async () => {
    for (const path of await Promise.all([get(), get(), get()])) expectWeights(path);
    expect(fs.readdirSync(cached('blobs')).filter((name) => name.includes('incomplete'))).toEqual([]);
  });

  it.each(['variable', 'file'])('sends the token from the %s to the hub alone', async (place) => {
    if (place === 'file') fs.writeFileSync(join(home, 'token'), 'made-up\n');
    else vi.stubEnv('HF_TOKEN', 'made-up');
    await get();
    const sent = new Set(hub.requests.map(({ host, token }) => `${host} ${token}`));
    expect([...sent]).toEqual(['hub Bearer made-up', 'cdn undefined']);
  });

  it.each([
    ['HF_HUB_CACHE', ''],
    ['XDG_CACHE_HOME', 'huggingface/hub'],
  ])('goes where %s says', async (variable, below) => {
    vi.stubEnv('HF_HOME', variable === 'HF_HUB_CACHE' ? home : undefined);
    vi.stubEnv(variable, join(home, 'other'));
    expect(await get()).toContain(join(home, 'other', below, 'models--makers--tiny'));
  });
});

describe('a clear error', () => {
  it.each([401, 403, 404])('for a name that gets %i', async (status) => {
    hub.status = status;
    await expect(get()).rejects.toThrow(/makers\/tiny: is no folder, and no open model.*HF_TOKEN/);
    expect(fs.existsSync(cached())).toBe(false);
  });

  it('without a network', async () => {
    hub.close();
    await expect(get()).rejects.toThrow(/can't reach 127\.0\.0\.1.*ECONNREFUSED/);
  });

  it('in offline mode', async () => {
    vi.stubEnv('HF_HUB_OFFLINE', '1');
    await expect(get()).rejects.toThrow('unset HF_HUB_OFFLINE');
    expect(hub.requests).toEqual([]);
  });

  it('for a full disk, before the download', async () => {
    hub.claimedSize = 2 ** 62;
    await expect(get()).rejects.toThrow(/needs \d+ MB, but the disk/);
    expect(ranges()).toEqual([]);
  });

  it.each(['makers/../tiny', '../absent', 'a..b', 'a/b/c', ''])('for the name %j', async (name) => {
    await expect(openBase(name, silentReporter)).rejects.toThrow('neither a folder nor a name on the hub');
  });

  it('for a file or commit that is no plain name', async () => {
    await expect(get('../config.json')).rejects.toThrow("can't have a file named");
    hub.commit = '../x';
    await expect(get()).rejects.toThrow('no valid commit');
  });
});

describe("a saved model's base", () => {
  const record = async () => ({ name: NAME, files: [WEIGHTS], checksum: checksumOf([await get()]) });

  it('is found without a network, even after the cache has moved on', async () => {
    const recorded = await record();
    fs.writeFileSync(cached('refs', 'main'), 'b'.repeat(40));
    hub.close();
    expectWeights((await reopenBase(recorded, silentReporter))[WEIGHTS]);
  });

  it('is downloaded on another machine, and refused if it has changed', async () => {
    const recorded = await record();
    fs.rmSync(cached(), { recursive: true });
    expectWeights((await reopenBase(recorded, silentReporter))[WEIGHTS]);
    fs.rmSync(cached(), { recursive: true });
    hub.files[WEIGHTS].reverse();
    await expect(reopenBase(recorded, silentReporter)).rejects.toThrow('not the version that the model was trained on');
  });

  it.skipIf(process.platform === 'win32')('is said to be damaged, with a remedy that works', async () => {
    const recorded = await record();
    const blob = fs.realpathSync(await get());
    fs.truncateSync(blob, 10);
    await expect(reopenBase(recorded, silentReporter)).rejects.toThrow(
      `${blob}: this cached file of ${NAME} is damaged`,
    );
    fs.rmSync(blob);
    expectWeights((await reopenBase(recorded, silentReporter))[WEIGHTS]);
  });

  it('may be a folder', async () => {
    for (const [file, bytes] of Object.entries(hub.files)) fs.writeFileSync(join(home, file), bytes);
    const { reporter, infos } = recorder();
    const base = await openBase(home, reporter);
    await base.announce();
    expect(infos).toEqual([`${home}: its licence is apache-2.0`]);
    expect(await base.file('absent.json')).toBeUndefined();
    const recorded = { name: base.name, files: [WEIGHTS], checksum: checksumOf([await base.file(WEIGHTS)]) };
    expect(await reopenBase(recorded, reporter)).toEqual({ [WEIGHTS]: join(home, WEIGHTS) });
    fs.writeFileSync(join(home, WEIGHTS), 'other');
    await expect(reopenBase(recorded, reporter)).rejects.toThrow('its checksum differs');
    fs.rmSync(join(home, WEIGHTS));
    await expect(reopenBase(recorded, reporter)).rejects.toThrow('is missing');
    expect(hub.requests).toEqual([]);
  });
});

it('remembers a checksum by size and time, where it can', () => {
  const path = join(home, 'file');
  const checksumAt = (text: string, time: number) => {
    fs.writeFileSync(path, text);
    fs.utimesSync(path, time, time);
    return checksumOf([path]);
  };
  expect(checksumAt('one', 1)).toBe(sha256(sha256('one')));
  expect(checksumAt('two', 1)).toBe(sha256(sha256('one')));
  expect(checksumAt('two', 2)).toBe(sha256(sha256('two')));
  vi.stubEnv('HF_HOME', join(path, 'unwritable'));
  expect(checksumAt('six', 2)).toBe(sha256(sha256('six')));
});
