/** What every engine must do with random input. */
import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { loadTranslator, type Translator } from '../../../dist/index.js';
import { isPlaceholder } from '../../../src/text/message/placeholders.js';
import { tokenizerFor } from '../../../src/text/tokenizer.js';
import { copySampleModel, fixtureLines, linesOf, succeed } from '../../cli/models.js';
import { scratchFolder } from '../../cli/run.js';
import { PIECES } from '../../text/message/pieces.js';

const sentences = fixtureLines('test.fr');

const word = fc.constantFrom(...sentences.join(' ').split(' '));
const awkward = fc.constantFrom(
  ...'<b> </b> <i> </i> %s " . ... __proto__ \r \u2028 \u0085 \f \u0301 \ud800 \t'.split(' '),
);
const anything = fc
  .array(fc.oneof(word, awkward, fc.constant(' '), fc.string({ unit: 'binary', maxLength: 4 })), { maxLength: 30 })
  .map((parts) => parts.join(''));

/** Declares the tests of one engine. Each tries `numRuns` seeded inputs. */
export function fuzz(engine: string, numRuns: number) {
  const model = scratchFolder().path(engine);
  let translator: Translator;

  beforeAll(async () => {
    copySampleModel(model, engine);
    translator = await loadTranslator(model, { beam: 5, threads: 1 });
  });

  it('turns any string into one line', () => {
    fc.assert(
      fc.property(anything, (line) => {
        for (const { text, score } of translator.nBest(line, 3)) {
          expect(text).not.toMatch(/[\n\r]/);
          expect(score).toBeGreaterThan(-Infinity);
        }
      }),
      { seed: 1, numRuns },
    );
  });

  it('prints a line for each line, whatever is in them', () => {
    // A NUL marks a binary file, which is refused.
    const lines = fc.sample(anything, { seed: 2, numRuns }).map((line) => line.replace(/[\n\0]/g, ''));
    const output = succeed(['decode', '--model', model, '--beam', '5'], `Bonjour\n${lines.join('\n')}\n`);
    expect(linesOf(output)).toHaveLength(numRuns + 1);
  });

  it('gives back each piece of syntax once, unchanged and apart from the words', () => {
    const insertions = fc.uniqueArray(fc.tuple(fc.constantFrom(...PIECES), fc.nat()), {
      selector: ([piece]) => piece,
      minLength: 1,
      maxLength: 4,
    });
    const property = fc.property(fc.constantFrom(...sentences), insertions, (sentence, pieces) => {
      const words = sentence.split(' ');
      for (const [piece, at] of pieces) words.splice(1 + (at % words.length), 0, piece);
      const output = tokenizerFor('en').split(translator.translate(words.join(' ')).text);
      expect(output.filter(isPlaceholder).sort()).toEqual(pieces.map(([piece]) => piece).sort());
    });
    fc.assert(property, { seed: 5, numRuns });
  });

  it('keeps unnamed placeholders in order and tags nested, and gives each once', () => {
    const { content } = fc.letrec<{ content: string; element: string }>((tie) => ({
      content: fc
        .array(fc.oneof({ maxDepth: 3 }, word, word, fc.constantFrom('%s', '%d', '{n}', '<x/>'), tie('element')), {
          maxLength: 5,
        })
        .map((parts) => parts.join(' ')),
      element: fc
        .tuple(fc.constantFrom('a', 'b', 'g1'), tie('content'))
        .map(([name, inner]) => `<${name}>${inner}</${name}>`),
    }));
    const placeholders = (text: string) => text.match(/%[sd]|\{n\}|<x\/>/g)?.sort();
    const unnamed = (text: string) => text.match(/%[sd]/g);
    const tags = (text: string) => text.match(/<\/?\w+>/g) ?? [];
    fc.assert(
      fc.property(content, (line) => {
        const { text } = translator.translate(line);
        expect(placeholders(text)).toEqual(placeholders(line));
        expect(unnamed(text)).toEqual(unnamed(line));
        expect(tags(text).toSorted()).toEqual(tags(line).toSorted());
        const open: string[] = [];
        for (const tag of tags(text)) {
          if (tag[1] === '/') expect(open.pop()).toBe(tag.replace('/', ''));
          else open.push(tag);
        }
      }),
      { seed: 3, numRuns },
    );
  });
}
