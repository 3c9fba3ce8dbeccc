// One small change to an Elm application for each kind of report.
import type { Settings } from '../../src/config/settings.js';
import { reviewChange } from '../../src/pipeline/review.js';
import { ELM_APP, elmHomeFiles, elmJson, elmModule } from './elm.js';
import { type Files, makeFolder } from './folder.js';
import { open, reviewRepository } from './pipeline.js';
import { makeRepository } from './repository.js';

export function modules(imports: Record<string, string[]>, folder = 'src'): Files {
  return Object.fromEntries(
    Object.entries(imports).map(([name, targets]) => [`${folder}/${name}.elm`, elmModule(name, targets)]),
  );
}

export function config(...lines: string[]): Files {
  return { 'buildplan.yml': `${lines.join('\n')}\n` };
}

export function elmHome() {
  return { ELM_HOME: makeFolder(elmHomeFiles()) };
}

/** Closes the loop Util, Page, Api. */
export const CYCLE = modules({ Util: ['Page'] });
/** Adds a fifth level below Util. */
export const DEEPER = modules({ Util: ['Text'], Text: [] });

/** Only what Main reaches is planned. */
const reaching = (...names: string[]): Files => ({
  'src/Main.elm': elmModule('Main', ['Page', ...names], 'main = 1'),
});
const OLD_CYCLE = { ...reaching('Left'), ...modules({ Left: ['Right'], Right: ['Left'] }) };
const WAIVER = ['waivers:', '  - { from: Util, to: Page, reason: Until the router is split }'];
const ring = (size: number) =>
  Object.fromEntries(
    Array.from({ length: size }, (_, index) => [`Step${index}`, [`Step${(index + 1) % size}`]]),
  );
const pairs = (names: string) =>
  Object.fromEntries(
    [...names].flatMap((name) => [
      [`${name}1`, [`${name}2`]],
      [`${name}2`, [`${name}1`]],
    ]),
  );
const app = (folder: string): Files => ({
  [`${folder}/elm.json`]: elmJson(),
  ...modules({ Main: ['Page'], Page: [] }, `${folder}/src`),
});

interface Change {
  base?: Files;
  change: Files;
  overrides?: Partial<Settings>;
}

export const CHANGES = {
  quiet: { change: { 'src/Api.elm': elmModule('Api', ['Util'], 'value = 2') } },
  'new-cycle': { base: OLD_CYCLE, change: CYCLE },
  'self-import': { change: modules({ Util: ['Util'] }) },
  'long-cycle': {
    base: { ...reaching('Step0'), ...modules({ ...ring(24), Step23: [] }) },
    change: modules(ring(24)),
  },
  'several-edges': { change: modules({ Util: ['Api'], Page: ['Api', 'Main'], Api: ['Util', 'Page'] }) },
  'old-edge-is-the-fix': {
    base: modules({ Api: ['Util', 'Auth'], Auth: [] }),
    change: modules({ Util: ['Page'], Auth: ['Page'] }),
  },
  'grown-cycle': { base: modules({ Api: ['Util', 'Page'] }), change: CYCLE },
  'merged-cycles': {
    base: { ...reaching('A1'), ...modules({ ...pairs('AB'), A2: ['A1', 'B1'] }) },
    change: modules({ B2: ['B1', 'A1'] }),
  },
  'many-cycles': { change: { ...reaching('A1', 'B1', 'C1', 'D1', 'E1'), ...modules(pairs('ABCDE')) } },
  'tightened-cycle': { base: CYCLE, change: modules({ Page: ['Api', 'Util'] }) },
  'any-cycle': { base: CYCLE, change: modules({ Extra: [] }), overrides: { failOn: ['any-cycle'] } },
  'cycle-without-gate': { change: CYCLE, overrides: { failOn: [] } },
  deeper: { change: DEEPER, overrides: { failOn: ['depth-increase'] } },
  'deeper-through-a-cycle': { base: modules({ Api: ['Util', 'Page'] }), change: DEEPER },
  'over-the-limit': { change: modules({ Extra: [] }), overrides: { maxDepth: 3 } },
  resolved: { base: CYCLE, change: modules({ Util: [] }) },
  shrunk: { base: { ...CYCLE, ...modules({ Api: ['Util', 'Page'] }) }, change: modules({ Util: [] }) },
  flatter: { change: { ...modules({ Api: [] }), 'src/Util.elm': null } },
  'new-error': { change: modules({ Api: ['Util', 'Missing'] }), overrides: { failOn: ['problem'] } },
  'waiver-added': { change: { ...CYCLE, ...config(...WAIVER) } },
  'waived-depth': {
    base: config('fail-on: depth-increase', 'waivers:', '  - { from: Util, to: Text, reason: Agreed }'),
    change: DEEPER,
  },
  'stale-waiver': { base: { ...CYCLE, ...config(...WAIVER) }, change: modules({ Util: [] }) },
  loosened: {
    base: config('fail-on: [new-cycle, problem]', 'max-depth: 4'),
    change: config('fail-on: problem', 'max-depth: 9', 'exclude: src/Legacy'),
  },
  packages: {
    change: {
      'elm.json': elmJson({
        dependencies: { direct: { 'elm/core': '1.0.5' }, indirect: {} },
      }),
      'src/Main.elm': elmModule('Main', ['Page']),
    },
  },
  'several-projects': {
    base: app('admin'),
    change: { ...app('shop'), ...modules({ Page: ['Main'] }, 'admin/src'), ...DEEPER },
  },
  'broken-base': { base: { 'elm.json': '{' }, change: { 'elm.json': elmJson() } },
} satisfies Record<string, Change>;

export function makeChangeRepository({ base, change }: Change) {
  return makeRepository({ ...ELM_APP, ...base }, change);
}

export function reviewTestChange(change: Change) {
  return reviewRepository(makeChangeRepository(change), change.overrides, elmHome());
}

/** Reviews a project that has a cycle and no base. With `missing`, a base was wanted and could not be read. */
export async function reviewWithoutBase(missing?: string) {
  const planning = await open(makeFolder({ ...ELM_APP, ...CYCLE }), {}, elmHome());
  return reviewChange(planning, missing === undefined ? undefined : { missing });
}
