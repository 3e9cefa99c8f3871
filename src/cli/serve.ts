import type { Command } from 'commander';
import type { ServeOptions } from '../server/serve.js';
import { deviceOption, repeatable, wholeNumber, withExample, withThreadsFlag } from './flags.js';
import { createReporter, print } from './terminal.js';

interface ServeFlags extends Omit<ServeOptions, 'models'> {
  model: string[];
  json?: boolean;
}

async function runServe(flags: ServeFlags): Promise<void> {
  const { startServer } = await import('../server/serve.js');
  const apiKey = flags.apiKey ?? (process.env.SMT_API_KEY || undefined);
  const server = await startServer({ ...flags, apiKey, models: flags.model, reporter: createReporter({}) });
  const stopped = new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.once(signal, resolve);
  });
  await print(flags.json ? JSON.stringify({ url: server.url }) : `Listening on ${server.url}`);
  await stopped;
  await server.close();
}

export function registerServe(program: Command): void {
  const command = program
    .command('serve')
    .description("Serve LibreTranslate's HTTP API for translators' tools, and a page to work in")
    .requiredOption('--model <folder>', 'a model made by smt train; may be repeated', repeatable)
    .option('--learn', 'save and use the corrections that clients send')
    .option('--terms <file>', 'terms and their translations, for all models or for each; may be repeated', repeatable)
    .option('--host <name>', 'the address to listen on; any but loopback needs a key (default: 127.0.0.1)')
    .option('--port <n>', 'the port, or 0 for a free one (default: 5000)', wholeNumber(0, 65_535))
    .option('--api-key <text>', 'the key that clients must send (default: $SMT_API_KEY)')
    .option(
      '--rate-limit <n>',
      'requests a minute from one address (default: 1200, or any number on loopback)',
      wholeNumber(1),
    )
    .option('--queue-limit <n>', 'requests in hand at once (default: 256)', wholeNumber(1))
    .addOption(deviceOption())
    .option('--json', 'print the address as JSON')
    .action(runServe);
  withExample(
    withThreadsFlag(command),
    'smt serve --model model --learn',
    'smt serve --model fr-en --model de-en --port 8080',
  );
}
