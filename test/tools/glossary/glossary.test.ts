import { beforeAll, describe, expect, it } from 'vitest';
import { silentReporter } from '../../../src/platform/reporter.js';
import { buildGlossary, type Glossary } from '../../../src/tools/glossary/glossary.js';
import { entryText, glossaryCsv } from '../../../src/tools/glossary/output.js';
import { readTerms } from '../../../src/translator/term-file.js';
import { scratchFolder, smt } from '../../cli/run.js';
import { Random } from '../../platform/collections/random.js';

const { write } = scratchFolder();
const random = new Random(7);
const pairsOf = (text: string) => text.split(', ').map((pair) => pair.split('='));
const SUBJECTS = pairsOf('je=I, tu=you, il=he, elle=she, nous=we, ils=they, Jean=John, Marie=Mary');
const VERBS = pairsOf('voit=sees, aime=likes, prend=takes, veut=wants, cherche=seeks, trouve=finds, garde=keeps');
const NOUNS = pairsOf(
  'chien=dog, chat=cat, eau=water, lait=milk, pain=bread, livre=book, maison=house, arbre=tree, pomme de terre=potato, ' +
    'porte=door, fleur=flower, route=road',
);
const ADVERBS = pairsOf('ici=here, hier=yesterday, demain=tomorrow, souvent=often, vite=quickly, bien=well');

/** `avocat` is a fruit only after `mange`, and `not` is a gapped locution. */
function sentencePair() {
  const [subject, adverb] = [random.pick(SUBJECTS), random.pick(ADVERBS)];
  let [verb, noun] = [random.pick(VERBS), random.pick(NOUNS)];
  const kind = random.integer(0, 12);
  if (kind === 0) [verb, noun] = pairsOf('mange=eats, avocat=avocado');
  if (kind === 1 || kind === 2) noun = ['avocat', 'lawyer'];
  if (kind === 3) verb = ['mange', 'eats'];
  if (random.integer(0, 6) === 0) verb = [`ne ${verb[0]} pas`, `${verb[1]} not`];
  const words = random.integer(0, 2) === 0 ? [subject, verb, noun] : [subject, verb, noun, adverb];
  return [0, 1].map((side) => `${words.map((word) => word[side]).join(' ')}.`).join('\t');
}

const files = [write('pairs.tsv', `fr\ten\n${Array.from({ length: 4500 }, sentencePair).join('\n')}\n`)];
const entryOf = ({ entries }: Glossary, word: string) => entries.find(({ source }) => source === word);

describe('a glossary', () => {
  let glossary: Glossary;
  beforeAll(async () => {
    glossary = await buildGlossary({ files, threads: 1 });
  });

  it('translates every word and locution', () => {
    for (const [source, target] of [...VERBS, ...NOUNS, ...ADVERBS, ['ne ... pas', 'not']]) {
      expect(entryOf(glossary, source)?.translations[0]).toMatchObject({ target, probability: expect.closeTo(1, 1) });
    }
    expect(glossary.locutions?.source.map(({ text }) => text).sort()).toEqual(['ne ... pas', 'pomme de terre']);
    expect(glossary.locutions?.target).toEqual([]);
  });

  it('finds the guide word that settles an ambiguous word', () => {
    const entry = entryOf(glossary, 'avocat');
    expect(entry && entryText(entry)).toMatch(/if the sentence has "mange": avocado 1\.00 .*\n +else: lawyer 1\.00/);
    const { occurrences = 0, likeliest = 0, guided } = glossary.wordChoice ?? {};
    expect(guided).toBe(occurrences);
    expect(likeliest).toBeLessThan(0.85 * occurrences);
  });

  it('is the same from the command with two threads', () => {
    expect(JSON.parse(smt(['glossary', ...files, '--json', '--threads', '2']).stdout)).toEqual(glossary);
  });

  it('is read back as terms without a warning, and forces no gap on a translation', async () => {
    const reversed = await buildGlossary({ files, from: 'en', to: 'fr', threads: 1 });
    expect(entryOf(reversed, 'not')?.translations[0].target).toBe('ne ... pas');
    const warnings: string[] = [];
    const reporter = { ...silentReporter, warn: (message: string) => void warnings.push(message) };
    const terms = await readTerms(write('terms.csv', await glossaryCsv(reversed)), reversed.languages, reporter);
    expect(warnings).toEqual([]);
    expect(terms).toContainEqual({ source: 'potato', target: 'pomme de terre' });
    expect(terms.filter(({ target }) => target.includes('...'))).toEqual([]);
  });

  it('shows a word or a locution with examples', async () => {
    const { entries } = await buildGlossary({ files, words: ['AVOCAT', 'ne…pas'], threads: 1 });
    expect(entries.map(({ source }) => source)).toEqual(['avocat', 'ne ... pas']);
    expect(entries[0].examples?.[1]).toMatchObject({
      translation: 'avocado',
      source: expect.stringContaining('mange'),
      target: expect.stringContaining('avocado'),
    });
  });

  it('ranks translations by mutual information', async () => {
    const found = await buildGlossary({ files, method: 'mutual-information', threads: 1 });
    for (const [source, target] of VERBS) expect(entryOf(found, source)?.translations[0].target).toBe(target);
  });

  it('refuses an unknown word and bad options', async () => {
    const tiny = [write('tiny.tsv', 'fr\ten\nchien\tdog\n')];
    await expect(buildGlossary({ files: tiny, words: ['dog'] })).rejects.toThrow(/"dog" is not a word .* fr side/);
    await expect(buildGlossary({ files: tiny, minProbability: 2 })).rejects.toThrow(/minProbability/);
  });
});
