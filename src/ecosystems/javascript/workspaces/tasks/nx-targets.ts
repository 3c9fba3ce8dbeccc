// Reads what nx.json and each project's `targets` say about a task.

import { addTo, isRecord } from '../../../../common/collections.js';
import { escapeGlob } from '../../../../common/globs/patterns.js';
import { childPath, relativePath } from '../../../../common/paths.js';
import type { TaskRule } from '../../../../model/task-rules.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { entriesAt, parseJsonSettings, type SettingsFile, valueAt } from '../../npm/manifest.js';
import { listTexts } from '../inputs/entry-points.js';
import { matchNxProjects, NX_CONFIG, type NxProject, readNxProjects } from '../nx-projects.js';
import type { Packages } from '../packages.js';
import { describeUnhonouredKeys } from './unhonoured-keys.js';

const HONOURED_KEYS = new Set(['dependsOn', 'outputs', 'cache', 'continuous', 'metadata', '//']);

/** One file's settings for a target. */
interface TargetEntry {
  readonly file: SettingsFile;
  readonly keys: readonly string[];
  readonly fields: Readonly<Record<string, unknown>>;
}

/** In a workspace without nx.json, this overrides nothing. */
export class NxTargets {
  private readonly root: string;
  private readonly config: SettingsFile | undefined;
  private readonly projects: readonly NxProject[];
  private readonly projectsByUnit: ReadonlyMap<string | undefined, NxProject>;

  constructor(snapshot: Snapshot, packages: Packages) {
    this.root = packages.workspace.folder;
    const path = childPath(this.root, NX_CONFIG);
    const text = snapshot.read(path);
    this.config = text === undefined ? undefined : parseJsonSettings(text, path, 'jsonc');
    this.projects = readNxProjects(snapshot, packages, []);
    this.projectsByUnit = new Map(this.projects.map((project) => [project.member?.name, project]));
  }

  listTargetNames(): string[] {
    return this.projects.flatMap(({ settings }) =>
      settings.flatMap(({ file, keys }) => entriesAt(file.fields, ...keys, 'targets').map(([name]) => name)),
    );
  }

  /** Returns the parts of a rule that the Nx settings replace. */
  readOverrides(unit: string, task: string): TaskRule {
    const project = this.projectsByUnit.get(unit);
    if (!project) return {};
    const entries = this.listEntries(project, task);
    const findEntry = (key: string): TargetEntry | undefined => entries.find(({ fields }) => key in fields);
    const order = findEntry('dependsOn');
    const outputs = listTexts(findEntry('outputs')?.fields.outputs).filter(
      (glob) => !glob.includes('{options.'),
    );
    return {
      ...(order && {
        needs: [order.fields.dependsOn].flat().flatMap((need) => this.convertNeed(need)),
        place: { path: order.file.path, line: order.file.lineOf([...order.keys, 'dependsOn']) },
      }),
      ...(outputs.length > 0 && {
        outputs: outputs.map((glob) => this.convertOutput(glob, project)),
        trace: 'constructive',
        cutoff: true,
      }),
      ...(findEntry('cache')?.fields.cache === false && { cache: false }),
      ...(findEntry('continuous')?.fields.continuous === true && { isPersistent: true }),
    };
  }

  listWarnings(used: readonly { readonly unit: string; readonly task: string }[]): string[] {
    const keysByFile = new Map<string, string[]>();
    if (this.config && listTexts(this.config.fields.plugins).length > 0)
      addTo(keysByFile, this.config.path, 'plugins');
    for (const { unit, task } of used) {
      const project = this.projectsByUnit.get(unit);
      if (!project) continue;
      for (const { file, fields } of this.listEntries(project, task)) {
        const unhonoured = Object.keys(fields).filter((key) => !HONOURED_KEYS.has(key));
        if (listTexts(fields.outputs).some((glob) => glob.includes('{options.'))) unhonoured.push('outputs');
        for (const key of unhonoured) addTo(keysByFile, file.path, key);
      }
    }
    const advice =
      'It runs only package scripts, and finds their inputs itself. To change that, use "unit-tasks" in buildplan.yml.';
    return describeUnhonouredKeys(keysByFile, advice);
  }

  /** Returns true when Nx would run the task through an executor or a command of its own. */
  hasOwnCommand(unit: string, task: string): boolean {
    const project = this.projectsByUnit.get(unit);
    const entries = project ? this.listEntries(project, task) : [];
    const isDefinedByProject = entries.some(({ file }) => file !== this.config);
    return isDefinedByProject && entries.some(({ fields }) => 'executor' in fields || 'command' in fields);
  }

  /** The project's own settings come before the defaults of nx.json. */
  private listEntries({ settings }: NxProject, task: string): TargetEntry[] {
    const places = settings.map(({ file, keys }) => ({ file, keys: [...keys, 'targets', task] }));
    if (this.config) places.push({ file: this.config, keys: ['targetDefaults', task] });
    return places.flatMap(({ file, keys }) => {
      const fields = valueAt(file.fields, ...keys);
      return isRecord(fields) ? { file, keys, fields } : [];
    });
  }

  private convertNeed(need: unknown): string[] {
    if (typeof need === 'string') {
      // A target's own name may hold a colon, so the first part counts only if it is a project.
      const [name = '', ...rest] = need.split(':');
      const member =
        rest.length > 0 ? this.projects.find((project) => project.name === name)?.member : undefined;
      return [member ? `${member.name}#${rest.join(':')}` : need];
    }
    if (!isRecord(need) || typeof need.target !== 'string') return [];
    const { target } = need;
    const patterns = listTexts(need.projects);
    if (need.dependencies === true || patterns[0] === 'dependencies') return [`^${target}`];
    if (patterns.length === 0 || patterns[0] === 'self') return [target];
    const match = (pattern: string): NxProject[] => matchNxProjects(this.projects, pattern, this.root);
    const excluded = patterns
      .filter((pattern) => pattern.startsWith('!'))
      .flatMap((pattern) => match(pattern.slice(1)));
    const included = patterns.filter((pattern) => !pattern.startsWith('!')).flatMap(match);
    return included.flatMap((project) =>
      project.member && !excluded.includes(project) ? `${project.member.name}#${target}` : [],
    );
  }

  /** An output of Nx starts at the workspace's root. One of a rule starts at the package's folder. */
  private convertOutput(written: string, { folder, name }: NxProject): string {
    const sign = written.startsWith('!') ? '!' : '';
    const glob = written
      .slice(sign.length)
      .replace('{workspaceRoot}/', '')
      .replaceAll('{projectRoot}', escapeGlob(relativePath(this.root, folder)) || '.')
      .replaceAll('{projectName}', escapeGlob(name));
    return sign + childPath(relativePath(folder, this.root), glob);
  }
}
