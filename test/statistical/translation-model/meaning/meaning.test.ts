import { expect, it } from 'vitest';
import { findCues, polarityDiffers } from '../../../../src/statistical/translation-model/meaning/meaning.js';
import { MAY_NEGATE, NEGATES } from '../../../../src/text/languages/polarity.js';
import { Random } from '../../../platform/collections/random.js';
import { type CueRow, cuesOf, randomMeaning } from './random-meaning.js';

const [NOT, UNKNOWN_FILE, OPEN, SIZE] = [3, 4, 5, 9];

it('finds a cue of several tokens only where it is whole, and joins cues that overlap', () => {
  const cues = cuesOf(
    [
      [NEGATES, 6, 7, 8],
      [MAY_NEGATE, 8, 5],
    ],
    SIZE,
  );
  expect(findCues(cues, [6, 7, 5, 6, 7])).toEqual([]);
  expect(findCues(cues, [3, 6, 7, 8, 5, 8, 5])).toEqual([
    { start: 1, end: 5, strength: NEGATES },
    { start: 5, end: 7, strength: MAY_NEGATE },
  ]);
});

it.each([
  [[NOT, OPEN], [OPEN], true],
  [[NOT, OPEN], [OPEN, NOT, NOT], false],
  [[NOT, OPEN], [UNKNOWN_FILE], false],
  [[UNKNOWN_FILE], [OPEN], false],
  [[NOT, OPEN, UNKNOWN_FILE], [OPEN, UNKNOWN_FILE], true],
])('tells whether %j and %j differ in polarity, either way round', (one, other, differs) => {
  const cues: CueRow[] = [
    [NEGATES, NOT],
    [MAY_NEGATE, UNKNOWN_FILE],
  ];
  const meaning = randomMeaning(new Random(1), SIZE, cues, cues);
  expect([polarityDiffers(meaning, one, other), polarityDiffers(meaning, other, one)]).toEqual([differs, differs]);
});
