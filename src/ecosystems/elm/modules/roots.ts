import { sorted } from '../../../common/order.js';
import type { Problem } from '../../../model/graph.js';
import type { Entry, ProjectContext } from '../../shared/ecosystem.js';
import type { Manifest } from '../manifest/manifest.js';
import { moduleNameOf, type Sources } from '../source/sources.js';
import { ownerOf } from './entry-owner.js';

export interface Root {
  readonly name: string;
  readonly path: string;
  /** In no source directory: named by its header, and not importable. */
  readonly isOutside?: boolean;
}

export interface Roots {
  readonly roots: readonly Root[];
  readonly usedEntries: readonly string[];
  readonly problems: readonly Problem[];
}

/** Where the crawl starts: the entries, else a package's exposed modules, else every `main`. */
export function findRoots(manifest: Manifest, sources: Sources, context: ProjectContext): Roots {
  const problems: Problem[] = [];
  const usedEntries: string[] = [];
  if (context.entries.length === 0) {
    const roots =
      manifest.type === 'package' ? exposedRoots(manifest, sources, problems) : mainRoots(sources, context);
    return { roots, usedEntries, problems };
  }
  const roots = new Map<string, Root>();
  for (const entry of context.entries) {
    const root = isOurFile(entry, sources, context)
      ? fileRoot(entry.path, sources, problems)
      : namedRoot(entry.text, sources);
    if (!root) continue;
    usedEntries.push(entry.text);
    const rival = roots.get(root.name)?.path;
    if (rival === undefined) roots.set(root.name, root);
    else if (rival !== root.path) problems.push(nameClash(root, rival, sources));
  }
  return { roots: [...roots.values()], usedEntries, problems };
}

export function nameClash({ name, path }: Root, rivalPath: string, sources: Sources): Problem {
  const message = `${sources.show(path)} and ${sources.show(rivalPath)} are both named ${name}. Rename one.`;
  return { severity: 'error', code: 'duplicate-entry', message, path, line: 1 };
}

/** An entry is its nearest elm.json's. One with none above it belongs where it is a source, or with the first entry. */
function isOurFile(entry: Entry, sources: Sources, context: ProjectContext): boolean {
  if (!entry.path.endsWith('.elm') || !context.snapshot.isFile(entry.path)) return false;
  const owner = ownerOf(entry, context);
  if (owner !== undefined) return owner === context.folder;
  return (
    sources.findManifestFolders(entry.path).length > 0 ||
    ownerOf(context.entries[0] as Entry, context) === context.folder
  );
}

function fileRoot(path: string, sources: Sources, problems: Problem[]): Root {
  const folders = sources.findManifestFolders(path);
  const names = folders.flatMap((folder) => moduleNameOf(folder, path) ?? []);
  const written = sources.read(path)?.header?.name;
  const report = (code: string, fault: string): void => {
    problems.push({
      severity: 'error',
      code,
      message: `The entry ${sources.show(path)} ${fault}`,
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
  const name = names.find((candidate) => candidate === written) ?? names[0];
  return name === undefined ? { name: written || 'Main', path, isOutside: true } : { name, path };
}

function namedRoot(name: string, sources: Sources): Root | undefined {
  const path = sources.files.get(name)?.[0];
  return path === undefined ? undefined : { name, path };
}

function exposedRoots(
  manifest: Manifest & { type: 'package' },
  sources: Sources,
  problems: Problem[],
): Root[] {
  return [...new Set(manifest.exposed)].flatMap((name) => {
    const root = namedRoot(name, sources);
    if (root) return root;
    const message = `The exposed module ${name} has no file in src. Add it, or take it off "exposed-modules".`;
    const line = manifest.lineOf(['exposed-modules']);
    problems.push({ severity: 'error', code: 'module-not-found', message, path: manifest.path, line });
    return [];
  });
}

function mainRoots(sources: Sources, { host, isExcluded }: ProjectContext): Root[] {
  const all: Root[] = [];
  for (const name of sorted(sources.files.keys())) {
    host.progress('Reading Elm modules', all.length, sources.files.size);
    const paths = (sources.files.get(name) ?? []).filter((path) => !isExcluded(path));
    const path = paths.find((candidate) => sources.read(candidate)?.hasMain) ?? paths[0];
    if (path === undefined) continue;
    // Under nested source directories one file has two names, and its header says which is meant.
    const written = sources.read(path)?.header?.name ?? name;
    if (written === name || !sources.files.get(written)?.includes(path)) all.push({ name, path });
  }
  const mains = all.filter(({ path }) => sources.read(path)?.hasMain);
  return mains.length > 0 ? mains : all;
}
