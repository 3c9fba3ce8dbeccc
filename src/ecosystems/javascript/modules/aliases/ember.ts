// Ember names each module after its app: `shop/utils/price` is `app/utils/price.js` in the app `shop`.
import { childPath, isInside, joinPath, leavesRoot, relativePath } from '../../../../common/paths.js';
import { readManifest } from '../../npm/manifest.js';
import {
  type AliasRules,
  type AliasTool,
  createFolderAlias,
  createSuppliedAlias,
  SUPPLIED,
} from './alias.js';

const SUPPLIED_BY_EMBER =
  /^(?:@(?:ember|ember-data|glimmer|embroider\/virtual)\/|(?:ember|rsvp|fetch|require|ember-testing)$)/;
const MODULE_PREFIX = /\bmodulePrefix['"]?\s*:\s*['"]([^'"]+)['"]/;

export const ember: AliasTool = {
  configPath: /(?:^|\/)ember-cli-build\.[cm]?js$/,
  readRules({ snapshot, folder }): AliasRules {
    const packageName = readManifest(snapshot, folder)?.name ?? '';
    const toProjectPath = (path: string): string => childPath(folder, path);
    // An addon is tested through an app named `dummy`.
    const isAddon = snapshot.filesUnder(toProjectPath('tests/dummy')).length > 0;
    const appRoot = isAddon ? toProjectPath('tests/dummy') : folder;
    const environment = snapshot.read(childPath(appRoot, 'config/environment.js')) ?? '';
    const appName = MODULE_PREFIX.exec(environment)?.[1] ?? (isAddon ? 'dummy' : packageName);
    const foldersByName = new Map([
      [`${appName}/tests`, toProjectPath('tests')],
      [`${appName}/mirage`, childPath(appRoot, 'mirage')],
      [appName, childPath(appRoot, 'app')],
    ]);
    if (isAddon) {
      foldersByName.set(`${packageName}/test-support`, toProjectPath('addon-test-support'));
      foldersByName.set(packageName, toProjectPath('addon'));
    }
    // A library in Ember's newer format has no `app` folder, and is imported through its package's `exports`.
    if (!isAddon && snapshot.filesUnder(toProjectPath('app')).length === 0) foldersByName.clear();
    const generatedConfig = `${appName}/config/environment`;
    return {
      aliases: [
        (specifier) => (specifier === generatedConfig ? [SUPPLIED] : undefined),
        ...[...foldersByName].map(([name, path]) => createFolderAlias(name, path)),
      ],
      fallback: createSuppliedAlias(SUPPLIED_BY_EMBER),
      renameRelative(specifier, importerFolder) {
        // The deepest folder counts, because an addon's app lies inside its tests.
        const [owner] = [...foldersByName]
          .filter(([, path]) => isInside(path, importerFolder))
          .sort(([, left], [, right]) => right.length - left.length);
        if (owner === undefined) return undefined;
        const [name, path] = owner;
        const renamed = joinPath(name, relativePath(path, importerFolder), specifier);
        return leavesRoot(renamed) ? undefined : renamed;
      },
    };
  },
};
