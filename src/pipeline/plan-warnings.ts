// The commands that build from a plan do not list its problems, so they warn of those that can leave work out.
import type { Plan } from '../analysis/plan/plan.js';
import { describePlace } from '../common/errors.js';
import { count } from '../common/wording.js';

export function listProblemWarnings(plan: Plan): string[] {
  const missing = describeMissingSubmodules(plan);
  const errors = plan.problems.filter(({ severity }) => severity === 'error');
  if (!errors[0]) return missing;
  const { path, line, message } = errors[0];
  const place = path === undefined ? '' : `${describePlace({ path, line })}: `;
  return [
    `The plan has ${count(errors.length, 'error')}, so the order may be wrong. ${place}${message}`,
    ...missing,
  ];
}

export function describeMissingSubmodules({ problems }: Plan): string[] {
  return problems.filter(({ code }) => code === 'missing-submodule').map(({ message }) => message);
}
