/** Checks that the links and source paths of the README and the manual lead somewhere. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';
import { describe, expect, it } from 'vitest';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const manual = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name.replaceAll('\\', '/')}`);
const pages = ['README.md', ...manual];

const exists = (path: string) => existsSync(join(ROOT, path));
const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');
const render = (markdown: string) => micromark(markdown, { extensions: [gfm()], htmlExtensions: [gfmHtml()] });
const rendered = new Map(pages.map((page) => [page, render(read(page))]));
const htmlOf = (page: string) => rendered.get(page) ?? render(read(page));

/** The anchors that GitHub gives a page's headings. A repeated one is numbered from 1. */
function anchorsOf(page: string) {
  const slugs = Array.from(htmlOf(page).matchAll(/<h\d>(.*?)<\/h\d>/g), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/<.*?>|&\w+;|[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const repeats = slugs.slice(0, index).filter((earlier) => earlier === slug).length;
    return repeats === 0 ? slug : `${slug}-${repeats}`;
  });
}

/** A page's relative links and images, each with its target's path from the root. */
function linksOf(page: string, html = htmlOf(page)) {
  return Array.from(html.matchAll(/<(?:a href|img src)="(?!\w+:)(.*?)"/g), ([, link]) => {
    const [file, anchor] = decodeURI(link).split('#');
    return { link, anchor, path: file === '' ? page : posix.join(posix.dirname(page), file) };
  });
}

const brokenLinks = (page: string, html?: string) =>
  linksOf(page, html)
    .filter(({ path, anchor }) => !exists(path) || (anchor && !anchorsOf(path).includes(anchor)))
    .map(({ link }) => `${page}: ${link}`);

/** The syntax page shows `src/main.c` as a path in a user's text, so only folders and TypeScript files count. */
const missingSources = (markdown: string) =>
  Array.from(markdown.matchAll(/(?<![\w/])src\/[\w./-]*[\w/]/g), ([path]) => path).filter(
    (path) => ['', '.ts'].includes(posix.extname(path)) && !exists(path),
  );

describe('the docs', () => {
  it('link only to files and headings that exist', () => {
    expect(pages.flatMap((page) => brokenLinks(page))).toEqual([]);
  });

  it('name only source paths that exist', () => {
    expect(pages.flatMap((page) => missingSources(read(page)).map((path) => `${page}: ${path}`))).toEqual([]);
  });

  it('have no page that the README does not lead to', () => {
    const reached = new Set(['README.md']);
    for (const page of reached) for (const { path } of linksOf(page)) if (pages.includes(path)) reached.add(path);
    expect(pages.filter((page) => !reached.has(page))).toEqual([]);
  });

  it('are checked by rules that notice each kind of fault', () => {
    const links = '[a](../README.md#smt) [b](gone.md) [c](../README.md#gone) ![d](gone.png) `[e](code.md)`';
    expect(brokenLinks('docs/README.md', render(links))).toEqual(
      ['gone.md', '../README.md#gone', 'gone.png'].map((link) => `docs/README.md: ${link}`),
    );
    expect(missingSources('`src/index.ts`, `src/gone/` and src/gone.ts.')).toEqual(['src/gone/', 'src/gone.ts']);
  });
});
