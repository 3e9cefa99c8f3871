/** Real checkpoints from the hub, beside the transformers library. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readAdapter } from '../../../src/engines/neural/weights/adapter.js';
import { succeed } from '../../cli/models.js';
import { fixture, scratchFolder } from '../../cli/run.js';
import { python } from '../../python.js';
import { expectAsTransformers } from './reference.js';
import { baseAt } from './tiny-base.js';

const { path } = scratchFolder();
const T5 = 'google-t5/t5-small';
const prompt = 'translate English to French: ';
const LONG =
  'The house that we bought last year is near the sea, and my brother, who works in the city, visits us there. ';
const pairs = [
  ['The file could not be opened.', "Le fichier n'a pas pu être ouvert."],
  ['A naïve heart costs 1,500 €', 'Un cœur naïf coûte 1 500 €'],
  [
    LONG.repeat(6).trim(),
    'La maison que nous avons achetée est près de la mer, et mon frère nous y rend visite. '.repeat(6).trim(),
  ],
];

it.each([T5, 'google/flan-t5-small'])('%s scores as in transformers', async (name) => {
  const [expected] = python('engines/neural/reference.py', { bases: [name], prompt, pairs });
  await expectAsTransformers(await baseAt(name, 'en', 'fr'), pairs, expected);
});

it('trains briefly on t5-small, drafts a sentence, and saves an adapter that PEFT loads', async () => {
  const model = path('editor');
  succeed([
    'train',
    fixture('catalog/memory.po'),
    '--from',
    'en',
    '--to',
    'fr',
    '--base',
    T5,
    '--minutes',
    '0.2',
    '--model',
    model,
  ]);
  const draft = succeed(['decode', '--model', model], "The folder %s doesn't appear to be <b>empty</b>.\n");
  expect(draft).toMatch(/^Le dossier %s ne semble pas (être )?<b>vide<\/b>\.\n$/);
  const adapter = readAdapter(readFileSync(`${model}/adapter_model.safetensors`));
  const [expected] = python('engines/neural/reference.py', { bases: [T5], adapter: model, prompt, pairs });
  await expectAsTransformers(await baseAt(T5, 'en', 'fr'), pairs, expected, adapter);
});
