// Finds the sources of a package that its dependents read. A change to one of them must rebuild the dependents even
// if the package's own outputs stay the same.

import { isDocumentation } from '../../../../common/documentation.js';
import { sorted } from '../../../../common/order.js';
import { childPath, isInside, joinPath, parentFolder, relativePath } from '../../../../common/paths.js';
import type { ScannedInputs } from '../../../../model/scanned-inputs.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { isSource } from '../../modules/file-kinds.js';
import type { Manifest } from '../../npm/manifest.js';
import { listEntryPoints, listTexts } from './entry-points.js';
import type { PathLookup } from './path-lookup.js';
import { isTestFile, type ReferenceFinder } from './references.js';

// Code in a source folder or at the package's top ends up in the outputs. Configs, scripts and examples do not.
const COMPILED_FILE = /^(?:src|lib|source)\/|^(?!\.|.*config\.)[^/]+$/;

export interface ScanTools {
  readonly snapshot: Snapshot;
  readonly lookup: PathLookup;
  readonly finder: ReferenceFinder;
}

export async function findExportedFiles(
  manifest: Manifest,
  ownFiles: readonly string[],
  tools: ScanTools,
): Promise<Pick<ScannedInputs, 'exportedFiles' | 'builtEntryPoints'>> {
  const { lookup, finder } = tools;
  const exported = new Set<string>();
  const built = new Set<string>();
  for (const entryPoint of listEntryPoints(manifest)) {
    const files = matchEntryPoint(entryPoint, manifest, ownFiles, lookup);
    for (const file of files) exported.add(file);
    if (files.length === 0) built.add(entryPoint);
  }
  if (manifest.fields.exports === undefined && manifest.fields.main === undefined) {
    for (const file of lookup.findFiles(childPath(manifest.folder, 'index'))) exported.add(file);
  }
  for (const file of await findFilesLoadedByOutputs(manifest, ownFiles, tools)) exported.add(file);
  // The manifest's scripts name the build's own sources, which dependents do not read.
  exported.delete(manifest.path);
  // A set's iterator also visits what is added on the way.
  for (const path of exported) {
    const { imported, named, inFolders, unlisted } = await finder.findReferences(path);
    for (const file of [...imported, ...named, ...inFolders]) {
      if (file !== manifest.path) exported.add(file);
    }
    for (const file of unlisted) {
      if (isInside(manifest.folder, file)) built.add(file);
    }
  }
  const exportedFiles = [manifest.path, ...sorted(exported), ...listPublishedAssets(manifest, tools)];
  return { exportedFiles: [...new Set(exportedFiles)], builtEntryPoints: sorted(built) };
}

function matchEntryPoint(
  entryPoint: string,
  manifest: Manifest,
  ownFiles: readonly string[],
  lookup: PathLookup,
): string[] {
  const starIndex = entryPoint.indexOf('*');
  if (starIndex === -1)
    return [entryPoint, childPath(entryPoint, 'index')].flatMap((path) => lookup.findFiles(path));
  const prefix = entryPoint.slice(0, starIndex);
  const suffix = entryPoint.slice(entryPoint.lastIndexOf('*') + 1);
  return ownFiles.filter(
    (path) => path.startsWith(prefix) && path.endsWith(suffix) && !isDocumentation(path, manifest),
  );
}

/**
 * A compiler that does not bundle keeps each import in its output. So when `src/index.js` imports `../data.json`, or
 * a file outside the package, whoever loads `dist/index.js` reads that file too.
 */
async function findFilesLoadedByOutputs(
  { folder }: Manifest,
  ownFiles: readonly string[],
  { finder }: ScanTools,
): Promise<string[]> {
  const files: string[] = [];
  for (const path of ownFiles) {
    const local = relativePath(folder, path);
    if (!isSource(path) || isTestFile(local) || !COMPILED_FILE.test(local)) continue;
    const sourceFolder = local.includes('/') ? childPath(folder, local.slice(0, local.indexOf('/'))) : folder;
    const { imported, named, inFolders } = await finder.findReferences(path);
    for (const file of imported) {
      if (!isInside(sourceFolder, file)) files.push(file);
    }
    for (const file of [...named, ...inFolders]) {
      const isAsset = isInside(folder, file) && !isSource(file);
      if (isAsset && !isInside(sourceFolder, file)) files.push(file);
    }
  }
  return files;
}

/** The `files` of a manifest list what users need at run time. Code is left out, as it is listed for source maps. */
function listPublishedAssets(manifest: Manifest, { snapshot }: ScanTools): string[] {
  return listTexts(manifest.fields.files)
    .filter((written) => !written.startsWith('!'))
    .map((written) => joinPath(manifest.folder, written))
    .map((path) => (path.includes('*') ? parentFolder(path.slice(0, path.indexOf('*') + 1)) : path))
    .filter((path) => path !== manifest.folder && isInside(manifest.folder, path))
    .flatMap((path) => (snapshot.isListed(path) ? [path] : snapshot.filesUnder(path)))
    .filter((path) => !isSource(path) && !isDocumentation(path, manifest));
}
