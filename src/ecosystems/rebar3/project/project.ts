import { relativePath } from '../../../common/paths.js';
import type { Problem } from '../../../model/graph.js';
import type { SearchContext } from '../../shared/ecosystem.js';
import { type AppFile, findApp } from './app-file.js';
import { appFolders } from './app-folders.js';
import { type RebarConfig, readConfig, readLock } from './config.js';
import type { Dep } from './deps.js';
import { applyOverrides } from './overrides.js';
import type { Reading } from './term-files.js';

export interface ProjectApp extends AppFile {
  readonly folder: string;
  readonly config: RebarConfig;
  /** From an umbrella app's own rebar.config, after overrides. The root app has none but the root's. */
  readonly ownDeps: readonly Dep[];
  readonly profileDeps: readonly Dep[];
}

/** What the repository itself says of one project. */
export interface Project extends Reading {
  readonly profile: string | undefined;
  readonly config: RebarConfig;
  readonly lock: readonly Dep[];
  /** Every folder that was searched for an app. */
  readonly searched: readonly string[];
  readonly apps: ReadonlyMap<string, ProjectApp>;
}

export function readProject(context: SearchContext, root: string): Project {
  const { snapshot, host } = context;
  const reading: Reading = { snapshot, project: root, problems: [] };
  const profile = context.options.profile === 'default' ? undefined : context.options.profile;
  const config = readConfig(reading, root, profile);
  const searched = appFolders(snapshot, root, config);
  const [sourceFolders, overrides] = [config.sourceFolders(), config.overrides()];
  const excluded = new Set(config.texts('excluded_apps'));
  const hidesProfileDeps = config.profileDeps() !== undefined;

  const apps = new Map<string, ProjectApp>();
  for (const [done, folder] of searched.entries()) {
    host.progress('Reading Erlang apps', done, searched.length);
    const app = findApp(reading, folder, sourceFolders);
    if (!app || excluded.has(app.name)) continue;
    const earlier = apps.get(app.name);
    if (earlier) reading.problems.push(duplicateApp(root, app, earlier));
    else if (folder === root) apps.set(app.name, { ...app, folder, config, ownDeps: [], profileDeps: [] });
    else {
      const own = readConfig(reading, folder, profile);
      const ownDeps = applyOverrides(app.name, own.fetchedDeps(), overrides);
      const profileDeps = hidesProfileDeps ? [] : (own.profileDeps() ?? []);
      apps.set(app.name, { ...app, folder, config: own, ownDeps, profileDeps });
    }
  }
  if (
    profile !== undefined &&
    !config.hasProfile &&
    ![...apps.values()].some((app) => app.config.hasProfile)
  ) {
    const message = `No rebar.config has the profile "${profile}". Check the "profile" option.`;
    reading.problems.push({ severity: 'warning', code: 'unknown-profile', message, path: config.path });
  }
  return { ...reading, profile, config, lock: readLock(reading, root), searched, apps };
}

function duplicateApp(root: string, app: AppFile, earlier: AppFile): Problem {
  const [kept, left] = [earlier, app].map(({ path }) => relativePath(root, path));
  const message = `The app "${app.name}" is in both ${kept} and ${left}; only the first is built. Rename or remove one.`;
  return { severity: 'warning', code: 'duplicate-app', message, path: app.path, line: 1 };
}
