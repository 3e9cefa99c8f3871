/** Runs `smt serve` on loopback for as long as a measurement takes. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { LAUNCHER } from './command.js';

export interface Served {
  url: string;
  /** Resolves to the status. */
  post(route: string, fields: object): Promise<number>;
  residentBytes(): number;
}

export async function serving<Result>(model: string, use: (served: Served) => Promise<Result>): Promise<Result> {
  const child = spawn(process.execPath, [LAUNCHER, 'serve', '--model', model, '--port', '0', '--json'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    const { url } = JSON.parse((await once(child.stdout, 'data'))[0]);
    const agent = new Agent({ keepAlive: true });
    return await use({
      url,
      async post(route, fields) {
        const sent = request(url + route, { method: 'POST', agent, headers: { 'content-type': 'application/json' } });
        const [response] = await once(sent.end(JSON.stringify(fields)), 'response');
        await text(response);
        return response.statusCode;
      },
      residentBytes: () => 1024 * Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]),
    });
  } finally {
    child.kill();
  }
}

/** The milliseconds of each request, sent by so many clients at once. Throws unless all succeed. */
export async function timeRequests(
  { post }: Served,
  route: string,
  requests: object[],
  clients = 1,
): Promise<number[]> {
  const [times, waiting] = [[] as number[], requests.values()];
  const client = async (): Promise<void> => {
    for (const fields of waiting) {
      const sent = performance.now();
      const status = await post(route, fields);
      if (status !== 200) throw new Error(`${route}: status ${status}`);
      times.push(performance.now() - sent);
    }
  };
  await Promise.all(Array.from({ length: clients }, client));
  return times;
}
