// Finds the Elm modules from which imports are followed.
import { sorted } from '../../../common/order.js';
import type { Problem } from '../../../model/graph.js';
import type { Entry, ProjectContext } from '../../shared/ecosystem.js';
import type { Manifest } from '../manifest/manifest.js';
import { type Sources, toModuleName } from '../source/sources.js';
import { findOwningProject } from './entry-owner.js';
import { hasGeneratedMain } from './frameworks.js';

export interface Root {
  readonly name: string;
  readonly path: string;
  /** The file is in no source directory, so its header names it and nothing can import it. */
  readonly isOutside?: boolean;
}

export interface Roots {
  readonly roots: readonly Root[];
  readonly usedEntries: readonly string[];
  readonly problems: readonly Problem[];
}

/** Returns the modules that planning starts from: the entries, a package's exposed modules, or an application's programs. */
export function findRoots(manifest: Manifest, sources: Sources, context: ProjectContext): Roots {
  const problems: Problem[] = [];
  const usedEntries: string[] = [];
  if (context.entries.length === 0) {
    const roots =
      manifest.type === 'package'
        ? findExposedRoots(manifest, sources, problems)
        : findApplicationRoots(manifest, sources, context);
    return { roots, usedEntries, problems };
  }
  const roots = new Map<string, Root>();
  for (const entry of context.entries) {
    const root = belongsToProject(entry, sources, context)
      ? createRootFromFile(entry.path, sources, problems)
      : findRootByName(entry.text, sources);
    if (!root) continue;
    usedEntries.push(entry.text);
    const earlierPath = roots.get(root.name)?.path;
    if (earlierPath === undefined) roots.set(root.name, root);
    else if (earlierPath !== root.path) problems.push(describeNameClash(root, earlierPath, sources));
  }
  return { roots: [...roots.values()], usedEntries, problems };
}

export function describeNameClash({ name, path }: Root, otherPath: string, sources: Sources): Problem {
  const message = `${sources.show(path)} and ${sources.show(otherPath)} are both named ${name}. Rename one.`;
  return { severity: 'error', code: 'duplicate-entry', message, path, line: 1 };
}

/**
 * An entry belongs to the nearest elm.json above it. Without one, it belongs to the project that has it in a source
 * directory, or to the project of the first entry.
 */
function belongsToProject(entry: Entry, sources: Sources, context: ProjectContext): boolean {
  if (!entry.path.endsWith('.elm') || !context.snapshot.isFile(entry.path)) return false;
  const owner = findOwningProject(entry, context);
  if (owner !== undefined) return owner === context.folder;
  return (
    sources.findSourceFolders(entry.path).length > 0 ||
    findOwningProject(context.entries[0] as Entry, context) === context.folder
  );
}

function createRootFromFile(path: string, sources: Sources, problems: Problem[]): Root {
  const folders = sources.findSourceFolders(path);
  const names = folders.flatMap((folder) => toModuleName(folder, path) ?? []);
  const headerName = sources.read(path)?.header?.name;
  const report = (code: string, detail: string): void => {
    problems.push({
      severity: 'error',
      code,
      message: `The entry ${sources.show(path)} ${detail}`,
      path,
      line: 1,
    });
  };
  if (folders.length > 1) {
    const both = folders.map((folder) => `"${sources.show(folder)}"`).join(' and ');
    report(
      'confusing-file',
      `lies under the source directories ${both}. Make sure that they do not overlap.`,
    );
  } else if (folders.length === 1 && names.length === 0) {
    report(
      'unexpected-file-name',
      'is in a source directory, so each part of its path must start with a capital.',
    );
  }
  const name = names.find((candidate) => candidate === headerName) ?? names[0];
  return name === undefined ? { name: headerName || 'Main', path, isOutside: true } : { name, path };
}

function findRootByName(name: string, sources: Sources): Root | undefined {
  const path = sources.files.get(name)?.[0];
  return path === undefined ? undefined : { name, path };
}

function findExposedRoots(
  manifest: Manifest & { type: 'package' },
  sources: Sources,
  problems: Problem[],
): Root[] {
  return [...new Set(manifest.exposed)].flatMap((name) => {
    const root = findRootByName(name, sources);
    if (root) return root;
    const message = `The exposed module ${name} has no file in src. Add it, or take it off "exposed-modules".`;
    const line = manifest.lineOf(['exposed-modules']);
    problems.push({ severity: 'error', code: 'module-not-found', message, path: manifest.path, line });
    return [];
  });
}

/** Returns the modules with a `main`. Returns every module when there is none, or when a tool generates the real one. */
function findApplicationRoots(manifest: Manifest, sources: Sources, context: ProjectContext): Root[] {
  const { host, isExcluded } = context;
  const all: Root[] = [];
  for (const name of sorted(sources.files.keys())) {
    host.progress('Reading Elm modules', all.length, sources.files.size);
    const paths = (sources.files.get(name) ?? []).filter((path) => !isExcluded(path));
    const path = paths.find((candidate) => sources.read(candidate)?.hasMain) ?? paths[0];
    if (path === undefined) continue;
    // Under nested source directories one file has two names, and its header says which is meant.
    const headerName = sources.read(path)?.header?.name ?? name;
    if (headerName === name || !sources.files.get(headerName)?.includes(path)) all.push({ name, path });
  }
  const mains = all.filter(({ path }) => sources.read(path)?.hasMain);
  return mains.length === 0 || hasGeneratedMain(manifest, sources, context) ? all : mains;
}
