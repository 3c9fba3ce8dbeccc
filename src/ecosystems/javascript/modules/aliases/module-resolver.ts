// This reads the settings of babel-plugin-module-resolver, which React Native apps often use.
import { matchGlobs } from '../../../../common/globs/globs.js';
import { parsePattern } from '../../../../common/globs/patterns.js';
import { foldersUpFrom, joinPath, parentFolder } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { locatePath } from '../evaluate/absolute-paths.js';
import { compileRegExp } from '../evaluate/builtins.js';
import { getProperty, listEntries, listItems, type Value } from '../evaluate/values.js';
import { listStrings } from '../packages/package-map.js';
import { startsWithSegment } from '../packages/specifiers.js';
import { type Alias, type AliasTool, matchesSafely, parseTarget } from './alias.js';

export const moduleResolver: AliasTool = {
  configPath: /(?:^|\/)(?:babel\.config\.(?:[cm]?[jt]s|json)|\.babelrc(?:\.[cm]?js|\.json)?)$/,
  evaluatesIf: /module-resolver/,
  readRules({ snapshot, folder }, config) {
    const settings = findPluginSettings(config);
    const aliases = settings
      .flatMap((options) => listItems(getProperty(options, 'alias')))
      .flatMap(listEntries)
      .flatMap(([key, targets]) => createAlias(key, listStrings(targets), folder) ?? []);
    const roots = settings
      .flatMap((options) => listStrings(getProperty(options, 'root')))
      .flatMap((written) => expandRoot(snapshot, folder, written));
    return { aliases, searchPaths: (specifier) => roots.map((root) => joinPath(root, specifier)) };
  },
};

/** Returns the options of each use of the plugin, at the top of the config and then under `env` and `overrides`. */
function findPluginSettings(config: Value): Value[] {
  const environments = listEntries(getProperty(config, 'env')).map(([, section]) => section);
  return [config, ...environments, ...listItems(getProperty(config, 'overrides'))]
    .flatMap((section) => listItems(getProperty(section, 'plugins')))
    .map(listItems)
    .filter(([name]) => name === 'module-resolver' || name === 'babel-plugin-module-resolver')
    .map(([, options]) => options);
}

function createAlias(key: string, targets: readonly string[], folder: string): Alias | undefined {
  if (targets.length === 0) return undefined;
  if (!key.startsWith('^') && !key.endsWith('$')) {
    return (specifier) =>
      startsWithSegment(specifier, key)
        ? targets.map((target) => parseTarget(target + specifier.slice(key.length), folder, folder))
        : undefined;
  }
  const pattern = compileRegExp(key);
  if (pattern === undefined) return undefined;
  return (specifier) => {
    if (!matchesSafely(pattern, specifier)) return undefined;
    const groups = pattern.exec(specifier) as RegExpExecArray;
    // The target replaces the whole specifier, and `\1` in it stands for the first group.
    const fill = (target: string): string =>
      target.replace(/\\(\d+)/g, (_, index) => groups[Number(index)] ?? '');
    return targets.map((target) => parseTarget(fill(target), folder, folder));
  };
}

/** Returns the folders that a `root` entry names. It may be a glob. */
function expandRoot(snapshot: Snapshot, folder: string, written: string): string[] {
  const root = locatePath(folder, written);
  if (!written.includes('*')) return [root];
  const { base } = parsePattern(root);
  const holders = new Set(snapshot.filesUnder(base).map(parentFolder));
  const matches = matchGlobs([root]);
  const folders = [...new Set([...holders].flatMap(foldersUpFrom))].filter(matches).sort();
  return root === joinPath(base, '**') ? [base, ...folders] : folders;
}
