// These rules hold for every opt-in ecosystem. The tests use Python.
import { expect, test } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { findAllProjects } from '../../src/projects/find.js';
import { planProject } from '../../src/projects/projects.js';
import { cliJson, runCli } from '../support/cli.js';
import { makeFolder } from '../support/folder.js';
import { open } from '../support/pipeline.js';
import { makeRepository } from '../support/repository.js';

const JS = { 'web/package.json': '{}', 'web/a.js': "import './b.js';", 'web/b.js': '' };
const PYTHON = {
  'api/pyproject.toml': '[project]\nname = "shop"\n',
  'api/shop/__init__.py': '',
  'api/shop/cart.py': 'import shop.money\n',
  'api/shop/money.py': '',
};
const PYTHON_CYCLE = { 'api/shop/money.py': 'import shop.cart\n' };
const BROKEN = { 'api/pyproject.toml': '[project' };
const DIFF = ['diff', '--base', 'main'];

const listScheduledEcosystems = ({ jobs }) => [
  ...new Set(Object.values(jobs).flatMap(({ units }) => units.map(({ ecosystem }) => ecosystem))),
];

test('beside another ecosystem, it is only reported until it is named', async () => {
  const folder = makeRepository({ ...JS, ...PYTHON }, PYTHON_CYCLE);
  const result = await cliJson(folder, [...DIFF, '--max-depth', '2']);
  expect(result).toMatchObject({
    verdict: 'pass',
    projects: [{ ecosystem: 'js' }, { ecosystem: 'python', reportOnly: true, cycles: [{ kind: 'new' }] }],
  });
  expect(result.projects[0]).toEqual((await cliJson(folder, [...DIFF, '--ecosystem', 'js'])).projects[0]);
  expect((await runCli(folder, DIFF)).stdout).toContain('add "ecosystem: js, python"');
  expect(listScheduledEcosystems(await cliJson(folder, ['matrix']))).toEqual(['js']);
  expect((await runCli(folder, ['workflow'])).stdout).toContain('ecosystem: js\n');

  const named = ['--ecosystem', 'js,python'];
  expect((await cliJson(folder, [...DIFF, ...named])).verdict).toBe('fail');
  expect(listScheduledEcosystems(await cliJson(folder, ['matrix', ...named])).sort()).toEqual([
    'js',
    'python',
  ]);
});

test('alone, it fails gates and gets jobs', async () => {
  const folder = makeRepository(PYTHON, PYTHON_CYCLE);
  expect((await cliJson(folder, DIFF)).verdict).toBe('fail');
  expect(listScheduledEcosystems(await cliJson(folder, ['matrix']))).toEqual(['python']);
});

test('a change that turns its gates off by adding another ecosystem is called out', async () => {
  const { relaxedRules } = await cliJson(makeRepository(PYTHON, JS), DIFF);
  expect(relaxedRules).toMatchObject([{ key: 'ecosystem', message: expect.stringContaining('python') }]);
});

test.each([
  ['head', {}, BROKEN],
  ['base', BROKEN, PYTHON],
])('a broken manifest in the %s does not change the verdict', async (_, base, change) => {
  const folder = makeRepository({ ...JS, ...PYTHON, ...base }, change);
  const result = await cliJson(folder, [...DIFF, '--fail-on', 'new-cycle,problem']);
  expect(result).toMatchObject({ verdict: 'pass', failures: [] });
});

test('a reader that throws gives a problem for a project that is only reported, and an error otherwise', async () => {
  const planning = await open(makeFolder({ ...JS, ...PYTHON }));
  const [, found] = await findAllProjects(planning);
  const ecosystem = { ...found.ecosystem, read: () => Promise.reject(new InputError('it is broken')) };
  const { plan } = await planProject({ ...found, ecosystem });
  expect(plan.problems).toMatchObject([{ code: 'unreadable-project', message: 'it is broken' }]);
  await expect(planProject({ ...found, ecosystem, isReportOnly: false })).rejects.toThrow('it is broken');
});

test.each([
  ['js, python', []],
  ['python', ['ecosystem']],
])('adding "ecosystem: %s" relaxes a rule only if it leaves out a gated project', async (names, keys) => {
  const folder = makeRepository({ ...JS, ...PYTHON }, { 'buildplan.yml': `ecosystem: ${names}` });
  expect((await cliJson(folder, DIFF)).relaxedRules.map(({ key }) => key)).toEqual(keys);
});
