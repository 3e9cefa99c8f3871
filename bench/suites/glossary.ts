/** The glossary's time, its entries for the words of Brown et al. (1988), its locutions and its choice of words. */
import type { Glossary, GlossaryEntry } from '../../src/tools/glossary/glossary.js';
import { type Run, smt } from '../command.js';
import { megabytes, percent, table, whole } from '../markdown.js';
import type { Suite, Workspace } from '../workspace.js';

const FIGURE_2 = (
  "eau lait banque banques hier janvier jours votre enfants trop toujours trois monde pourquoi aujourd'hui sans lui " +
  'mais suis seulement peut ceintures bravo'
).split(' ');
const FIGURE_3 = {
  fr: ['qui', 'donc', 'encore', 'gens', 'obtenir', 'rapidement'],
  en: ['which', 'therefore', 'still', 'people', 'obtain', 'quickly'],
};
const SHOWN_LOCUTIONS = 40;

async function build(workspace: Workspace, set: string, from: string, ...flags: string[]): Promise<Run & Glossary> {
  const to = from === 'fr' ? 'en' : 'fr';
  const corpus = ['--source', workspace.data(set, `train.${from}`), '--target', workspace.data(set, `train.${to}`)];
  const run = await smt('glossary', ...corpus, '--from', from, '--to', to, '--json', ...flags);
  return { ...run, ...(JSON.parse(run.output) as Glossary) };
}

function entryRows({ entries }: Glossary, words: string[], count: number): string[][] {
  const show = (entry?: GlossaryEntry): string[] =>
    (entry?.translations ?? []).slice(0, count).map(({ target, probability }) => `${target} ${probability.toFixed(2)}`);
  return words.map((word) => [word, show(entries.find(({ source }) => source.toLowerCase() === word)).join(', ')]);
}

export const glossarySuite: Suite = {
  sets: ['hansard'],
  async run(workspace, [set]) {
    const information = await build(workspace, set, 'fr', '--method', 'mutual-information');
    const [french, english] = [await build(workspace, set, 'fr'), await build(workspace, set, 'en')];
    const figures = Object.entries({ 'French to English': french, 'English to French': english }).map(
      ([name, { seconds, peakBytes, entries, wordChoice: { occurrences = 0, likeliest = 0, guided = 0 } = {} }]) => [
        name,
        seconds.toFixed(1),
        megabytes(peakBytes),
        whole(entries.length),
        whole(occurrences),
        percent(likeliest, occurrences),
        percent(guided, occurrences),
      ],
    );
    const locutions = Object.entries(french.locutions ?? {}).map(([side, found]) => [
      side === 'source' ? 'French' : 'English',
      whole(found.length),
      found
        .slice(0, SHOWN_LOCUTIONS)
        .map(({ text }) => text)
        .join(', '),
    ]);
    const heading = ['Word', 'Translations'];
    return [
      table(`Glossary of ${set}`, [
        ['', 'Seconds', 'Peak MB', 'Entries', 'Held-out words', 'Likeliest translation', 'With guide words'],
        ...figures,
      ]),
      table(`Mutual information, in ${information.seconds.toFixed(1)} s`, [
        heading,
        ...entryRows(information, FIGURE_2, 2),
      ]),
      table('The model', [heading, ...entryRows(french, FIGURE_3.fr, 5), ...entryRows(english, FIGURE_3.en, 5)]),
      table('Locutions', [['Language', 'Found', 'Strongest'], ...locutions]),
    ].join('\n\n');
  },
};
