import { baseName, childPath, joinPath, parentFolder, relativePath } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import {
  type Alias,
  type AliasRules,
  type AliasTool,
  createRootAlias,
  pathTarget,
  SUPPLIED,
} from './alias.js';

const PACKAGE_IMPORT = /^meteor\/([^/]+)(\/.*)?$/;
const PACKAGE_NAME = /Package\.describe\(\s*\{[^}]*?\bname['"]?\s*:\s*['"]([^'"]+)['"]/;
const MAIN_MODULE = /^[ \t]*\w+\.mainModule\(\s*['"]([^'"]+)['"]([^)]*)/gm;
const CLIENT_FOLDER = /(?:^|\/)client(?:\/|$)/;

/** This is a package in the app's `packages` folder. */
interface LocalPackage {
  readonly folder: string;
  readonly clientMain: string | undefined;
  readonly serverMain: string | undefined;
}

export const meteor: AliasTool = {
  configPath: /(?:^|\/)\.meteor\/(?:release|packages)$/,
  readRules({ snapshot, path }): AliasRules {
    const app = parentFolder(parentFolder(path));
    return { aliases: [createPackageAlias(snapshot, app), createRootAlias(app)] };
  },
};

/** `meteor/NAME` is the main module of a local package, or else a package that Meteor installs. */
function createPackageAlias(snapshot: Snapshot, app: string): Alias {
  let packages: ReadonlyMap<string, LocalPackage> | undefined;
  return (specifier, importerFolder) => {
    const [, name, subpath] = PACKAGE_IMPORT.exec(specifier) ?? [];
    if (name === undefined) return undefined;
    packages ??= readLocalPackages(snapshot, app);
    const local = packages.get(name);
    if (local === undefined) return [SUPPLIED];
    if (subpath !== undefined) return [pathTarget(joinPath(local.folder, `.${subpath}`))];
    const { clientMain, serverMain } = local;
    const isClient = CLIENT_FOLDER.test(relativePath(app, importerFolder));
    const main = isClient ? clientMain : (serverMain ?? clientMain);
    return [main === undefined ? SUPPLIED : pathTarget(joinPath(local.folder, main))];
  };
}

function readLocalPackages(snapshot: Snapshot, app: string): Map<string, LocalPackage> {
  const packages = new Map<string, LocalPackage>();
  for (const path of snapshot.filesUnder(childPath(app, 'packages'))) {
    if (baseName(path) !== 'package.js') continue;
    const text = snapshot.read(path) ?? '';
    const folder = parentFolder(path);
    // The package's tests have main modules of their own.
    const onUse = text.split(/\bPackage\.(?=onUse|onTest)/).find((part) => part.startsWith('onUse')) ?? '';
    const mains = [...onUse.matchAll(MAIN_MODULE)];
    const findMain = (own: RegExp, other: RegExp): string | undefined =>
      mains.find(([, , where = '']) => own.test(where) || !other.test(where))?.[1];
    packages.set(PACKAGE_NAME.exec(text)?.[1] ?? baseName(folder), {
      folder,
      clientMain: findMain(/client|web/, /server/),
      serverMain: findMain(/server/, /client|web/),
    });
  }
  return packages;
}
