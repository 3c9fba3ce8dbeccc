import { makePlan, type Plan, type Project } from '../analysis/plan/plan.js';
import { groupBy } from '../common/collections.js';
import { InputError } from '../common/errors.js';
import { matchGlobsAndContents } from '../common/globs/globs.js';
import { isInside, relativePath, showFolder } from '../common/paths.js';
import { suggest } from '../common/suggest.js';
import { selectOptions } from '../config/options.js';
import type { Config } from '../config/schema.js';
import { ECOSYSTEMS } from '../ecosystems/list.js';
import type { Ecosystem, ProjectContext, SearchContext } from '../ecosystems/shared/ecosystem.js';
import { keepUnits } from '../ecosystems/shared/entries.js';
import type { ProjectGraph } from '../model/graph.js';
import type { PlanningContext } from './planning-context.js';
import { createTasksEcosystem } from './tasks-ecosystem.js';

export interface FoundProject {
  readonly ecosystem: Ecosystem;
  readonly context: ProjectContext;
}

export interface PlannedProject extends FoundProject {
  readonly graph: ProjectGraph;
  readonly plan: Plan;
}

/** Every project in scope, in the order of the ecosystem list and then by folder. */
export async function findProjects(
  planning: PlanningContext,
  isWanted: (ecosystem: Ecosystem) => boolean = () => true,
): Promise<FoundProject[]> {
  const { snapshot, scope, settings, host } = planning;
  const excluded = matchGlobsAndContents(settings.exclude);
  const shared = {
    scope,
    host,
    offline: settings.offline,
    requested: settings.ecosystems.length > 0,
    entries: settings.entries.map((text) => ({
      text,
      path: snapshot.locate(scope, text.replaceAll('\\', '/')),
    })),
    isExcluded: (path: string): boolean =>
      settings.exclude.length > 0 && isInside(scope, path) && excluded(relativePath(scope, path)),
  };
  host.progress('Finding projects');
  const found: FoundProject[] = [];
  for (const ecosystem of wantedEcosystems(planning).filter(isWanted)) {
    const search: SearchContext = {
      ...shared,
      snapshot: snapshot.withOwnProblems(),
      ...selectOptions(ecosystem, settings.options),
    };
    found.push(...(await detectProjects(ecosystem, search)));
  }
  return found;
}

/** Each project gets its own list of problems, which starts with those that detection met in its folder. */
async function detectProjects(ecosystem: Ecosystem, search: SearchContext): Promise<FoundProject[]> {
  const folders = await ecosystem.detect(search);
  const problemsByFolder = groupBy(
    search.snapshot.problems,
    ({ path = '' }) => folders.findLast((folder) => isInside(folder, path)) ?? folders[0],
  );
  return folders.map((folder) => {
    const snapshot = search.snapshot.withOwnProblems(problemsByFolder.get(folder));
    return { ecosystem, context: { ...search, snapshot, folder } };
  });
}

export async function planProject(found: FoundProject): Promise<PlannedProject> {
  const { ecosystem, context } = found;
  const read = await ecosystem.read(context);
  context.host.progress('Ordering the graph');
  const readProblems = context.snapshot.problems.filter(({ path = '' }) => !context.isExcluded(path));
  const graph = keepUnits(
    { ...read, problems: [...read.problems, ...readProblems] },
    (unit) => !context.isExcluded(unit.path),
  );
  return { ...found, graph, plan: makePlan(projectOf(found), graph) };
}

/** Plans what was found. Throws when an entry names nothing. With entries, projects that hold none are left out. */
export async function planFound(
  planning: PlanningContext,
  found: readonly FoundProject[],
): Promise<PlannedProject[]> {
  const planned: PlannedProject[] = [];
  for (const project of found) planned.push(await planProject(project));
  const { entries } = planning.settings;
  if (entries.length === 0 || planned.length === 0) return planned;
  const unused = entries.find((entry) => !planned.some(({ graph }) => graph.usedEntries?.includes(entry)));
  if (unused !== undefined) throw await unknownEntry(planning, found, unused);
  return planned.filter(({ graph }) => graph.usedEntries?.length);
}

/** Finds and plans every project. Finding none is an error. */
export async function planAllProjects(planning: PlanningContext): Promise<PlannedProject[]> {
  const found = await findProjects(planning);
  if (found.length === 0) throw noProjectFound(planning);
  return planFound(planning, found);
}

export function hasTasks({ tasks, units }: Config): boolean {
  return Object.keys({ ...tasks, ...units }).length > 0;
}

/** What a unit's task is called when another task has the unit's name. */
export function longTaskName(
  { scope }: PlanningContext,
  { ecosystem, folder }: Project,
  unit: string,
): string {
  return `${ecosystem}:${showFolder(relativePath(scope, folder))}:${unit}`;
}

export function projectOf({ ecosystem, context }: FoundProject): Project {
  const { name, grain, family, words, cycleSeverity } = ecosystem;
  return { ecosystem: name, folder: context.folder, grain, family, words, cycleSeverity };
}

export function noProjectFound(planning: PlanningContext): InputError {
  const sought = wantedEcosystems(planning).map(({ name, looksFor }) => `\n  ${name}: ${looksFor}`);
  const folder = planning.snapshot.diskPath(planning.scope);
  return new InputError(
    `No project was found in ${folder}. Looked for:${sought.join('')}\n` +
      'Point "path" at the project, and check that "exclude" and .gitignore leave it in.',
  );
}

function wantedEcosystems({ settings, config }: PlanningContext): readonly Ecosystem[] {
  return [...ECOSYSTEMS, createTasksEcosystem(config)].filter(
    ({ name }) => settings.ecosystems.length === 0 || settings.ecosystems.includes(name),
  );
}

async function unknownEntry(
  planning: PlanningContext,
  found: readonly FoundProject[],
  entry: string,
): Promise<InputError> {
  const known: string[] = [];
  for (const { ecosystem, context } of found) {
    const { units } = await ecosystem.read({ ...context, entries: [], offline: true });
    for (const unit of units) known.push(unit.name, relativePath(planning.scope, unit.path));
  }
  const advice = suggest(entry, [...new Set(known)]) || 'Give a source file or the name of a unit.';
  return new InputError(`The entry "${entry}" names no file or unit of any project. ${advice}`);
}
