// Builds dist/. With --check, it changes nothing and fails if dist/ differs from a new build.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, posix, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildSync } from 'esbuild';
import { generateModules } from '../generate.mjs';
import { listFiles, PROJECT_ROOT } from '../source-hash.mjs';
import { computeStamp, IS_DRAFT, STAMP_FILE } from './freshness.mjs';
import { bundleWithNcc } from './ncc.mjs';
import { bundleWithRolldown } from './rolldown.mjs';

const COMPILED = '.compiled';

/** Each function returns the files of one folder of dist/, by name. */
const FOLDERS = {
  // The CLI is CommonJS, because Node's loader for ES modules adds about 10 ms to every start.
  cli: async () => ({
    ...(await bundleWithRolldown('src/cli.ts', 'cjs')),
    'package.json': '{ "type": "commonjs" }\n',
  }),
  action: async () => ({
    ...(await (IS_DRAFT ? bundleWithRolldown('src/action.ts', 'esm') : bundleWithNcc(COMPILED, 'action.js'))),
    'main.js': writeStarter('main'),
    'post.js': writeStarter('post'),
    'package.json': '{ "type": "module" }\n',
  }),
  library: async () => ({
    ...(await bundleWithRolldown('src/index.ts', 'esm')),
    ...collectPublicTypes(),
    'package.json': '{ "type": "module" }\n',
  }),
  schemas: buildSchemas,
};

function writeStarter(step) {
  return `import { ${step} } from './index.js';\n\nawait ${step}();\n`;
}

function compileSource() {
  // A declaration marked `@internal` is left out, so that the library's types need neither Node's types nor a package's.
  const flags = [
    '--outDir',
    COMPILED,
    '--declaration',
    '--stripInternal',
    '--declarationDir',
    join(COMPILED, 'types'),
  ];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' });
}

/** Returns the declaration files that index.d.ts reaches. */
function collectPublicTypes() {
  const files = {};
  const reached = new Set(['types/index.d.ts']);
  for (const name of reached) {
    files[name] = readFileSync(join(COMPILED, name), 'utf8');
    for (const [, target] of files[name].matchAll(/(?:from |import\()["'](\.[^"']+)\.js["']/g)) {
      reached.add(posix.join(posix.dirname(name), `${target}.d.ts`));
    }
  }
  return files;
}

function buildSchemas() {
  const outfile = resolve(COMPILED, 'schemas.cjs');
  const settings = { bundle: true, platform: 'node', mainFields: ['module', 'main'] };
  buildSync({ entryPoints: ['.ci/bundle/schemas.ts'], outfile, ...settings });
  const schemas = Object.entries(createRequire(import.meta.url)(outfile).SCHEMAS);
  return Object.fromEntries(
    schemas.map(([name, schema]) => [name, `${JSON.stringify(schema, undefined, 2)}\n`]),
  );
}

/** Returns every file of dist/, by its path there. */
async function buildFiles() {
  const files = new Map([[STAMP_FILE, computeStamp()]]);
  await generateModules();
  rmSync(COMPILED, { recursive: true, force: true });
  compileSource();
  for (const [folder, build] of Object.entries(FOLDERS)) {
    for (const [name, text] of Object.entries(await build())) {
      files.set(`${folder}/${name}`, text.replaceAll('\r\n', '\n'));
    }
  }
  rmSync(COMPILED, { recursive: true, force: true });
  return files;
}

function writeDist(files) {
  rmSync('dist', { recursive: true, force: true });
  for (const [name, text] of files) {
    const path = join('dist', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  }
}

function checkDist(files) {
  const onDisk = new Set(existsSync('dist') ? listFiles('dist') : []);
  const stale = [...new Set([...onDisk, ...files.keys()])].filter(
    (name) => !onDisk.has(name) || readFileSync(join('dist', name), 'utf8') !== files.get(name),
  );
  if (stale.length === 0) return;
  console.error(
    `dist/ is stale. Run "npm run bundle" and commit the result. These differ:\n${stale.join('\n')}`,
  );
  process.exitCode = 1;
}

process.chdir(PROJECT_ROOT);
const { values } = parseArgs({ options: { check: { type: 'boolean' } } });
const files = await buildFiles();
if (values.check) checkDist(files);
else writeDist(files);
