/** Writes pairs as a gettext catalog. */

import { gettextRuleOf } from '../../text/plurals/forms.js';
import { EXACT_PAIR, writeExactPair } from '../exact-pair.js';
import type { Pair } from '../pair.js';
import { quotePo } from './entries.js';

type Languages = Record<'source' | 'target', string>;

export function poHeader({ source, target }: Languages): string {
  const fields = [
    `Language: ${target}`,
    `X-Source-Language: ${source}`,
    'MIME-Version: 1.0',
    'Content-Type: text/plain; charset=UTF-8',
    'Content-Transfer-Encoding: 8bit',
    `Plural-Forms: ${gettextRuleOf(target).text}`,
  ];
  return `msgid ""\nmsgstr ""\n${fields.map((field) => `${quotePo(`${field}\n`)}\n`).join('')}`;
}

/** `keys` are those of the entries so far. A catalog may not repeat one, so a repeat gets a context of its own. */
export function poEntry(pair: Pair, keys: Set<string>): string {
  const { source, target, plural, tagged, format } = pair;
  const forms = plural?.forms.includes('') ? undefined : plural;
  const id = forms?.singular ?? source;
  let { context } = pair;
  for (let copy = 2; keys.has(JSON.stringify([context, id])); copy++)
    context = `${pair.context ?? ''} (${copy})`.trim();
  keys.add(JSON.stringify([context, id]));
  const isExact = !plural && !tagged && context === pair.context && !/[^\P{Cc}\t\n]/u.test(source + target + context);
  const field = (keyword: string, text: string): string =>
    `${keyword} ${quotePo(text.replaceAll('\0', ' ').replaceAll('\x04', ' '))}\n`;
  return [
    '\n',
    isExact ? '' : `#. ${EXACT_PAIR}: ${writeExactPair(pair)}\n`,
    format === undefined ? '' : `#, ${format === 'none' ? 'no-c' : format}-format\n`,
    context === undefined ? '' : field('msgctxt', context),
    field('msgid', id),
    ...(forms
      ? [field('msgid_plural', forms.plural), ...forms.forms.map((text, form) => field(`msgstr[${form}]`, text))]
      : [field('msgstr', target)]),
  ].join('');
}
