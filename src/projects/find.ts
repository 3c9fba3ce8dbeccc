// Asks each ecosystem where its projects are.
import { groupBy } from '../common/collections.js';
import { errorMessage, InputError } from '../common/errors.js';
import { matchGlobsAndContents } from '../common/globs/globs.js';
import { isInside, relativePath } from '../common/paths.js';
import { selectOptions } from '../config/options.js';
import { ECOSYSTEMS } from '../ecosystems/list.js';
import type { Ecosystem, ProjectContext, SearchContext } from '../ecosystems/shared/ecosystem.js';
import type { PlanningContext } from './planning-context.js';
import { createTasksEcosystem } from './tasks-ecosystem.js';

export interface FoundProject {
  readonly ecosystem: Ecosystem;
  readonly context: ProjectContext;
  /** Its ecosystem is opt-in and the user has not opted in, so it fails no gate and gets no jobs or tasks. */
  readonly isReportOnly?: boolean;
}

/** Finds every project in scope, by ecosystem and then by folder. Those of opt-in ecosystems come last. */
export async function findAllProjects(planning: PlanningContext): Promise<FoundProject[]> {
  const ecosystems = listEcosystems(planning);
  const optIn = ecosystems.filter(({ isOptIn }) => isOptIn);
  const others = ecosystems.filter(({ isOptIn }) => !isOptIn);
  const found = await detectAll(planning, others);
  if (planning.settings.ecosystems.length > 0 || found.length === 0) {
    found.push(...(await detectAll(planning, optIn)));
    return found.length > 0 ? found : detectAll(planning, optIn, true);
  }
  for (const ecosystem of optIn) {
    try {
      for (const project of await detect(planning, ecosystem)) found.push({ ...project, isReportOnly: true });
    } catch (error) {
      planning.host.warn(`Projects of ${ecosystem.name} are not reported: ${errorMessage(error)}`);
    }
  }
  return found;
}

/** Finds the projects of the wanted ecosystems that get jobs and tasks. Those that are only reported are left out. */
export async function findProjects(
  planning: PlanningContext,
  isWanted: (ecosystem: Ecosystem) => boolean = () => true,
): Promise<FoundProject[]> {
  const wanted = listEcosystems(planning).filter(isWanted);
  if (!wanted.some(({ isOptIn }) => isOptIn)) return detectAll(planning, wanted);
  const found = await findAllProjects(planning);
  return found.filter(({ ecosystem, isReportOnly }) => isWanted(ecosystem) && !isReportOnly);
}

export function createNoProjectError(planning: PlanningContext): InputError {
  const sought = listEcosystems(planning).map(({ name, looksFor }) => `\n  ${name}: ${looksFor}`);
  const folder = planning.snapshot.diskPath(planning.scope);
  return new InputError(
    `No project was found in ${folder}. Looked for:${sought.join('')}\n` +
      'Point "path" at the project, and check that "exclude" and .gitignore leave it in.',
  );
}

/** Lists the ecosystems that the `ecosystem` setting names, or all of them when it is not set. */
function listEcosystems({ settings, config }: PlanningContext): readonly Ecosystem[] {
  return [...ECOSYSTEMS, createTasksEcosystem(config)].filter(
    ({ name }) => settings.ecosystems.length === 0 || settings.ecosystems.includes(name),
  );
}

async function detectAll(
  planning: PlanningContext,
  ecosystems: readonly Ecosystem[],
  isLastResort = false,
): Promise<FoundProject[]> {
  planning.host.progress('Finding projects');
  const found: FoundProject[] = [];
  for (const ecosystem of ecosystems) found.push(...(await detect(planning, ecosystem, isLastResort)));
  return found;
}

/** Each project gets its own list of problems, which starts with those that detection found in its folder. */
async function detect(
  planning: PlanningContext,
  ecosystem: Ecosystem,
  isLastResort = false,
): Promise<FoundProject[]> {
  const search = { ...createSearchContext(planning, ecosystem), isLastResort };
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

function createSearchContext(
  { snapshot, scope, settings, host }: PlanningContext,
  ecosystem: Ecosystem,
): SearchContext {
  const matchesExclude = matchGlobsAndContents(settings.exclude);
  return {
    snapshot: snapshot.withOwnProblems(),
    scope,
    host,
    offline: settings.offline,
    requested: settings.ecosystems.length > 0 && !settings.detect,
    entries: settings.entries.map((text) => ({
      text,
      path: snapshot.locate(scope, text.replaceAll('\\', '/')),
    })),
    isExcluded: (path) =>
      settings.exclude.length > 0 && isInside(scope, path) && matchesExclude(relativePath(scope, path)),
    ...selectOptions(ecosystem, settings.options),
  };
}
