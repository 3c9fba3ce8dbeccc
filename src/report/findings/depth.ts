import { explainLongestChain } from '../../analysis/diff/diff.js';
import type { PlacedEdge, Plan } from '../../analysis/plan/plan.js';
import { count, showNumber } from '../../common/wording.js';
import { type Block, buildList, type Diagnostic, describeEdge, type Finding } from './finding.js';
import { say } from './phrase.js';
import { failsOn, type ProjectResult } from './project-result.js';
import { describeRoute, type Route } from './route.js';

const MAX_CAUSES = 5;
const MAX_STOPS = 12;

/** Reports depth that the change added, or depth over the limit. */
export function reportDepth(project: ProjectResult): Finding[] {
  const { plan, inProject } = project;
  const deepened = project.depth.growth;
  const isOverLimit = failsOn(project, 'max-depth');
  if (!deepened && !isOverLimit) return [];
  const causes = deepened?.causes ?? [];
  const causeSet = new Set(causes);
  const steps = (deepened ?? explainLongestChain(plan, () => false)).links.map((link) => ({
    ...link,
    isAdded: causeSet.has(link),
  }));
  const route: Route = { kind: 'chain', steps };
  const levels = count(plan.depth, 'level');
  const title =
    (deepened ? `Depth up from ${showNumber(deepened.base)} to ${levels}` : `Depth of ${levels}`) +
    (isOverLimit ? `, over the limit of ${showNumber(project.gates.maxDepth as number)}` : '');
  const fails = isOverLimit || failsOn(project, 'depth-increase');
  const diagnose = (edge: PlacedEdge | undefined): Diagnostic => ({
    rule: isOverLimit ? 'max-depth' : 'depth-increase',
    level: fails ? 'error' : 'warning',
    title,
    message: edge
      ? say`This ${plan.words.edge} ${deepened ? 'lengthens' : 'starts'} the longest chain: ${describeRoute(route, MAX_STOPS)}.`
      : say`${title}.`,
    place: edge,
    identity: [plan.ecosystem, plan.folder, edge?.from ?? '', edge?.to ?? ''],
  });
  return [
    {
      topic: 'depth',
      fails,
      title: say`${title}${inProject}`,
      blocks:
        steps.length > 0
          ? [...describeCauses(plan, causes), { route }, ...explainCycleOnChain(plan, route)]
          : [],
      diagnostics: (deepened ? causes.slice(0, MAX_CAUSES) : [steps[0]]).map(diagnose),
    },
  ];
}

function describeCauses(plan: Plan, causes: readonly PlacedEdge[]): Block[] {
  const [first] = causes;
  if (!first) return [{ text: say`Every chain as long as this one must get shorter:` }];
  if (causes.length === 1)
    return [{ text: say`${describeEdge(plan, first, 'now ')}, which makes this the longest chain:` }];
  return [
    buildList(causes, MAX_CAUSES, (cause) => describeEdge(plan, cause, 'now ')),
    { text: say`These ${causes.length} ${plan.words.edges} make this the longest chain:` },
  ];
}

/** A chain that crosses a cycle has more units than levels. */
function explainCycleOnChain({ depth }: Plan, { steps }: Route): Block[] {
  return steps.length >= depth
    ? [{ text: say`It runs through a cycle, whose members share one level.` }]
    : [];
}
