import { isRecord } from '../../../common/collections.js';
import type { KeyPath } from '../../../common/documents/document.js';
import { relativePath, showFolder } from '../../../common/paths.js';
import type { Problem } from '../../../model/graph.js';
import { toProblem } from '../../shared/problems.js';
import type { Link } from '../npm/links.js';
import { entriesAt, type Manifest } from '../npm/manifest.js';
import type { PackageWorkspace } from '../npm/workspace.js';
import { DEPENDENCY_FIELDS } from './dependencies.js';
import type { Package, Packages } from './packages.js';

const LINK_ERRORS: Readonly<Record<NonNullable<Link['error']>, string>> = {
  'no-such-member':
    'which is not a member of the workspace. Correct it, or add the folder to the member patterns.',
  'not-in-catalog': 'but that catalog does not list it. Add it there, or write a range here.',
  'workspace-in-catalog': 'through a catalog, which pnpm 10 refuses. Write it here instead.',
};

/** Finds what the package manager would refuse. */
export function findProblems({ workspace, linker, members }: Packages): Problem[] {
  const errors = [workspace.root?.error, linker.settings.error];
  for (const { manifest } of members.values()) errors.push(manifest.error);
  return [
    ...errors.flatMap((error) => (error ? toProblem('invalid-manifest', error) : [])),
    ...workspace.missingSubmodules.map(describeMissingSubmodule),
    ...[...members.values()].flatMap((member) => [
      ...findDuplicateName(workspace, member.manifest),
      ...findMalformedEntries(member.manifest),
      ...findBrokenLinks(member),
    ]),
  ];
}

function describeMissingSubmodule(path: string): Problem {
  const message =
    `The submodule ${path} is not checked out, so any package in it is missing from the plan. ` +
    'Run "git submodule update --init", or give actions/checkout "submodules: true".';
  return { severity: 'warning', code: 'missing-submodule', message, path };
}

function findDuplicateName(workspace: PackageWorkspace, manifest: Manifest): Problem[] {
  const first = manifest.name === undefined ? undefined : workspace.byName.get(manifest.name);
  if (!first || first === manifest) return [];
  const show = ({ folder }: Manifest): string => showFolder(relativePath(workspace.folder, folder));
  const message = `The packages in ${show(first)} and ${show(manifest)} are both named "${manifest.name}". Rename one of them.`;
  return [makeError(manifest, ['name'], 'duplicate-package', message)];
}

function findMalformedEntries(manifest: Manifest): Problem[] {
  const problems: Problem[] = [];
  const report = (keys: string[], shape: string): void => {
    const message = `"${keys.at(-1)}" was not read. Write it as ${shape}.`;
    problems.push(makeError(manifest, keys, 'invalid-manifest', message));
  };
  for (const field of DEPENDENCY_FIELDS) {
    const map = manifest.fields[field] ?? {};
    // Old tools wrote `[]` for "none".
    if (!isRecord(map) && !(Array.isArray(map) && map.length === 0))
      report([field], 'an object of names and ranges');
    for (const [key, written] of entriesAt(map)) {
      if (typeof written !== 'string') report([field, key], 'text, such as "^1.0.0"');
    }
  }
  return problems;
}

function findBrokenLinks({ name, manifest, dependencies }: Package): Problem[] {
  return dependencies.flatMap(({ field, key, link: { error, specifier } }) => {
    if (!error) return [];
    return makeError(
      manifest,
      [field, key],
      error,
      `${name} takes "${key}" from "${specifier}", ${LINK_ERRORS[error]}`,
    );
  });
}

function makeError(manifest: Manifest, keys: KeyPath, code: string, message: string): Problem {
  return { severity: 'error', code, message, path: manifest.path, line: manifest.lineOf(keys) };
}
