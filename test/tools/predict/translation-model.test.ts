import { beforeAll, describe, expect, it } from 'vitest';
import { evaluatePredictor, loadPredictor, loadTranslator } from '../../../dist/index.js';
import { copySampleModel } from '../../cli/models.js';
import { fixture, scratchFolder } from '../../cli/run.js';

const scratch = scratchFolder();

describe.each(['phrase', 'ibm'])('completions from the %s engine', (engine) => {
  const model = scratch.path(engine);
  const source = 'Nous avons acheté une maison près de la mer.';
  let complete: (source: string, prefix: string) => string;
  beforeAll(async () => {
    copySampleModel(model, engine, { tune: false });
    const predictor = await loadPredictor(model);
    complete = (text, prefix) => prefix + predictor.complete(text, prefix, 1)[0]?.text;
  });

  it.each([
    ['We bought a h', 'We bought a house'],
    ['We bought a house ', 'We bought a house near'],
    ['We zorked a house ', 'We zorked a house near'],
    ['Well, we bought a house near the ', 'Well, we bought a house near the sea'],
  ])('go on from "%s"', (prefix, start) => {
    expect(complete(source, prefix).slice(0, start.length)).toBe(start);
  });

  it("copy the source's placeholders and names", () => {
    expect(complete('Nous avons acheté {item} près de Zagora.', 'We bought ')).toMatch(/^We bought \{item\}/);
    expect(complete('Nous avons acheté {item} près de Zagora.', 'We bought {item} near Z')).toMatch(/near Zagora/);
  });

  it('save most keystrokes on the sample', async () => {
    const report = await evaluatePredictor({ source: fixture('test.fr'), target: fixture('test.en'), model });
    expect(report.keystrokes.saved).toBeGreaterThan(70);
    expect(report.perplexity).toBeUndefined();
  });

  it('follow a correction', async () => {
    (await loadTranslator(model)).learn(source, 'We acquired a cottage by the shore.');
    expect((await loadPredictor(model)).complete(source, 'We ac')).toEqual([
      { text: 'quired a cottage by the shore.', probability: 1 },
    ]);
  });
});

it('completes the drafts of an engine that lends no search', async () => {
  const predictor = await loadPredictor(fixture('models/v2-word'));
  expect(predictor.complete('Le chien est noir.', 'The d')[0].text).toBe('og is black.');
});
