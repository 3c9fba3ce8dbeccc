// Describes what a CI job needs in order to run Go: its download cache, and its commands.
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { groupBy } from '../../common/collections.js';
import { childPath, parentFolder } from '../../common/paths.js';
import type { BuildCommand, Recipe } from '../../model/recipe.js';
import type { PackageCache, ProjectContext } from '../shared/ecosystem.js';
import { type PackageGraph, readGraph } from './graph.js';
import { findDirectives, type ModuleFile } from './modules/module-file.js';
import { groupModules } from './modules/projects.js';
import type { Package } from './packages.js';

export function describePackageCaches(context: ProjectContext): PackageCache[] {
  const { snapshot, folder, host } = context;
  const members = groupModules(context).get(folder) ?? [];
  const checksums = members.map((module) => snapshot.read(childPath(module.folder, 'go.sum')) ?? '').join('');
  if (checksums === '') return [];
  const goPath = host.env.GOPATH?.split(delimiter)[0] || join(homedir(), 'go');
  const moduleCache = host.env.GOMODCACHE || join(goPath, 'pkg', 'mod');
  return [
    {
      name: 'go-modules',
      // Go unpacks the rest of the module cache, which is read-only, from this folder.
      paths: [join(moduleCache, 'cache', 'download')],
      dependencies: checksums,
      expects: [],
      onRequest: true,
      store: { bookkeeping: ['sumdb', 'list'], locationVariable: 'GOMODCACHE' },
    },
  ];
}

export function describeRecipe(context: ProjectContext): Recipe {
  return {
    tools: [{ uses: 'actions/setup-go@v6', with: { 'go-version-file': findNewestVersionFile(context) } }],
    buildTogether: (units) => listTestCommands(context, new Set(units.map(({ name }) => name))),
  };
}

/** A job has one Go for all projects. A newer Go builds an older module, but not the other way round. */
function findNewestVersionFile(context: ProjectContext): string {
  const files = [...groupModules(context).values()].flat().map(({ work, file }) => work ?? file);
  const readVersion = (file: ModuleFile): string => findDirectives(file, 'go')[0]?.args[0] ?? '';
  files.sort((left, right) => readVersion(right).localeCompare(readVersion(left), 'en', { numeric: true }));
  return files[0]?.path ?? 'go.mod';
}

/** One command tests all units of a go.work. Any other module needs a command in its own folder. */
function listTestCommands(context: ProjectContext, units: ReadonlySet<string>): BuildCommand[] {
  const { unitNames, allPackages } = readGraph({ ...context, entries: [] }) as PackageGraph;
  const wanted = [...unitNames].filter(([, name]) => units.has(name)).map(([found]) => found);
  const { tags } = context.options;
  return [...groupBy(wanted, ({ module }) => module.work?.path ?? module.file.path).values()].map(
    (packages) => {
      const { folder, work } = (packages[0] as Package).module;
      // Go refuses to work in a module that the go.work above it does not list.
      const isBesideWork = !work && allPackages.modules.findWorkPath(folder) !== undefined;
      return {
        folder: work ? parentFolder(work.path) : folder,
        command: ['go', 'test', ...(tags ? [`-tags=${tags}`] : [])],
        operands: packages.map(({ importPath }) => importPath),
        env: isBesideWork ? { GOWORK: 'off' } : undefined,
      };
    },
  );
}
