import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliJson, runCli } from '../support/cli.js';
import { ELM_APP, elmModule } from '../support/elm.js';
import { makeFolder } from '../support/folder.js';

const why = (folder: string, ...args: string[]) => runCli(folder, ['why', '--offline', ...args]);
const under = (folder: string, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
const step = (from: string, to: string) => ({ from, to, path: `src/${from}.elm`, line: 3, weak: false });

test('units are taken by name, or by any spelling of a path', async () => {
  const folder = makeFolder(ELM_APP);
  const spellings = [
    ['Main', 'Api'],
    ['./src/Main.elm', 'src\\Api.elm'],
    [join(folder, 'src/Main.elm'), 'src/../src/Api.elm'],
  ];
  for (const operands of spellings) {
    expect(await why(folder, ...operands)).toMatchObject({
      status: 0,
      stdout:
        'Main depends on Api through 2 imports:\n  Main\n  → Page  src/Main.elm:3\n  → Api   src/Page.elm:3\n',
    });
  }
});

test('--json gives a path', async () => {
  const root = makeFolder(ELM_APP);
  const route = {
    from: 'Page',
    to: 'Util',
    dependency: 'strong',
    path: ['Page', 'Api', 'Util'],
    reverse: [],
  };
  expect(await cliJson(root, ['why', 'Page', 'Util'])).toEqual({
    version: 1,
    projects: [{ ecosystem: 'elm', root, ...route, edges: [step('Page', 'Api'), step('Api', 'Util')] }],
  });
  expect((await cliJson(root, ['why', 'Util', 'Api'])).projects).toMatchObject([
    { dependency: 'none', path: [], edges: [], reverse: [step('Api', 'Util')] },
  ]);
});

test('one unit gets its level, its cycle and its dependents', async () => {
  const root = makeFolder({ ...ELM_APP, 'src/Api.elm': elmModule('Api', ['Page', 'Util']) });
  expect((await why(root, 'Page')).stdout).toBe(`Page is at level 1, on top of this chain:
  level 1  Page
  level 1  → Api   src/Page.elm:3
  level 0  → Util  src/Api.elm:4

It is in a cycle of 2 members. A shortest loop:
  Page
  → Api   src/Page.elm:3
  → Page  src/Api.elm:3

Needed by: Api, Main
`);
  expect((await cliJson(root, ['why', 'Page'])).projects).toEqual([
    {
      ...{ ecosystem: 'elm', root, name: 'Page', path: 'src/Page.elm', unit: 'Page', level: 1 },
      chain: [step('Page', 'Api'), { ...step('Api', 'Util'), line: 4 }],
      cycles: [
        {
          members: ['Api', 'Page'],
          path: ['Page', 'Api', 'Page'],
          edges: [step('Page', 'Api'), step('Api', 'Page')],
        },
      ],
      dependents: [step('Api', 'Page'), step('Main', 'Page')],
    },
  ]);
});

test('each project that knows the names answers, and a path picks one', async () => {
  const folder = makeFolder({ ...under('shop', ELM_APP), ...under('admin', ELM_APP) });
  const headings = async (...args: string[]) => (await why(folder, ...args)).stdout.match(/^In .*/gm);
  expect(await headings('Main', 'Api')).toEqual(['In admin (elm):', 'In shop (elm):']);
  expect(await headings('shop/src/Main.elm', 'Api')).toEqual(['In shop (elm):']);
  expect(await why(folder, 'shop/src/Main.elm', 'admin/src/Api.elm')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"Main" is in shop (elm), and "Api" is in admin (elm).'),
  });
});

test.each([
  [['Mian'], 'Did you mean "Main"?'],
  [['Main', 'util.elm'], 'Did you mean "src/Util.elm"?'],
  [['Html'], 'It comes from an external package'],
  [['__proto__'], '"__proto__" names no unit'],
  [[''], 'A name is empty.'],
  [[], 'Give one unit or two'],
  [['Main', 'Page', 'Api'], 'Give one unit or two'],
])('%j is refused with advice', async (operands, advice) => {
  const result = await why(makeFolder(ELM_APP), ...operands);
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(advice) });
});
