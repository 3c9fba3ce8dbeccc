import type { Affected } from '../analysis/affected/affected.js';
import { isFileViewOf, packagesImporting } from '../analysis/affected/cross-package-imports.js';
import { type Claim, claimsOn, unitsReading } from '../analysis/affected/owners.js';
import { blame, type Reasons, reshapedUnits, spread, spreadAcross } from '../analysis/affected/spread.js';
import {
  belongsTo,
  isDocumentation,
  isOutOfScope,
  unusedSourceTest,
} from '../analysis/affected/unowned-files.js';
import type { Comparison } from '../analysis/diff/comparison.js';
import type { Plan } from '../analysis/plan/plan.js';
import { addTo, getOrCreate, groupBy } from '../common/collections.js';
import { InputError } from '../common/errors.js';
import { foldersUpFrom, isInside } from '../common/paths.js';
import { type ChangedFiles, changedFiles } from '../projects/changed-files.js';
import type { PlanningContext } from '../projects/planning-context.js';
import type { ComparedProject } from './compare.js';

interface ClaimingProject extends ComparedProject {
  /** On the changed files, by the units of both sides, under their names in the head. */
  readonly claims: ReadonlyMap<string, readonly Claim[]>;
}

/** The projects that own a changed file, or whose folder holds it. */
type Holders = (path: string) => readonly { readonly plan: Plan; readonly isOwner: boolean }[];

/** For each project, in order. */
export async function findAffected(
  planning: PlanningContext,
  comparison: Comparison,
  projects: readonly ComparedProject[],
): Promise<Affected[]> {
  if (comparison.kind !== 'compared') {
    const reason = { kind: comparison.kind === 'none' ? 'no-base' : 'unknown-base' } as const;
    return projects.map(({ plan }) => new Map([...plan.units.keys()].map((name) => [name, reason])));
  }
  const changed = changedFiles(planning, comparison.changes);
  const claimed = new Set([...changed.paths, ...changed.aliases]);
  const claiming = projects.map((project) => ({ ...project, claims: claimsOfBothSides(project, claimed) }));
  const holdersOf = holderFinder(claiming);
  const direct: { plan: Plan; reasons: Reasons }[] = [];
  for (const project of claiming) {
    const { plan } = project;
    const reasons = await directReasons(project, holdersOf, changed);
    // What the manifests declare comes first, as the plainer reason.
    spread(plan, reasons);
    for (const files of claiming.filter((other) => isFileViewOf(plan, other.plan))) {
      for (const [unit, reason] of packagesImporting(touchedUnits(files), files.plan, plan))
        blame(reasons, [unit], reason);
    }
    direct.push({ plan, reasons });
  }
  if (planning.config.units) {
    const { spreadThroughTasks } = await import('./affected-tasks.js');
    const heads = projects.flatMap(({ sides }) => sides.head ?? []);
    await spreadThroughTasks(
      planning,
      heads,
      [...claimed],
      new Map(direct.map(({ plan, reasons }) => [plan, reasons])),
    );
  }
  return spreadAcross(direct);
}

/** The units whose own files or edges changed: no guesses, and nothing that concerns the whole project. */
function touchedUnits({ plan, base, diff, claims }: ClaimingProject): Reasons {
  const reasons: Reasons = base && diff ? reshapedUnits(base, plan, diff.baseNames) : new Map();
  for (const [path, own] of claims) {
    for (const { unit, kind } of own) if (plan.units.has(unit)) blame(reasons, [unit], { kind, path });
  }
  return reasons;
}

function claimsOfBothSides(
  { plan, base, diff }: ComparedProject,
  paths: ReadonlySet<string>,
): Map<string, Claim[]> {
  const claims = claimsOn(paths, plan.units.values(), plan.folder);
  if (!base || !diff) return claims;
  const headNames = new Map([...diff.baseNames].map(([now, before]) => [before, now]));
  for (const [path, former] of claimsOn(paths, base.units.values(), base.folder)) {
    const renamed = former.map(({ unit, kind }) => ({ unit: headNames.get(unit) ?? unit, kind }));
    claims.set(path, (claims.get(path) ?? []).concat(renamed));
  }
  return claims;
}

/** Every project asks about every changed file, so an answer must not cost a pass over the projects. */
function holderFinder(projects: readonly ClaimingProject[]): Holders {
  const byFolder = groupBy(projects, ({ plan }) => plan.folder);
  const owners = new Map<string, Plan[]>();
  for (const { plan, claims } of projects) {
    for (const [path, own] of claims)
      if (own.some(({ kind }) => kind === 'source')) addTo(owners, path, plan);
  }
  const known = new Map<string, ReturnType<Holders>>();
  return (path) =>
    getOrCreate(known, path, () => [
      ...(owners.get(path) ?? []).map((plan) => ({ plan, isOwner: true })),
      ...foldersUpFrom(path)
        .flatMap((folder) => byFolder.get(folder) ?? [])
        .map(({ plan }) => ({ plan, isOwner: false })),
    ]);
}

/** The units that the change touches itself, before it spreads. */
async function directReasons(
  project: ClaimingProject,
  holdersOf: Holders,
  changed: ChangedFiles,
): Promise<Reasons> {
  const { plan, base, diff, claims } = project;
  const reasons: Reasons = base && diff ? reshapedUnits(base, plan, diff.baseNames) : new Map();
  if (!base) blame(reasons, plan.units.keys(), { kind: 'unknown-base' });
  const projectInputs = new Set([...plan.inputs, ...(base?.inputs ?? [])]);
  const strays: string[] = [];
  let { global } = changed;
  for (const [at, path] of changed.paths.concat(changed.aliases).entries()) {
    if (reasons.size === plan.units.size) return reasons;
    const answer = await askEcosystem(project, path);
    const own = claims.get(path) ?? [];
    const isOwner = new Set(own.filter(({ kind }) => kind === 'source').map(({ unit }) => unit));
    for (const unit of answer ?? own.map((claim) => claim.unit)) {
      if (plan.units.has(unit))
        blame(reasons, [unit], { kind: isOwner.has(unit) ? 'source' : 'input', path });
    }
    if (answer) continue;
    if (projectInputs.has(path)) global ??= path;
    else if (own.length === 0 && at < changed.paths.length) strays.push(path);
  }
  for (const path of changed.folders) {
    blame(reasons, unitsReading(path, plan.units.values()), { kind: 'input', path });
    if (plan.inputs.some((input) => input.startsWith(`${path}/`))) global ??= path;
  }
  if (global !== undefined) blame(reasons, plan.units.keys(), { kind: 'global', path: global });
  const stray = reasons.size < plan.units.size ? await findDoubtful(strays, project, holdersOf) : undefined;
  if (stray !== undefined) blame(reasons, plan.units.keys(), { kind: 'unowned', path: stray });
  return reasons;
}

async function askEcosystem(
  { plan, sides: { head, base } }: ComparedProject,
  path: string,
): Promise<readonly string[] | undefined> {
  if (!head?.ecosystem.unitsAffectedBy || !base) return undefined;
  try {
    return await head.ecosystem.unitsAffectedBy(
      path,
      { ...head.context, graph: head.graph },
      { ...base.context, graph: base.graph },
    );
  } catch (error) {
    // A file that cannot be parsed may have changed anything.
    if (error instanceof InputError) return [...plan.units.keys()];
    throw error;
  }
}

/** The first of the strays that could matter to the project. */
async function findDoubtful(
  strays: readonly string[],
  { plan, sides: { head } }: ClaimingProject,
  holdersOf: Holders,
): Promise<string | undefined> {
  if (!head) return undefined;
  const { context, ecosystem } = head;
  const isUnusedSource = unusedSourceTest(plan);
  const isOthers = (path: string): boolean =>
    holdersOf(path).some(
      ({ plan: other, isOwner }) => other !== plan && belongsTo(other, isOwner, path, plan),
    );
  const isDoubtful = (path: string): boolean =>
    !isOthers(path) &&
    !isDocumentation(path, plan) &&
    !(isOutOfScope(path, context.scope) && !isInside(plan.folder, path)) &&
    // An import of an excluded file leaves no edge, so it may well be used.
    !(isUnusedSource(path) && !context.isExcluded(path));
  if (context.entries.length === 0) return strays.find(isDoubtful);
  const doubtful = strays.filter(isDoubtful);
  if (doubtful.length === 0) return undefined;
  // The plan holds only what the entries reach. A file of any other unit cannot matter to it.
  const whole = await ecosystem.read({ ...context, entries: [], offline: true });
  const unreached = claimsOn(new Set(doubtful), whole.units, plan.folder);
  return doubtful.find((path) => !unreached.has(path) || context.isExcluded(path));
}
