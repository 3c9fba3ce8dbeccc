// The root of a workspace can replace its members' dependencies. Each package manager has its own syntax for that.
import intersects from 'semver/ranges/intersects.js';
import validRange from 'semver/ranges/valid.js';
import { groupBy } from '../../../common/collections.js';
import { entriesAt, type Manifest, valueAt } from './manifest.js';
import { splitAtVersion } from './specifier.js';
import type { PackageWorkspace } from './workspace.js';

interface Override {
  /** The package whose dependency is replaced. When this is `undefined`, every package's is. */
  readonly parent: string | undefined;
  readonly name: string;
  /** Only specifiers that overlap this range are replaced. */
  readonly range: string | undefined;
  readonly specifier: string;
}

/** Returns the specifier that the root puts in place of a member's own, if any. */
export type OverrideFinder = (from: Manifest, name: string, specifier: string) => string | undefined;

/** Reads `overrides` and `resolutions`, as far as they reach the members' own dependencies. */
export function readOverrides(workspace: PackageWorkspace): OverrideFinder {
  const rank = ({ parent, range }: Override): number => (parent ? 2 : 0) + (range ? 1 : 0);
  const narrowestLast = listOverrides(workspace).sort((left, right) => rank(left) - rank(right));
  const byName = groupBy(narrowestLast, (override) => override.name);
  return (from: Manifest, name: string, specifier: string): string | undefined => {
    const found = byName
      .get(name)
      ?.findLast(({ parent, range }) => (!parent || parent === from.name) && overlaps(range, specifier));
    return found?.specifier.startsWith('$')
      ? findRootSpecifier(workspace, found.specifier.slice(1))
      : found?.specifier;
  };
}

function listOverrides({ manager, root, pnpm }: PackageWorkspace): Override[] {
  const resolutions = entriesAt(root?.fields, 'resolutions');
  if (manager === 'yarn' || manager === 'berry') return resolutions.flatMap(parseYarnOverride);
  if (manager === 'pnpm') {
    const own = [...entriesAt(root?.fields, 'pnpm', 'overrides'), ...entriesAt(pnpm?.fields, 'overrides')];
    return [...resolutions, ...own].flatMap(parsePnpmOverride);
  }
  const nested = entriesAt(root?.fields, 'overrides').flatMap(parseNpmOverrides);
  return manager === 'bun' ? [...resolutions.flatMap(parseYarnOverride), ...nested] : nested;
}

/** A key is `name` or `parent/name`. Either part may have a scope and a range. */
function parseYarnOverride([key, value]: [string, unknown]): Override[] {
  const match = /^(?:((?:@[^/]+\/)?[^/@][^/]*)\/)?((?:@[^/]+\/)?[^/@][^/]*)$/.exec(
    key.replace(/^\*\*\//, ''),
  );
  return match ? makeOverride(match[1], match[2] as string, value) : [];
}

/** A key is `name` or `parent>name`. A `>` can also belong to a range. */
function parsePnpmOverride([key, value]: [string, unknown]): Override[] {
  const index = key.search(/(?<=[^ |@])>/);
  return index === -1
    ? makeOverride(undefined, key, value)
    : makeOverride(key.slice(0, index), key.slice(index + 1), value);
}

/** A value is a specifier, or a map for the package's own dependencies in which `.` is the package itself. */
function parseNpmOverrides([key, value]: [string, unknown]): Override[] {
  const inner = entriesAt(value).flatMap(([name, specifier]) =>
    name === '.' ? makeOverride(undefined, key, specifier) : makeOverride(key, name, specifier),
  );
  return [...makeOverride(undefined, key, value), ...inner];
}

function makeOverride(parent: string | undefined, target: string, specifier: unknown): Override[] {
  if (typeof specifier !== 'string') return [];
  const [name, range] = splitAtVersion(target);
  return [
    { parent: parent && splitAtVersion(parent)[0], name, range: range?.replace(/^npm:/, ''), specifier },
  ];
}

function overlaps(range: string | undefined, specifier: string): boolean {
  if (!range || range === specifier) return true;
  return validRange(range) !== null && validRange(specifier) !== null && intersects(range, specifier);
}

/** In an override, `$name` means the specifier with which the root depends on that package. */
function findRootSpecifier({ root }: PackageWorkspace, name: string): string | undefined {
  return ['dependencies', 'devDependencies', 'optionalDependencies']
    .map((field) => valueAt(root?.fields, field, name))
    .find((specifier) => typeof specifier === 'string');
}
