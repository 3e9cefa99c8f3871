import { expect, it } from 'vitest';
import { readPairBatches } from '../../src/corpus/pairs.js';
import { alignSentences } from '../../src/tools/align-sentences/align-sentences.js';
import { copySampleModel } from './models.js';
import { fixture, scratchFolder, smt } from './run.js';

const { path, write } = scratchFolder();
const pairs = [
  ['"Bonjour, Marie."', '"Hello, Marie."'],
  [
    'Le train de Lyon arrive à 18 heures, avec 240 passagers.',
    'The Lyon train arrives at 18 hours. It has 240 passengers.',
  ],
  ['Paul ||| attend.', 'Paul ||| waits.'],
];
const source = write('story.fr', pairs.map(([french]) => french).join(' '));
const target = write('story.en', pairs.map(([, english]) => english).join(' '));

it('prints pairs that are read back exactly', async () => {
  const { status, stdout } = smt(['align-sentences', source, target]);
  expect(status).toBe(0);
  const read: string[][] = [];
  for await (const batch of readPairBatches({ files: [write('pairs', stdout)] })) {
    read.push(...batch.map((pair) => [pair.source, pair.target]));
  }
  expect(read).toEqual(pairs);
});

it('takes the documents by --source and --target too, but not both ways at once', () => {
  const { stdout } = smt(['align-sentences', '--source', source, '--target', target, '--indexes']);
  expect(stdout).toBe('fr\ten\n1\t1\n2\t2,3\n3\t4\n');
  expect(smt(['align-sentences', source, target, '--source', source])).toMatchObject({ status: 2, stdout: '' });
});

it('prints line numbers, and counts the unpaired even when quiet', () => {
  const lines = Array.from({ length: 12 }, (_, at) => [1, 2, 3, 4].map((word) => 100 * at + word).join(' '));
  const files = [write('all', lines.join('\n')), write('some', ['', ...lines.toSpliced(5, 3)].join('\n'))];
  const { stdout, stderr } = smt(['align-sentences', ...files, '--presplit', '--indexes', '--quiet', '--from', 'de']);
  expect(stdout).toBe('de\ten\n1\t2\n2\t3\n3\t4\n4\t5\n5\t6\n6\t\n7\t\n8\t\n9\t7\n10\t8\n11\t9\n12\t10\n');
  expect(stderr).toBe(
    `warning: ${files[0]}: 3 sentences have no counterpart; the first is on line 6 (--json lists all)\n`,
  );
});

it('refuses a blank document, and the same one twice', async () => {
  await expect(alignSentences({ source, target: write('blank', '\n \n') })).rejects.toThrow(
    'blank: the file has no text',
  );
  await expect(alignSentences({ source, target: source })).rejects.toThrow('is given twice');
});

it("takes a model's lexicon, in the model's direction only", async () => {
  const model = path('model');
  copySampleModel(model, 'ibm', { tune: false });
  const options = { source: fixture('test.fr'), target: fixture('test.en'), presplit: true, model };
  expect(await alignSentences(options)).toMatchObject({ pairs: 60, unpaired: { source: 0, target: 0 } });
  await expect(alignSentences({ ...options, from: 'en', to: 'fr' })).rejects.toThrow(
    'a model from fr to en, not from en to fr',
  );
});
