// Ember names each module after its app: `shop/utils/price` is `app/utils/price.js` in the app `shop`.
import {
  baseName,
  childPath,
  isInside,
  joinPath,
  leavesRoot,
  relativePath,
} from '../../../../common/paths.js';
import { listDependencyNames, type Manifest, readManifest } from '../../npm/manifest.js';
import { startsWithSegment } from '../packages/specifiers.js';
import {
  type Alias,
  type AliasRules,
  type AliasTool,
  createFolderAlias,
  createSuppliedAlias,
  SUPPLIED,
  type ToolConfig,
} from './alias.js';
import { findAddons } from './ember-addons.js';

const SUPPLIED_BY_EMBER =
  /^(?:@(?:ember|ember-data|glimmer|embroider\/virtual)\/|(?:ember|rsvp|fetch|require|ember-testing|htmlbars-inline-precompile)$)/;
const MODULE_PREFIX = /\bmodulePrefix['"]?\s*:\s*['"]([^'"]+)['"]/;
/** `app.import` adds a script to the build. Such a script usually defines a module with the name of its file. */
const IMPORTED_SCRIPT = /\.import\(\s*['"][^'"\n]*\/([\w-]+)(?:\.amd|\.min)?\.js['"]/g;

/** The modules whose names start with `prefix` are in `folder`. Several folders may share a prefix. */
interface ModuleFolder {
  readonly prefix: string;
  readonly folder: string;
}

export const ember: AliasTool = {
  configPath: /(?:^|\/)ember-cli-build\.[cm]?js$/,
  readRules(config): AliasRules {
    const { snapshot, path, folder } = config;
    const manifest = readManifest(snapshot, folder);
    // An addon is tested through an app named `dummy`.
    const dummyApp = childPath(folder, 'tests/dummy');
    const isAddon = snapshot.filesUnder(dummyApp).length > 0;
    const appRoot = isAddon ? dummyApp : folder;
    const environment = snapshot.read(childPath(appRoot, 'config/environment.js')) ?? '';
    const appName = MODULE_PREFIX.exec(environment)?.[1] ?? (isAddon ? 'dummy' : (manifest?.name ?? ''));
    const addons = manifest ? findAddons(snapshot, manifest) : [];
    if (manifest && isAddon && !addons.some((addon) => addon.folder === folder)) addons.push(manifest);
    const moduleFolders = listModuleFolders(config, appName, appRoot, addons);
    // Build scripts import an addon's files as Node does.
    const packageFolders = addons.map((addon) => ({ prefix: addon.name ?? '', folder: addon.folder }));
    const dependencies = listDependencyNames(manifest?.fields);
    const scripts = [...(snapshot.read(path) ?? '').matchAll(IMPORTED_SCRIPT)].map(
      ([, name]) => name as string,
    );
    const suppliedByEmber = createSuppliedAlias(SUPPLIED_BY_EMBER);
    return {
      aliases: [
        (specifier) => (specifier === `${appName}/config/environment` ? [SUPPLIED] : undefined),
        createModuleAlias([...moduleFolders, ...packageFolders], (specifier) =>
          isFromInstalledAddon(specifier, appName, dependencies),
        ),
      ],
      fallback: (specifier, importerFolder) =>
        scripts.some((name) => startsWithSegment(specifier, name))
          ? [SUPPLIED]
          : suppliedByEmber(specifier, importerFolder),
      renameRelative(specifier, importerFolder) {
        // The deepest folder counts, because an addon's app lies inside its tests.
        const [owner] = moduleFolders
          .filter((candidate) => isInside(candidate.folder, importerFolder))
          .sort((left, right) => right.folder.length - left.folder.length);
        if (owner === undefined) return undefined;
        const renamed = joinPath(owner.prefix, relativePath(owner.folder, importerFolder), specifier);
        return leavesRoot(renamed) ? undefined : renamed;
      },
    };
  },
};

/** Returns the folders in the order in which they are tried. */
function listModuleFolders(
  { snapshot, folder }: ToolConfig,
  appName: string,
  appRoot: string,
  addons: readonly Manifest[],
): ModuleFolder[] {
  const hasDummyApp = appRoot !== folder;
  const ofAddons = addons.flatMap(({ name = '', folder: addon }) => [
    { prefix: `${name}/test-support`, folder: childPath(addon, 'addon-test-support') },
    { prefix: name, folder: childPath(addon, 'addon') },
    // An addon can drop `test-support` from the names of its test helpers.
    { prefix: name, folder: childPath(addon, `addon-test-support/${name}`) },
    { prefix: name, folder: childPath(addon, 'addon-test-support') },
  ]);
  // A library in Ember's newer format has no `app` folder, and is imported through its package's `exports`.
  if (!hasDummyApp && snapshot.filesUnder(childPath(folder, 'app')).length === 0) return ofAddons;
  return [
    { prefix: `${appName}/tests`, folder: childPath(folder, 'tests') },
    { prefix: `${appName}/mirage`, folder: childPath(appRoot, 'mirage') },
    { prefix: appName, folder: childPath(appRoot, 'app') },
    ...ofAddons,
    ...addons.map((addon) => ({ prefix: appName, folder: childPath(addon.folder, 'app') })),
  ];
}

function createModuleAlias(
  moduleFolders: readonly ModuleFolder[],
  isSupplied: (specifier: string) => boolean,
): Alias {
  const aliases = moduleFolders.map(({ prefix, folder }) => createFolderAlias(prefix, folder));
  return (specifier, importerFolder) => {
    const targets = aliases.flatMap((alias) => alias(specifier, importerFolder) ?? []);
    if (targets.length === 0) return undefined;
    return isSupplied(specifier) ? [...targets, SUPPLIED] : targets;
  };
}

/** An installed addon adds modules to the app too, and only its name shows that: `ember-svg-jar` adds `helpers/svg-jar`. */
function isFromInstalledAddon(specifier: string, appName: string, dependencies: readonly string[]): boolean {
  const name = baseName(specifier);
  return (
    startsWithSegment(specifier, appName) &&
    dependencies.some(
      (dependency) =>
        dependency.startsWith('ember-') && [name, `ember-${name}`, `ember-cli-${name}`].includes(dependency),
    )
  );
}
