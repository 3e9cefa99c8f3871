import { expect, it } from 'vitest';
import type { Message } from '../../src/text/message/message.js';
import { pretranslate } from '../../src/translator/pretranslate.js';
import type { Translator } from '../../src/translator/translator.js';
import { recorder, streamOf } from '../corpus/reading.js';
import { drafted } from '../formats/drafting.js';

it('counts the entries that it filled, by origin and by warning', async () => {
  const translator = {
    languages: { source: 'en', target: 'fr' },
    async *translateAll(messages: Message[]) {
      for (const { text, context } of messages) {
        const warnings = text.includes('not') ? [{ kind: 'negation' as const, message: 'lost' }] : [];
        yield [drafted({ text: 'x', origin: context ? 'memory' : 'engine', warnings })];
      }
    },
  } as unknown as Translator;
  const entries = [
    'msgid "go" msgstr ""',
    'msgctxt "menu" msgid "go" msgstr ""',
    'msgid "not one" msgid_plural "not many" msgstr[0] "" msgstr[1] ""',
    'msgid "done" msgstr "fait"',
    '#, c-format\nmsgid "not %s" msgstr ""',
  ];
  const { reporter, infos } = recorder();
  await pretranslate(streamOf(entries.join('\n').replaceAll('" msg', '"\nmsg'), 99, 'a.po'), translator, { reporter });
  expect(infos).toEqual(['a.po: translated 3 segments, marked for review: 1 stored, 2 drafted, 1 flagged']);
});
