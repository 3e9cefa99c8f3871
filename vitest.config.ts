import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const SLOW_FILES = /every-engine\/(translation\.test|threads)|phrase\/context\.|translator\/learning\.|server\/api/;
const isSlow = ({ moduleId }: TestSpecification): number => +SLOW_FILES.test(moduleId);

/** The longest files go first, so that no core is left waiting for one at the end. */
class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

// Tests of the built command train real models, which is slow on a busy machine, and slower through Slurm.
const timeoutFor = (mode: string): number => (mode === 'slurm' || mode === 'peers' ? 240_000 : 120_000);

// The mode names the files' ending: `test` by default, `long`, `peers` or `slurm`.
export default defineConfig(({ mode }) => ({
  test: {
    include: [`test/**/*.${mode}.ts`],
    globalSetup: 'test/setup.ts',
    sequence: { sequencer: SlowestFirst },
    isolate: false,
    // Node loads the built code itself. Through Vite, each use of an import is a getter call, which slows inner loops.
    server: { deps: { external: [/\/dist\/.*\.js$/] } },
    maxWorkers: '100%',
    testTimeout: timeoutFor(mode),
    hookTimeout: timeoutFor(mode),
  },
}));
