import { describe, expect, it } from 'vitest';
import { classOf, isNamed, isPlaceholder } from '../../../src/text/message/placeholders.js';
import { tokenizerFor } from '../../../src/text/tokenizer.js';
import { PIECES } from './pieces.js';

const found = (text: string, language = 'en') => tokenizerFor(language).split(text).filter(isPlaceholder);

describe('the recognizer of syntax', () => {
  it.each(PIECES)('finds %s whole, wherever it stands', (piece) => {
    for (const text of [`Use ${piece} now`, `Use ${piece}.`, `See (${piece}), then`, `Say "${piece}"`]) {
      expect(found(text), text).toEqual([piece]);
    }
  });

  it.each([
    '50% of it, 100% sure, 50%off and 3 % more',
    'It costs $5, or US$ 10, or 5 $?',
    'R&D at AT&T, Q&A, Cut && Paste, you & me',
    'and/or he/she/it, 1/2, 3 km/h, I/O',
    'Note: this; at 10:30 -- or so--never - mind',
    '-Je pars. About ~5 miles... e.g. an iPhone by McCoy',
    'the file(s) [sic] 2 * 3, C# and C++ are #1',
  ])('leaves prose alone: %s', (text) => expect(found(text)).toEqual([]));

  it('does not take French endings for options, nor old quotes for a code span', () => {
    expect(found('Donne-le-moi, va-t-il ? Vas-y.', 'fr')).toEqual([]);
    expect(found("cannot move `%s' to `%s'")).toEqual(['%s', '%s']);
  });

  it('tells an escape from a Windows path', () => {
    expect(found(String.raw`Done.\nNext\tline in C:\new\table.txt`)).toEqual(['\\n', '\\t', 'C:\\new\\table.txt']);
  });

  it('gives placeholders that play one part the same word', () => {
    expect(['%s', '{name}', '$door', '%2$s'].map(classOf)).toEqual(Array(4).fill('%s'));
    expect(['%d', '%lu', '%1$.2f', '{n, number}'].map(classOf)).toEqual(Array(4).fill('%d'));
    expect(new Set(['--force', '`x`', '/etc/hosts', 'a_b'].map(classOf)).size).toBe(1);
  });

  it('frees to move only what names its value', () => {
    expect(['%s', '%d', '{}', '~A', '%1$s', '{0}', '$x', '%1', '--force'].map(isNamed)).toEqual([
      ...Array(4).fill(false),
      ...Array(5).fill(true),
    ]);
  });
});
