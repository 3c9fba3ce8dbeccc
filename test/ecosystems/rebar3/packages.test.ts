import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { extractTar } from '../../../src/ecosystems/rebar3/packages/tar.js';
import { makeFolder } from '../../support/folder.js';
import { listPlans } from '../../support/pipeline.js';
import { makeRepository } from '../../support/repository.js';
import { appFile, cachedRelease, createTar } from './files.js';

const rootWith = (deps) => ({ 'rebar.config': `{deps, [${deps}]}.`, 'src/app.app.src': appFile('app') });
const planFirstProject = async (files, cache = {}) =>
  (await listPlans(makeFolder(files), {}, { REBAR_CACHE_DIR: makeFolder(cache) }))[0];

describe('the hex cache', () => {
  test('supplies requirements in both shapes, without optional ones, under the name of their app', async () => {
    const { packages, problems } = await planFirstProject(rootWith('{top, "~> 1.2", {pkg, top_pkg}}'), {
      ...cachedRelease(
        'top_pkg-1.10.0',
        `{<<"mid_pkg">>, [{<<"app">>, <<"mid">>}, {<<"optional">>, false}, {<<"requirement">>, <<"~> 0.1.0">>}]},
         {<<"extra">>, [{<<"optional">>, true}]}`,
        { 'src/top.app.src': appFile('top', 'low'), 'rebar.config': '{deps, [not_in_the_registry]}.' },
      ),
      ...cachedRelease('top_pkg-1.9.0'),
      ...cachedRelease('top_pkg-2.0.0'),
      ...cachedRelease('mid_pkg-0.1.5', '[{<<"name">>, <<"low">>}]'),
      ...cachedRelease('mid_pkg-0.2.0'),
    });
    expect(problems).toEqual([]);
    expect(packages).toMatchObject([
      { name: 'low', path: '', deps: [] },
      { name: 'mid', version: '0.1.5', deps: ['low'] },
      { name: 'top', version: '1.10.0', deps: ['low', 'mid'] },
    ]);
  });

  test("the lock's version beats the config's", async () => {
    const lock = { 'rebar.lock': '{"1.2.0", [{<<"a">>, {pkg, <<"a">>, <<"1.0.0">>}, 0}]}.\n[].' };
    const cache = { ...cachedRelease('a-1.0.0'), ...cachedRelease('a-2.0.0') };
    expect((await planFirstProject({ ...rootWith('{a, "2.0.0"}'), ...lock }, cache)).packages).toMatchObject([
      { version: '1.0.0' },
    ]);
  });

  test('a damaged tarball is a warning, and the package is still listed', async () => {
    const plan = await planFirstProject(rootWith('\na'), { 'hex/hexpm/packages/a-1.0.0.tar': 'cut short' });
    expect(plan.packages).toMatchObject([{ name: 'a' }]);
    expect(plan.problems).toMatchObject([
      { code: 'damaged-package', severity: 'warning', path: 'rebar.config', line: 2 },
    ]);
  });

  test('a tar archive yields its files, and with any bytes changed or cut never more than it holds', () => {
    const files = fc.dictionary(
      fc.stringMatching(/^[a-z]{1,9}$/),
      fc.string({ maxLength: 700, size: 'max' }),
      { maxKeys: 4 },
    );
    const edits = fc.array(fc.tuple(fc.oneof(fc.integer({ min: 124, max: 135 }), fc.nat()), fc.nat(255)));
    fc.assert(
      fc.property(files, edits, fc.nat(), (written, changes, cut) => {
        const archive = createTar(written);
        expect(
          Object.fromEntries([...extractTar(archive)].map(([name, bytes]) => [name, `${bytes}`])),
        ).toEqual(written);
        for (const [offset, byte] of changes) archive[offset % archive.length] = byte;
        const damaged = archive.subarray(0, cut % archive.length);
        expect(Buffer.concat([...extractTar(damaged).values()]).length).toBeLessThanOrEqual(damaged.length);
      }),
    );
  });
});

describe('which packages need compiling', () => {
  const built = (name, folder = '_build/default/lib') => ({
    [`${folder}/${name}/ebin/${name}.app`]: appFile(name, '', `, {modules, [${name}]}`),
    [`${folder}/${name}/ebin/${name}.beam`]: '',
  });

  test.each([
    ['a checkout', built('b', '_checkouts'), 'it is a checkout'],
    ['a missing module', { '_build/default/lib/b/ebin/b.beam': null }, 'ebin/b.beam is missing'],
    [
      'a missing artifact',
      { '_build/default/lib/b/rebar.config': '{artifacts, ["priv/b.so"]}.' },
      'priv/b.so is missing',
    ],
    [
      'no module list',
      { '_build/default/lib/b/ebin/b.app': appFile('b') },
      'it has no .app file that lists its modules',
    ],
  ])('%s needs compiling, and so does all that follows it', async (_, change, reason) => {
    const { packages } = await planFirstProject({
      ...rootWith('c, b, a'),
      ...built('a'),
      ...built('b'),
      ...built('c'),
      ...change,
    });
    expect(packages).toMatchObject([
      { name: 'a', needsCompile: false, reason: 'it is built already' },
      { name: 'b', needsCompile: true, reason },
      { name: 'c', needsCompile: true, reason: expect.stringContaining('after b') },
    ]);
  });
});

test('no setting, dep or link leads to reading outside the repository', async () => {
  const outside = makeFolder({
    'far/src/far.app.src': appFile('far', 'secret'),
    'far/rebar.config': '{deps, [secret]}.',
  });
  const quoted = (path) => JSON.stringify(`${outside}${path}`);
  const [plan] = await listPlans(
    makeRepository({
      'rebar.config': `{project_app_dirs, [".", "apps/*", ${quoted('/*')}]}. {deps_dir, ${quoted('')}}.
        {deps, [{far, {path, ${quoted('/far')}}}]}.`,
      'src/app.app.src': appFile('app'),
      'apps/far': { link: `${outside}/far` },
      '_checkouts/far': { link: `${outside}/far` },
    }),
  );
  expect([...plan.units.keys()]).toEqual(['app']);
  expect(plan.packages).toMatchObject([{ name: 'far', path: '', deps: [] }]);
  expect(plan.problems.map(({ code }) => code)).toContain('outside-repository');
});
