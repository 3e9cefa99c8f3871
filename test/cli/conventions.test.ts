/** The rules that make the commands read as one program. */
import type { Command, Option } from 'commander';
import { describe, expect, it } from 'vitest';
import { namedOutput, repeatable, sbatchArguments } from '../../src/cli/flags.js';
import { COMMANDS, helpOf } from './command-tree.js';

const PLACEHOLDERS = [
  'n',
  'p',
  'size',
  'file',
  'folder',
  'path',
  'name',
  'names',
  'language',
  'word',
  'text',
  'part',
  'column',
  'number',
  'source,target',
];
const SAME_WORDING = ['--from', '--to', '--columns', '--max-length', '--encoding', '--threads', '--quiet'];
const COMMON_ORDER = [
  '--source',
  '--target',
  '--from',
  '--to',
  '--columns',
  '--json',
  '--encoding',
  '--threads',
  '--quiet',
  '--help',
];
/** Their output has a form of its own: ARPA, JSON lines, a screen. */
const WITHOUT_JSON = ['smt lm export', 'smt predict next', 'smt predict type'];

const leaves = [...COMMANDS].filter(([, command]) => command.commands.length === 0);
const flagsOf = (command: Command) => command.options.map(({ long }) => long);
const placeholderOf = ({ flags }: Option) => /<(.*)>/.exec(flags)?.[1];
const allOptions = leaves.flatMap(([path, command]) =>
  command.options.map((option) => ({ name: `${path} ${option.long}`, option })),
);
const breaking = (rule: (option: Option) => boolean) =>
  allOptions.filter(({ option }) => !rule(option)).map(({ name }) => name);

function takesOnlyWholeNumbers({ parseArg }: Option) {
  const accepts = (value: string) => {
    try {
      return parseArg?.(value, undefined) === Number(value);
    } catch {
      return false;
    }
  };
  return accepts('2') && !accepts('0.5');
}

describe('a flag', () => {
  it('has a long name in lower case, and a known placeholder', () => {
    expect(breaking(({ flags }) => /^--[a-z]+(-[a-z]+)*( <.+>)?$/.test(flags))).toEqual([]);
    expect(breaking((option) => PLACEHOLDERS.includes(placeholderOf(option) ?? 'n'))).toEqual([]);
  });

  it('calls a whole number <n>, and a choice <name>', () => {
    expect(breaking((option) => takesOnlyWholeNumbers(option) === (placeholderOf(option) === 'n'))).toEqual([]);
    expect(breaking((option) => !option.argChoices || placeholderOf(option) === 'name')).toEqual([]);
  });

  it('is described by a phrase, with any default at its end', () => {
    expect(breaking(({ description }) => /^[a-z].*[^.]$/.test(description))).toEqual([]);
    const withoutDefault = (text: string) => text.replace(/ \(default: [^()]+\)$/, '');
    expect(breaking(({ description }) => !/default|unless given/.test(withoutDefault(description)))).toEqual([]);
    expect(breaking(({ argChoices, description }) => !argChoices || description.includes('(default: '))).toEqual([]);
  });

  it('says so if it may be repeated', () => {
    expect(
      breaking(
        ({ parseArg, description }) =>
          [repeatable, sbatchArguments].includes(parseArg) === description.includes('; may be repeated'),
      ),
    ).toEqual([]);
  });

  it('reads the same in every command that has it', () => {
    const firstOf = ({ long }: Option) => allOptions.find(({ option }) => option.long === long)?.option as Option;
    // A path is a folder or a file.
    const placeholder = (option: Option) => placeholderOf(option)?.replace('path', 'folder');
    const meaning = ({ description }: Option) => description.split(' (default')[0];
    expect(breaking((option) => placeholder(option) === placeholder(firstOf(option)))).toEqual([]);
    expect(
      breaking((option) => !SAME_WORDING.includes(option.long ?? '') || meaning(option) === meaning(firstOf(option))),
    ).toEqual([]);
    expect(breaking(({ long, description }) => long !== '--json' || /^print .*JSON/.test(description))).toEqual([]);
  });

  it('never writes a web page to a file named -', () => {
    expect(breaking(({ long, parseArg }) => long !== '--html' || parseArg === namedOutput)).toEqual([]);
  });
});

describe.each(leaves)('%s', (path, command) => {
  it('has the common flags that apply to it', () => {
    const flags = flagsOf(command);
    const readsFiles = command.registeredArguments.some((argument) => argument.name() !== 'word');
    expect([flags.includes('--encoding'), flags.includes('--quiet')]).toEqual([readsFiles, readsFiles]);
    expect(flags.includes('--json')).toBe(!WITHOUT_JSON.includes(path));
    if (flags.includes('--target')) expect(flags).toEqual(expect.arrayContaining(['--source', '--from', '--to']));
  });

  it('lists required flags first, and the common ones in the common order', () => {
    const listed = Array.from(helpOf(command).matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm), ([, flag]) => flag);
    const required = command.options.filter(({ mandatory }) => mandatory).map(({ long }) => long);
    expect(listed.slice(0, required.length)).toEqual(required);
    expect(listed.filter((flag) => COMMON_ORDER.includes(flag))).toEqual(
      COMMON_ORDER.filter((flag) => listed.includes(flag)),
    );
  });
});

it.each([...COMMANDS])('%s has a summary, and ends its help with examples whose flags exist', (path, command) => {
  if (command.parent) expect(command.description()).toMatch(/^[A-Z].*[^.]$/);
  const [, examples] = helpOf(command).split(/\nExamples?:\n/);
  expect(examples).toMatch(new RegExp(`^(  .*${path} .*\n)+$`));
  for (const [call] of examples.matchAll(/\bsmt [^|\n]*/g)) {
    const known = leaves.flatMap(([name, leaf]) => (call.startsWith(`${name} `) ? flagsOf(leaf) : []));
    expect(known, call).toEqual(expect.arrayContaining(call.match(/--[\w-]+/g) ?? []));
  }
});

it('leads the main help with training, translating and scoring', () => {
  expect(helpOf(COMMANDS.get('smt') as Command)).toMatch(/and score:\n {2}train .*\n {2}decode .*\n {2}eval /);
});

it('shows choices, defaults and required flags in one notation', () => {
  const help = (path: string) => helpOf(COMMANDS.get(path) as Command);
  expect(help('smt eval')).toContain('what accuracy counts: words, characters (default: words)\n');
  expect(help('smt lm perplexity')).toMatch(/\(default: standard input\)\n.*an ARPA file \(required\)\n/s);
});
