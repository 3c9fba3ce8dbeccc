// Reads a rebar3 project: its root config and its apps.
import { relativePath } from '../../../common/paths.js';
import type { Problem } from '../../../model/graph.js';
import type { SearchContext } from '../../shared/ecosystem.js';
import { type AppFile, findApp } from './app-file.js';
import { findAppFolders } from './app-folders.js';
import { type RebarConfig, readConfig, readLock } from './config.js';
import type { Dep } from './deps.js';
import { applyOverrides } from './overrides.js';
import type { ReadContext } from './term-files.js';

export interface ProjectApp extends AppFile {
  readonly folder: string;
  readonly config: RebarConfig;
  /** The deps of an umbrella app's own rebar.config, after overrides. For an app at the root, this is empty. */
  readonly ownDeps: readonly Dep[];
  readonly profileDeps: readonly Dep[];
}

/** What the repository itself says about one project. */
export interface Project extends ReadContext {
  readonly profile: string | undefined;
  readonly config: RebarConfig;
  readonly lock: readonly Dep[];
  /** Every folder that was searched for an app. */
  readonly searchedFolders: readonly string[];
  readonly apps: ReadonlyMap<string, ProjectApp>;
}

/** Stops after `maxApps` apps. One is enough to tell that a folder is a project. */
export function readProject(context: SearchContext, root: string, maxApps = Infinity): Project {
  const { snapshot, host } = context;
  const readContext: ReadContext = { snapshot, root, problems: [] };
  const profile = context.options.profile === 'default' ? undefined : context.options.profile;
  const config = readConfig(readContext, root, profile);
  const searchedFolders = findAppFolders(snapshot, root, config);
  const sourceFolders = config.listSourceFolders();
  const overrides = config.listOverrides();
  const excluded = new Set(config.getTexts('excluded_apps'));
  // When the root's profile has deps, rebar3 ignores those of the apps' profiles.
  const hidesProfileDeps = config.listProfileDeps() !== undefined;

  const apps = new Map<string, ProjectApp>();
  for (const [index, folder] of searchedFolders.entries()) {
    if (apps.size >= maxApps) break;
    host.progress('Reading Erlang apps', index, searchedFolders.length);
    const app = findApp(readContext, folder, sourceFolders);
    if (!app || excluded.has(app.name)) continue;
    const earlier = apps.get(app.name);
    if (earlier) readContext.problems.push(describeDuplicateApp(root, app, earlier));
    else if (folder === root) apps.set(app.name, { ...app, folder, config, ownDeps: [], profileDeps: [] });
    else {
      const own = readConfig(readContext, folder, profile);
      const ownDeps = applyOverrides(app.name, own.listFetchedDeps(), overrides);
      const profileDeps = hidesProfileDeps ? [] : (own.listProfileDeps() ?? []);
      apps.set(app.name, { ...app, folder, config: own, ownDeps, profileDeps });
    }
  }
  const isProfileDefined = config.hasProfile || [...apps.values()].some((app) => app.config.hasProfile);
  if (profile !== undefined && !isProfileDefined) {
    const message = `No rebar.config has the profile "${profile}". Correct the option "rebar3.profile".`;
    readContext.problems.push({ severity: 'warning', code: 'unknown-profile', message, path: config.path });
  }
  return { ...readContext, profile, config, lock: readLock(readContext, root), searchedFolders, apps };
}

function describeDuplicateApp(root: string, app: AppFile, earlier: AppFile): Problem {
  const message = `The app "${app.name}" is in both ${relativePath(root, earlier.path)} and ${relativePath(root, app.path)}; only the first is built. Rename or remove one.`;
  return { severity: 'warning', code: 'duplicate-app', message, path: app.path, line: 1 };
}
