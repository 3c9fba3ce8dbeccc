import { explainLongestChain } from '../../analysis/diff/diff.js';
import type { PlacedEdge, Plan } from '../../analysis/plan/plan.js';
import { count, showNumber } from '../../common/wording.js';
import {
  type Block,
  type Diagnostic,
  edgePhrase,
  type Finding,
  failsOn,
  listBlock,
  type Subject,
} from './finding.js';
import { say } from './phrase.js';
import { describeRoute, type Route } from './route.js';

const MAX_CAUSES = 5;
const MAX_STOPS = 12;

/** Added depth, or depth over the limit. */
export function depthFindings(subject: Subject): Finding[] {
  const { plan, where } = subject;
  const deepened = subject.depth.growth;
  const isOverLimit = failsOn(subject, 'max-depth');
  if (!deepened && !isOverLimit) return [];
  const causes = deepened?.causes ?? [];
  const blamed = new Set(causes);
  const steps = (deepened ?? explainLongestChain(plan, () => false)).links.map((link) => ({
    ...link,
    isAdded: blamed.has(link),
  }));
  const route: Route = { kind: 'chain', steps };
  const levels = count(plan.depth, 'level');
  const title =
    (deepened ? `Depth up from ${showNumber(deepened.base)} to ${levels}` : `Depth of ${levels}`) +
    (isOverLimit ? `, over the limit of ${showNumber(subject.gates.maxDepth as number)}` : '');
  const fails = isOverLimit || failsOn(subject, 'depth-increase');
  const remarkAt = (edge: PlacedEdge | undefined): Diagnostic => ({
    rule: isOverLimit ? 'max-depth' : 'depth-increase',
    level: fails ? 'error' : 'warning',
    title,
    message: edge
      ? say`This ${plan.words.edge} ${deepened ? 'lengthens' : 'starts'} the longest chain: ${describeRoute(route, MAX_STOPS)}.`
      : say`${title}.`,
    place: edge,
    subject: [plan.ecosystem, plan.folder, edge?.from ?? '', edge?.to ?? ''],
  });
  return [
    {
      topic: 'depth',
      fails,
      title: say`${title}${where}`,
      blocks: steps.length > 0 ? [...causeBlocks(plan, causes), { route }, ...cycleNote(plan, route)] : [],
      remarks: (deepened ? causes.slice(0, MAX_CAUSES) : [steps[0]]).map(remarkAt),
    },
  ];
}

function causeBlocks(plan: Plan, causes: readonly PlacedEdge[]): Block[] {
  const [first] = causes;
  if (!first) return [{ text: say`Every chain as long as this one must get shorter:` }];
  if (causes.length === 1)
    return [{ text: say`${edgePhrase(plan, first, 'now ')}, which makes this the longest chain:` }];
  return [
    listBlock(causes, MAX_CAUSES, (cause) => edgePhrase(plan, cause, 'now ')),
    { text: say`These ${causes.length} ${plan.words.edges} make this the longest chain:` },
  ];
}

/** A chain that crosses a cycle has more units than levels. */
function cycleNote({ depth }: Plan, { steps }: Route): Block[] {
  return steps.length >= depth
    ? [{ text: say`It runs through a cycle, whose members share one level.` }]
    : [];
}
