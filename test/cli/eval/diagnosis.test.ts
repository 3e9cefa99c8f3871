import { beforeAll, describe, expect, it } from 'vitest';
import { runDiagnosis } from '../../../dist/cli/eval/diagnosis.js';
import { evaluate, loadTranslator, type Translator } from '../../../dist/index.js';
import type { EvalContext } from '../../../src/cli/eval/context.js';
import { WORD_ENGINE_NAMES } from '../../../src/engines/names.js';
import { silentReporter } from '../../../src/platform/reporter.js';
import type { Diagnosis } from '../../../src/translator/diagnosis/diagnosis.js';
import { copySampleModel, fixtureLines } from '../models.js';
import { scratchFolder } from '../run.js';

const { path } = scratchFolder();

function contextOf(rows: string[][], warnings: string[] = []): EvalContext {
  const [sources, outputs, references] = [0, 1, 2].map((column) => rows.map((row) => row[column]));
  return {
    sources,
    outputs,
    references: [references],
    alternates: rows.map((row) => row.slice(3)),
    inputs: [],
    names: { output: 'out.en', reference: 'test.en' },
    evaluation: evaluate(outputs, references),
    readOptions: { reporter: { ...silentReporter, warn: (message) => warnings.push(message) } },
  };
}

it('needs --model to run, and then --source', async () => {
  const context = { ...contextOf([['a', 'b', 'c']]), sources: undefined };
  expect(await runDiagnosis(context, {})).toBeUndefined();
  await expect(runDiagnosis(context, { model: 'model' })).rejects.toThrow(/--source/);
});

describe.each(WORD_ENGINE_NAMES)('the %s engine', (engine) => {
  const model = path(engine);
  let translator: Translator;

  beforeAll(async () => {
    copySampleModel(model, engine, { tune: false });
    translator = await loadTranslator(model, { threads: 1 });
  });

  it("hands the report the warnings of the model's own output, and of no other", async () => {
    const source = 'Le chien mange des topinambours.';
    const { text, warnings } = translator.translate(source);
    const rows = [text, 'No.'].map((output) => [source, output, 'The dog eats sunchokes.']);
    const addition = await runDiagnosis(contextOf(rows), { model });
    expect(warnings).not.toEqual([]);
    expect(addition?.marks?.map((marks) => marks.warnings)).toEqual([warnings, undefined]);
  });

  /** Each row is a source, an output, a reference and any alternates. */
  async function run(rows: string[][]) {
    const warnings: string[] = [];
    const addition = await runDiagnosis(contextOf(rows, warnings), { model, threads: 1 });
    return { ...(addition?.json.diagnosis as Diagnosis), text: addition?.text, warnings };
  }

  // The word engine has no second-best translation to miss with.
  it.runIf(engine !== 'word')('gives each kind of miss its verdict', async () => {
    const source = 'Le chien dort dans le jardin.';
    const [best, second] = translator.nBest(source, 2);
    const { lines, text, warnings } = await run([
      [source, best.text, 'Zebras.', best.text],
      [source, best.text, best.text.toUpperCase().replace('.', ' .')],
      [source, second.text, 'Zebras.', best.text],
      [source, best.text, second.text],
      [source, best.text, 'Zebras.'],
      [source, 'Zebras.', best.text],
      ['', '', ''],
      ['', '', best.text],
      [source, best.text, ''],
    ]);
    expect(lines.map(({ verdict }) => verdict).join(' ')).toBe(
      'correct casingOrSpacing searchError modelError outOfReach foreignOutput correct outOfReach outOfReach',
    );
    expect(lines[2]).toMatchObject({
      outputScore: expect.closeTo(second.score, 4),
      referenceScore: expect.closeTo(best.score, 4),
      bestReference: best.text,
      decoded: best.text,
    });
    expect(text).toMatch(/^Misses +7\n.*\n {2}Search error +1 +14\.3%/);
    expect(warnings).toEqual([expect.stringMatching(/^out\.en: .* 2 of 9 lines, first at line 3; .* produce 1 of/)]);
  });

  it('reaches whatever the decoder writes, with copies, tags and several sentences', async () => {
    const sentences = fixtureLines('test.fr');
    const sources = [...sentences.slice(0, 20), sentences.slice(20, 26).join(' '), 'Zorg a <b>4711 chats</b> et %s.'];
    const found = sources.flatMap((source) => translator.nBest(source, 3).map((result) => ({ source, ...result })));
    const { lines } = await run(found.map(({ source, text }) => [source, 'Zebras.', text]));
    for (const [at, { score, text }] of found.entries())
      expect(lines[at].referenceScore ?? -Infinity, text).toBeGreaterThan(score - 1e-4);
  });

  it('reads a dash without spaces as a word of its own', async () => {
    const source = 'Zorg-Blip - Quux';
    const { lines } = await run([
      [source, '', 'Zorg-Blip - Quux'],
      [source, '', 'Zorg-Blip-Quux'],
    ]);
    expect(lines[0].referenceScore).not.toBeNull();
    expect(lines[1].referenceScore).toBe(lines[0].referenceScore);
  });

  it('counts unknown words, and copies each only as itself', async () => {
    const source = 'Zorg a 4711 chats.';
    const { text } = translator.translate(source);
    const { lines, unknownWords, warnings } = await run([[source, text, text.replace('Zorg', 'Blip')]]);
    expect(lines[0]).toMatchObject({ verdict: 'outOfReach', referenceScore: null, unknownWords: ['Zorg'] });
    expect(unknownWords.source).toEqual({ words: 3, unknown: 1, rate: 1 / 3 });
    expect(warnings).toEqual([]);
  });
});
