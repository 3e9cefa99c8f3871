/** Each format's own tool reads back what smt writes. */
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import i18next from 'i18next';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../cli/run.js';
import { AWKWARD, filled, SAMPLES } from './samples.js';

const scratch = scratchFolder();
const run = (program, ...args) =>
  execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe', env: { ...process.env, LC_ALL: 'C.UTF-8' } });
const awkward = (name, line, around = (lines) => lines) =>
  filled(name, around(AWKWARD.map((_, at) => line(`k${at}`)).join('')), (_, at) => AWKWARD[at]);

it("is read by Ruby's YAML", async () => {
  const file = scratch.write(
    'de.yml',
    await awkward(
      'en.yml',
      (key) => `  ${key}: Word\n`,
      (lines) => `en:\n${lines}`,
    ),
  );
  expect(
    JSON.parse(run('ruby', '-ryaml', '-rjson', '-e', 'puts YAML.load_file(ARGV[0])["de"].values.to_json', file)),
  ).toEqual(AWKWARD);
});

it("is read by Java's Properties", async () => {
  const file = scratch.write('de.properties', await awkward('a.properties', (key) => `${key} = Word\n`));
  const program = scratch.write(
    'Read.java',
    `class Read { public static void main(String[] args) throws Exception {
      var read = new java.util.Properties(); read.load(new java.io.FileInputStream(args[0]));
      for (int at = 0; at < read.size(); at++) System.out.println(java.net.URLEncoder.encode(read.getProperty("k" + at), "UTF-8"));
    } }`,
  );
  expect(
    run('java', program, file)
      .trim()
      .split('\n')
      .map((line) => decodeURIComponent(line.replaceAll('+', ' '))),
  ).toEqual(AWKWARD);
});

it('is compiled by aapt2', async () => {
  mkdirSync(scratch.path('res/values-ru'), { recursive: true });
  const strings = await awkward(
    'a.xml',
    (key) => `<string name="${key}">Word</string>\n`,
    (lines) => `<resources>\n${lines}</resources>`,
  );
  scratch.write('res/values-ru/awkward.xml', strings);
  scratch.write(
    'res/values-ru/strings.xml',
    await filled('strings.xml', SAMPLES['strings.xml'], (text) => `l'${text}`, { to: 'ru' }),
  );
  run('aapt2', 'compile', '--dir', scratch.path('res'), '-o', scratch.path('res.zip'));
  run('aapt2', 'compile', scratch.path('res/values-ru/awkward.xml'), '-o', scratch.root);
  const dump = run('aapt2', 'dump', 'apc', scratch.path('values-ru_awkward.arsc.flat')).replace(/\n +/g, '\n');
  for (const text of AWKWARD) expect(dump).toContain(`(ru) "${text}"`);
});

it('gives i18next a form for every number', async () => {
  const translation = JSON.parse(
    await filled('en.json', '{"n_one": "One file", "n_other": "{{count}} files"}', (_, at) => `{{count}} #${at}`, {
      to: 'ru',
    }),
  );
  const t = await i18next.init({ lng: 'ru', resources: { ru: { translation } } });
  expect([21, 3, 5, 1.5].map((count) => t('n', { count }))).toEqual(['21 #0', '3 #1', '5 #2', '1.5 #3']);
});
