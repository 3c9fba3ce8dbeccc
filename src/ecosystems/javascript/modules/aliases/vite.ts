// Vite's aliases, which Vitest, Astro and VitePress take in the same form.
import { locatePath } from '../evaluate/absolute-paths.js';
import { getProperty, getString, listEntries, type Value } from '../evaluate/values.js';
import { startsWithSegment } from '../packages/specifiers.js';
import { type Alias, type AliasTool, createRootAlias, matchesSafely, parseTarget } from './alias.js';

export const vite: AliasTool = {
  configPath: /(?:^|\/)vite(?:st)?(?:\.[\w-]+)?\.config(?:\.[\w-]+)?\.[cm]?[jt]s$/,
  evaluatesIf: /alias|\broot\b/i,
  readRules({ folder }, config) {
    const root = locatePath(folder, getString(config, 'root') ?? '');
    const lists = [getProperty(config, 'test', 'alias'), getProperty(config, 'resolve', 'alias')];
    return { aliases: lists.flatMap((list) => readViteAliases(list, root)), fallback: createRootAlias(root) };
  },
};

/** These tools hold Vite's settings under the key `vite`. */
export const viteWrapper: AliasTool = {
  configPath: /(?:^|\/)(?:astro\.config|\.vitepress\/config)\.[cm]?[jt]s$/,
  evaluatesIf: /alias/i,
  readRules: (config, value) => vite.readRules(config, getProperty(value, 'vite')),
};

/** electron-vite has one Vite config for each of Electron's three processes. */
export const electronVite: AliasTool = {
  configPath: /(?:^|\/)electron\.vite\.config\.[cm]?[jt]s$/,
  evaluatesIf: /alias/i,
  readRules({ folder }, config) {
    const lists = ['renderer', 'main', 'preload'].map((part) =>
      getProperty(config, part, 'resolve', 'alias'),
    );
    return { aliases: lists.flatMap((list) => readViteAliases(list, folder)) };
  },
};

/** Reads an object of aliases, or a list of `{ find, replacement }`. */
export function readViteAliases(list: Value, root: string): Alias[] {
  const pairs: [Value, Value][] = Array.isArray(list)
    ? list.map((entry) => [getProperty(entry, 'find'), getProperty(entry, 'replacement')])
    : listEntries(list);
  return pairs.flatMap(([find, replacement]) => {
    if (typeof replacement !== 'string') return [];
    if (typeof find === 'string') return createStringAlias(find, replacement, root);
    return find instanceof RegExp ? createPatternAlias(find, replacement, root) : [];
  });
}

function createStringAlias(find: string, replacement: string, root: string): Alias {
  const dropsSlashes = find.endsWith('/') && replacement.endsWith('/');
  const key = dropsSlashes ? find.slice(0, -1) : find;
  const target = dropsSlashes ? replacement.slice(0, -1) : replacement;
  return (specifier, importerFolder) =>
    startsWithSegment(specifier, key)
      ? [parseTarget(target + specifier.slice(key.length), importerFolder, root)]
      : undefined;
}

function createPatternAlias(find: RegExp, replacement: string, root: string): Alias {
  return (specifier, importerFolder) =>
    matchesSafely(find, specifier)
      ? [parseTarget(specifier.replace(find, replacement), importerFolder, root)]
      : undefined;
}
