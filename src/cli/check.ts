import type { Command } from 'commander';
import { counted } from '../platform/report-numbers.js';
import { type CorpusFlags, corpusOptions, kindList, toOptionalInput, withCorpusFlags, withExample } from './flags.js';
import { Unsuccessful } from './status.js';
import { print } from './terminal.js';

interface CheckFlags extends CorpusFlags {
  model?: string;
  terms?: string;
  ignore?: string[];
  json?: boolean;
}

async function runCheck(files: string[], flags: CheckFlags): Promise<void> {
  const { check } = await import('../project/check.js');
  const options = {
    ...corpusOptions(files, flags),
    model: flags.model,
    terms: toOptionalInput(flags.terms),
    ignore: flags.ignore,
  };
  const counts = { error: 0, warning: 0 };
  const checked = await check(options, async (findings) => {
    const lines = findings.map((finding) => {
      const { file, line, severity, kind, message } = finding;
      counts[severity]++;
      return flags.json
        ? JSON.stringify(finding)
        : `${file}:${line}: ${severity} ${kind}: ${message.replace(/\p{Cc}+/gu, ' ')}`;
    });
    if (lines.length > 0) await print(lines.join('\n'));
  });
  options.reporter?.info(
    `Checked ${counted(checked, 'translation')}: ${counted(counts.error, 'error')}, ${counted(counts.warning, 'warning')}`,
  );
  if (counts.error > 0) throw new Unsuccessful();
}

export function registerCheck(program: Command): void {
  const command = withCorpusFlags(program.command('check'), { readsModel: 'fromFile' })
    .description("Find faults in translations: of the files named, or of a project's locales")
    .option('--model <folder>', 'a model that also finds misaligned pairs and lost words')
    .option('--terms <file>', 'terms and the translations that they must have')
    .option('--ignore <names>', 'kinds of fault not to report, such as spacing,punctuation', kindList())
    .option('--json', 'print a JSON object for each fault, one a line')
    .action(runCheck);
  withExample(
    command,
    'smt check po/de.po po/ru.po',
    'smt check --source locales/en.json --target locales/de.json',
    'smt check memory.tmx --model model --json',
  );
}
