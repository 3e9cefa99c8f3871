/** Names and capitals, from a corpus through training to the translation. */
import { writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { loadTranslator, type Translator, train } from '../../../../src/index.js';
import { scratchFolder } from '../../../cli/run.js';

const scratch = scratchFolder();
const entries = (text: string) => text.split(', ').map((entry) => entry.split('='));

const NOUNS = entries('bill=facture, rose=fleur, house=maison, table=table, letter=lettre, page=page, door=porte');
const COLOURS = entries('brown=brune, green=verte, white=blanche');
const SUBJECTS = entries('She=Elle, He=Il, One=On');
const VERBS = entries('watches=regarde, wants=veut, finds=trouve');
const PEOPLE = ['Tom Miller', 'Ann Baker', 'Joe Carter', 'Sue Porter', 'Max Turner', 'Rose Walker'];
const capitalize = (word: string) => word[0].toUpperCase() + word.slice(1);

const PAIRS = VERBS.flatMap(([verb, verbe]) => [
  ...NOUNS.flatMap(([noun, nom]) => [
    ...SUBJECTS.map(([who, qui]) => [`${who} ${verb} the ${noun}.`, `${qui} ${verbe} la ${nom}.`]),
    ...COLOURS.map(([colour, couleur]) => [
      `She ${verb} the ${colour} ${noun}.`,
      `Elle ${verbe} la ${nom} ${couleur}.`,
    ]),
  ]),
  ...PEOPLE.map((person) => [`She ${verb} ${person}.`, `Elle ${verbe} ${person}.`]),
  ...COLOURS.map(([colour, couleur]) => [`It is ${colour}.`, `Elle est ${couleur}.`]),
  [`She ${verb} the Senate.`, `Elle ${verbe} la Chambre.`],
  [`She ${verb} us.`, `Elle nous ${verbe}.`],
]);
const TITLES = NOUNS.slice(1).flatMap(([noun, nom]) => [
  [`Open ${capitalize(noun)}`, `Ouvrir ${nom}`],
  [`Close ${capitalize(noun)}`, `Fermer ${nom}`],
]);

async function translatorOf(name: string, pairs: string[][], engine: 'ibm' | 'phrase') {
  const [source, target] = ['en', 'fr'].map((language, side) => {
    const path = scratch.path(`${name}.${language}`);
    writeFileSync(path, pairs.map((pair) => `${pair[side]}\n`).join(''));
    return path;
  });
  const model = scratch.path(`${name}-${engine}`);
  await train({ source, target, model, engine, tune: false, recall: false, threads: 1 });
  return loadTranslator(model, { threads: 1 });
}

describe.each(['ibm', 'phrase'] as const)('the %s engine', (engine) => {
  let translator: Translator;

  beforeAll(async () => {
    translator = await translatorOf('names', [...PAIRS, ...TITLES], engine);
  });

  it.each([
    ['She watches Bill Brown.', 'Elle regarde Bill Brown.'],
    ['Rose Green watches the bill.', 'Rose Green regarde la facture.'],
    ['She watches the US.', 'Elle regarde la US.'],
  ])('keeps the name in "%s", though it knows the words', (line, text) => {
    expect(translator.translate(line)).toMatchObject({ text, warnings: [] });
  });

  it.each([
    ['She watches the bill.', 'Elle regarde la facture.'],
    ['It is brown.', 'Elle est brune.'],
    ['She watches the Senate.', 'Elle regarde la Chambre.'],
    ['SHE WATCHES THE BILL.', 'ELLE REGARDE LA FACTURE.'],
  ])('finds no name to keep in "%s"', (line, text) => expect(translator.translate(line).text).toBe(text));

  it('writes a title as the target side of its corpus does', async () => {
    const titled = TITLES.map(([title, titre]) => [title, titre.split(' ').map(capitalize).join(' ')]);
    const capitalizing = await translatorOf('titled', [...PAIRS, ...titled.slice(1)], engine);
    expect(translator.translate('Open Bill').text).toBe('Ouvrir facture');
    expect(capitalizing.translate('Open Rose').text).toBe('Ouvrir Fleur');
  });
});
