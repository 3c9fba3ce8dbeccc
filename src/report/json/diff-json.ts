// Builds the JSON that `buildplan diff --json` prints and the library's `diff` returns.
import { resolve } from 'node:path';
import type { ProjectComparison } from '../../analysis/diff/comparison.js';
import type { Cause, CycleKind } from '../../analysis/diff/cycle-changes.js';
import type { PackageChange } from '../../analysis/diff/diff.js';
import type { FixEdge } from '../../analysis/gates/cycle-fixes.js';
import type { RelaxedRule } from '../../analysis/gates/relaxed-rules.js';
import type { ProjectReview, Review } from '../../analysis/gates/review.js';
import type { Failure, Verdict } from '../../analysis/gates/verdict.js';
import type { Waiver } from '../../analysis/gates/waivers.js';
import { type Cycle, isIncomplete, type PlacedEdge } from '../../analysis/plan/plan.js';
import type { Place } from '../../common/errors.js';
import { relativePath } from '../../common/paths.js';
import type { Problem } from '../../model/graph.js';
import { describeRelaxedRule } from '../findings/config.js';
import { toPlainText } from '../findings/phrase.js';
import { type CrashJson, toCrashJson } from './cycles-json.js';
import { type CoverageJson, toCoverageJson, toProblemsJson } from './plan-json.js';

export interface CycleJson extends Cycle {
  /** Without a base, `unknown`. */
  readonly kind: CycleKind | 'unknown';
  readonly causes: readonly Cause[];
  /** Waivers allow it, so it fails no gate. */
  readonly waived: boolean;
  /** Its ecosystem treats it as ordinary, so it passes `new-cycle`. */
  readonly legal: boolean;
  /** The fewest edges found whose removal undoes it. Empty when it is old and fails no gate. */
  readonly fix: readonly FixEdge[];
}

/** Relative paths are relative to `root`. */
export interface ProjectDiffJson extends CoverageJson {
  readonly ecosystem: string;
  readonly root: string;
  readonly status: ProjectComparison['status'];
  readonly reason?: string | undefined;
  readonly added: readonly string[];
  readonly removed: readonly string[];
  readonly renamed: readonly { from: string; to: string }[];
  readonly affected: readonly string[];
  readonly cycles: readonly CycleJson[];
  /** The crashes that the base did not have, or had only as fragile reads. */
  readonly crashes: readonly (CrashJson & { readonly wasFragile: boolean })[];
  readonly depth: {
    base: number | null;
    head: number;
    chain: readonly string[];
    causes: readonly PlacedEdge[];
  };
  readonly packages: readonly PackageChange[];
  readonly problems: readonly Problem[];
}

export interface RelaxedRuleJson extends Partial<Place> {
  readonly key: string;
  readonly message: string;
}

export interface DiffJson {
  readonly version: 1;
  readonly verdict: Verdict;
  /** Some project's graph lacks so many imports that a `pass` does not rule out new cycles. */
  readonly incomplete: boolean;
  /** The commit that was compared with. */
  readonly base: string | null;
  /** Says why there is no base. */
  readonly reason?: string | undefined;
  readonly failures: readonly Failure[];
  /** What the change loosened in the config file. Paths here are relative to the repository's root. */
  readonly relaxedRules: readonly RelaxedRuleJson[];
  /** An older name for `relaxedRules`. */
  readonly loosenings: readonly RelaxedRuleJson[];
  readonly staleWaivers: readonly (Place & Waiver['allows'] & { reason: string })[];
  readonly projects: readonly ProjectDiffJson[];
}

/** @internal */
export function diffJson(review: Review): DiffJson {
  const { verdict, comparison, failures } = review;
  const relaxedRules = review.relaxedRules.map(toRelaxedRuleJson);
  return {
    version: 1,
    verdict,
    incomplete: review.projects.some(({ plan }) => isIncomplete(plan) && !plan.isReportOnly),
    base: comparison.kind === 'compared' ? comparison.commit : null,
    reason: comparison.kind === 'unknown' ? comparison.reason : undefined,
    failures,
    relaxedRules,
    loosenings: relaxedRules,
    staleWaivers: review.staleWaivers.map(({ allows, reason, place }) => ({ ...allows, reason, ...place })),
    projects: review.projects.map((project) => toProjectJson(review.root, project)),
  };
}

function toRelaxedRuleJson(rule: RelaxedRule): RelaxedRuleJson {
  const { key, place } = 'waiver' in rule ? { key: 'waivers', ...rule.waiver } : rule;
  return { key, message: toPlainText(describeRelaxedRule(rule)), ...place };
}

function toProjectJson(
  root: string,
  { plan, status, reason, diff, affected, cycles, newCrashes = [] }: ProjectReview,
): ProjectDiffJson {
  const toProjectEdge = <Edge extends PlacedEdge>(edge: Edge): Edge => ({
    ...edge,
    path: relativePath(plan.folder, edge.path),
  });
  return {
    ecosystem: plan.ecosystem,
    root: resolve(root, plan.folder),
    status,
    reason,
    added: diff?.added ?? [],
    removed: diff?.removed ?? [],
    renamed: [...(diff?.baseNames ?? [])]
      .filter(([to, from]) => to !== from)
      .map(([to, from]) => ({ from, to })),
    affected: [...affected.keys()],
    cycles: cycles.map(({ kind, members, path, causes, isWaived, isLegal, fix }) => ({
      kind,
      members,
      path,
      causes: causes.map(toProjectEdge),
      waived: isWaived,
      legal: isLegal,
      fix: fix.map(toProjectEdge),
    })),
    crashes: newCrashes.map((crash) => ({ ...toCrashJson(plan, crash), wasFragile: crash.wasFragile })),
    depth: {
      base: diff?.depth.base ?? null,
      head: plan.depth,
      chain: diff?.depth.chain ?? [],
      causes: diff?.depth.causes.map(toProjectEdge) ?? [],
    },
    packages: diff?.packages ?? [],
    problems: toProblemsJson(plan),
    ...toCoverageJson(plan),
  };
}
