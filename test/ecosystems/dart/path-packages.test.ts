import { describe, expect, test } from 'vitest';
import { dart } from '../../../src/ecosystems/dart/index.js';
import { planAllProjects } from '../../../src/projects/projects.js';
import { makeFolder } from '../../support/folder.js';
import { listPlans, open, reviewRepository } from '../../support/pipeline.js';
import { makeRepository } from '../../support/repository.js';

const importing = (...names) => names.map((name) => `import 'package:${name}/${name}.dart';\n`).join('');

/** Returns a package whose one library imports the library of each of its dependencies. */
function makePackage(folder, dependencies = {}, fields = {}) {
  const name = folder.split('/').at(-1);
  return {
    [`${folder}/pubspec.yaml`]: JSON.stringify({ name, dependencies, ...fields }),
    [`${folder}/lib/${name}.dart`]: importing(...Object.keys(dependencies)),
  };
}

const planAll = (files, overrides = {}) => listPlans(makeFolder(files), overrides);
const listEdges = ({ units }) =>
  [...units.values()].flatMap(({ name, deps }) => deps.map((dep) => `${name} ${dep}`));
const listAffected = ({ projects }) => projects.flatMap(({ affected }) => [...affected.keys()]).sort();

describe('packages that a path joins', () => {
  const SHOP = {
    ...makePackage('shop/apps/till', { money: { path: '../../money' } }),
    ...makePackage('shop/money'),
  };

  test('are one project, in the folder that holds them', async () => {
    const plans = await planAll({ ...SHOP, ...makePackage('shop/unrelated'), ...makePackage('tools') });
    expect(plans.map(({ folder }) => folder)).toEqual(['shop', 'tools']);
    expect(listEdges(plans[0])).toEqual(['apps/till/lib/till.dart money/lib/money.dart']);
    expect(plans[0].units.has('unrelated/lib/unrelated.dart')).toBe(true);
  });

  test.each([{}, { ecosystems: ['dart'] }])(
    'include an app beside the members of melos, with %j',
    async (overrides) => {
      const files = {
        'melos.yaml': 'packages: [packages/*]',
        ...makePackage('packages/soil'),
        ...makePackage('packages/beds', { soil: 'any' }),
        ...makePackage('packages/deep/app', { beds: { path: '../../beds' } }),
      };
      expect((await planAll(files, overrides)).map(listEdges)).toEqual([
        [
          'packages/beds/lib/beds.dart packages/soil/lib/soil.dart',
          'packages/deep/app/lib/app.dart packages/beds/lib/beds.dart',
        ],
      ]);
    },
  );

  test('resolve names for themselves, so a name may repeat and a version means the published package', async () => {
    const [plan] = await planAll({
      ...makePackage('a/core'),
      ...makePackage('b/core'),
      ...makePackage('one', { core: { path: '../a/core' } }),
      ...makePackage('two', { core: '^1.0.0' }),
      'two/pubspec_overrides.yaml': 'dependency_overrides: {core: {path: ../b/core}}',
      ...makePackage('published', { core: '^1.0.0' }),
    });
    expect(listEdges(plan)).toEqual([
      'one/lib/one.dart a/core/lib/core.dart',
      'two/lib/two.dart b/core/lib/core.dart',
    ]);
    expect(plan.problems).toEqual([]);
  });

  test("may import a dependency's dependency, but no other package that they do not declare", async () => {
    const [plan] = await planAll({
      ...SHOP,
      ...makePackage('shop/kiosk', { till: { path: '../apps/till' } }),
      'shop/kiosk/lib/kiosk.dart': importing('money'),
      'shop/money/test/money_test.dart': importing('kiosk'),
    });
    expect(plan.units.get('kiosk/lib/kiosk.dart').deps).toEqual(['money/lib/money.dart']);
    expect(plan.problems).toMatchObject([
      { code: 'unknown-package', path: 'shop/money/test/money_test.dart' },
    ]);
  });

  test('carry a change back to tests through a dev dependency', async () => {
    const files = {
      ...makePackage('core', {}, { dev_dependencies: { mocks: { path: '../mocks' } } }),
      'core/test/core_test.dart': importing('mocks'),
      ...makePackage('mocks', { core: { path: '../core' } }),
    };
    const review = await reviewRepository(
      makeRepository(files, { 'mocks/lib/mocks.dart': `${importing('core')}// new` }),
    );
    expect(listAffected(review)).toEqual(['core/test/core_test.dart', 'mocks/lib/mocks.dart']);
  });

  test("carry a change through an override of a dependency's dependency", async () => {
    const files = {
      ...makePackage('core'),
      ...makePackage('widgets', { core: '^1.0.0' }),
      ...makePackage(
        'app',
        { widgets: { path: '../widgets' } },
        { dependency_overrides: { core: { path: '../core' } } },
      ),
    };
    const review = await reviewRepository(makeRepository(files, { 'core/lib/core.dart': '// new' }));
    expect(listAffected(review)).toEqual(['app/lib/app.dart', 'core/lib/core.dart']);
  });

  test('are affected by prose only when an app bundles it', async () => {
    const files = { ...SHOP, ...makePackage('shop/money', {}, { flutter: { assets: ['CHANGELOG.md'] } }) };
    const changing = async (path) =>
      listAffected(await reviewRepository(makeRepository(files, { [path]: 'new' })));
    expect(await changing('shop/money/doc/logo.png')).toEqual([]);
    expect(await changing('shop/money/CHANGELOG.md')).toEqual([
      'apps/till/lib/till.dart',
      'money/lib/money.dart',
    ]);
  });

  test('each fetch their own dependencies in a job', async () => {
    const [{ context }] = await planAllProjects(await open(makeFolder(SHOP)));
    expect((await dart.createRecipe(context)).install).toEqual([
      { folder: 'shop/apps/till', command: ['dart', 'pub', 'get'] },
      { folder: 'shop/money', command: ['dart', 'pub', 'get'] },
    ]);
  });
});

describe('the default gate', () => {
  const BASE = {
    ...makePackage('orders', { people: { path: '../people' } }),
    ...makePackage('people'),
    'people/lib/people.dart': "export 'name.dart';",
    'people/lib/name.dart': importing('people'),
  };
  const GROWN = {
    'people/lib/people.dart': "export 'name.dart';\nexport 'age.dart';",
    'people/lib/age.dart': importing('people'),
  };
  const findVerdict = async (change, overrides = {}) =>
    (await reviewRepository(makeRepository(BASE, change), overrides)).verdict;

  test('passes a cycle that grows inside one package, unless the option says otherwise', async () => {
    expect(await findVerdict(GROWN)).toBe('pass');
    expect(await findVerdict(GROWN, { options: { 'dart.package-cycles': 'fail' } })).toBe('fail');
  });

  test("passes an old cycle between packages when a new app widens the project's folder", async () => {
    const base = {
      ...makePackage('packages/a', { b: { path: '../b' } }),
      ...makePackage('packages/b', { a: { path: '../a' } }),
    };
    const review = await reviewRepository(
      makeRepository(base, makePackage('app', { a: { path: '../packages/a' } })),
    );
    expect(review).toMatchObject({
      verdict: 'pass',
      projects: [{ diff: { cycles: [{ kind: 'unchanged' }] } }],
    });
  });

  test('fails a cycle that comes to span two packages', async () => {
    const change = {
      'people/pubspec.yaml': 'name: people\ndependencies: {orders: {path: ../orders}}',
      'people/lib/name.dart': importing('people', 'orders'),
    };
    expect(await findVerdict(change)).toBe('fail');
  });
});
