/**
 * Joins the compiled modules into a few files for the command, in `dist/command/`. Loading them one by one would take
 * half of the launch, and as long again in each worker. The library uses the modules as they are. The page's script
 * is joined too.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { build, type Plugin } from 'rolldown';

/** A task names its own module, and then its export. */
const TASK_MODULE = /import\.meta\.url(?=,\s*(?:name: )?'\w+')/g;
/** The packages that every translation needs. */
const JOINED_PACKAGES = /^(zod|commander|@formatjs\/)/;
/** Each of these becomes one file, with all that it imports and that no file before it has. */
const ROOTS = [
  'platform/parallel/pool.js',
  'platform/files/lines.js',
  'platform/store/model-reader.js',
  'translator/translation-task.js',
  'cli/main.js',
  'translator/translator.js',
];

const pathOf = (id: string): string => relative('dist', id).replaceAll('\\', '/');
const nameOf = (path: string): string => path.replace(/\.js$/, '').replaceAll('/', '.');

const taskModules = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.ts') && readFileSync(`src/${path}`, 'utf8').search(TASK_MODULE) >= 0)
  .map((path) => resolve('dist', path.replace(/\.ts$/, '.js')));

/** A worker imports a task's module by its address, so each such module keeps a file and an address of its own. */
const taskAddresses: Plugin = {
  name: 'task-addresses',
  transform: (code, id) =>
    taskModules.includes(id)
      ? code.replace(TASK_MODULE, `new URL('./task.${nameOf(pathOf(id))}.js', import.meta.url).href`)
      : null,
};

await build({
  input: {
    main: 'dist/cli/main.js',
    worker: 'dist/platform/parallel/worker.js',
    job: 'dist/platform/cluster/job.js',
    ...Object.fromEntries(taskModules.map((id) => [`task.${nameOf(pathOf(id))}`, id])),
  },
  platform: 'node',
  checks: { ineffectiveDynamicImport: false },
  external: (id, importer) => importer !== undefined && /^[@a-z]/.test(id) && !JOINED_PACKAGES.test(id),
  plugins: [taskAddresses],
  preserveEntrySignatures: 'allow-extension',
  output: {
    dir: 'dist/command',
    cleanDir: true,
    comments: { legal: true, annotation: false, jsdoc: false },
    codeSplitting: {
      groups: ROOTS.map((root, at) => ({ name: nameOf(root), test: (id) => pathOf(id) === root, priority: -at })),
    },
  },
});

await build({
  input: 'src/server/page/main.tsx',
  tsconfig: 'src/server/page/tsconfig.json',
  output: { file: 'dist/server/page/main.js' },
});
