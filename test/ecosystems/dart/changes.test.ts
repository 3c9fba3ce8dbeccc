import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { reviewRepository } from '../../support/pipeline.js';
import { makeRepository } from '../../support/repository.js';

const COARSE = { options: { strategy: 'coarse' } };
const importing = (...uris) => uris.map((uri) => `import '${uri}.dart';\n`).join('');
const review = (base, change, overrides = {}) =>
  reviewRepository(makeRepository({ 'pubspec.yaml': 'name: app', ...base }, change), overrides);
const computeDiff = async (...args) => (await review(...args)).projects[0].diff;

describe('diff', () => {
  test.each(['fine', 'coarse'])('%s: a new cycle is merged and still flagged', async (strategy) => {
    const base = { 'lib/a.dart': importing('src/b'), 'lib/src/b.dart': '' };
    const { verdict, projects } = await review(
      base,
      { 'lib/src/b.dart': `\n${importing('../a')}` },
      { options: { strategy, 'dart.package-cycles': 'fail' } },
    );
    expect(verdict).toBe('fail');
    expect(projects[0].plan.units.size).toBe(1);
    expect(projects[0].diff.cycles).toMatchObject([
      {
        kind: 'new',
        causes: [{ from: 'lib/src/b.dart', to: 'lib/a.dart', path: 'lib/src/b.dart', line: 2 }],
      },
    ]);
  });

  test('a module that takes in a lower source is the same module', async () => {
    const base = { 'bin/z.dart': 'main() {}' };
    const diff = await computeDiff(
      base,
      { 'bin/z.dart': `${importing('a')}main() {}`, 'bin/a.dart': '' },
      COARSE,
    );
    expect(diff).toMatchObject({
      added: [],
      removed: [],
      baseNames: new Map([['bin/a.dart', 'bin/z.dart']]),
    });
  });

  test('a primary that goes over to another module removes and adds nothing', async () => {
    const plain = 'main() {}';
    const user = `${importing('a')}main() {}`;
    const base = { 'bin/a.dart': '', 'bin/y.dart': plain, 'bin/z.dart': user };
    const diff = await computeDiff(base, { 'bin/y.dart': user, 'bin/z.dart': plain }, COARSE);
    expect(diff).toMatchObject({ added: [], removed: [] });
    expect(Object.fromEntries(diff.baseNames)).toEqual({
      'bin/a.dart': 'bin/y.dart',
      'bin/z.dart': 'bin/a.dart',
    });
  });

  test('renaming the primary of a cycle changes nothing', async () => {
    const base = { 'lib/a.dart': `${importing('b')}class Kept {}`, 'lib/b.dart': importing('a') };
    const change = { 'lib/a.dart': null, 'lib/z.dart': base['lib/a.dart'], 'lib/b.dart': importing('z') };
    expect(await computeDiff(base, change)).toMatchObject({
      added: [],
      removed: [],
      cycles: [{ kind: 'unchanged' }],
    });
  });

  test('the depth that comes from taking a cycle apart is not attributed to an import', async () => {
    const base = { 'lib/a.dart': importing('b'), 'lib/b.dart': importing('a') };
    const gates = { failOn: ['depth-increase'] };
    const apart = await review(base, { 'lib/b.dart': '' }, gates);
    expect(apart).toMatchObject({
      verdict: 'pass',
      projects: [{ diff: { depth: { base: 1, head: 2, causes: [] } } }],
    });
    const deeper = await review(base, { 'lib/b.dart': importing('c'), 'lib/c.dart': '' }, gates);
    expect(deeper.verdict).toBe('fail');
    expect(deeper.projects[0].diff.depth.causes).toMatchObject([{ from: 'lib/b.dart', to: 'lib/c.dart' }]);
  });
});

describe('affected', () => {
  const member = (name, more = '') => `name: ${name}\nresolution: workspace\n${more}`;
  const WORKSPACE = {
    'pubspec.yaml': 'name: root\nworkspace: [core, app, other]',
    'core/pubspec.yaml': member('core'),
    'core/lib/core.dart': "part 'core.g.dart';",
    'core/test/core_test.dart': '',
    'app/pubspec.yaml': member('app', 'dependencies: {core: any}'),
    'app/lib/app.dart': importing('package:core/core'),
    'app/lib/alone.dart': '',
    'other/pubspec.yaml': member('other'),
    'other/lib/other.dart': '',
  };
  const listAffectedNames = ({ affected }) =>
    [...affected.keys()]
      .map((name) => /(\w+)\.dart/.exec(name)[1])
      .sort()
      .join(' ');

  test.each([
    ['core/lib/core.g.dart', 'part of core;', 'app core'],
    ['core/assets/logo.png', '', 'alone app core core_test'],
    ['core/pubspec.yaml', member('core', 'version: 2.0.0'), 'alone app core core_test'],
    ['core/pubspec.yaml', member('core', 'dependencies: {http: ^1.0.0}'), 'alone app core core_test other'],
    ['app/test/golden.md', '', 'alone app'],
    ['core/README.md', '', ''],
    ['pubspec.lock', 'packages: {}', 'alone app core core_test other'],
  ])('%s as %j affects "%s"', async (path, text, names) => {
    expect(listAffectedNames((await review(WORKSPACE, { [path]: text })).projects[0])).toBe(names);
  });

  test('a member planned alone is affected by the members that it needs, and by no other', async () => {
    const affectedBy = async (path) =>
      listAffectedNames(
        (await reviewRepository(join(makeRepository(WORKSPACE, { [path]: '// new' }), 'app'))).projects[0],
      );
    expect(await affectedBy('core/lib/core.dart')).toBe('alone app');
    expect(await affectedBy('other/lib/other.dart')).toBe('');
  });

  test('a package is affected by one that it names by a path, even without an import', async () => {
    const example = {
      'example/pubspec.yaml': 'name: demo\ndependencies: {app: {path: ..}}',
      'example/lib/demo.dart': '',
    };
    const { projects } = await review({ ...example, 'lib/app.dart': '' }, { 'lib/app.dart': '// new' });
    expect(projects.map(listAffectedNames)).toEqual(['app demo']);
  });
});
