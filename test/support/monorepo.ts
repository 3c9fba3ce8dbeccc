import type { Files } from './folder.js';
import { TOOL } from './tasks.js';

/** An npm workspace from `{ package: [dependencies] }`, with each package in `packages/NAME`. */
export function createMonorepoFiles(
  packages: Record<string, string[]>,
  fields: Record<string, unknown> = {},
): Files {
  const manifests = Object.entries(packages).map(([name, needs]) => {
    const dependencies = Object.fromEntries(needs.map((need) => [need, '*']));
    return [
      `packages/${name}/package.json`,
      JSON.stringify({ name, version: '1.0.0', dependencies, ...fields }),
    ];
  });
  return {
    'package.json': '{ "private": true, "workspaces": ["packages/*"] }',
    ...Object.fromEntries(manifests),
  };
}

/** Three stages: `core`, then `left` beside `right`, then `app`. */
export const DIAMOND = { core: [], left: ['core'], right: ['core'], app: ['left', 'right'] };

const BUILD_PACKAGE = `
const { dependencies } = require(process.env.BUILDPLAN_UNIT_PATH + '/package.json');
process.argv.push('dist/out', ...Object.keys(dependencies).map((name) => '../' + name + '/dist/out'), 'source');
require('./tool.cjs');
`;

/** Joins the outputs of a package's dependencies and its own `source`, which holds its name. */
export const PACKAGE_TEMPLATE = { run: 'node ../../build.cjs', outputs: ['dist/**'] };

export function listPackagesToBuild(packages: Record<string, string[]>): Files {
  const sources = Object.keys(packages).map((name) => [`packages/${name}/source`, `${name} `]);
  return {
    ...createMonorepoFiles(packages),
    ...Object.fromEntries(sources),
    'build.cjs': BUILD_PACKAGE,
    'tool.cjs': TOOL,
  };
}

export const BUILT_DIAMOND = listPackagesToBuild(DIAMOND);
