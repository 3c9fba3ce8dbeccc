// These frameworks have aliases by convention, and supply some modules themselves.
import { childPath, joinPath } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { readManifest, valueAt } from '../../npm/manifest.js';
import { locatePath } from '../evaluate/absolute-paths.js';
import { getProperty, getString, listEntries, type Value } from '../evaluate/values.js';
import { isPackageName, splitPackageName } from '../packages/specifiers.js';
import {
  type Alias,
  type AliasRules,
  type AliasTool,
  createFolderAlias,
  createSuppliedAlias,
  pathTarget,
  type ToolConfig,
} from './alias.js';
import { readModuleAliases } from './nuxt-modules.js';
import { readViteAliases } from './vite.js';

export const svelteKit: AliasTool = {
  configPath: /(?:^|\/)svelte\.config\.[cm]?[jt]s$/,
  evaluatesIf: /alias|\bfiles\b/i,
  readRules({ folder }, config) {
    const sourceFolder = getString(config, 'kit', 'files', 'src') ?? 'src';
    const lib = getString(config, 'kit', 'files', 'lib') ?? `${sourceFolder}/lib`;
    const written = new Map(listEntries(getProperty(config, 'kit', 'alias')));
    const aliases = [createFolderAlias('$lib', locatePath(folder, lib))];
    for (const [key, target] of written) {
      if (typeof target !== 'string') continue;
      const path = locatePath(folder, target.replace(/\/\*$/, ''));
      aliases.push(createKitAlias(key, path, written.has(`${key}/*`)));
    }
    return { aliases, fallback: createSuppliedAlias(/^\$(?:app\/|env\/|service-worker$)/) };
  },
};

/** `key/*` matches only below `key`. When both forms are there, the plain `key` is exact. */
function createKitAlias(key: string, path: string, isExact: boolean): Alias {
  if (isExact) return (specifier) => (specifier === key ? [pathTarget(path)] : undefined);
  if (!key.endsWith('/*')) return createFolderAlias(key, path);
  const name = key.slice(0, -2);
  const alias = createFolderAlias(name, path);
  return (specifier, importerFolder) => (specifier === name ? undefined : alias(specifier, importerFolder));
}

/** Nuxt and its modules generate `#` names. Nuxt also maps these of its own dependencies into every project. */
const NUXT_SUPPLIED =
  /^#|^(?:vue|vue-router|h3|nitropack|ofetch|consola|defu|@unhead\/vue|@nuxt\/(?:kit|schema))(?:\/|$)/;
/** Nuxt 3 kept these files in `app`, so they alone do not make it the source folder. */
const NUXT_3_APP_FILE = /\/(?:router\.options\.\w+|spa-loading-template\.html)$/;
const NUXT_ROOT_SOURCES = ['app.vue', 'App.vue', 'assets', 'layouts', 'middleware', 'pages', 'plugins'];

export const nuxt: AliasTool = {
  configPath: /(?:^|\/)nuxt\.config\.[cm]?[jt]s$/,
  evaluatesIf: /alias|srcDir|serverDir|compatibilityVersion|\bdir\b/i,
  readRules({ snapshot, folder }, config) {
    const sourceFolder = findNuxtSourceFolder(snapshot, folder, config);
    const paths = new Map([
      ['~', sourceFolder],
      ['@', sourceFolder],
      ['~~', folder],
      ['@@', folder],
      ['#shared', locatePath(folder, getString(config, 'dir', 'shared') ?? 'shared')],
      ['#server', locatePath(folder, getString(config, 'serverDir') ?? 'server')],
    ]);
    const builtIn = [...paths].map(([key, path]) => createFolderAlias(key, path));
    const written = listEntries(getProperty(config, 'alias')).flatMap(([key, target]) => {
      if (typeof target !== 'string') return [];
      if (isPackageName(splitPackageName(target)[0]))
        return readViteAliases(new Map([[key, target]]), folder);
      // A target may itself start with a built-in alias, as in `~/components`.
      const [aliased] = builtIn.flatMap((alias) => alias(target, folder) ?? []);
      return createFolderAlias(key, aliased?.kind === 'path' ? aliased.path : locatePath(folder, target));
    });
    const fromVite = readViteAliases(getProperty(config, 'vite', 'resolve', 'alias'), sourceFolder);
    return {
      aliases: [...written, ...builtIn, ...fromVite, ...readModuleAliases(snapshot, folder)],
      // Each folder in `layers` is a layer, but a layer may also come from a package.
      searchPaths: (specifier) =>
        specifier.startsWith('#layers/') ? [joinPath(folder, specifier.slice(1))] : [],
      fallback: createSuppliedAlias(NUXT_SUPPLIED),
    };
  },
};

function findNuxtSourceFolder(snapshot: Snapshot, folder: string, config: Value): string {
  const written = getString(config, 'srcDir');
  if (written !== undefined) return locatePath(folder, written);
  const fields = readManifest(snapshot, folder)?.fields;
  const range = valueAt(fields, 'dependencies', 'nuxt') ?? valueAt(fields, 'devDependencies', 'nuxt');
  const isOlder = typeof range === 'string' && /^[\^~]?[23]\b/.test(range);
  if (isOlder && getProperty(config, 'future', 'compatibilityVersion') !== 4) return folder;
  const app = childPath(folder, 'app');
  const appFiles = snapshot.filesUnder(app);
  if (appFiles.length === 0) return folder;
  if (!appFiles.every((path) => NUXT_3_APP_FILE.test(path))) return app;
  const hasRootSources = NUXT_ROOT_SOURCES.map((name) => childPath(folder, name)).some(
    (path) => snapshot.isListed(path) || snapshot.filesUnder(path).length > 0,
  );
  return hasRootSources ? folder : app;
}

export const docusaurus: AliasTool = {
  configPath: /(?:^|\/)docusaurus\.config\.[cm]?[jt]s$/,
  readRules: ({ folder }: ToolConfig): AliasRules => ({
    aliases: [
      createFolderAlias('@site', folder),
      (specifier) =>
        specifier[0] === '/'
          ? ['.', 'static'].map((root) => pathTarget(joinPath(folder, root + specifier)))
          : undefined,
    ],
    // A project overrides a component of its theme by putting a file of the same name in src/theme.
    searchPaths: (specifier) =>
      specifier.startsWith('@theme/') ? [joinPath(folder, 'src', specifier.slice(1))] : [],
    fallback: createSuppliedAlias(/^@(?:docusaurus|generated|theme(?:-original|-init)?)\//),
  }),
};
