import { describe, expect, it } from 'vitest';
import { evaluate, loadTranslator, train } from '../../../dist/index.js';
import { Backpropagation, EXAMPLE, NEXT_MOVE, WORD } from '../../../src/engines/phrase/context/backpropagation.js';
import { Examples, wordRows } from '../../../src/engines/phrase/context/examples.js';
import { choiceOf, chooserOf, EXTRA_COUNT, FINISH, MOVES } from '../../../src/engines/phrase/context/network.js';
import { NetworkReader } from '../../../src/engines/phrase/context/reader.js';
import { packSentences } from '../../../src/text/packed-text.js';
import { fingerprint, fixtureLines } from '../../cli/models.js';
import { fixture, scratchFolder } from '../../cli/run.js';
import { range, total } from '../../platform/collections/enumeration.js';
import { Random } from '../../platform/collections/random.js';
import { vocabulariesOf } from './slow-phrases.js';

const scratch = scratchFolder();

describe('a network', () => {
  const [SIZE, LENGTH] = [7, 4];
  const random = new Random(1);
  const [given, written] = [0, 1].map(() => range(0, 40).map(() => random.sentence(LENGTH, SIZE)));
  const links = range(0, 40 * LENGTH).map(() => random.integer(-1, LENGTH));
  const text = { given: packSentences(given), written: packSentences(written), links: Int32Array.from(links) };
  const examples = new Examples(text);
  const [source, target] = vocabulariesOf(SIZE);
  const shape = {
    given: wordRows(text.given, source),
    written: wordRows(text.written, target),
    choices: examples.choices(SIZE),
  };
  const gradient = new Map();
  const network = new Backpropagation(shape, LENGTH, (row, slope, scale, length) => {
    for (let at = 0; at < length; at++)
      gradient.set(row + at, (gradient.get(row + at) ?? 0) + scale * values[slope + at]);
  });
  const {
    floats: { values },
    layout,
  } = network;
  values.set(range(0, layout.size).map(() => random.between(-0.25, 0.25)));
  const batch = new Int32Array(LENGTH * EXAMPLE);
  for (const token of range(0, LENGTH)) examples.write(token, batch, token * EXAMPLE);

  it('has the gradient that finite differences give, in every matrix', () => {
    gradient.clear();
    network.run(batch);
    const slopes = range(0, layout.size).map((at) =>
      at < layout.moveInputs ? values[network.denseGradient + at] : (gradient.get(at) ?? 0),
    );
    const starts = Object.values(layout);
    for (const [matrix, end] of starts.slice(1).entries()) {
      const steepest = range(starts[matrix], end).sort((a, b) => Math.abs(slopes[b]) - Math.abs(slopes[a]));
      for (const at of steepest.slice(0, 5)) {
        const weight = values[at];
        const lossAt = (step) => {
          values[at] = weight + step;
          return network.run(batch);
        };
        const difference = (lossAt(5e-4) - lossAt(-5e-4)) / 1e-3;
        values[at] = weight;
        expect(difference / slopes[at]).toBeCloseTo(1, 1);
      }
    }
  });

  it('gives in decoding the probabilities that it was trained to give', () => {
    const reader = new NetworkReader({ ...shape, weights: values.slice(0, layout.size) });
    const { starts, word, count } = shape.choices;
    let [step, loss] = [reader.begin(given[0]), 0];
    for (const token of range(0, LENGTH)) {
      const chooser = chooserOf(batch, token * EXAMPLE);
      const right = choiceOf(shape.choices, chooser, batch[token * EXAMPLE + WORD]);
      const masses = range(starts[chooser], starts[chooser + 1]).map((at, choice) => {
        reader.write(step, word[at], links[token]);
        return Math.exp(reader.wordScore) * (count[at] + EXTRA_COUNT - +(choice === right));
      });
      step = reader.write(step, written[0][token], links[token]);
      expect(total(range(0, MOVES).map((move) => Math.exp(reader.scoreMove(step, move))))).toBeCloseTo(1, 4);
      loss -= Math.log(masses[right] / total(masses)) + reader.scoreMove(step, batch[token * EXAMPLE + NEXT_MOVE]);
    }
    expect(batch.at(-1)).toBe(FINISH);
    expect(loss).toBeCloseTo(network.run(batch), 3);
  });
});

it('is the same with any number of threads, and keeps terms, placeholders and corrections', async () => {
  // Large enough for the training to start workers.
  const [source, target] = ['fr', 'en'].map((side) =>
    scratch.write(side, `${fixtureLines(`train.${side}`).join('\n')}\n`.repeat(3)),
  );
  const models = [scratch.path('one'), scratch.path('two')];
  for (const [at, model] of models.entries())
    await train({ source, target, engine: 'phrase', context: true, tune: false, threads: at + 1, model });
  expect(fingerprint(models[0])).toEqual(fingerprint(models[1]));
  const translator = await loadTranslator(models[0], { terms: scratch.write('terms.csv', 'fr,en\nchat,tomcat\n') });
  const lines = fixtureLines('test.fr');
  expect(
    evaluate(
      lines.map((line) => translator.translate(line).text),
      fixtureLines('test.en'),
    ).bleu,
  ).toBeGreaterThan(70);
  expect(translator.nBest(lines[0], 50)[0]).toEqual(translator.translate(lines[0]));
  translator.learn('Le blaireau dort.', 'The badger sleeps.');
  const { text, parts } = translator.translate('%s a un chat et un blaireau.');
  expect(text).toMatch(/^%s .*a tomcat and a badger\.$/);
  expect(Math.max(parts.contextMoves, parts.inverseMoves)).toBeLessThan(0);
  await expect(train({ source: fixture('train.fr'), target, context: true, model: models[0] })).rejects.toThrow(
    /--context is for the phrase engine/,
  );
});
