import { expect, it } from 'vitest';
import { createDetokenizer } from '../../../src/text/detokenizer.js';
import { liftMarkup, placeMarkup } from '../../../src/text/message/markup.js';
import { tokenizerFor } from '../../../src/text/tokenizer.js';

/** `target` is in the paper's notation, with source positions from 0 and not counting paired tags. */
function carry(source: string, target: string) {
  const words = target.split(' ').map((word) => word.split(/[()]/));
  const links = words.flatMap(([, from], at): [number, number][] => (from ? [[Number(from), at]] : []));
  const markup = liftMarkup(tokenizerFor('fr').tokenize(source));
  const tokens = words.map(([word]) => word);
  return createDetokenizer('en')(tokens, [], placeMarkup(markup, links, words.length));
}

it.each([
  ['Le chat <b>noir</b>.', 'The(0) black(2) cat(1) .(3)', 'The <b>black</b> cat.'],
  ['<i>chat</i> <b>noir</b>', 'black(1) cat(0)', '<b>black</b> <i>cat</i>'],
  ['<p>Pleut <b>fort</b></p>', 'It rains(0) hard(1)', '<p>It rains <b>hard</b></p>'],
  ['<li>un</li><li>deux</li>', 'one(0) two(1)', '<li>one</li><li>two</li>'],
  ['ne <b>dort</b> <i>pas</i>', 'not(0) sleep(1)', 'not <b>sleep</b><i></i>'],
  ['<x1/>chat noir<x2/>', 'a black(1) cat(0) there', '<x1/>a black cat there<x2/>'],
  ['<s> un </s>', 'one(0)', '<s> one </s>'],
  ['<a href="x y">un<br>deux</a> !', 'one(0) <br>(1) two(2) !(3)', '<a href="x y">one <br> two</a>!'],
])('carries the tags of %s across', (source, target, expected) => {
  expect(carry(source, target)).toBe(expected);
});

it('starts a new sentence where one element abuts another', () => {
  expect(liftMarkup(tokenizerFor('fr').tokenize('<td>un deux</td><td>trois</td>')).breaks).toEqual([2, 3]);
});
