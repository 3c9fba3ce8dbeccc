import { execSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { PROJECT_ROOT } from './support/cli.js';
import { ELM_APP } from './support/elm.js';
import { cleanEnv } from './support/environment.js';
import { makeFolder } from './support/folder.js';
import { commit, git } from './support/repository.js';

const CONSUMER = {
  ...ELM_APP,
  'package.json': '{ "name": "consumer", "private": true, "type": "module" }',
  'tsconfig.json': JSON.stringify({
    compilerOptions: { module: 'nodenext', target: 'es2022', strict: true, types: [] },
    files: ['use.ts'],
  }),
  'use.ts': `
    import { type PlanJson, plan } from 'buildplan';
    const result: PlanJson = await plan({ offline: true, ecosystems: ['elm'] });
    // @ts-expect-error: this compiles only if the types are real
    const mistyped: string = result.version;
    console.log(JSON.stringify(result));`,
};

/** Runs in a shell, which finds npm on Windows too. Offline, with an empty cache: nothing can be downloaded. */
function createShell(cwd) {
  const env = cleanEnv({
    npm_config_cache: makeFolder(),
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
    npm_config_registry: 'http://127.0.0.1:9/',
  });
  return (command) => execSync(command, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}

const SOURCES = {
  'a tarball'() {
    const folder = makeFolder();
    createShell(PROJECT_ROOT)(`npm pack --pack-destination "${folder}"`);
    return join(folder, readdirSync(folder)[0]);
  },
  'a git URL'() {
    const folder = makeFolder();
    for (const name of ['package.json', 'package-lock.json', '.gitignore', 'dist']) {
      cpSync(join(PROJECT_ROOT, name), join(folder, name), { recursive: true });
    }
    git(folder, 'init', '--quiet');
    commit(folder);
    return `git+${pathToFileURL(folder)}`;
  },
};

test.each(Object.keys(SOURCES))(
  'from %s, the CLI and the typed library work with no other package',
  (source) => {
    const consumer = makeFolder(CONSUMER);
    const run = createShell(consumer);
    run(`npm install --no-audit --no-fund "${SOURCES[source]()}"`);
    expect(readdirSync(join(consumer, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
      'buildplan',
    ]);

    const printed = JSON.parse(run('npx --no -- buildplan plan --json --offline --ecosystem elm'));
    expect(printed.projects[0].roots).toEqual(['Main']);
    run(`"${process.execPath}" "${join(PROJECT_ROOT, 'node_modules/typescript/bin/tsc')}"`);
    expect(JSON.parse(run(`"${process.execPath}" use.js`))).toEqual(printed);
  },
);
