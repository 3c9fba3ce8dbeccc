import { expect, test } from 'vitest';
import { makeFolder } from '../../support/folder.js';
import { listPlans, reviewRepository } from '../../support/pipeline.js';
import { makeRepository } from '../../support/repository.js';
import { makePackage, TREE } from './tree.js';

test.each([
  [makePackage('x', 'nowhere'), 'unknown-dependency', 2],
  [makePackage('x', 'intel'), 'excluded-dependency', 2],
  [makePackage('x', '$(pick)x$NAME'), 'computed-dependency', 2],
  [makePackage('x', 'lib', 'TERMUX_PKG_DESCRIPTION="never closed\n'), 'invalid-script', 3],
])('%j is a problem at its line, and the rest is planned', async (files, code, line) => {
  const [plan] = await listPlans(makeFolder({ ...TREE, ...files }));
  expect(plan.problems).toMatchObject([{ code, line, path: 'packages/x/build.sh' }]);
  expect(plan.units.get('app').deps).toEqual(['lib']);
});

test('metapackages that stand for each other are a problem, and no hang', async () => {
  const [plan] = await listPlans(
    makeFolder({ ...TREE, ...makePackage('lib', 'bundle', 'TERMUX_PKG_METAPACKAGE=true') }),
  );
  expect(plan.problems.map(({ code }) => code)).toEqual(['metapackage-loop']);
});

test('the architecture decides what is a unit', async () => {
  const has = async (arch: string) =>
    (await listPlans(makeFolder(TREE), { options: { arch } }))[0].units.has('intel');
  expect([await has('aarch64'), await has('x86_64')]).toEqual([false, true]);
});

test.each([
  ['packages/lib/fix.patch', ['lib', 'app']],
  ['packages/intel/fix.patch', []],
  ['scripts/build/step.sh', ['alone', 'lib', 'app']],
])('a change to %s affects %j', async (path, affected) => {
  const { projects } = await reviewRepository(makeRepository(TREE, { [path]: 'changed' }));
  expect([...projects[0].affected.keys()]).toEqual(affected);
});
