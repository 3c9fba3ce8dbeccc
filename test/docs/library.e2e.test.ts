import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { DIST } from '../support/bundle.js';
import { copyExample, listCodeBlocks } from '../support/docs.js';
import { cleanEnv } from '../support/environment.js';

test("the library's examples run", () => {
  const folder = copyExample();
  const library = JSON.stringify(pathToFileURL(join(DIST, 'library/index.js')).href);
  const examples = listCodeBlocks('js').filter((code) => code.includes("from 'buildplan'"));
  const printed = examples.map((code) => {
    const args = ['--input-type=module', '--eval', code.replace("'buildplan'", library)];
    return execFileSync(process.execPath, args, { cwd: folder, env: cleanEnv(), encoding: 'utf8' });
  });
  expect(printed).toEqual([
    '2 pass 3 0\n',
    'ran name, ran banner\nskipped name, skipped banner\nskipped name, restored banner\n',
  ]);
});
