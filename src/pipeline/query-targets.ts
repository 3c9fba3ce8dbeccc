// Resolves the names and paths that the user passes to `why` and `graph`, and suggests a spelling for unknown ones.
import type { Plan } from '../analysis/plan/plan.js';
import { findQueryTarget, listSpellings, type QueryTarget } from '../analysis/query/query-targets.js';
import { InputError } from '../common/errors.js';
import { sortedUnique } from '../common/order.js';
import { baseName } from '../common/paths.js';
import { suggest } from '../common/suggest.js';
import type { PlanningContext } from '../projects/planning-context.js';

const MAX_SUGGESTIONS = 5;

/** Finds what a name or a path means in each project that knows it. Throws when none does. */
export function resolveQuery(
  { snapshot, scope }: PlanningContext,
  plans: readonly Plan[],
  text: string,
): Map<Plan, QueryTarget> {
  if (text === '') throw new InputError('A name is empty. Give the name of a unit, or one of its files.');
  const path = snapshot.locate(scope, text.replaceAll('\\', '/'));
  const exists = snapshot.isFile(path) || snapshot.isFolder(path);
  const targets = new Map<Plan, QueryTarget>();
  for (const plan of plans) {
    const target = findQueryTarget(plan, { text, path, exists });
    if (target) targets.set(plan, target);
  }
  if (targets.size > 0) return targets;
  const advice =
    explainExternal(plans, text) ||
    suggestSpelling(text, sortedUnique(plans.flatMap((plan) => listSpellings(plan, scope))), exists) ||
    '"buildplan plan" lists the units; "entry" and "exclude" can leave some out.';
  throw new InputError(
    `"${text}" names no ${exists ? 'single unit' : 'unit or file'} of any project. ${advice}`,
  );
}

function explainExternal(plans: readonly Plan[], text: string): string {
  const external = plans.flatMap((plan) => [...plan.foreignModules, ...plan.packages]);
  return external.some(({ name }) => name === text) ? 'It comes from an external package.' : '';
}

/** People give the last part of a name, or the wrong case, more often than they mistype it. */
function suggestSpelling(text: string, spellings: readonly string[], exists: boolean): string {
  const wanted = text.toLowerCase();
  const tests: ((spelling: string) => boolean)[] = [
    (spelling) => spelling === wanted,
    (spelling) => spelling.endsWith(`/${wanted}`) || spelling.endsWith(`.${wanted}`),
    (spelling) => spelling.startsWith(`${wanted}.`) || baseName(spelling).startsWith(`${wanted}.`),
  ];
  for (const test of tests) {
    const found = spellings.filter((spelling) => test(spelling.toLowerCase()));
    if (found.length === 0) continue;
    const shown = found.slice(0, MAX_SUGGESTIONS).map((spelling) => `"${spelling}"`);
    const rest = found.length > shown.length ? `, or one of ${found.length - shown.length} more` : '';
    return `Did you mean ${shown.join(' or ')}${rest}?`;
  }
  return exists ? '' : suggest(text, spellings);
}
