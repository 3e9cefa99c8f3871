/** A hub on loopback with one model. Like the real one, it redirects its large file to another host. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';

export const NAME = 'makers/tiny';
export const WEIGHTS = 'model.safetensors';
export const sha256 = (bytes: Buffer | string) => createHash('sha256').update(bytes).digest('hex');
const gitId = (bytes: Buffer) => createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');

async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() };
}

export async function mockHub() {
  const state = {
    commit: 'a'.repeat(40),
    files: {
      'config.json': Buffer.from('{}'),
      'README.md': Buffer.from('---\ntags:\n- t5\nlicense: apache-2.0\n---\nlicense: none\n'),
      [WEIGHTS]: Buffer.from(Array.from({ length: 200_000 }, (_, at) => at % 251)),
    },
    status: 200,
    claimedSize: undefined,
    fault: undefined as 'cut' | 'stall' | 'corrupt' | 'no-range' | undefined,
    requests: [],
  };
  const log = (host, { method, url, headers }) =>
    state.requests.push({ host, method, url, range: headers.range, token: headers.authorization });
  const cdn = await listen((request, response) => {
    log('cdn', request);
    const whole = state.files[WEIGHTS];
    const start = state.fault === 'no-range' ? 0 : Number(/\d+/.exec(request.headers.range ?? '0')[0]);
    const bytes = state.fault === 'corrupt' ? Buffer.alloc(whole.length - start) : whole.subarray(start);
    response.writeHead(start > 0 ? 206 : 200, {
      ...(start > 0 && { 'content-range': `bytes ${start}-${whole.length - 1}/${whole.length}` }),
    });
    if (state.fault === 'stall') response.write(bytes.subarray(0, 1000));
    else response.end(state.fault === 'cut' ? bytes.subarray(0, 1000) : bytes);
  });
  const hub = await listen((request, response) => {
    log('hub', request);
    const [, name, file] = /^\/(.*)\/resolve\/\w+\/(.*)/.exec(request.url);
    const bytes = name === NAME ? state.files[file] : undefined;
    if (state.status !== 200 || !bytes) return response.writeHead(bytes ? state.status : 404).end();
    response.setHeader('x-repo-commit', state.commit);
    if (file !== WEIGHTS)
      return response.writeHead(200, { etag: `"${gitId(bytes)}"`, 'content-length': bytes.length }).end(bytes);
    const linked = { 'x-linked-etag': `"${sha256(bytes)}"`, 'x-linked-size': state.claimedSize ?? bytes.length };
    response.writeHead(302, { location: `${cdn.url}/blob`, ...linked }).end();
  });
  return Object.assign(state, { url: hub.url, close: () => [hub, cdn].map(({ close }) => close()) });
}
