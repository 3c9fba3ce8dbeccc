// Finds one dependency of a rebar3 project on this machine, and reads what it depends on.
import { baseName, childPath, joinPath } from '../../../common/paths.js';
import { type AppFile, findApp, parseApp } from '../project/app-file.js';
import { RebarConfig, readConfig, readLock } from '../project/config.js';
import type { Dep } from '../project/deps.js';
import type { Override } from '../project/overrides.js';
import type { Project } from '../project/project.js';
import type { Reference } from '../project/reference.js';
import { parseFile, readTermFile } from '../project/term-files.js';
import { decodeErlang, type ParsedTerms, parseTerms } from '../terms/parse.js';
import { firstValue } from '../terms/term.js';
import { type HexCache, type Tarball, unpack } from './hex-cache.js';
import { parseRequirements } from './hex-metadata.js';
import { findCompileReason } from './needs-compile.js';

/** A package as it was found on this machine. */
export interface FoundPackage {
  readonly version: string;
  readonly diskPath: string;
  /** Its folder in the snapshot. A package that is still in its tarball has none. */
  readonly folder?: string;
  readonly overrides: readonly Override[];
  readonly applications: readonly Reference[];
  /** Its deps before overrides are applied. */
  readonly deps: readonly Dep[];
  readonly profileDeps: readonly Dep[];
  /** Why it must be compiled. It is `undefined` when the package is built already. */
  readonly compileReason: string | undefined;
}

/** rebar3 builds every package with this profile. */
const PACKAGE_PROFILE = 'prod';
const FOLDER_NAME = /^[^./\\\0][^/\\\0]*$/;

/** Looks in the checkouts, then in the build folder of each profile given, then in the hex cache. */
export function findPackage(
  project: Project,
  cache: HexCache,
  dep: Dep,
  profiles: readonly string[],
): FoundPackage | undefined {
  const { source } = dep;
  const unpacked = FOLDER_NAME.test(dep.to)
    ? (findCheckout(project, dep) ?? findFetched(project, dep, profiles))
    : undefined;
  if (unpacked || source.kind !== 'hex') return unpacked;
  const tarball = cache.find(source.package, source.version);
  return tarball && readTarball(project, dep, tarball);
}

function findCheckout(project: Project, dep: Dep): FoundPackage | undefined {
  const checkouts = project.snapshot.locate(
    project.root,
    project.config.getText('checkouts_dir') ?? '_checkouts',
  );
  const found = readFolder(project, childPath(checkouts, dep.to), false);
  return found && { ...found, compileReason: 'it is a checkout' };
}

function findFetched(project: Project, dep: Dep, profiles: readonly string[]): FoundPackage | undefined {
  const { snapshot, config } = project;
  const base = snapshot.locate(project.root, config.getText('base_dir') ?? '_build');
  for (const profile of profiles) {
    const profileFolder = joinPath(base, profile);
    const folder = joinPath(
      snapshot.locate(profileFolder, config.getText('deps_dir') ?? 'lib'),
      dep.to,
      getSubfolder(dep),
    );
    const found = readFolder(project, folder, dep.source.kind === 'hex');
    if (!found) continue;
    const compileReason = findCompileReason(snapshot, found.app, found.config, {
      base,
      profileFolder,
      folder,
    });
    // A hex requirement may be a range; the app file has the release that was fetched.
    const isPinned = dep.source.kind === 'repository' || dep.level !== undefined;
    return {
      ...found,
      compileReason,
      version: (isPinned && dep.source.version) || found.version || dep.source.version,
    };
  }
  return undefined;
}

function getSubfolder({ source, to }: Dep): string {
  if (source.kind !== 'repository' || source.subfolder === undefined) return '';
  const subfolder = joinPath(source.subfolder);
  return baseName(subfolder) === to ? subfolder : childPath(subfolder, to);
}

function readFolder(
  project: Project,
  folder: string,
  isHex: boolean,
): (Omit<FoundPackage, 'compileReason'> & { app: AppFile; config: RebarConfig }) | undefined {
  if (!project.snapshot.isFolder(folder)) return undefined;
  const config = readConfig(project, folder, PACKAGE_PROFILE);
  const app = findApp(project, folder, config.listSourceFolders());
  if (!app) return undefined;
  const vsn = firstValue(app.properties, 'vsn');
  return {
    app,
    config,
    folder,
    diskPath: project.snapshot.diskPath(folder),
    version: vsn?.kind === 'string' && /^\d/.test(vsn.text) ? vsn.text : '',
    overrides: config.listOverrides(),
    applications: app.applications,
    profileDeps: config.listProfileDeps() ?? [],
    deps:
      (isHex ? readRegistryDeps(project, folder) : readDirectLockedDeps(project, folder)) ??
      config.listFetchedDeps(),
  };
}

/** rebar3 leaves a copy of the metadata beside a hex package that it unpacks. */
function readRegistryDeps(project: Project, folder: string): Dep[] | undefined {
  const path = childPath(folder, 'hex_metadata.config');
  if (parseFile(project.snapshot, path).terms.length === 0) return undefined;
  return parseRequirements(readTermFile(project, path).terms, { path });
}

function readDirectLockedDeps(project: Project, folder: string): Dep[] | undefined {
  const lock = readLock(project, folder);
  return lock.length === 0 ? undefined : lock.filter((entry) => entry.level === 0);
}

/** A tarball's files have no path in the repository, so its edges point to the line that asks for the package. */
function readTarball(project: Project, { path, line, to }: Dep, tarball: Tarball): FoundPackage | undefined {
  const { metadata, sources } = unpack(tarball);
  const parse = (bytes: Buffer | undefined): ParsedTerms => parseTerms(bytes ? decodeErlang(bytes) : '');
  const { terms, error } = parse(metadata);
  if (!metadata || error) {
    const message = `The cached package ${tarball.diskPath} is damaged, so what it needs is unknown. Delete it.`;
    project.problems.push({ severity: 'warning', code: 'damaged-package', message, path, line });
    return undefined;
  }
  const config = new RebarConfig({ path, terms: parse(sources.get('rebar.config')).terms }, PACKAGE_PROFILE);
  const appFiles = [
    `ebin/${to}.app`,
    ...config.listSourceFolders().map((folder) => joinPath(folder, `${to}.app.src`)),
  ];
  const app = appFiles.map((file) => parseApp(parse(sources.get(file)), path)).find((read) => 'name' in read);
  return {
    ...tarball,
    overrides: config.listOverrides(),
    profileDeps: (config.listProfileDeps() ?? []).map((dep) => ({ ...dep, line })),
    applications: (app?.applications ?? []).map((edge) => ({ ...edge, line })),
    deps: parseRequirements(terms, { path, line }),
    compileReason: 'it is not unpacked yet',
  };
}
