// Formats the text that `buildplan why` prints.
import type { Plan } from '../../analysis/plan/plan.js';
import { projectTitle } from '../../analysis/plan/project-title.js';
import { createUnitFinder, type QueryTarget } from '../../analysis/query/query-targets.js';
import type { Answer, GraphEdge, LevelExplanation, Route } from '../../analysis/query/why.js';
import { relativePath } from '../../common/paths.js';
import { count, showNumber } from '../../common/wording.js';
import { alignColumns, fitNames, type Line, type Span, WIDTH, withTone } from './style.js';

export interface WhyLayout {
  /** Files are shown as seen from this folder. */
  readonly scope: string;
  /** Says whether to say which project each answer is about. */
  readonly namesProjects: boolean;
}

export function formatAnswers(answers: readonly Answer[], { scope, namesProjects }: WhyLayout): Line[] {
  return answers.flatMap((answer, index) => [
    ...(index > 0 ? [''] : []),
    ...(namesProjects ? [withTone('cyan', `In ${projectTitle(answer.plan)}:`)] : []),
    ...('target' in answer ? formatLevelExplanation(answer, scope) : formatRouteAnswer(answer, scope)),
  ]);
}

function formatRouteAnswer({ plan, from, to, steps, reverse }: Route, scope: string): Line[] {
  const isLoop = from.name === to.name;
  const source = formatTarget(from);
  const target = isLoop ? 'itself' : formatTarget(to);
  const path = steps.length > 0 ? steps : reverse;
  const owners = formatOwningUnits(isLoop ? [from] : [from, to], path);
  const table = formatEdgeTable(path, scope);
  if (steps.length > 0) {
    return [
      [source, ' depends on ', target, `${describeDistance(plan, steps)}:`],
      ...table,
      ...explainWeakEdges(plan, path),
      ...owners,
    ];
  }
  const denial = [source, ' does not depend on ', target, '.'];
  if (reverse.length === 0) return [denial, ...owners];
  const other = [target, ' depends on ', source, `${describeDistance(plan, reverse)}:`];
  return [denial, '', other, ...table, ...explainWeakEdges(plan, path), ...owners];
}

function formatLevelExplanation(
  { plan, target, chain, cycles, dependents }: LevelExplanation,
  scope: string,
): Line[] {
  const { unit } = plan.words;
  const users = dependents.map(({ from, weak }) => (weak ? `${from} (weak)` : from));
  return [
    ...formatOwningUnits([target], undefined),
    ...(target.unit
      ? formatLevel(plan, target.unit.name, chain, cycles.length > 0, scope)
      : [[formatTarget(target), ` is not one of the project's ${unit}s, so it has no level.`]]),
    ...cycles.flatMap(({ members, steps }): Line[] => [
      '',
      withTone(
        'red',
        `It ${members.includes(target.name) ? 'is in' : 'holds'} a cycle of ${count(members.length, 'member')}. A shortest loop:`,
      ),
      ...formatEdgeTable(steps, scope),
      ...(members.length > steps.length ? [`Members: ${fitNames(members, 2 * WIDTH)}`] : []),
    ]),
    '',
    ...(cycles.length === 0 ? ['It is in no cycle.'] : []),
    users.length > 0 ? `Needed by: ${fitNames(users, 2 * WIDTH)}` : 'Nothing else depends on it.',
  ];
}

function formatLevel(
  plan: Plan,
  name: string,
  chain: readonly GraphEdge[],
  inCycle: boolean,
  scope: string,
): Line[] {
  const findUnit = createUnitFinder(plan);
  const describeLevel = (node: string): string => {
    const unit = findUnit(node);
    return unit ? `level ${showNumber(unit.level)}` : '';
  };
  const start = [withTone('bold', name), ` is at ${describeLevel(name)}`];
  if (chain.length > 0)
    return [[...start, ', on top of this chain:'], ...formatEdgeTable(chain, scope, describeLevel)];
  return [[...start, `: nothing ${inCycle ? 'outside its cycle ' : ''}has to be built before it.`]];
}

/** Lists the first name, and then each dependency with the file and line that declare it. */
function formatEdgeTable(
  steps: readonly GraphEdge[],
  scope: string,
  noteOn?: (name: string) => string,
): Line[] {
  const note = (name: string): Line[] => (noteOn ? [withTone('dim', noteOn(name))] : []);
  const rows = steps.map(({ to, path, line, weak }): Line[] => [
    ...note(to),
    `→ ${to}`,
    [withTone('dim', `${relativePath(scope, path)}:${line}`), weak ? withTone('yellow', ' (weak)') : ''],
  ]);
  return alignColumns([...steps.slice(0, 1).map(({ from }) => [...note(from), from]), ...rows]);
}

function describeDistance({ words }: Plan, steps: readonly GraphEdge[]): string {
  const weakly = steps.some(({ weak }) => weak) ? ' only weakly,' : '';
  return `${weakly} ${steps.length === 1 ? 'directly' : `through ${showNumber(steps.length)} ${words.edges}`}`;
}

function explainWeakEdges({ words }: Plan, steps: readonly GraphEdge[]): Line[] {
  if (!steps.some(({ weak }) => weak)) return [];
  return [
    `A weak ${words.edge} neither orders the build nor makes a cycle, but a change still travels along it.`,
  ];
}

/** Says which unit builds a target, unless the path that is shown names the target itself. */
function formatOwningUnits(targets: readonly QueryTarget[], path: readonly GraphEdge[] | undefined): Line[] {
  return targets
    .filter(({ name, unit }) => unit && unit.name !== name)
    .filter(({ name }) => !path?.some(({ from, to }) => from === name || to === name))
    .map(({ name, unit }) => `${name} is built as part of ${unit?.name}.`);
}

function formatTarget({ name }: QueryTarget): Span {
  return withTone('bold', name);
}
