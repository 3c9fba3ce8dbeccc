import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openBaseAtRef } from '../../../src/pipeline/base.js';
import { reviewChange } from '../../../src/pipeline/review.js';
import {
  ELM_APP,
  ELM_PACKAGES,
  elmHomeFiles,
  elmJson,
  elmModule,
  elmPackageJson,
  startElmRegistry,
} from '../../support/elm.js';
import { makeFolder } from '../../support/folder.js';
import { open } from '../../support/pipeline.js';
import { makeRepository } from '../../support/repository.js';

async function run(folder, env, { offline = false, base = undefined } = {}) {
  const planning = await open(folder, { offline }, env);
  const [{ plan, diff }] = (await reviewChange(planning, openBaseAtRef(planning, base))).projects;
  return {
    plan,
    diff,
    warnings: planning.host.warnings,
    packages: plan.packages.map(({ name, version }) => `${name} ${version}`),
  };
}

const IN_ORDER = ['elm/core 1.0.5', 'elm/json 1.1.3', 'elm/html 1.0.0'];

describe('downloads', () => {
  test('only what is missing is fetched, once, and never into a folder that the compiler trusts', async () => {
    const registry = await startElmRegistry();
    const home = makeFolder(elmHomeFiles({ 'elm/core/1.0.5': ELM_PACKAGES['elm/core/1.0.5'] }, '0.19.3'));
    const folder = makeFolder(ELM_APP);
    const env = { ...registry.env, ELM_HOME: home };

    expect(await run(folder, env)).toMatchObject({ packages: IN_ORDER, warnings: [] });
    expect(await run(folder, env)).toMatchObject({ packages: IN_ORDER, warnings: [] });
    expect(registry.requests.sort()).toEqual([
      '/packages/elm/html/1.0.0/elm.json',
      '/packages/elm/json/1.1.3/elm.json',
    ]);
    expect(readdirSync(home).sort()).toEqual(['0.19.3', 'buildplan-manifests']);
  });

  test('base and head each get their own versions', async () => {
    const registry = await startElmRegistry({
      ...ELM_PACKAGES,
      'elm/html/1.0.1': elmPackageJson('elm/html', '1.0.1', ['Html']),
    });
    const folder = makeRepository(ELM_APP, { 'elm.json': elmJson().replace('"1.0.0"', '"1.0.1"') });
    const { diff } = await run(folder, { ...registry.env, ELM_HOME: makeFolder() }, { base: 'main' });
    expect(diff.packages).toEqual([{ name: 'elm/html', before: '1.0.0', after: '1.0.1' }]);
    expect(registry.requests).toHaveLength(4);
  });

  test('a temporary failure is retried', async () => {
    const registry = await startElmRegistry();
    registry.errorStatuses.push(503, 429);
    expect(await run(makeFolder(ELM_APP), { ...registry.env, ELM_HOME: makeFolder() })).toMatchObject({
      packages: IN_ORDER,
      warnings: [],
    });
  });

  test.each([
    ['offline', { offline: true }, 'downloads are off', 0],
    ['with the registry down', {}, 'status 500', 9],
  ])(
    '%s, it warns once, plans the modules and calls no import missing',
    async (_, options, cause, mostRequests) => {
      const registry = await startElmRegistry();
      registry.errorStatuses.push(...Array(100).fill(500));
      const { plan, warnings } = await run(
        makeRepository(ELM_APP),
        { ...registry.env, ELM_HOME: makeFolder() },
        { ...options, base: 'main' },
      );
      expect(warnings).toEqual([expect.stringContaining(cause)]);
      expect(plan).toMatchObject({ depth: 4, problems: [] });
      expect(registry.requests.length).toBeLessThanOrEqual(mostRequests);
    },
  );

  test('an answer that is no manifest is not kept', async () => {
    const registry = await startElmRegistry(
      Object.fromEntries(Object.keys(ELM_PACKAGES).map((id) => [id, '<html>Sign in</html>'])),
    );
    const home = makeFolder();
    expect((await run(makeFolder(ELM_APP), { ...registry.env, ELM_HOME: home })).warnings).toHaveLength(1);
    expect(readdirSync(home)).toEqual([]);
  });
});

describe("a package's ranges", () => {
  const published = (name, version, needs = {}) => [
    `${name}/${version}`,
    elmPackageJson(name, version, [], needs),
  ];
  const packages = Object.fromEntries([
    published('a/top', '1.9.0', { 'c/low': '1.0.0 <= v < 2.0.0' }),
    published('a/top', '1.10.0', { 'c/low': '1.0.0 <= v <= 1.0.0' }),
    published('a/top', '1.11.0', { 'c/low': '2.0.0 <= v < 3.0.0' }),
    published('a/top', '2.0.0'),
    published('b/mid', '1.0.0', { 'c/low': '1.0.0 <= v < 2.0.0' }),
    ...['1.0.0', '1.1.0', '2.0.0'].map((version) => published('c/low', version)),
  ]);
  const project = {
    'elm.json': elmPackageJson('me/mine', '1.0.0', ['Mine'], {
      'a/top': '1.0.0 <= v < 2.0.0',
      'b/mid': '1.0.0 <= v < 2.0.0',
    }),
    'src/Mine.elm': elmModule('Mine'),
  };
  const solved = { packages: ['c/low 1.0.0', 'a/top 1.10.0', 'b/mid 1.0.0'], warnings: [] };

  test('take the newest cached versions that agree, backtracking on a conflict', async () => {
    expect(
      await run(makeFolder(project), { ELM_HOME: makeFolder(elmHomeFiles(packages)) }, { offline: true }),
    ).toMatchObject(solved);
  });

  test('are solved from the registry when the cache is cold', async () => {
    const registry = await startElmRegistry(packages);
    expect(await run(makeFolder(project), { ...registry.env, ELM_HOME: makeFolder() })).toMatchObject(solved);
  });

  test('stand for the versions when there is neither', async () => {
    const result = await run(makeFolder(project), { ELM_HOME: makeFolder() }, { offline: true });
    expect(result.packages).toEqual(['a/top 1.0.0 <= v < 2.0.0', 'b/mid 1.0.0 <= v < 2.0.0']);
  });
});
