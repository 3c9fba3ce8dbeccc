// Finds what a package reads beyond its own folder and its declared dependencies.

import { sorted } from '../../../../common/order.js';
import { baseName, childPath, leavesRoot } from '../../../../common/paths.js';
import type { ProjectGraph } from '../../../../model/graph.js';
import type { ScannedInputs } from '../../../../model/scanned-inputs.js';
import type { ProjectContext, SourceAccess } from '../../../shared/ecosystem.js';
import { isSource } from '../../modules/file-kinds.js';
import { type ImportReader, openImportReader } from '../../modules/import-reader.js';
import { MANIFEST } from '../../npm/manifest.js';
import { NX_CONFIG, readNxEdges } from '../nx-projects.js';
import { listRootDependencies, type Package, type Packages, readPackages } from '../packages.js';
import { createCommandFinder } from './commands.js';
import { findExportedFiles, type ScanTools } from './exported-files.js';
import { PathLookup } from './path-lookup.js';
import { ReferenceFinder } from './references.js';

interface Reads {
  readonly files: Set<string>;
  readonly packages: Set<Package>;
}

const TOOL_CONFIG = /config|^\..*rc\./;

/** Returns a function that scans one unit of the graph. */
export async function openInputScanner(
  context: ProjectContext,
  graph: ProjectGraph,
  sources: SourceAccess,
): Promise<(unit: string) => Promise<ScannedInputs>> {
  const { snapshot, folder } = context;
  const packages = await readPackages(context);
  const reader = await openImportReader(context);
  const lookup = new PathLookup(snapshot, packages.members);
  const tools = { snapshot, lookup, finder: new ReferenceFinder(snapshot, folder, lookup, reader, sources) };
  const units = new Map(graph.units.map((unit) => [unit.name, unit]));
  // An Nx workspace declares such dependencies itself, with `implicitDependencies`.
  const defaultForRoot = snapshot.isFile(childPath(folder, NX_CONFIG)) ? 'ignore' : 'global';
  const fromRoot: Reads =
    (context.options['root-dependencies'] ?? defaultForRoot) === 'ignore'
      ? { files: new Set(), packages: new Set() }
      : await findRootReads(packages, tools);
  const findCommandOwners = createCommandFinder(packages);
  const nxEdges = readNxEdges(snapshot, packages);

  return async (name) => {
    const member = packages.members.get(units.get(name)?.folder ?? '') as Package;
    const ownFiles = listOwnFiles(member, tools);
    const found = await followReferences(member, ownFiles, reader, tools);
    const used = new Set([...found.packages, ...findCommandOwners(member), ...fromRoot.packages]);
    for (const path of fromRoot.files) {
      if (lookup.findOwner(path) !== member) found.files.add(path);
    }
    const declared = new Set([name, ...(units.get(name)?.edges ?? []).map(({ to }) => to)]);
    const undeclaredDependencies: string[] = [];
    for (const other of used) {
      if (declared.has(other.name) || nxEdges.get(member)?.removed.has(other)) continue;
      if (units.has(other.name)) {
        undeclaredDependencies.push(other.name);
        continue;
      }
      // A package that is left out of the plan has no unit to pass a change on, so its files count instead.
      for (const path of listOwnFiles(other, tools)) found.files.add(path);
      for (const { link } of other.dependencies) {
        if (link.member) used.add(packages.members.get(link.member.folder) as Package);
      }
    }
    return {
      files: sorted(found.files),
      undeclaredDependencies: sorted(undeclaredDependencies),
      unlistedConfigs: sorted(found.unlistedConfigs),
      ...(await findExportedFiles(member.manifest, ownFiles, tools)),
    };
  };
}

/** Every package can use the tools that the root installs, and the configs at the root, without naming them. */
async function findRootReads(packages: Packages, { snapshot, finder }: ScanTools): Promise<Reads> {
  const { folder } = packages.workspace;
  const reads: Reads = { files: new Set(), packages: new Set(listRootDependencies(packages)) };
  const configs = snapshot.namesIn(folder).filter((name) => isSource(name) && TOOL_CONFIG.test(name));
  const pending = new Set(
    configs.map((name) => childPath(folder, name)).filter((path) => snapshot.isListed(path)),
  );
  // A config at the root names the files of many packages, so only what it imports counts.
  for (const path of pending) {
    const references = await finder.findReferences(path);
    for (const file of references.imported) {
      reads.files.add(file);
      pending.add(file);
    }
    for (const member of references.importedPackages) reads.packages.add(member);
  }
  return reads;
}

function listOwnFiles(member: Package, { snapshot, lookup }: ScanTools): string[] {
  const { folder, path } = member.manifest;
  const files = snapshot.isListed(path) ? snapshot.filesUnder(folder) : snapshot.walk(folder);
  return files.filter((file) => lookup.findOwner(file) === member);
}

/** Follows the references of the package's files, and then those of each file that they reach outside it. */
async function followReferences(
  member: Package,
  ownFiles: readonly string[],
  reader: ImportReader,
  { snapshot, lookup, finder }: ScanTools,
): Promise<Reads & { readonly unlistedConfigs: ReadonlySet<string> }> {
  const files = new Set<string>();
  const unlistedConfigs = new Set<string>();
  const packages = new Set<Package>();
  const isOutside = (path: string): boolean => lookup.findOwner(path) !== member && !leavesRoot(path);
  const pending = new Set(ownFiles.filter((path) => !reader.isGenerated(path)));
  // A set's iterator also visits what is added on the way.
  for (const path of pending) {
    const references = await finder.findReferences(path);
    const isOwn = !isOutside(path);
    // A shared script names the folders of all the packages that it serves, so only its imports and files count.
    const followed = [...references.imported, ...references.named, ...(isOwn ? references.inFolders : [])];
    for (const file of followed.filter(isOutside)) {
      files.add(file);
      if (!isManifestOrTsconfig(file)) pending.add(file);
    }
    for (const file of references.tsconfigs) {
      if (!snapshot.isListed(file)) unlistedConfigs.add(file);
      else if (isOwn && isOutside(file)) files.add(file);
    }
    for (const file of references.unlisted.filter(isOutside)) files.add(file);
    for (const other of [...references.importedPackages, ...references.namedPackages]) packages.add(other);
  }
  return { files, packages, unlistedConfigs };
}

/** What another package's manifest or tsconfig names is an input of that package, and not of those that read it. */
function isManifestOrTsconfig(path: string): boolean {
  return baseName(path) === MANIFEST || /(?:^|\/)[tj]sconfig[^/]*\.json$/.test(path);
}
