import type { ProjectComparison } from '../analysis/diff/comparison.js';
import { diffPlans } from '../analysis/diff/diff.js';
import { findMovedFrom, type Renames, renamesIn } from '../analysis/diff/matching.js';
import { makePlan, type Plan, type Project } from '../analysis/plan/plan.js';
import { InputError } from '../common/errors.js';
import { parentFolder, relativePath } from '../common/paths.js';
import { loadConfig } from '../config/load.js';
import type { Config } from '../config/schema.js';
import type { FileChange } from '../model/graph.js';
import type { PlanningContext } from '../projects/planning-context.js';
import {
  type FoundProject,
  findProjects,
  type PlannedProject,
  planProject,
  projectOf,
} from '../projects/projects.js';
import type { Snapshot } from '../snapshot/snapshot.js';

export interface Base {
  readonly commit: string;
  readonly snapshot: Snapshot;
  /** From the base to the head. */
  readonly changes: readonly FileChange[];
}

export interface ComparedProject extends ProjectComparison {
  /** The ecosystem's view of each side that has the project. */
  readonly sides: { readonly head?: PlannedProject | undefined; readonly base?: PlannedProject | undefined };
}

export interface BaseContext extends PlanningContext {
  /** Its own config file. Nothing when that is broken, and `config` is the head's. */
  readonly ownConfig: Config | undefined;
}

/** The base with the head's settings, so that a changed setting is not mistaken for a changed graph. */
export async function openBaseContext(head: PlanningContext, base: Base): Promise<BaseContext> {
  const formerPaths = new Map([...renamesIn(base.changes)].map(([before, after]) => [after, before]));
  const scope = formerScope(head, base, formerPaths);
  const entries = head.settings.entries.map((entry) => {
    const former = formerPaths.get(head.snapshot.locate(head.scope, entry));
    return former === undefined ? entry : relativePath(scope, former);
  });
  const ownConfig = await loadConfig(base.snapshot, scope).catch((error: unknown): undefined => {
    // A change that mends a broken config file must be able to pass.
    if (error instanceof InputError) return undefined;
    throw error;
  });
  const config = ownConfig ?? head.config;
  return {
    ...head,
    snapshot: base.snapshot,
    scope,
    config,
    ownConfig,
    settings: { ...head.settings, entries },
  };
}

/** Plans the base, pairs its projects with the head's, and diffs each pair. */
export async function compareProjects(
  heads: readonly PlannedProject[],
  former: PlanningContext,
  changes: readonly FileChange[],
): Promise<ComparedProject[]> {
  const { planned, broken } = await planLeniently(former);
  former.host.progress('Comparing with the base');
  const unpaired = new Set(planned);
  const pairs = new Map<PlannedProject, PlannedProject>();
  const pair = (head: PlannedProject, base: PlannedProject | undefined): void => {
    if (base && unpaired.delete(base)) pairs.set(head, base);
  };
  for (const head of heads)
    pair(
      head,
      planned.find((base) => isSameProject(base.plan, head.plan)),
    );
  for (const head of heads.filter((project) => !pairs.has(project))) {
    const moved = findMovedFrom(
      head.plan,
      [...unpaired].map(({ plan }) => plan),
      renamesIn(changes),
    );
    pair(
      head,
      planned.find(({ plan }) => plan === moved),
    );
  }

  const compared = heads.map((head): ComparedProject => {
    const { plan } = head;
    const base = pairs.get(head);
    if (base) {
      const status = base.plan.folder === plan.folder ? 'kept' : 'moved';
      return {
        plan,
        status,
        base: base.plan,
        diff: diffPlans(base.plan, plan, changes),
        sides: { head, base },
      };
    }
    const isGone = (project: Project): boolean =>
      project.ecosystem === plan.ecosystem && !heads.some((other) => isSameProject(other.plan, project));
    const fault =
      broken.find(({ project }) => isSameProject(project, plan)) ??
      broken.find(({ project }) => isGone(project));
    if (fault) return { plan, status: 'unknown', reason: fault.reason, sides: { head } };
    const empty = emptyPlan(head);
    return { plan, status: 'added', base: empty, diff: diffPlans(empty, plan, changes), sides: { head } };
  });
  for (const base of unpaired) {
    const plan = emptyPlan(base);
    compared.push({
      plan,
      status: 'removed',
      base: base.plan,
      diff: diffPlans(base.plan, plan),
      sides: { base },
    });
  }
  return compared;
}

async function planLeniently(
  planning: PlanningContext,
): Promise<{ planned: PlannedProject[]; broken: { project: Project; reason: string }[] }> {
  const planned: PlannedProject[] = [];
  const broken: { project: Project; reason: string }[] = [];
  for (const found of await findProjects(planning)) {
    try {
      const project = await planProject(found);
      // An entry that the base lacks is new, which is no fault.
      if (planning.settings.entries.length === 0 || project.graph.usedEntries?.length) planned.push(project);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      broken.push({ project: projectOf(found), reason: `The base could not be planned: ${error.message}` });
    }
  }
  return { planned, broken };
}

/** Where the folder in scope was, when the change moved it as a whole. */
function formerScope(head: PlanningContext, base: Base, formerPaths: Renames): string {
  if (head.scope === '' || base.snapshot.filesUnder(head.scope).length > 0) return head.scope;
  for (const path of head.snapshot.filesUnder(head.scope)) {
    const [former, inner] = [formerPaths.get(path), relativePath(head.scope, path)];
    if (former === inner || former?.endsWith(`/${inner}`))
      return parentFolder(former.slice(0, -inner.length));
  }
  return head.scope;
}

function isSameProject(left: Project, right: Project): boolean {
  return left.ecosystem === right.ecosystem && left.folder === right.folder;
}

function emptyPlan(found: FoundProject): Plan {
  return makePlan(projectOf(found), { units: [], problems: [] });
}
