// `buildplan why` shows how one unit reaches another, or why a unit is at its level.
import type { Plan } from '../../analysis/plan/plan.js';
import { projectTitle } from '../../analysis/plan/project-title.js';
import type { QueryTarget } from '../../analysis/query/query-targets.js';
import { type Answer, explainLevel, findRoute } from '../../analysis/query/why.js';
import { InputError } from '../../common/errors.js';
import { resolveQuery } from '../../pipeline/query-targets.js';
import { planAllProjects } from '../../projects/projects.js';
import { toWhyJson } from '../../report/json/why-json.js';
import { renderLines } from '../../report/terminal/style.js';
import { formatAnswers } from '../../report/terminal/why.js';
import type { Command } from '../command.js';
import { openContextFromFlags } from '../open.js';

type Targets = ReadonlyMap<Plan, QueryTarget>;

export const command: Command = {
  operands: 'A [B]',
  async run(invocation) {
    const [first, second, ...others] = invocation.operands;
    if (first === undefined || others.length > 0) {
      throw new InputError(
        'Give one unit or two, by name or by file: "buildplan why A" or "buildplan why A B".',
      );
    }
    const planning = await openContextFromFlags(invocation);
    const plans = (await planAllProjects(planning)).map(({ plan }) => plan);
    const sources = resolveQuery(planning, plans, first);
    const answers =
      second === undefined
        ? [...sources].map(([plan, target]) => explainLevel(plan, target))
        : findRoutes(sources, resolveQuery(planning, plans, second));
    if (invocation.json) invocation.printJson(toWhyJson(planning.snapshot.root, answers));
    else {
      const lines = formatAnswers(answers, { scope: planning.scope, namesProjects: plans.length > 1 });
      invocation.print(renderLines(lines, invocation.colour));
    }
    return 0;
  },
};

function findRoutes(sources: Targets, targets: Targets): Answer[] {
  const routes = [...sources].flatMap(([plan, from]) => {
    const to = targets.get(plan);
    return to ? [findRoute(plan, from, to)] : [];
  });
  if (routes.length === 0) {
    const describeProjects = (found: Targets): string =>
      [...found].map(([plan, { name }]) => `"${name}" is in ${projectTitle(plan)}`).join(', ');
    throw new InputError(
      `${describeProjects(sources)}, and ${describeProjects(targets)}. No path leads from one project to another.`,
    );
  }
  // When both operands are files of one package, the user wants the path between the files, not a package's cycle.
  const distinct = routes.filter(({ from, to }) => from.name !== to.name);
  return distinct.length > 0 ? distinct : routes;
}
