// Finds the modules at which a JavaScript program starts. A crash is live when loading one of them leads to it.
import { isRecord } from '../../../common/collections.js';
import { foldersUpFrom, joinPath, parentFolder, relativePath } from '../../../common/paths.js';
import { isDeclaration, isFixture, isTest } from '../modules/file-kinds.js';
import { type Manifest, valueAt } from '../npm/manifest.js';
import type { PlannedModules } from './module-graph.js';

const TEST_FOLDER =
  /(?:^|\/)(?:tests?|specs?|e2e|cypress|fixtures?|__[a-z]+__|[\w.]+[-_]tests?|test[-_]\w+)\//;
const TEST_FILE = /(?:^|[/._-])(?:test|tests|spec|cy|e2e|stories|story|bench|test-d|setupTests)\.[a-z]+$/;
const MANIFEST_FIELDS = ['main', 'module', 'exports', 'bin'];
const SCRIPT_TAG = /<script\b([^>]*)>([^<]*)/gi;
const SCRIPT_SOURCE = /\bsrc\s*=\s*["']?([^"'\s>?#]+)/i;
const INLINE_IMPORT = /\b(?:from|import)\s*["']([^"']+)["']/g;

/** `name` is relative to the project. */
export function isTestFile(name: string): boolean {
  return isTest(name) || isFixture(name) || TEST_FOLDER.test(name) || TEST_FILE.test(name);
}

/** Returns the modules at which the program really starts. */
export function findEntryPoints(modules: PlannedModules): string[] {
  const given = findGivenEntryPoints(modules);
  const found = [...findDeclaredEntryPoints(modules), ...findUnimported(modules)];
  return [...new Set([...given, ...found.filter((name) => !isReactNativeApp(modules, name))])];
}

/** Returns the modules that the `entry` setting names. */
export function findGivenEntryPoints({ context, units, unitsByPath }: PlannedModules): string[] {
  return context.entries.flatMap(({ text, path }) => (units.get(text) ?? unitsByPath.get(path))?.name ?? []);
}

/** Returns the modules that a manifest or an HTML page names. */
export function findDeclaredEntryPoints(modules: PlannedModules): string[] {
  const { snapshot, folder } = modules.context;
  const paths: string[] = [];
  const manifests = new Set(modules.resolution.packages.listEnclosingManifests(folder));
  for (const path of snapshot.filesUnder(folder)) {
    const isPage = path.endsWith('.html');
    if ((!isPage && !path.endsWith('/package.json')) || isTestFile(relativePath(folder, path))) continue;
    const manifest = isPage ? undefined : modules.resolution.packages.readManifestIn(parentFolder(path));
    if (manifest) manifests.add(manifest);
    if (isPage) paths.push(...findPageScripts(modules, path));
  }
  for (const manifest of manifests) paths.push(...findManifestEntries(modules, manifest));
  return paths.flatMap((path) => modules.unitsByPath.get(path)?.name ?? []);
}

/** React Native's bundler delays each import until its first use, so the order in the text proves nothing. */
function isReactNativeApp({ units, resolution }: PlannedModules, name: string): boolean {
  const [manifest] = resolution.packages.listEnclosingManifests(parentFolder(units.get(name)?.path ?? name));
  return valueAt(manifest?.fields, 'dependencies', 'react-native') !== undefined;
}

function findUnimported({ units }: PlannedModules): string[] {
  const imported = new Set<string>();
  units.forEach(({ name, edges }) => {
    edges.forEach(({ to }) => {
      if (to !== name) imported.add(to);
    });
  });
  return [...units.keys()].filter((name) => !imported.has(name) && !isTestFile(name) && !isDeclaration(name));
}

function findManifestEntries({ resolution, unitsByPath }: PlannedModules, manifest: Manifest): string[] {
  const { resolver } = resolution.settingsFor(joinPath(manifest.folder, 'index.ts'));
  const targets = MANIFEST_FIELDS.flatMap((field) => listTexts(manifest.fields[field]));
  if (manifest.fields.main === undefined && manifest.fields.exports === undefined) targets.push('index');
  // A pattern such as `./*` exposes every file, which says nothing about where programs start.
  const files = targets.filter((target) => !target.includes('*') && !isDeclaration(target));
  return files.flatMap((target) => {
    const path = joinPath(manifest.folder, target);
    const candidates = [path, ...resolution.outputs.guessSources(manifest.folder, path)];
    const found = candidates.map((candidate) => resolver.resolvePath(candidate));
    return found.find((source) => source !== undefined && unitsByPath.has(source)) ?? [];
  });
}

function listTexts(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(listTexts) : [];
}

function findPageScripts({ context, unitsByPath }: PlannedModules, page: string): string[] {
  const sources: string[] = [];
  for (const [, attributes = '', code = ''] of context.snapshot.read(page)?.matchAll(SCRIPT_TAG) ?? []) {
    const source = SCRIPT_SOURCE.exec(attributes)?.[1];
    if (source !== undefined) sources.push(source);
    for (const [, specifier = ''] of code.matchAll(INLINE_IMPORT)) sources.push(specifier);
  }
  const folder = parentFolder(page);
  return sources.flatMap((source) => {
    // The root of the site is not known, so each folder above the page is tried.
    const roots = source.startsWith('/') ? foldersUpFrom(folder) : [folder];
    return roots.map((root) => joinPath(root, `./${source}`)).find((path) => unitsByPath.has(path)) ?? [];
  });
}
