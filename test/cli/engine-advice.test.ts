import { describe, expect, it } from 'vitest';
import { engineAdvice } from '../../src/cli/engine-advice.js';
import { scratchFolder, smt } from './run.js';

const scratch = scratchFolder();

describe('the advice on engines', () => {
  it('recommends phrase from 10,000 pairs on', () => {
    expect(engineAdvice({}, 9_999)).toBeUndefined();
    expect(engineAdvice({}, 10_000)).toContain('--engine phrase');
  });

  it('leaves alone a user who has chosen', () => {
    expect(engineAdvice({ engine: 'ibm' }, 1_000_000)).toBeUndefined();
    expect(engineAdvice({ engine: 'word' }, 1_000_000)).toBeUndefined();
    expect(engineAdvice({ distortion: 'absolute' }, 1_000_000)).toBeUndefined();
  });

  it('is the last line of smt train, which --quiet hides', () => {
    const corpus = scratch.write('pairs.txt', 'chien ||| dog\nchat ||| cat\n'.repeat(5_000));
    const train = ['train', corpus, '--no-tune', '--model', scratch.path('model')];
    expect(smt(train).stderr).toMatch(/--engine phrase translates better, and --base better still\n$/);
    expect(smt([...train, '--quiet'])).toEqual({ status: 0, stdout: '', stderr: '' });
  });
});
