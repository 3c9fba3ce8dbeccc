// Converts the tasks of turbo.json into task rules that mean what they mean to turbo.

import { InputError } from '../../../../common/errors.js';
import { isNegated } from '../../../../common/globs/globs.js';
import { anchorGlob } from '../../../../common/globs/patterns.js';
import { childPath, relativePath } from '../../../../common/paths.js';
import {
  type ExplicitInputs,
  ROOT_UNIT,
  type TaskRule,
  type TaskRules,
} from '../../../../model/task-rules.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { findLockFile } from '../../npm/manager.js';
import { MANIFEST, type Manifest, type SettingsFile, valueAt } from '../../npm/manifest.js';
import { listRootDependencies, type Package, type Packages } from '../packages.js';
import { Scripts } from './scripts.js';
import { readList, TURBO_FILE_NAMES, TurboFiles, type TurboTask } from './turbo-files.js';
import { describeUnhonouredKeys } from './unhonoured-keys.js';

const DEFAULT_INPUTS = '$TURBO_DEFAULT$';

/** A framework copies these variables into its output, so they count for a package that depends on it. */
const FRAMEWORK_VARIABLES: Readonly<Record<string, readonly string[]>> = {
  astro: ['PUBLIC_*'],
  blitz: ['NEXT_PUBLIC_*'],
  expo: ['EXPO_PUBLIC_*'],
  gatsby: ['GATSBY_*'],
  next: ['NEXT_PUBLIC_*'],
  nitropack: ['NITRO_*'],
  nuxt: ['NUXT_*', 'NITRO_*'],
  'react-scripts': ['REACT_APP_*'],
  'solid-start': ['VITE_*'],
  vite: ['VITE_*'],
  '@redwoodjs/core': ['REDWOOD_ENV_*'],
  '@sanity/cli': ['SANITY_STUDIO_*'],
  '@sveltejs/kit': ['VITE_*', 'PUBLIC_*'],
  '@vue/cli-service': ['VUE_APP_*'],
};

export class TurboRules implements TaskRules {
  readonly source: string;
  readonly taskNames: readonly string[];
  private readonly rootFolder: string;
  private readonly files: TurboFiles;
  private readonly scripts: Scripts;
  private readonly membersByName: ReadonlyMap<string, Package>;
  private readonly globalGlobs: readonly string[];
  private readonly globalPaths: readonly string[];
  private readonly globalVariables: readonly string[];

  constructor(
    snapshot: Snapshot,
    private readonly packages: Packages,
    rootFile: SettingsFile,
  ) {
    const { folder, manager } = packages.workspace;
    this.source = rootFile.path;
    this.rootFolder = folder;
    this.files = new TurboFiles(snapshot, packages, rootFile);
    this.taskNames = this.files.listTaskNames();
    this.scripts = new Scripts(packages);
    this.membersByName = new Map([...packages.members.values()].map((member) => [member.name, member]));
    const readRootLists = (...places: string[][]): string[] =>
      places.flatMap((keys) => readList(rootFile, ...keys) ?? []);
    const globalFiles = readRootLists(['globalDependencies'], ['globalDotEnv'], ['global', 'inputs']);
    this.globalGlobs = this.anchorGlobs(globalFiles, folder);
    this.globalVariables = readRootLists(['globalEnv'], ['global', 'env']);
    const hasLockFile = findLockFile(snapshot, folder, manager) !== undefined;
    this.globalPaths = [...this.listRootToolFolders(), ...(hasLockFile ? [] : [childPath(folder, MANIFEST)])];
  }

  findRule(unit: string, task: string): TaskRule | undefined {
    const manifest = this.scripts.findManifest(unit);
    // When the root is also a member, its tasks are still those under `//`.
    if (!manifest || (unit !== ROOT_UNIT && manifest.folder === this.rootFolder)) return undefined;
    const definition = this.files.findTask(unit, task);
    if (!definition) return undefined;
    const { place, dependsOn = [], outputs = [], isRemoved } = definition;
    const variable = dependsOn.find((need) => need.startsWith('$'));
    if (variable !== undefined)
      throw new InputError(`"${variable}" is not a task. List the variable under "env".`, place);
    const toRoot = relativePath(manifest.folder, this.rootFolder) || '.';
    return {
      run: isRemoved ? undefined : this.scripts.findCommand(unit, task),
      needs: dependsOn,
      outputs: moveExclusionsLast(outputs).map((glob) => glob.replace('$TURBO_ROOT$', toRoot)),
      cache: definition.cache,
      version: JSON.stringify(valueAt(this.packages.workspace.root?.fields, 'engines')),
      // Nothing shows which of the root's files other packages read, so they see all its inputs.
      cutoff: unit !== ROOT_UNIT,
      isPersistent: definition.persistent,
      place,
      explicitInputs: this.listInputs(unit, manifest, definition),
    };
  }

  /** turbo does not count a peer dependency. */
  listDependencies(unit: string): string[] {
    const member = this.membersByName.get(unit);
    const dependencies = member ? this.listInstalledMembers(member) : listRootDependencies(this.packages);
    return dependencies.filter(({ manifest }) => manifest.folder !== this.rootFolder).map(({ name }) => name);
  }

  listWarnings(used: readonly { readonly unit: string; readonly task: string }[]): string[] {
    return describeUnhonouredKeys(
      this.files.listUnhonouredKeys(used),
      'The tasks run as if that were not set.',
    );
  }

  private listInputs(unit: string, manifest: Manifest, definition: TurboTask): ExplicitInputs {
    const { inputs = [], dotEnv = [], env = [] } = definition;
    const { folder, fields } = manifest;
    const usesDefault = inputs.length === 0 || inputs.includes(DEFAULT_INPUTS);
    const frameworkVariables = Object.entries(FRAMEWORK_VARIABLES)
      .filter(([name]) => valueAt(fields, 'dependencies', name) ?? valueAt(fields, 'devDependencies', name))
      .flatMap(([, variables]) => variables);
    const packageFiles = this.files.listPackageFiles(unit).map(({ path }) => path);
    return {
      defaultFolder: usesDefault ? folder : undefined,
      globs: this.anchorGlobs([...inputs.filter((glob) => glob !== DEFAULT_INPUTS), ...dotEnv], folder),
      globalGlobs: this.globalGlobs,
      paths: [manifest.path, ...packageFiles, ...this.globalPaths],
      definitionFiles: [this.rootFolder, folder].flatMap((home) =>
        TURBO_FILE_NAMES.map((name) => childPath(home, name)),
      ),
      variableLists: [[...env, ...frameworkVariables], this.globalVariables],
    };
  }

  private anchorGlobs(globs: readonly string[], folder: string): string[] {
    return moveExclusionsLast(globs).map((glob) =>
      glob.includes('$TURBO_ROOT$/')
        ? anchorGlob(this.rootFolder, glob.replace('$TURBO_ROOT$/', ''))
        : anchorGlob(folder, glob),
    );
  }

  /** The members that the root depends on, at any depth, count for every task. */
  private listRootToolFolders(): string[] {
    const tools = new Set(listRootDependencies(this.packages));
    for (const tool of tools) {
      for (const dependency of this.listInstalledMembers(tool)) tools.add(dependency);
    }
    return [...tools].map(({ manifest }) => manifest.folder);
  }

  private listInstalledMembers({ dependencies }: Package): Package[] {
    return dependencies
      .filter(({ field }) => field !== 'peerDependencies')
      .flatMap(({ link }) => (link.member && this.packages.members.get(link.member.folder)) ?? []);
  }
}

/** For turbo an exclusion holds wherever it is in the list, while for buildplan the last match decides. */
function moveExclusionsLast(globs: readonly string[]): string[] {
  return [...globs.filter((glob) => !isNegated(glob)), ...globs.filter(isNegated)];
}
