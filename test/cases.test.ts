import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readAllCases } from './support/cases.js';
import { runCli } from './support/cli.js';
import { makeFolder } from './support/folder.js';

const asSet = (list) => [...list].sort();

function makeChecks(projects) {
  const all = (key) => projects.flatMap((project) => project[key]);
  const units = new Map(all('buildOrder').map((unit) => [unit.name, unit]));
  const perUnit = (read) => (wanted) => {
    for (const [name, list] of Object.entries(wanted)) {
      expect(units.has(name) && asSet(read(units.get(name))), name).toEqual(asSet(list));
    }
  };
  return {
    units: (wanted) => expect(asSet(units.keys())).toEqual(asSet(wanted)),
    order: (wanted) => expect([...units.keys()]).toEqual(wanted),
    deps: perUnit((unit) => unit.deps),
    imports: perUnit((unit) => [...unit.deps, ...unit.weakDeps]),
    sources: perUnit((unit) => unit.sources),
    cycles: (wanted) =>
      expect(asSet(all('cycles').map((cycle) => cycle.members))).toEqual(asSet(wanted.map(asSet))),
    levels: (wanted) => {
      const levels = all('parallelBatches').flatMap(({ level, modules }) =>
        modules.map((name) => [name, level]),
      );
      expect(Object.fromEntries(levels)).toMatchObject(wanted);
    },
    mains: (wanted) =>
      expect(asSet([...units.keys()].filter((name) => units.get(name).hasMain))).toEqual(asSet(wanted)),
    packages: (wanted) => expect(all('packageBuildOrder').map(({ name }) => name)).toEqual(wanted),
    foreign: (wanted) =>
      expect(
        Object.fromEntries(all('foreignModules').map((entry) => [entry.name, entry.package])),
      ).toMatchObject(wanted),
    problem: (words) => {
      if (words.length === 0) expect(all('problems')).toEqual([]);
      const described = all('problems').map(({ path, message }) => `${path} ${message}`);
      for (const word of words) expect(described).toContainEqual(expect.stringContaining(word));
    },
  };
}

/** Every listed read must be found, with each member of a cycle that leads to it, and nothing else. */
function checkCrashes(projects, wanted) {
  const describeRead = ({ path, line, name }) => `${path}:${line} ${name}`;
  const crashes = projects.flatMap((project) => project.crashes);
  expect(new Set(crashes.map(describeRead))).toEqual(new Set(wanted.map(describeRead)));

  const members = projects.flatMap(({ cycles }) => cycles.flatMap((cycle) => cycle.members));
  const describeRoute = (crash) => `${describeRead(crash)} from ${crash.entry}`;
  const found = crashes.flatMap((crash) => crash.entries.map((entry) => describeRoute({ ...crash, entry })));
  const required = wanted.filter(({ entry }) => members.includes(entry)).map(describeRoute);
  expect(found).toEqual(expect.arrayContaining(required));
  expect(wanted.map(describeRoute)).toEqual(expect.arrayContaining(found));
}

const cases = readAllCases().filter(({ scenario }) => scenario === undefined);

test.each(cases.map((found) => [found.name, found]))('%s', async (_name, found) => {
  const folder = makeFolder(found.files);
  const env = Object.fromEntries(
    Object.entries(found.env).map(([key, value]) => [
      key,
      value.replace('$OUTSIDE', join(folder, 'outside')),
    ]),
  );
  const run = (command) =>
    runCli(join(folder, 'project'), [command, '--json', '--offline', ...found.args], env);
  const { status, stdout, stderr } = await run('plan');
  const { error, warning = [], crashes, ...wanted } = found.expect;

  expect(stderr).not.toMatch(/^\s+at |BUILDPLAN_DEBUG/m);
  expect(status, stderr).toBe(error ? 2 : 0);
  for (const word of [...(error ?? []), ...warning]) expect(stderr).toContain(word);
  if (error) return;

  const { projects } = JSON.parse(stdout);
  const checks = makeChecks(projects);
  // A case that names no problem must have none.
  for (const [key, value] of Object.entries({ problem: [], ...wanted })) checks[key](value);
  if (crashes) checkCrashes(JSON.parse((await run('cycles')).stdout).projects, crashes);
});
