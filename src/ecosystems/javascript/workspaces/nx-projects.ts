// Nx keeps settings for a package in its project.json, or under "nx" in its package.json.

import { isRecord } from '../../../common/collections.js';
import type { KeyPath } from '../../../common/documents/document.js';
import { matchGlobs } from '../../../common/globs/globs.js';
import { baseName, childPath, isInside, parentFolder, relativePath } from '../../../common/paths.js';
import { suggest } from '../../../common/suggest.js';
import type { Problem } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { catchAsProblem } from '../../shared/problems.js';
import { parseJsonSettings, type SettingsFile, valueAt } from '../npm/manifest.js';
import type { Package, Packages } from './packages.js';

export const NX_CONFIG = 'nx.json';
const PROJECT_FILE = 'project.json';

export interface NxProject {
  readonly name: string;
  readonly folder: string;
  readonly tags: readonly string[];
  /** This is `undefined` for a project that is not a member of the workspace. */
  readonly member: Package | undefined;
  /** The files that hold its settings, each with the keys that lead to them. The first file wins. */
  readonly settings: readonly { readonly file: SettingsFile; readonly keys: readonly string[] }[];
}

/** What `implicitDependencies` changes for one package. */
export interface NxEdges {
  readonly added: { readonly project: NxProject; readonly file: SettingsFile; readonly keys: KeyPath }[];
  readonly removed: Set<Package>;
}

/** Returns no projects when the workspace has no nx.json. A file that cannot be parsed is added to `problems`. */
export function readNxProjects(snapshot: Snapshot, packages: Packages, problems: Problem[]): NxProject[] {
  const root = packages.workspace.folder;
  if (!snapshot.isFile(childPath(root, NX_CONFIG))) return [];
  const folders = new Set([
    ...packages.members.keys(),
    ...snapshot
      .filesNamed(PROJECT_FILE)
      .map(parentFolder)
      .filter((folder) => isInside(root, folder)),
  ]);
  return [...folders].map((folder): NxProject => {
    const member = packages.members.get(folder);
    // Only a member's file is reported, because any other may be a test fixture or belong to another tool.
    const projectFile = readProjectFile(snapshot, folder, member ? problems : []);
    const settings = [
      ...(projectFile ? [{ file: projectFile, keys: [] }] : []),
      ...(member && isRecord(member.manifest.fields.nx) ? [{ file: member.manifest, keys: ['nx'] }] : []),
    ];
    const listValues = (key: string): unknown[] =>
      settings.map(({ file, keys }) => valueAt(file.fields, ...keys, key));
    const name = listValues('name').find(isText) ?? member?.manifest.name ?? baseName(folder);
    return { name, folder, member, settings, tags: listValues('tags').flat().filter(isText) };
  });
}

/** Reads `implicitDependencies`. An entry that names no project is added to `problems`. */
export function readNxEdges(
  snapshot: Snapshot,
  packages: Packages,
  problems: Problem[] = [],
): Map<Package, NxEdges> {
  const projects = readNxProjects(snapshot, packages, problems);
  const edgesByMember = new Map<Package, NxEdges>();
  for (const { member, settings } of projects) {
    const source = settings.find(({ file, keys }) => valueAt(file.fields, ...keys, 'implicitDependencies'));
    if (!member || !source) continue;
    const { file } = source;
    const listKeys = [...source.keys, 'implicitDependencies'];
    const edges: NxEdges = { added: [], removed: new Set() };
    for (const [index, entry] of [valueAt(file.fields, ...listKeys)].flat().entries()) {
      if (!isText(entry)) continue;
      const keys = [...listKeys, index];
      const matches = matchNxProjects(projects, entry.replace(/^!/, ''), packages.workspace.folder);
      for (const project of matches) {
        if (!entry.startsWith('!')) edges.added.push({ project, file, keys });
        else if (project.member) edges.removed.add(project.member);
      }
      if (matches.length === 0 && !/^!|^tag:|[*{]/.test(entry)) {
        problems.push(describeUnknownProject(entry, projects, file, keys));
      }
    }
    edgesByMember.set(member, edges);
  }
  return edgesByMember;
}

/** A pattern is a project's name, a glob of names, a folder, or `tag:NAME`. */
export function matchNxProjects(projects: readonly NxProject[], pattern: string, root: string): NxProject[] {
  const exact = projects.filter(({ name }) => name === pattern);
  if (exact.length > 0) return exact;
  if (pattern === '*') return [...projects];
  const [, label, glob = ''] = /^(?:(tag|name|directory):)?(.*)$/s.exec(pattern) ?? [];
  const matches = matchGlobs([glob]);
  if (label === 'tag') return projects.filter(({ tags }) => tags.some(matches));
  const byFolder = projects.filter(({ folder }) => folder !== root && matches(relativePath(root, folder)));
  if (label === 'directory') return byFolder;
  // Nx also lets a name leave out the package's scope.
  const byName = projects.filter(({ name }) => matches(name) || baseName(name) === glob);
  return byName.length > 0 ? byName : byFolder;
}

function readProjectFile(snapshot: Snapshot, folder: string, problems: Problem[]): SettingsFile | undefined {
  const path = childPath(folder, PROJECT_FILE);
  const text = snapshot.read(path);
  if (text === undefined) return undefined;
  return catchAsProblem(problems, 'invalid-manifest', () => parseJsonSettings(text, path, 'jsonc'));
}

function describeUnknownProject(
  entry: string,
  projects: readonly NxProject[],
  file: SettingsFile,
  keys: KeyPath,
): Problem {
  const advice =
    suggest(
      entry,
      projects.map(({ name }) => name),
    ) || 'Correct it or remove it.';
  const message = `"implicitDependencies" names "${entry}", which is not a project of this workspace. ${advice}`;
  return { severity: 'error', code: 'no-such-member', message, path: file.path, line: file.lineOf(keys) };
}

function isText(value: unknown): value is string {
  return typeof value === 'string';
}
