// Defines the flags of `buildplan graph` that choose which part of the graph is drawn.
import type { Review } from '../../analysis/gates/review.js';
import type { Plan } from '../../analysis/plan/plan.js';
import type { Focus } from '../../analysis/query/focus.js';
import { findCyclesThrough } from '../../analysis/query/query-targets.js';
import { InputError } from '../../common/errors.js';
import { parseWholeNumber, type SettingSource } from '../../config/settings.js';
import { resolveQuery } from '../../pipeline/query-targets.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import type { Flag } from '../command.js';

export const FOCUS_FLAGS: Readonly<Record<string, Flag>> = {
  focus: { takes: 'UNIT', about: 'Only this unit or file, its dependencies and its dependents. Repeatable' },
  radius: { takes: 'N', about: 'With --focus: follow N edges each way. Default: 1' },
  cycle: { takes: 'UNIT', about: 'Only the cycle that this unit or file is in. Repeatable' },
  cycles: { about: 'Only the cycles' },
  diff: { about: 'Only what changed since the base' },
};

const KINDS = { focus: 'unit', cycle: 'cycle', cycles: 'cycles', diff: 'diff' } as const;
const RADIUS_RANGE = [0, 1_000_000] as const;

export interface FocusRequest {
  readonly kind: Focus['kind'];
  /** Names or paths, as the user wrote them. */
  readonly texts: readonly string[];
  readonly radius: number;
}

export function parseFocus(flags: SettingSource): FocusRequest {
  const [flag, other] = (Object.keys(KINDS) as (keyof typeof KINDS)[]).filter(
    (name) => flags.getValues(name).length > 0,
  );
  if (other) throw new InputError(`Give --${flag} or --${other}, not both.`);
  const radius = flags.getValues('radius').at(-1);
  if (radius !== undefined && flag !== 'focus') throw new InputError('--radius goes with --focus UNIT.');
  return {
    kind: flag ? KINDS[flag] : 'all',
    texts: [...flags.getValues('focus'), ...flags.getValues('cycle')],
    radius: parseWholeNumber(radius ?? '1', RADIUS_RANGE, '--radius'),
  };
}

/** Returns a function that finds the focus for each project. Throws for a name that no project knows. */
export function resolveFocus(
  planning: PlanningContext,
  review: Review,
  request: FocusRequest,
): (plan: Plan) => Focus {
  const { kind, texts, radius } = request;
  if (kind !== 'unit' && kind !== 'cycle') return () => ({ kind });
  const plans = review.projects.map(({ plan }) => plan);
  const named = texts.map((text) => {
    const targets = resolveQuery(planning, plans, text);
    if (
      kind === 'cycle' &&
      ![...targets].some(([plan, target]) => findCyclesThrough(plan, target).length > 0)
    ) {
      throw new InputError(`"${text}" is in no cycle. Try --cycles for all of them, or --focus.`);
    }
    return targets;
  });
  return (plan) => ({ kind, radius, targets: named.flatMap((targets) => targets.get(plan) ?? []) });
}
