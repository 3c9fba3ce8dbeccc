import { expect, test } from 'vitest';
import { cliJson } from '../support/cli.js';
import { makeRepository } from '../support/repository.js';

/** Git takes two files for the same one when their `content` is the same. */
const importing = (target: string, content: string) =>
  `import './${target}';\n${`// ${content}\n`.repeat(30)}`;
const cycleIn = (folder: string) => ({
  [`${folder}/index.js`]: importing('sync', `${folder} index`),
  [`${folder}/sync.js`]: importing('index', `${folder} sync`),
});
const removed = (folder: string) => ({ [`${folder}/index.js`]: null, [`${folder}/sync.js`]: null });
const BASE = { 'package.json': '{}', ...cycleIn('web'), ...cycleIn('desktop') };
const MOVED_INDEX = { 'lib/index.js': importing('sync', 'web index') };

test.each([
  [
    'two copies of a cycle become one, with a file from each',
    {
      ...removed('web'),
      ...removed('desktop'),
      ...MOVED_INDEX,
      'lib/sync.js': importing('index', 'desktop sync'),
    },
    'pass',
  ],
  [
    'a cycle moves, and one member is rewritten in TypeScript',
    { ...removed('web'), ...MOVED_INDEX, 'lib/sync.ts': importing('index', 'rewritten') },
    'pass',
  ],
  [
    'a moved member joins a cycle with a file of another name',
    {
      ...removed('web'),
      'lib/index.js': importing('other', 'web index'),
      'lib/other.js': importing('index', 'new'),
    },
    'fail',
  ],
  [
    'a moved member joins a cycle with a namesake of a file that stays',
    { 'web/index.js': null, ...MOVED_INDEX, 'lib/sync.js': importing('index', 'new') },
    'fail',
  ],
  [
    'a cycle is deleted, and another has the same file names',
    { ...removed('web'), ...cycleIn('lib') },
    'fail',
  ],
])('%s', async (_, change, verdict) => {
  expect(await cliJson(makeRepository(BASE, change), ['diff', '--base', 'main'])).toMatchObject({ verdict });
});
