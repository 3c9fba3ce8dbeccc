// Plans the base commit, and pairs its projects with those of the head.
import type { ProjectComparison } from '../analysis/diff/comparison.js';
import { diffPlans } from '../analysis/diff/diff.js';
import { findMovedFrom, findRenames, type Renames } from '../analysis/diff/matching.js';
import { makePlan, type Plan, type Project } from '../analysis/plan/plan.js';
import { InputError } from '../common/errors.js';
import { parentFolder, relativePath } from '../common/paths.js';
import { loadConfig } from '../config/load.js';
import type { Config } from '../config/schema.js';
import type { FileChange } from '../model/graph.js';
import { type FoundProject, findAllProjects } from '../projects/find.js';
import type { PlanningContext } from '../projects/planning-context.js';
import { type PlannedProject, planProject, toProject } from '../projects/projects.js';
import type { Snapshot } from '../snapshot/snapshot.js';

export interface Base {
  readonly commit: string;
  readonly snapshot: Snapshot;
  /** The files that differ between the base and the head. */
  readonly changes: readonly FileChange[];
}

export interface ComparedProject extends ProjectComparison {
  /** The ecosystem's view of each side that has the project. */
  readonly sides: { readonly head?: PlannedProject | undefined; readonly base?: PlannedProject | undefined };
}

export interface BaseContext extends PlanningContext {
  /** The base's own config file. When that is broken, this is `undefined` and `config` is the head's. */
  readonly ownConfig: Config | undefined;
  /** This is set when the change adds the `ecosystem` key. It lists the ecosystems that were gated without it. */
  readonly gatedEcosystems: readonly string[] | undefined;
}

/** Opens the base with the head's settings, so that a changed setting is not mistaken for a changed graph. */
export async function openBaseContext(head: PlanningContext, base: Base): Promise<BaseContext> {
  const basePaths = new Map([...findRenames(base.changes)].map(([before, after]) => [after, before]));
  const scope = findBaseScope(head, base, basePaths);
  const entries = head.settings.entries.map((entry) => {
    const basePath = basePaths.get(head.snapshot.locate(head.scope, entry));
    return basePath === undefined ? entry : relativePath(scope, basePath);
  });
  const ownConfig = await loadConfig(base.snapshot, scope).catch((error: unknown): undefined => {
    // A change that repairs a broken config file must be able to pass.
    if (error instanceof InputError) return undefined;
    throw error;
  });
  const config = ownConfig ?? head.config;
  const context = {
    ...head,
    snapshot: base.snapshot,
    scope,
    config,
    settings: { ...head.settings, entries },
  };
  const addsEcosystemKey = head.config.ecosystem !== undefined && config.ecosystem === undefined;
  return {
    ...context,
    ownConfig,
    gatedEcosystems: addsEcosystemKey ? await listGatedEcosystems(context) : undefined,
  };
}

/** Returns `undefined` when a broken manifest keeps detection from answering. */
async function listGatedEcosystems(context: PlanningContext): Promise<string[] | undefined> {
  try {
    const found = await findAllProjects({ ...context, settings: { ...context.settings, ecosystems: [] } });
    return found.filter(({ isReportOnly }) => !isReportOnly).map(({ ecosystem }) => ecosystem.name);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A project of the base that could not be planned. */
interface BrokenProject {
  readonly project: Project;
  readonly reason: string;
}

/** Plans the base, pairs its projects with the head's, and diffs each pair. */
export async function compareProjects(
  heads: readonly PlannedProject[],
  baseContext: PlanningContext,
  changes: readonly FileChange[],
): Promise<ComparedProject[]> {
  const { planned, broken } = await planBase(baseContext, heads);
  baseContext.host.progress('Comparing with the base');
  const { baseByHead, removed } = pairProjects(heads, planned, findRenames(changes));

  const compared = heads.map((head): ComparedProject => {
    const { plan } = head;
    // The empty plan of an unreadable project would make it look as if the change removed every unit.
    if (head.readError) return { plan, status: 'uncompared', sides: { head } };
    const base = baseByHead.get(head);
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
    const reason = findBrokenBase(plan, heads, broken)?.reason;
    if (reason !== undefined) return { plan, status: 'unknown', reason, sides: { head } };
    const empty = makeEmptyPlan(head);
    return { plan, status: 'added', base: empty, diff: diffPlans(empty, plan, changes), sides: { head } };
  });
  for (const base of removed) {
    const plan = makeEmptyPlan(base);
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

/** Pairs projects by ecosystem and folder, and then the rest by the files that moved between them. */
function pairProjects(
  heads: readonly PlannedProject[],
  bases: readonly PlannedProject[],
  renames: Renames,
): { baseByHead: Map<PlannedProject, PlannedProject>; removed: Set<PlannedProject> } {
  const unpaired = new Set(bases);
  const baseByHead = new Map<PlannedProject, PlannedProject>();
  for (const head of heads) {
    const base = bases.find(({ plan }) => isSameProject(plan, head.plan));
    if (base && unpaired.delete(base)) baseByHead.set(head, base);
  }
  for (const head of heads) {
    if (baseByHead.has(head)) continue;
    const candidates = [...unpaired].map(({ plan }) => plan);
    const origin = findMovedFrom(head.plan, candidates, renames);
    const base = bases.find(({ plan }) => plan === origin);
    if (base && unpaired.delete(base)) baseByHead.set(head, base);
  }
  return { baseByHead, removed: unpaired };
}

/** A broken project whose folder is gone in the head may be the one that `plan` was moved from. */
function findBrokenBase(
  plan: Plan,
  heads: readonly PlannedProject[],
  broken: readonly BrokenProject[],
): BrokenProject | undefined {
  const mayHaveMoved = ({ project }: BrokenProject): boolean =>
    project.ecosystem === plan.ecosystem && !heads.some((head) => isSameProject(head.plan, project));
  return broken.find(({ project }) => isSameProject(project, plan)) ?? broken.find(mayHaveMoved);
}

/** One broken project does not keep the others from being compared. */
async function planBase(
  context: PlanningContext,
  heads: readonly PlannedProject[],
): Promise<{ planned: PlannedProject[]; broken: BrokenProject[] }> {
  const planned: PlannedProject[] = [];
  const broken: BrokenProject[] = [];
  for (const found of await findAllProjects(context)) {
    const addBroken = (message: string): void => {
      broken.push({ project: toProject(found), reason: `The base could not be planned: ${message}` });
    };
    try {
      const head = heads.find(({ plan }) => isSameProject(plan, toProject(found)));
      const project = await planProject(found, head?.plan);
      // An entry that the base lacks is new, so it is not an error here.
      const isWanted = context.settings.entries.length === 0 || project.graph.usedEntries?.length;
      if (project.readError) addBroken(project.readError.message);
      else if (isWanted) planned.push(project);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      addBroken(error.message);
    }
  }
  return { planned, broken };
}

/** Returns where the folder in scope was in the base. That differs when the change moved the whole folder. */
function findBaseScope(head: PlanningContext, base: Base, basePaths: Renames): string {
  if (head.scope === '' || base.snapshot.filesUnder(head.scope).length > 0) return head.scope;
  for (const path of head.snapshot.filesUnder(head.scope)) {
    const basePath = basePaths.get(path);
    const inner = relativePath(head.scope, path);
    if (basePath === inner || basePath?.endsWith(`/${inner}`))
      return parentFolder(basePath.slice(0, -inner.length));
  }
  return head.scope;
}

function isSameProject(left: Project, right: Project): boolean {
  return left.ecosystem === right.ecosystem && left.folder === right.folder;
}

function makeEmptyPlan(found: FoundProject): Plan {
  return makePlan(toProject(found), { units: [], problems: [] });
}
