import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';
import { parse, parseFragment } from 'parse5';
import { draftFormatOf } from '../../src/formats/draft-formats.js';
import { inputOf } from '../../src/platform/files/bytes.js';
import { recorder } from '../corpus/reading.js';
import { drafted } from './drafting.js';

export async function translated(name: string, content: string | Buffer, translate: (text: string) => string) {
  const { reporter, warnings } = recorder();
  const input = inputOf(name, Buffer.from(content));
  const { messages, fill } = await draftFormatOf(input).open(input, { from: 'en', to: 'fr', reporter });
  const texts = messages.map(({ text }) => text);
  const bytes = Buffer.from(fill(texts.map((text) => drafted(translate(text)))).bytes);
  return { texts, bytes, text: bytes.toString(), warnings };
}

/** Changes the words between the stand-ins. */
export const eachText = (change: (words: string) => string) => (text: string) =>
  text.replace(/(<\/?[gx]\d+\/?>)|(?:(?!<\/?[gx]\d+\/?>).)+/gs, (words, standIn) => standIn ?? change(words));

export const shout = eachText((words) => words.toUpperCase());

export const rendered = (markdown: string) =>
  micromark(markdown, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] });

/** The elements that a browser would build, with their attributes and code, and without their prose. */
export function skeleton(html: string) {
  const walk = (node, isCode) => {
    if (node.nodeName === '#text') return isCode ? [node.value] : [];
    const attributes = node.attrs?.map(({ name, value }) => (/^(alt|title)$/.test(name) ? name : `${name}=${value}`));
    const holdsCode = isCode || /^(code|pre|script|style)$/.test(node.nodeName);
    return [[node.nodeName, attributes, node.data, node.childNodes?.flatMap((child) => walk(child, holdsCode))]];
  };
  return walk(/^<!doctype/i.test(html) ? parse(html) : parseFragment(html), false);
}

export function visibleText(html: string) {
  const walk = (node) => node.value ?? node.childNodes?.map(walk).join('') ?? '';
  return walk(parse(html)).trim();
}
