// Most imports that lead to no file are fine: they name a package, an asset or a generated file. This finds the rest.
import { isBuiltin } from 'node:module';
import { getOrCreate } from '../../../../common/collections.js';
import { sorted } from '../../../../common/order.js';
import {
  baseName,
  childPath,
  fileExtension,
  isInside,
  joinPath,
  leavesRoot,
  parentFolder,
} from '../../../../common/paths.js';
import type { ForeignModule, Problem } from '../../../../model/graph.js';
import type { Manifest } from '../../npm/manifest.js';
import type { Import } from '../../parser/facts.js';
import { isDeclaration, isSource } from '../file-kinds.js';
import type { Importer, Resolution } from '../importers.js';
import { lookUpTargets } from '../packages/package-map.js';
import { isPackageName, isRelative, splitPackageName, stripBundlerSyntax } from '../packages/specifiers.js';
import type { ResolutionContext } from '../resolution-context.js';
import { SOURCE_FOLDERS } from '../resolve/outputs.js';
import { DeclaredModules } from './declared.js';
import { createGeneratedPathTest } from './generated-paths.js';
import { describeUnbuiltPackage, describeUnresolved } from './messages.js';

/** An install puts these paths there: packages, and the types that frameworks generate. */
const INSTALLED =
  /(?:^|\/)(?:node_modules|\.astro|\.next|\.nuxt|\.svelte-kit|\+types|\$types(?:\.js|\.d\.ts)?)(?:\/|$)/;
const ASSET =
  /^\.(?:jsonc?|json5|ya?ml|toml|xml|csv|txt|mdx?|html?|[sp]?css|sass|less|styl|svg|png|jpe?g|gif|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|wav|ogg|webm|pdf|wasm|node|graphql|gql|glsl|hbs|ejs|pug|sql|po)$/i;

/** Generated code probes for optional files, and a project template imports files that it gets only when it is used. */
const NOT_HANDWRITTEN = /(?:^|\/)(?:_*generated_*|template(?:-[^/]+)?|blueprints?)\//;

const OPEN_TRY = /\btry\s*\{(?:(?!\b(?:catch|finally)\b).)*$/s;
const MAX_TRY_DISTANCE = 200;

export interface UnresolvedImport {
  readonly importer: Importer;
  readonly found: Import;
  readonly resolution: Exclude<Resolution, { kind: 'file' }>;
}

export interface UnresolvedReport {
  readonly problems: readonly Problem[];
  /** This counts the imports that seem meant for a file of the repository, and so leaves out undeclared packages. */
  readonly count: number;
}

/** This is an import that deserves a warning, unless one of the paths that it may mean is generated. */
interface Suspect {
  readonly unresolved: UnresolvedImport;
  /** The list is empty when nothing maps the specifier to a path. */
  readonly paths: readonly string[];
  /** The import names another package of the repository, whose entry could not be traced to its source. */
  readonly isUnbuiltPackage?: boolean;
}

/** Returns the external modules that the imports name. */
export function listForeignModules(imports: readonly UnresolvedImport[]): ForeignModule[] {
  const specifiers = new Set<string>();
  for (const { found, resolution } of imports) {
    if (resolution.kind === 'package') specifiers.add(resolution.specifier);
    else if (resolution.kind === 'supplied') specifiers.add(stripBundlerSyntax(found.specifier));
  }
  return sorted(specifiers).flatMap((specifier) => {
    const [name] = splitPackageName(specifier);
    return isPackageName(name) && !isBuiltin(specifier) ? { name: specifier, package: name } : [];
  });
}

/** Warns of each relative import that names no file, and of the first other import with each prefix. */
export async function checkUnresolved(
  context: ResolutionContext,
  imports: readonly UnresolvedImport[],
  isReported: (path: string) => boolean,
): Promise<UnresolvedReport> {
  const declared = new DeclaredModules(context);
  const suspects = findSuspects(context, declared, imports).filter(({ unresolved }) =>
    isReported(unresolved.importer.path),
  );
  const hasPaths = suspects.some(({ paths }) => paths.length > 0);
  const isGenerated = hasPaths ? await createGeneratedPathTest(context.snapshot) : () => false;
  const isExpected = (path: string): boolean =>
    ASSET.test(fileExtension(path)) ||
    INSTALLED.test(path) ||
    (!leavesRoot(path) && (isGenerated(path) || hasOtherExtension(context, path)));
  const expectedByPath = new Map<string, boolean>();
  const problems: Problem[] = [];
  const warnedGroups = new Set<string>();
  let count = 0;
  for (const { unresolved, paths, isUnbuiltPackage } of suspects) {
    if (paths.some((path) => getOrCreate(expectedByPath, path, () => isExpected(path)))) continue;
    const { importer, found } = unresolved;
    const specifier = stripBundlerSyntax(found.specifier);
    const [prefix] = specifier.split('/', 1) as [string];
    const isPackage = paths.length === 0 && !isUnbuiltPackage && declared.looksLikePackage(specifier);
    if (NOT_HANDWRITTEN.test(importer.path) && (isPackage || isRelative(specifier))) continue;
    if (!isUnbuiltPackage && isOptional(context, unresolved)) continue;
    if (!isPackage) count++;
    // A type in a comment often comes from a dependency's dependency, and no code needs it.
    if (isPackage && found.form === 'comment') continue;
    const group = isRelative(specifier) ? `${importer.path}\0${specifier}` : prefix;
    if (warnedGroups.has(group)) continue;
    warnedGroups.add(group);
    const message = isUnbuiltPackage
      ? describeUnbuiltPackage(specifier)
      : describeUnresolved(found.specifier, paths[0], isPackage);
    problems.push({
      severity: 'warning',
      code: 'unresolved-import',
      message,
      path: importer.path,
      line: found.line,
    });
  }
  return { problems, count };
}

function findSuspects(
  context: ResolutionContext,
  declared: DeclaredModules,
  imports: readonly UnresolvedImport[],
): Suspect[] {
  const suspects: Suspect[] = [];
  // The imports of one package share a resolution, so most of them need no second look.
  const declaredResolutions = new Set<Resolution>();
  for (const unresolved of imports) {
    const { importer, found, resolution } = unresolved;
    if (resolution.kind === 'missing') suspects.push({ unresolved, paths: [resolution.path] });
    if (resolution.kind !== 'package' || declaredResolutions.has(resolution)) continue;
    const { specifier } = resolution;
    if (hidesSources(context, importer, specifier)) {
      suspects.push({ unresolved, paths: [], isUnbuiltPackage: true });
      continue;
    }
    if (findCodePackage(context, importer, specifier)) {
      // Being declared does not excuse a package of the repository, whose files should be here.
      const paths = listIntendedPaths(context, importer, specifier);
      if (paths.length > 0) {
        suspects.push({ unresolved, paths });
        continue;
      }
    }
    // After an alias to another package, either of the two names may be the declared one.
    const names = [specifier, stripBundlerSyntax(found.specifier)];
    if (names.some((name) => declared.isDeclared(importer.folder, name))) {
      declaredResolutions.add(resolution);
      continue;
    }
    const paths = [
      ...listIntendedPaths(context, importer, specifier),
      ...importer.settings.resolver.expandBaseUrl(specifier),
    ];
    const isKnown =
      paths.length === 0 &&
      (declared.isAmbient(specifier) ||
        declared.isSubmodule(specifier) ||
        declared.isMeteorDependency(importer.folder, specifier));
    if (!isKnown) suspects.push({ unresolved, paths });
  }
  return suspects;
}

/** Returns the paths that a tsconfig's `paths` or a package of the repository give for a specifier. */
function listIntendedPaths({ packages }: ResolutionContext, importer: Importer, specifier: string): string[] {
  const fromPaths = importer.settings.resolver.expandPaths(specifier);
  // The catch-all key `*` matches every package too, so it tells nothing about this specifier.
  const isCatchAll =
    fromPaths.some((path) => path.endsWith(specifier)) && isPackageName(splitPackageName(specifier)[0]);
  if (fromPaths.length > 0 && !isCatchAll) return fromPaths;
  const conditions = new Set(['node', 'import', 'require']);
  const around = packages.listEnclosingManifests(importer.folder);
  const [name, subpath] = splitPackageName(specifier);
  const isSubpathImport = specifier[0] === '#';
  const manifest = isSubpathImport
    ? around[0]
    : (around.find((candidate) => candidate.name === name) ?? packages.find(importer.folder, name));
  if (manifest === undefined) return [];
  const { imports, exports, main } = manifest.fields;
  let targets = [subpath === '.' && typeof main === 'string' ? main : subpath];
  if (isSubpathImport) targets = lookUpTargets(imports, specifier, conditions);
  else if (exports != null) targets = lookUpTargets(exports, subpath, conditions);
  return targets.map((target) => joinPath(manifest.folder, target));
}

/** Returns whether an import of another package of the repository leads to code whose source was not found. */
function hidesSources(context: ResolutionContext, importer: Importer, specifier: string): boolean {
  const manifest = findCodePackage(context, importer, specifier);
  if (manifest === undefined) return false;
  const [, subpath] = splitPackageName(specifier);
  // An import that spells out the output folder asks for the built file, not for a module.
  if (/^\.\/(?:dist|build|out)\//.test(subpath)) return false;
  const isCode = (path: string): boolean => !ASSET.test(fileExtension(path));
  if (![specifier, ...listIntendedPaths(context, importer, specifier)].every(isCode)) return false;
  return SOURCE_FOLDERS.some((name) => hasCode(context, childPath(manifest.folder, name)));
}

/** Returns the other package of the repository that a specifier names, if it has code. */
function findCodePackage(
  context: ResolutionContext,
  importer: Importer,
  specifier: string,
): Manifest | undefined {
  const manifest = context.packages.find(importer.folder, splitPackageName(specifier)[0]);
  if (manifest === undefined || isInside(manifest.folder, importer.path)) return undefined;
  return hasCode(context, manifest.folder) ? manifest : undefined;
}

function hasCode({ snapshot }: ResolutionContext, folder: string): boolean {
  return snapshot.filesUnder(folder).some((path) => isSource(path) && !isDeclaration(path));
}

/** A file or package that is required inside `try` may be absent by design. An alias is more likely a mistake. */
function isOptional(
  { snapshot }: ResolutionContext,
  { importer, found, resolution }: UnresolvedImport,
): boolean {
  const isWholePackage = resolution.kind === 'package' && isPackageName(found.specifier);
  if (found.form !== 'require' || !(isWholePackage || isRelative(found.specifier))) return false;
  const text = snapshot.read(importer.path) ?? '';
  return OPEN_TRY.test(text.slice(Math.max(0, found.offset - MAX_TRY_DISTANCE), found.offset));
}

/** A bundler can be set to add other extensions, such as `.scss` or `.hbs`. Such a file is not a module. */
function hasOtherExtension({ snapshot }: ResolutionContext, path: string): boolean {
  const start = `${baseName(path)}.`;
  return snapshot
    .namesIn(parentFolder(path))
    .some((name) => name.startsWith(start) && ASSET.test(name.slice(start.length - 1)));
}
