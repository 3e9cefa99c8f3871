import { type Command, Option } from 'commander';
import type { Manifest } from '../platform/store/manifest.js';
import type { WordEntry } from '../translator/inspect.js';
import { wholeNumber, withExample } from './flags.js';
import { formatTable, print, printJson } from './terminal.js';

interface InspectFlags {
  model: string;
  nBest?: number;
  top?: number;
  json?: boolean;
}

/** The least probability listed. Anything less would be shown as 0.000. */
const VISIBLE = 0.0005;

function formatEntry({ word, side, language, translations, fertilities = [] }: WordEntry): string {
  const left = translations
    .filter(({ probability }) => probability >= VISIBLE)
    .map((translation) => [(translation.word ?? '(unknown word)') || '(nothing)', translation.probability.toFixed(3)]);
  const right = [...fertilities.entries()]
    .filter(([, probability]) => probability >= VISIBLE)
    .sort((a, b) => b[1] - a[1])
    .map(([n, probability]) => [n === fertilities.length - 1 ? `${n}+` : `${n}`, probability.toFixed(3)]);
  const header = ['Translation', 'Probability', ...(right.length > 0 ? ['Fertility', 'Probability'] : [])];
  const rows = Array.from({ length: Math.max(left.length, right.length) }, (_, at) => [
    ...(left[at] ?? ['', '']),
    ...(right[at] ?? []),
  ]);
  return `${word} (${side} word, ${language})\n${formatTable([header, ...rows])}`;
}

function formatSummary(summary: Manifest & { learnedPairs?: number }): string {
  const { kind, engine, formatVersion, learnedPairs, languages, settings, statistics, weights, network } = summary;
  const section = (title: string, values: object): string[][] => {
    const rows = Object.entries(values).filter(([, value]) => value !== undefined);
    return rows.map(([name, value], at) => [at === 0 ? title : '', name, String(value)]);
  };
  return formatTable([
    ...section('Model', { kind, engine, formatVersion, learnedPairs }),
    ...section('Languages', languages),
    ...section('Settings', settings),
    ...section('Corpus', statistics),
    ...section('Weights', weights),
    ...section(
      'Network',
      network ? { base: network.base.name, checksum: network.base.checksum, ...network.weights } : {},
    ),
  ]);
}

async function runInspect(word: string | undefined, flags: InspectFlags): Promise<void> {
  const { inspectModel, openForWords, wordEntries } = await import('../translator/inspect.js');
  if (word === undefined) {
    const { learnedPairCount } = await import('../platform/store/journal.js');
    const summary = { ...inspectModel(flags.model), learnedPairs: learnedPairCount(flags.model) || undefined };
    return flags.json ? printJson(summary) : print(formatSummary(summary));
  }
  const { loadEngine } = await import('../engines/registry.js');
  const { reader, name } = openForWords(flags.model);
  const entries = wordEntries(reader, await loadEngine(name), word).map((entry) => ({
    ...entry,
    translations: entry.translations.slice(0, flags.nBest ?? flags.top ?? 10),
  }));
  return flags.json ? printJson({ entries }) : print(entries.map(formatEntry).join('\n\n'));
}

export function registerInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description("Show a word's translations and fertilities, or the model's summary")
    .argument('[word]', 'a word of either language')
    .requiredOption('--model <folder>', 'the model to look into')
    .option('--n-best <n>', 'show up to n translations (default: 10)', wholeNumber(1))
    .addOption(new Option('--top <n>', 'the same as --n-best').argParser(wholeNumber(1)).conflicts('nBest'))
    .option('--json', "print the word's entries or the summary as JSON")
    .action(runInspect);
  withExample(command, 'smt inspect not --model model');
}
