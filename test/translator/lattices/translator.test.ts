import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { DataError, loadTranslator, type Translator } from '../../../src/index.js';
import { toSourceLattice } from '../../../src/translator/lattices/arcs.js';
import { copySampleModel, expectFailure, fixtureLines, linesOf, succeed } from '../../cli/models.js';
import { fixture, scratchFolder, smt } from '../../cli/run.js';

const scratch = scratchFolder();
const model = scratch.path('model');
let [text, lattices]: Translator[] = [];

beforeAll(async () => {
  copySampleModel(model, 'transducer');
  [text, lattices] = await Promise.all([false, true].map((lattice) => loadTranslator(model, { lattice, threads: 1 })));
});

const slot = (arcs: Record<string, number>) =>
  `(${Object.entries(arcs).map(([word, probability]) => `(${JSON.stringify(word)},${probability},1)`)},)`;
const network = (...slots: (string | Record<string, number>)[]) =>
  `(${slots.map((arcs) => slot(typeof arcs === 'string' ? { [arcs]: 1 } : arcs))},)`;

it('gives a one-path lattice the result of its sentence', () => {
  const awkward = [
    'Bonjour. Où est <b>mon passeport</b> ?',
    'Zorglub a %d chats et %s, 12,5 fois',
    'le chat '.repeat(80).trim(),
  ];
  for (const line of [...fixtureLines('test.fr'), ...awkward]) {
    const expected = text
      .nBest(line, 3)
      .map((each) => ({ ...each, source: line, parts: { ...each.parts, lattice: 0 } }));
    expect(lattices.nBest(network(...line.split(' ')), 3)).toEqual(expected);
  }
});

describe('the path', () => {
  const pathOf = (plf: string) => lattices.translate(plf).source;

  it('is the one that translates well, when the lattice is in doubt', () => {
    const chosen = lattices.translate(network('Le', 'chien', { dort: 0.4, 'd’or': 0.6 }, 'dans', 'le', 'jardin.'));
    expect(pathOf(network('Le', 'chien', { dort: 0.4, or: 0.6 }, '.'))).toBe('Le chien dort .');
    const plain = text.translate('Le chien dort dans le jardin.');
    expect(chosen).toMatchObject({ source: 'Le chien dort dans le jardin.', text: plain.text });
    expect(chosen.score).toBeCloseTo(plain.score + 5 * Math.log(0.4));
  });

  it("follows the lattice's probabilities between words that both fit", async () => {
    const plf = (chat: number) => network('Le', { chat, chien: 1 - chat }, 'dort.');
    expect([pathOf(plf(0.999)), pathOf(plf(0.001))]).toEqual(['Le chat dort.', 'Le chien dort.']);
    const trusting = await loadTranslator(model, { lattice: true, latticeWeight: 1000 });
    expect(trusting.translate(network('Le', { chat: 0.49, xyzzy: 0.51 }, 'dort.')).source).toBe('Le xyzzy dort.');
  });

  it('may skip wordless arcs at the start, inside and at the end', () => {
    const noise = { euh: 0.3, '*EPS*': 0.7 };
    expect(pathOf(network(noise, noise, 'Le', noise, 'chat', '*EPS*', 'dort.', noise))).toBe('Le chat dort.');
  });

  it('keeps words that were likely said, and not the marks around them', () => {
    const [ne, pas] = ['ne', 'pas'].map((word) => ({ [word]: 0.9, '*EPS*': 0.1 }));
    expect(pathOf(network('<s>', 'le', 'chien', ne, 'dort', pas, '</s>'))).toBe('le chien ne dort pas');
  });

  it('skips a run of wordless arcs of any length', () => {
    const doubts = Array(30).fill({ '*EPS*': 0.999, pas: 0.001 });
    expect(pathOf(network(...doubts, 'Le', 'chat', ...doubts, 'dort.', ...doubts))).toBe('Le chat dort.');
  });

  it('is empty only if the lattice says so', () => {
    expect(['', '()', network({ merci: 0.4, '*EPS*': 0.6 })].map(pathOf)).toEqual(['', '', '']);
    expect(pathOf(network({ merci: 0.6, '*EPS*': 0.4 }))).toBe('merci');
  });
});

it('has the same paths once its arcs are cut into tokens and the wordless ones are gone', () => {
  const arc = fc.record({
    from: fc.nat(4),
    jump: fc.integer({ min: 1, max: 3 }),
    word: fc.constantFrom('', '', '1', '23', '456'),
    cost: fc.nat(9),
  });
  const bestByWords = (arcs: { from: number; to: number; word: unknown; logProbability: number }[], end: number) => {
    const best: Record<string, number> = {};
    const walk = (node: number, words: string, sum: number) => {
      if (node === end && words) best[words] = Math.max(best[words] ?? -Infinity, sum);
      for (const next of arcs) if (next.from === node) walk(next.to, words + next.word, sum + next.logProbability);
    };
    walk(0, '', 0);
    return best;
  };
  const property = fc.property(fc.array(arc, { maxLength: 10 }), fc.constantFrom('', '7'), (drawn, word) => {
    const arcs = [...drawn, ...[0, 1, 2, 3, 4].map((from) => ({ from, jump: 1, word, cost: 1 }))]
      .map((each) => ({ ...each, to: Math.min(5, each.from + each.jump), logProbability: -each.cost }))
      .sort((a, b) => a.from - b.from);
    const cut = toSourceLattice(
      { nodes: 6, arcs },
      (digits) => [...digits].map((digit) => ({ word: +digit, copy: 0, kind: 0 })),
      1,
    );
    expect(cut.arcs.every(({ from, to }) => from < to)).toBe(true);
    expect(bestByWords(cut.arcs as never, cut.nodes - 1)).toEqual(bestByWords(arcs, 5));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

describe('smt decode --lattice', () => {
  const good = network('Le', { chat: 0.9, chien: 0.1 }, 'dort.');

  it('prints a line for each lattice, with the path in JSON, on any number of threads', () => {
    const input = scratch.write('many.plf', `${good}\n\n`.repeat(150));
    const [one, two] = ['1', '2'].map((threads) =>
      succeed(['decode', input, '--model', model, '--lattice', '--json', '--threads', threads]),
    );
    expect(two).toBe(one);
    expect(linesOf(one).map((line) => JSON.parse(line).source)).toEqual(Array(150).fill(['Le chat dort.', '']).flat());
  });

  it('names the file and line of a bad lattice', async () => {
    const { status, stdout, stderr } = smt([
      'decode',
      scratch.write('bad.plf', `${good}\nLe chat dort.\n`),
      '--model',
      model,
      '--lattice',
    ]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: .*bad\.plf: line 2, column 1: .*\n$/)]);
    expect(stdout).toBe('The cat sleeps.\n');
    await expect(lattices.translateAll([good, '((']).next()).rejects.toThrow(/^lattice 2/);
    expect(() => lattices.translate(network('le,'.repeat(501)))).toThrow(DataError);
  });

  it('is suggested when a lattice comes without it', () => {
    expect(smt(['decode', '--model', model], `${good}\n`).stderr).toMatch(/line 1 looks like a word lattice/);
  });

  it('is refused for an engine that takes none, and so is a weight without it', () => {
    expectFailure(
      ['decode', '--model', fixture('models/v1-ibm'), '--lattice'],
      2,
      /ibm engine does not take lattices.*transducer/,
    );
    expectFailure(['decode', '--model', model, '--lattice-weight', '3'], 2, /goes with --lattice/);
  });
});
