// The real compiler, whose build info makes it skip files without looking whether they exist.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT_ROOT } from '../support/cli.js';
import { writeFiles } from '../support/folder.js';
import { makeBuild } from '../support/tasks.js';

const TSC = join(PROJECT_ROOT, 'node_modules/typescript-5/bin/tsc');

test('tsc -b leaves a whole dist in a tree that was built by hand, and none of a deleted source', async () => {
  const compilerOptions = {
    composite: true,
    noCheck: true,
    rootDir: 'src',
    outDir: 'dist',
    lib: ['es5'],
    types: [],
  };
  const build = makeBuild(
    { tasks: { tsc: { run: `node "${TSC}" -b`, inputs: ['src'], outputs: ['dist/**'] } } },
    {
      '.gitignore': 'dist\n*.tsbuildinfo\n',
      'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
      'src/a.ts': 'export const a = 1;',
      'src/b.ts': 'export const b = 1;',
    },
  );
  execFileSync(process.execPath, [TSC, '-b'], { cwd: build.folder });
  await build.run();
  writeFiles(build.folder, { 'src/b.ts': null, 'src/c.ts': 'export const c = 1;' });
  expect((await build.run()).stderr).not.toContain('warning');
  expect(readdirSync(join(build.folder, 'dist')).sort()).toEqual(['a.d.ts', 'a.js', 'c.d.ts', 'c.js']);
});
