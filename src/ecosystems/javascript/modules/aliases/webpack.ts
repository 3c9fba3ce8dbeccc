// webpack's aliases, which Rspack and the tools that wrap webpack take in the same form.
import { childPath, foldersUpFrom, joinPath } from '../../../../common/paths.js';
import { fromAbsolutePath, locatePath, toAbsolutePath } from '../evaluate/absolute-paths.js';
import { createObject } from '../evaluate/builtins.js';
import { callIfFunction, getProperty, listEntries, listItems, type Value } from '../evaluate/values.js';
import { isRelative, startsWithSegment } from '../packages/specifiers.js';
import {
  type Alias,
  type AliasRules,
  type AliasTool,
  createRootAlias,
  parseTarget,
  SUPPLIED,
} from './alias.js';

export const webpack: AliasTool = {
  configPath: /(?:^|\/)(?:webpack|rspack)(?:\.[\w-]+){1,3}\.[cm]?[jt]s$/,
  evaluatesIf: /alias|\bmodules['"]?\s*:/i,
  // A config may be a list, with one config for each bundle.
  readRules: ({ folder }, config) => readWebpackRules(listItems(config).map(callIfFunction), folder),
};

/** Vue CLI always has `@` for `src`. */
export const vueCli: AliasTool = {
  configPath: /(?:^|\/)vue\.config\.[cm]?js$/,
  evaluatesIf: /alias/i,
  readRules({ folder }, config) {
    const chained = createObject({});
    const builder = createObject({});
    builder.set('set', ([key, target]) => {
      if (typeof key === 'string') chained.set(key, target);
      return builder;
    });
    applyHook(getProperty(config, 'chainWebpack'), wrapAliases(builder));
    const configured = applyHook(getProperty(config, 'configureWebpack'), wrapAliases(new Map()));
    const builtIn = createObject({ '@': toAbsolutePath(childPath(folder, 'src')) });
    return readWebpackRules([configured, wrapAliases(chained), wrapAliases(builtIn)], folder);
  },
};

export const webpackWrapper: AliasTool = {
  configPath: /(?:^|\/)(?:next|craco|rsbuild)\.config\.[cm]?[jt]s$/,
  evaluatesIf: /alias/i,
  readRules({ folder }, config) {
    const configs = [
      // Next.js passes its config to a function, and CRACO takes an object with `alias`.
      applyHook(getProperty(config, 'webpack'), wrapAliases(new Map())),
      wrapAliases(getProperty(config, 'webpack', 'alias')),
      // Rsbuild has both of these.
      config,
      wrapAliases(getProperty(config, 'source', 'alias')),
    ];
    return readWebpackRules(configs, folder, folder);
  },
};

function wrapAliases(alias: Value): Value {
  return createObject({ resolve: createObject({ alias, modules: [] }) });
}

/** Returns the config after a hook, which may be an object, change its argument, or return a new config. */
function applyHook(hook: Value, config: Value): Value {
  return typeof hook === 'function' ? (hook([config, undefined]) ?? config) : hook;
}

/** A relative target starts at `relativeTo`, or else at the importing file, as in webpack itself. */
function readWebpackRules(configs: readonly Value[], folder: string, relativeTo?: string): AliasRules {
  const aliases = configs
    .flatMap((config) => listAliasEntries(getProperty(config, 'resolve', 'alias')))
    .flatMap(([key, targets]) => createAlias(key, listItems(targets), folder, relativeTo) ?? []);
  const moduleFolders = configs
    .flatMap((config) => listItems(getProperty(config, 'resolve', 'modules')))
    .filter((written) => typeof written === 'string')
    .filter((written) => !written.endsWith('node_modules'));
  const searchPaths = (specifier: string, importerFolder: string): string[] =>
    moduleFolders
      .flatMap((written) => {
        if (fromAbsolutePath(written) !== undefined) return locatePath(folder, written);
        // webpack looks for a relative folder beside the importer and then further up, as for node_modules.
        return foldersUpFrom(importerFolder).map((above) => joinPath(above, written));
      })
      .map((moduleFolder) => joinPath(moduleFolder, specifier));
  return { aliases, searchPaths, fallback: createRootAlias(folder) };
}

function listAliasEntries(list: Value): [string, Value][] {
  if (!Array.isArray(list)) return listEntries(list);
  return list.flatMap((entry): [string, Value][] => {
    const name = getProperty(entry, 'name');
    if (typeof name !== 'string') return [];
    return [[getProperty(entry, 'onlyModule') === true ? `${name}$` : name, getProperty(entry, 'alias')]];
  });
}

function createAlias(key: string, targets: Value[], root: string, relativeTo?: string): Alias | undefined {
  const known = targets.filter((target) => typeof target === 'string' || target === false);
  if (known.length === 0 || isRelative(key)) return undefined;
  return (specifier, importerFolder) => {
    const rewrite = matchKey(key, specifier);
    if (rewrite === undefined) return undefined;
    // `false` stands for an empty module.
    return known.map((target) =>
      target === false ? SUPPLIED : parseTarget(rewrite(target), relativeTo ?? importerFolder, root),
    );
  };
}

/** If the key matches, returns a function that applies a target to the specifier. */
function matchKey(key: string, specifier: string): ((target: string) => string) | undefined {
  if (key.endsWith('$')) return specifier === key.slice(0, -1) ? (target) => target : undefined;
  const [prefix, suffix] = key.split('*') as [string, string?];
  if (suffix === undefined) {
    return startsWithSegment(specifier, key) ? (target) => target + specifier.slice(key.length) : undefined;
  }
  if (!specifier.startsWith(prefix) || !specifier.slice(prefix.length).endsWith(suffix)) return undefined;
  const matched = specifier.slice(prefix.length, specifier.length - suffix.length);
  return (target) => target.replace('*', () => matched);
}
