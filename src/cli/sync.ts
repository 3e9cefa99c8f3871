import type { Command } from 'commander';
import { DataError } from '../platform/errors.js';
import { counted } from '../platform/report-numbers.js';
import type { FileReport } from '../project/sync.js';
import { type ReadFlags, withExample, withReadFlags, withThreadsFlag } from './flags.js';
import { Unsuccessful } from './status.js';
import { createReporter, print, printJson } from './terminal.js';

interface SyncFlags extends ReadFlags {
  dryRun?: boolean;
  json?: boolean;
  threads?: number;
}

const KEYS_SHOWN = 5;

const shown = (key: string): string => JSON.stringify(key.replace('\x04', ': ').replace(/(?<=^.{40}).{4,}/s, '…'));

function describe({ file, language, drafted, flagged, removed }: FileReport, isDry: boolean): string {
  const keys = drafted.slice(0, KEYS_SHOWN).map(shown).join(', ') + (drafted.length > KEYS_SHOWN ? ', ...' : '');
  const changes = [
    drafted.length > 0 &&
      `${isDry ? 'would draft' : 'drafted'} ${counted(drafted.length, 'string')} in ${language} (${keys})`,
    flagged > 0 && `${flagged} flagged`,
    removed > 0 && `${isDry ? 'would remove' : 'removed'} ${counted(removed, 'draft')} that the source no longer needs`,
  ];
  return `${file}: ${changes.filter(Boolean).join('; ')}`;
}

async function propose(folder: string): Promise<never> {
  const settings = await (await import('../project/proposal.js')).proposeSettings(folder);
  if (!settings)
    throw new DataError(
      `${folder}: has no smt.json, and no locale files; write one such as { "from": "en", "to": ["de"], "files": ["locales/{lang}.json"] }`,
    );
  await printJson(settings);
  throw new DataError(
    `${folder}: has no smt.json; check the settings proposed above, save them under that name, and run again`,
  );
}

async function runSync(folder: string, flags: SyncFlags): Promise<void> {
  const [{ findProject }, { sync }] = await Promise.all([
    import('../project/settings.js'),
    import('../project/sync.js'),
  ]);
  const reporter = createReporter(flags);
  const report = await sync(findProject(folder) ?? (await propose(folder)), { ...flags, reporter });
  const changed = report.files.filter(({ drafted, removed }) => drafted.length + removed > 0);
  for (const { file, outdated } of report.files)
    for (const { key, line } of outdated)
      reporter.warn(
        `${file}:${line}: the source of ${shown(key)} has changed; its translation is a person's, and stays`,
      );
  if (flags.json) await printJson(report);
  else {
    for (const file of changed) await print(describe(file, flags.dryRun === true));
    if (changed.length === 0 && report.isLockChanged)
      await print(`smt.lock: ${flags.dryRun ? 'would record' : 'recorded'} people's translations`);
  }
  if (report.failures.length > 0) throw new DataError(report.failures.join('\nerror: '));
  if (changed.length === 0 && !report.isLockChanged) reporter.info('Nothing to do');
  else if (flags.dryRun) throw new Unsuccessful();
}

export function registerSync(program: Command): void {
  const command = program
    .command('sync')
    .description("Draft the strings that a project's locales lack, from what people have translated")
    .argument('[folder]', 'the project, which has smt.json', '.')
    .option('--dry-run', 'say what would change, change nothing, and exit with 1 if anything would')
    .option('--json', 'print what has changed as JSON')
    .action(runSync);
  withExample(withThreadsFlag(withReadFlags(command)), 'smt sync --dry-run', 'smt sync path/to/project');
}
