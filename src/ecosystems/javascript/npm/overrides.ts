import intersects from 'semver/ranges/intersects.js';
import validRange from 'semver/ranges/valid.js';
import { groupBy } from '../../../common/collections.js';
import { entriesAt, type Manifest, valueAt } from './manifest.js';
import { splitAtVersion } from './specifier.js';
import type { PackageWorkspace } from './workspace.js';

interface Override {
  /** The package whose dependency it replaces. Without one, any. */
  readonly parent: string | undefined;
  readonly name: string;
  /** It replaces only specifiers that overlap this one. */
  readonly range: string | undefined;
  readonly specifier: string;
}

/** What the root puts in the place of a member's specifier, if anything. */
export type OverrideOf = (from: Manifest, name: string, specifier: string) => string | undefined;

/** Reads `overrides` and `resolutions`, as far as they reach the members' own dependencies. */
export function readOverrides(workspace: PackageWorkspace): OverrideOf {
  const rank = ({ parent, range }: Override): number => (parent ? 2 : 0) + (range ? 1 : 0);
  const narrowestLast = overridesOf(workspace).sort((left, right) => rank(left) - rank(right));
  const byName = groupBy(narrowestLast, (override) => override.name);
  return (from: Manifest, name: string, specifier: string): string | undefined => {
    const found = byName
      .get(name)
      ?.findLast(({ parent, range }) => (!parent || parent === from.name) && overlaps(range, specifier));
    return found?.specifier.startsWith('$')
      ? rootSpecifier(workspace, found.specifier.slice(1))
      : found?.specifier;
  };
}

function overridesOf({ manager, root, pnpm }: PackageWorkspace): Override[] {
  const resolutions = entriesAt(root?.fields, 'resolutions');
  if (manager === 'yarn' || manager === 'berry') return resolutions.flatMap(yarnOverride);
  if (manager === 'pnpm') {
    const own = [...entriesAt(root?.fields, 'pnpm', 'overrides'), ...entriesAt(pnpm?.fields, 'overrides')];
    return [...resolutions, ...own].flatMap(pnpmOverride);
  }
  const nested = entriesAt(root?.fields, 'overrides').flatMap(npmOverrides);
  return manager === 'bun' ? [...resolutions.flatMap(yarnOverride), ...nested] : nested;
}

/** `name`, or `parent/name`; either part may have a scope and a range. */
function yarnOverride([key, value]: [string, unknown]): Override[] {
  const match = /^(?:((?:@[^/]+\/)?[^/@][^/]*)\/)?((?:@[^/]+\/)?[^/@][^/]*)$/.exec(
    key.replace(/^\*\*\//, ''),
  );
  return match ? override(match[1], match[2] as string, value) : [];
}

/** `name`, or `parent>name`. A `>` can also belong to a range. */
function pnpmOverride([key, value]: [string, unknown]): Override[] {
  const at = key.search(/(?<=[^ |@])>/);
  return at === -1 ? override(undefined, key, value) : override(key.slice(0, at), key.slice(at + 1), value);
}

/** A specifier, or a map for the package's own dependencies in which `.` is the package itself. */
function npmOverrides([key, value]: [string, unknown]): Override[] {
  const inner = entriesAt(value).flatMap(([name, specifier]) =>
    name === '.' ? override(undefined, key, specifier) : override(key, name, specifier),
  );
  return [...override(undefined, key, value), ...inner];
}

function override(parent: string | undefined, target: string, specifier: unknown): Override[] {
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

/** `$name` stands for the root's own specifier. */
function rootSpecifier({ root }: PackageWorkspace, name: string): string | undefined {
  return ['dependencies', 'devDependencies', 'optionalDependencies']
    .map((field) => valueAt(root?.fields, field, name))
    .find((specifier) => typeof specifier === 'string');
}
