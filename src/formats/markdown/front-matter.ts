/** The `title` and `description` of a page's front matter, in YAML or TOML. */

import { DataError } from '../../platform/errors.js';
import type { Passage, Range } from '../prose/passages.js';
import type { SourceText } from '../prose/source-text.js';

const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\r?\n((?:.*\r?\n)*?)\1[ \t]*(?=[\r\n]|$)/;
const KEYS = /^(?:title|description)$/i;
const TOML_STRING = /^(\w+)[ \t]*=[ \t]*("(?:[^"\\\n]|\\["\\])*"(?!")|'[^'\n]*'(?!'))/dgm;

const passageOf = (place: Range, value: string, quote: (text: string) => string): Passage[] =>
  /\p{L}/u.test(value)
    ? [
        {
          ...place,
          pieces: [{ kind: 'words', value: value.trim(), ...place }],
          write: (parts) => quote(parts.map(({ text }) => text).join('')),
        },
      ]
    : [];

/** `end` is where the page's own text begins. */
export async function readFrontMatter(source: SourceText): Promise<{ passages: Passage[]; end: number }> {
  const [whole = '', fence, text = ''] = FRONT_MATTER.exec(source.text) ?? [];
  const start = whole.indexOf('\n') + 1;
  const placed = (from: number, to: number): Range => ({ start: start + from, end: start + to });
  if (fence === '+++') {
    const passages = [...text.split(/^\[/m)[0].matchAll(TOML_STRING)].flatMap(({ 1: key, 2: value, indices }) =>
      KEYS.test(key)
        ? passageOf(
            placed(...(indices?.[2] ?? [0, 0])),
            value[0] === '"' ? value.slice(1, -1).replace(/\\(.)/g, '$1') : value.slice(1, -1),
            JSON.stringify,
          )
        : [],
    );
    return { passages, end: whole.length };
  }
  if (!/^["']?(?:title|description)\b/im.test(text)) return { passages: [], end: whole.length };
  try {
    const tree = (await import('../locales/syntaxes/yaml.js')).yamlTree({ ...source, text }, '');
    const nodes = tree.root.children?.filter(({ key }) => KEYS.test(key)) ?? [];
    return {
      passages: nodes.flatMap((node) =>
        passageOf(placed(node.value.start, node.value.end), node.text ?? '', (own) => tree.replace(node, own).text),
      ),
      end: whole.length,
    };
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    throw new DataError(error.message.replace(/line (\d+)/, (_, line) => `line ${Number(line) + 1}`));
  }
}
