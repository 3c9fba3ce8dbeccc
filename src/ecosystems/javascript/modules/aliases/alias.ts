// Defines an import alias, whichever tool's config it comes from, and the targets that it can have.
import { leavesRoot } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { fromAbsolutePath, locatePath } from '../evaluate/absolute-paths.js';
import type { Value } from '../evaluate/values.js';
import { isRelative, startsWithSegment } from '../packages/specifiers.js';

/** An alias leads to a path in the snapshot, to a package, or to a module that the tool supplies itself. */
export type AliasTarget =
  | { readonly kind: 'path'; readonly path: string }
  | { readonly kind: 'package'; readonly specifier: string }
  | { readonly kind: 'supplied' };

export const SUPPLIED: AliasTarget = { kind: 'supplied' };

/** Returns the targets to try in order, or `undefined` if the alias does not match. */
export type Alias = (specifier: string, importerFolder: string) => readonly AliasTarget[] | undefined;

/** These are the rules that one tool's config sets for the files below a folder. */
export interface AliasRules {
  /** The first alias that matches decides. If its target is missing, a package of that name is not tried. */
  readonly aliases: readonly Alias[];
  /** Returns paths to try for a specifier that no alias matches. If none exists, it may still be a package. */
  readonly searchPaths?: (specifier: string, importerFolder: string) => readonly string[];
  /** This is tried last, for specifiers that lead nowhere else, such as the modules that a framework generates. */
  readonly fallback?: Alias;
  /** Returns the specifier that a relative one stands for, where a tool does not resolve them by folders. */
  readonly renameRelative?: (specifier: string, importerFolder: string) => string | undefined;
}

/** This is what a tool gets in order to read one of its configs. */
export interface ToolConfig {
  readonly snapshot: Snapshot;
  readonly path: string;
  /** The config governs the files below this folder, which is also the tool's working directory. */
  readonly folder: string;
}

export interface AliasTool {
  /** This matches the path of each config of the tool. */
  readonly configPath: RegExp;
  /** A config is evaluated only if its text matches this, because that needs Babel. Otherwise its value is unknown. */
  readonly evaluatesIf?: RegExp;
  readRules(config: ToolConfig, value: Value): AliasRules;
}

export function pathTarget(path: string): AliasTarget {
  return { kind: 'path', path };
}

/** Interprets the text that an alias produced. A relative path starts at `folder`, and `/x` starts at `root`. */
export function parseTarget(text: string, folder: string, root: string): AliasTarget {
  const absolute = fromAbsolutePath(text);
  if (absolute !== undefined) return pathTarget(absolute);
  if (isRelative(text)) return pathTarget(locatePath(folder, text));
  return text[0] === '/' ? pathTarget(locatePath(root, text)) : { kind: 'package', specifier: text };
}

/** Creates an alias for `key` and everything below it, which leads to a folder or file in the snapshot. */
export function createFolderAlias(key: string, path: string): Alias {
  return (specifier) =>
    startsWithSegment(specifier, key)
      ? [pathTarget(locatePath(path, `.${specifier.slice(key.length)}`))]
      : undefined;
}

/** Creates an alias for the modules that a tool supplies. */
export function createSuppliedAlias(pattern: RegExp): Alias {
  return (specifier) => (pattern.test(specifier) ? [SUPPLIED] : undefined);
}

/** Creates the alias by which `/x` starts at `root`. */
export function createRootAlias(root: string): Alias {
  return (specifier) =>
    specifier[0] === '/' && !leavesRoot(root) ? [pathTarget(locatePath(root, `.${specifier}`))] : undefined;
}

const MAX_SPECIFIER_LENGTH = 200;

/**
 * Tests a regular expression from a config. A pull request can write one that takes hours, so a pattern is
 * refused if it repeats a group, refers back to one, or has many quantifiers.
 */
export function matchesSafely(pattern: RegExp, specifier: string): boolean {
  if (specifier.length > MAX_SPECIFIER_LENGTH || /\\[1-9k]/.test(pattern.source)) return false;
  const operators = pattern.source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, 'x').replaceAll('(?', '(');
  const repeats = operators.match(/[*+{]/g)?.length ?? 0;
  const choices = operators.match(/[?(]/g)?.length ?? 0;
  return !/\)[*+{]/.test(operators) && repeats <= 3 && choices <= 8 && pattern.test(specifier);
}
