/** One small model-written file of each locale format, and a way to fill one in. */
import { draftFormatOf } from '../../../src/formats/draft-formats.js';
import { inputOf } from '../../../src/platform/files/bytes.js';
import { drafted } from '../drafting.js';

export const SAMPLES = {
  'en.json':
    '{\n  // The menu\n  "menu": { "open": "Open", "size": 3 },\n  "files_one": "One file",\n  "files_other": "{{count}} files",\n  "days": ["Monday", null, "Tuesday"]\n}\n',
  'app_en.arb':
    '{\n  "@@locale": "en",\n  "open": "Open",\n  "@open": { "description": "A button" },\n  "close": "Close"\n}\n',
  'en.yml':
    'en:\n  # The menu\n  menu: &menu\n    open: Open # a verb\n    help: |\n      First line\n      Second line\n  other: *menu\n  files:\n    one: \'One file\'\n    other: "%{count} files"\n  order: [:day, Month]\n',
  'strings.xml': `<?xml version="1.0" encoding="utf-8"?>
<resources xmlns:xliff="urn:oasis:names:tc:xliff:document:1.2">
    <!-- A button -->
    <string name="open">Don\\'t <b>open</b></string>
    <string name="key" translatable="false">secret</string>
    <string name="left"><xliff:g id="n">%1$s</xliff:g> left</string>
    <plurals name="files">
        <item quantity="one">%d file</item>
        <item quantity="other">%d files</item>
    </plurals>
    <string-array name="days">
        <item>Monday</item>
        <item>@string/open</item>
        <item>Tuesday</item>
    </string-array>
</resources>
`,
  'Localizable.strings': '/* A button */\n"open" = "Open \\"%@\\"";\n\n// Another\nclose="Close";\n',
  'messages.properties': '# A button\nopen = Open \\\n    now\nclose\\ it: Close\n',
  'Localizable.xcstrings': `${JSON.stringify(
    {
      sourceLanguage: 'en',
      strings: {
        Open: { comment: 'A button' },
        Brand: { shouldTranslate: false },
        '%lld files': {
          localizations: {
            en: {
              variations: {
                plural: {
                  one: { stringUnit: { state: 'translated', value: '%lld file' } },
                  other: { stringUnit: { state: 'translated', value: '%lld files' } },
                },
              },
            },
          },
        },
      },
      version: '1.0',
    },
    null,
    2,
  ).replaceAll('": ', '" : ')}\n`,
};

/** Texts that each syntax must escape. */
export const AWKWARD = [
  'No',
  'a: b # c',
  `it's "so"`,
  '@home?',
  ' edge ',
  'two  spaces',
  'a\nb\tc',
  'back\\slash',
  '<&>]]>',
  'é漢😀',
  '- x',
  '=y',
  '12',
  '*z',
];

export function open(name, content = SAMPLES[name], { existing, ...options } = {}) {
  const input = inputOf(name, Buffer.from(content));
  const own = existing === undefined ? undefined : inputOf(name, Buffer.from(existing));
  return draftFormatOf(input).open(input, { from: 'en', to: 'de', ...options, existing: own });
}

export async function filled(name, content, translate, options = {}) {
  const { messages, fill } = await open(name, content, options);
  return Buffer.from(fill(messages.map((message, at) => drafted(translate(message.text, at, message)))).bytes);
}
