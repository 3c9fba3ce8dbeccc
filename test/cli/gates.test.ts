import { describe, expect, it } from 'vitest';
import {
  CHANGES,
  CYCLE,
  config,
  DEEPER,
  elmHome,
  makeChangeRepository,
  modules,
} from '../support/changes.js';
import { runCli } from '../support/cli.js';
import type { Files } from '../support/folder.js';

const run = (change: { base?: Files; change: Files }, ...flags: string[]) =>
  runCli(makeChangeRepository(change), ['diff', '--base', 'main', '--offline', ...flags], elmHome());

/** The JSON result and the gates that failed, once the exit status is seen to agree. */
async function diff(base: Files, change: Files, ...flags: string[]) {
  const { status, stdout, stderr } = await run({ base, change }, '--json', ...flags);
  expect(stderr).toBe('');
  const result = JSON.parse(stdout);
  const failed = result.failures.map(({ gate }) => gate);
  expect(status).toBe(failed.length > 0 ? 1 : 0);
  return { ...result, failed };
}

const waivers = (...entries: string[]) => [
  'waivers:',
  ...entries.map((entry) => `  - { ${entry}, reason: planned }`),
];
const waiving = (...entries: string[]) => config(...waivers(...entries));
const ERROR = CHANGES['new-error'].change;

describe('the gates', () => {
  it.each([
    ['a new cycle', {}, CYCLE, '', ['new-cycle']],
    ['a grown cycle', CHANGES['grown-cycle'].base, CYCLE, '', ['new-cycle']],
    ['a new cycle', {}, CYCLE, '--fail-on none', []],
    ['a tightened cycle', CYCLE, CHANGES['tightened-cycle'].change, '', []],
    ['an old cycle', CYCLE, {}, '--fail-on any-cycle', ['any-cycle']],
    ['more depth and an error', {}, { ...DEEPER, ...ERROR }, '', []],
    [
      'more depth and an error',
      {},
      { ...DEEPER, ...ERROR },
      '--fail-on depth-increase,problem',
      ['depth-increase', 'problem'],
    ],
    ['depth from a resolved cycle', CYCLE, modules({ Util: [] }), '--fail-on depth-increase', []],
    ['four levels', {}, {}, '--max-depth 4', []],
    ['four levels', {}, {}, '--max-depth 3', ['max-depth']],
  ])('check %s (%#)', async (_, base, change, flags, failed) => {
    expect((await diff(base, change, ...flags.split(' ').filter(Boolean))).failed).toEqual(failed);
  });

  it('can be set for each project, where a later entry wins and a flag wins over all', async () => {
    const { base, change } = CHANGES['several-projects'];
    const gates = config(
      'gates:',
      '  - { ecosystem: elm, fail-on: [new-cycle, depth-increase] }',
      '  - { project: admin, fail-on: none }',
      '  - { project: "sh*", max-depth: 1 }',
    );
    expect((await diff({ ...base, ...gates }, change)).failures.map(({ message }) => message)).toEqual([
      'elm: The depth rose from 4 to 5.',
      'shop (elm): The depth is 2, over the limit of 1.',
    ]);
    const flags = ['--fail-on', 'new-cycle', '--max-depth', '9'];
    expect((await diff({ ...base, ...gates }, change, ...flags)).failed).toEqual(['new-cycle']);
  });
});

describe('a waiver', () => {
  it.each([
    ['from: Util, to: Page', true],
    ['from: src/Util.elm, to: "src/P*"', true],
    ['from: Page, to: Api', true],
    ['cycle: src', true],
    ['cycle: [Api, Page, Util], project: ., ecosystem: elm', true],
    ['from: Page, to: Util', false],
    ['cycle: [Page, Util]', false],
    ['cycle: ["!Api", src]', false],
    ['cycle: src, project: other', false],
    ['cycle: src, ecosystem: js', false],
  ])('"%s" allows the loop Util, Page, Api: %s', async (entry, allows) => {
    const { failed, projects, staleWaivers, loosenings } = await diff(waiving(entry), CYCLE);
    expect(failed).toEqual(allows ? [] : ['new-cycle']);
    expect(projects[0].cycles).toMatchObject([{ kind: 'new', waived: allows }]);
    expect(staleWaivers).toMatchObject(allows ? [] : [{ path: 'buildplan.yml', line: 2, reason: 'planned' }]);
    expect(loosenings).toEqual([]);
  });

  it('of one edge leaves the other loops of its cycle to fail', async () => {
    const { failed, projects } = await diff(
      waiving('from: Util, to: Page'),
      modules({ Util: ['Page', 'Main'] }),
    );
    expect(failed).toEqual(['new-cycle']);
    const edges = [{ from: 'Util', to: 'Main', line: 4 }];
    expect(projects[0].cycles).toMatchObject([
      { causes: edges, fix: edges, path: ['Util', 'Main', 'Page', 'Api', 'Util'] },
    ]);
  });

  it('of a cycle does not stretch to a new member', async () => {
    const base = { ...CYCLE, ...waiving('cycle: [Api, Page, Util]') };
    expect((await diff(base, {}, '--fail-on', 'any-cycle')).failed).toEqual([]);
    expect((await diff(base, modules({ Util: ['Page', 'Main'] }))).failed).toEqual(['new-cycle']);
  });

  it('of an edge allows the depth that it adds, but not past the limit', async () => {
    const base = waiving('from: Util, to: Text');
    const flags = ['--fail-on', 'depth-increase'];
    expect(await diff(base, DEEPER, ...flags)).toMatchObject({ failed: [], staleWaivers: [] });
    expect((await diff(base, DEEPER, ...flags, '--max-depth', '4')).failed).toEqual(['max-depth']);
    const deeperStill = { ...DEEPER, ...modules({ Text: ['Glyph'], Glyph: [] }) };
    expect((await diff(base, deeperStill, ...flags)).failed).toEqual(['depth-increase']);
  });

  it.each([
    ['cycle: src', '--exclude', 'src/Util.elm'],
    ['cycle: src, ecosystem: js', '--ecosystem', 'elm'],
  ])('"%s" is not stale when %s may hide its cycle', async (entry, ...flags) => {
    expect((await diff({ ...CYCLE, ...waiving(entry) }, {}, ...flags)).staleWaivers).toEqual([]);
  });

  it.each([
    ['no config file', {}],
    ['a config file that is not YAML', config('waivers: [')],
    ['a config file with gates that clash', config('fail-on: [none, problem]')],
  ])('that the change adds is called out when the base has %s', async (_, base) => {
    const { failed, loosenings } = await diff(base, { ...CYCLE, ...waiving('cycle: src') });
    expect(failed).toEqual([]);
    expect(loosenings).toMatchObject([{ key: 'waivers', path: 'buildplan.yml', line: 2 }]);
  });
});

it.each([
  [['waivers:', '  - cycle: src'], /buildplan.yml:2: "waivers.0.reason" is missing/],
  [['waivers:', '  - { cycle: src, reason: " " }'], /buildplan.yml:2: "waivers.0.reason" must not be empty/],
  [waivers('from: Util'), /buildplan.yml:2: "waivers.0" needs either "from" and "to"/],
  [waivers('cycle: src', 'cycles: src'), /buildplan.yml:3: .*Did you mean "cycle"/],
  [['gates:', '  - project: web'], /buildplan.yml:2: "gates.0" needs "fail-on" or "max-depth"/],
  [['gates:', '  - fail-on: [none, problem]'], /buildplan.yml:2: "gates.0.fail-on" holds "none" beside/],
])('refuses %j', async (lines, message) => {
  const { status, stderr } = await run({ change: config(...lines) });
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
});
