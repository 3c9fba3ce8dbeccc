import { resolve } from 'node:path';
import type { Cause, CycleKind } from '../../analysis/diff/cycle-changes.js';
import type { PackageChange } from '../../analysis/diff/diff.js';
import type { FixEdge } from '../../analysis/gates/cycle-gates.js';
import type { Failure, ProjectGateResult, RelaxedRule } from '../../analysis/gates/gates.js';
import type { ProjectReview, Review } from '../../analysis/gates/review.js';
import type { Waiver } from '../../analysis/gates/waivers.js';
import type { Cycle, PlacedEdge } from '../../analysis/plan/plan.js';
import type { Place } from '../../common/errors.js';
import { relativePath } from '../../common/paths.js';
import type { Problem } from '../../model/graph.js';
import { describeRelaxedRule } from '../findings/config.js';
import { plainText } from '../findings/phrase.js';
import { problemsJson } from './plan-json.js';

export interface CycleJson extends Cycle {
  /** Without a base, `unknown`. */
  readonly kind: CycleKind | 'unknown';
  readonly causes: readonly Cause[];
  /** Waivers allow it, so it fails no gate. */
  readonly waived: boolean;
  /** The fewest edges found whose removal undoes it. Empty when it is old and fails no gate. */
  readonly fix: readonly FixEdge[];
}

/** Relative paths are relative to `root`. */
export interface ProjectDiffJson {
  readonly ecosystem: string;
  readonly root: string;
  readonly status: ProjectReview['status'];
  readonly reason?: string | undefined;
  readonly added: readonly string[];
  readonly removed: readonly string[];
  readonly renamed: readonly { from: string; to: string }[];
  readonly affected: readonly string[];
  readonly cycles: readonly CycleJson[];
  readonly depth: {
    base: number | null;
    head: number;
    chain: readonly string[];
    causes: readonly PlacedEdge[];
  };
  readonly packages: readonly PackageChange[];
  readonly problems: readonly Problem[];
}

export interface DiffJson {
  readonly version: 1;
  readonly verdict: Review['verdict'];
  /** The commit compared with. */
  readonly base: string | null;
  /** Why there is none. */
  readonly reason?: string | undefined;
  readonly failures: readonly Failure[];
  /** What the change loosened in the config file. Paths here are relative to the repository's root. */
  readonly loosenings: readonly (Partial<Place> & { key: string; message: string })[];
  readonly staleWaivers: readonly (Place & Waiver['allows'] & { reason: string })[];
  readonly projects: readonly ProjectDiffJson[];
}

export function diffJson(review: Review): DiffJson {
  const { verdict, comparison, failures } = review;
  return {
    version: 1,
    verdict,
    base: comparison.kind === 'compared' ? comparison.commit : null,
    reason: comparison.kind === 'unknown' ? comparison.reason : undefined,
    failures,
    loosenings: review.loosenings.map(looseningJson),
    staleWaivers: review.staleWaivers.map(({ allows, reason, place }) => ({ ...allows, reason, ...place })),
    projects: review.projects.map((project, at) =>
      projectJson(review.root, project, review.rulings[at] as ProjectGateResult),
    ),
  };
}

function looseningJson(loosening: RelaxedRule): DiffJson['loosenings'][number] {
  const { key, place } = 'waiver' in loosening ? { key: 'waivers', ...loosening.waiver } : loosening;
  return { key, message: plainText(describeRelaxedRule(loosening)), ...place };
}

function projectJson(
  root: string,
  { plan, status, reason, diff, affected }: ProjectReview,
  ruling: ProjectGateResult,
): ProjectDiffJson {
  const local = <Edge extends PlacedEdge>(edge: Edge): Edge => ({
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
    cycles: ruling.cycles.map(({ kind, members, path, causes, isWaived, fix }) => ({
      kind,
      members,
      path,
      causes: causes.map(local),
      waived: isWaived,
      fix: fix.map(local),
    })),
    depth: {
      base: diff?.depth.base ?? null,
      head: plan.depth,
      chain: diff?.depth.chain ?? [],
      causes: diff?.depth.causes.map(local) ?? [],
    },
    packages: diff?.packages ?? [],
    problems: problemsJson(plan),
  };
}
