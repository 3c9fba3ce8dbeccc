// Turns a review into the data that the HTML report embeds and its script reads.
import type { ProjectReview, Review } from '../../analysis/gates/review.js';
import type { Plan } from '../../analysis/plan/plan.js';
import type { Focus } from '../../analysis/query/focus.js';
import { createUnitFinder } from '../../analysis/query/query-targets.js';
import type { Schedule } from '../../analysis/stages/matrix.js';
import { formatCommandLine } from '../../common/command-line.js';
import type { ReportContext } from '../markdown/comment.js';
import type { PageData, Selection, TimelineData, View } from './data.js';
import { buildProjectData, indexUnits } from './project-data.js';
import { describeVerdict, listNotes } from './verdict.js';

/** What the user asked to see first. `name` is the unit or file that the focus names. */
interface PageStart {
  readonly plan: Plan;
  readonly focus: Focus['kind'];
  readonly name: string | undefined;
}

export interface PageContext extends ReportContext {
  readonly start?: PageStart | undefined;
}

export function buildPageData(review: Review, context: PageContext): PageData {
  const { comparison, projects } = review;
  return {
    verdict: describeVerdict(review),
    notes: listNotes(review),
    base: comparison.kind === 'compared' ? comparison.commit : undefined,
    command: formatCommandLine(context.reproduce),
    blobUrl: keepWebAddress(context.blobUrl),
    runUrl: keepWebAddress(context.runUrl),
    projects: projects.map(buildProjectData),
    timeline: context.schedule && buildTimeline(review, context.schedule),
    start: chooseStart(review, context),
  };
}

/** A link with another scheme, such as `javascript:`, could run code. */
function keepWebAddress(address: string | undefined): string | undefined {
  return address !== undefined && /^https?:\/\//i.test(address) ? address : undefined;
}

function buildTimeline({ projects }: Review, schedule: Schedule): TimelineData {
  const { stages, startupSeconds, units, totalUnits } = schedule;
  const indexesByPlan = new Map(
    projects.map(({ plan }, project) => [plan, { project, units: indexUnits(plan) }]),
  );
  const locateUnit = ({ plan, name }: { plan: Plan; name: string }): [number, number] => {
    const indexes = indexesByPlan.get(plan);
    return [indexes?.project as number, indexes?.units.get(name) as number];
  };
  return {
    selected: units.length,
    available: totalUnits,
    startupSeconds,
    stages: stages
      .filter(({ jobs }) => jobs.length > 0)
      .map((stage) => ({
        seconds: stage.seconds,
        jobs: stage.jobs.map(({ name, seconds, units }) => ({ name, seconds, units: units.map(locateUnit) })),
      })),
  };
}

/** Without a request, the page opens on the project with the most to report. */
function chooseStart({ projects }: Review, { start }: PageContext): Selection {
  if (start) {
    const project = projects.findIndex(({ plan }) => plan === start.plan);
    return { project, view: chooseView(projects[project] as ProjectReview, start) };
  }
  const candidates = [
    projects.findIndex(({ failures }) => failures.length > 0),
    projects.findIndex(({ newCrashes }) => newCrashes?.length),
    projects.findIndex(({ diff }) => diff?.cycles.some(({ kind }) => kind !== 'unchanged')),
    projects.findIndex(({ diff }) => diff && diff.depth.base !== diff.depth.head),
    projects.findIndex(({ diff, affected }) => diff && affected.size > 0),
  ];
  return { project: candidates.find((index) => index !== -1) ?? 0 };
}

function chooseView({ plan, cycles }: ProjectReview, { focus, name }: PageStart): View | undefined {
  if (focus === 'diff') return { kind: 'change' };
  const unit = name === undefined ? undefined : createUnitFinder(plan)(name);
  if (focus === 'unit') return unit && { kind: 'unit', index: indexUnits(plan).get(unit.name) as number };
  const index = cycles.findIndex(
    ({ kind, members }) => kind !== 'resolved' && (name === undefined || members.includes(name)),
  );
  return index === -1 ? undefined : { kind: 'cycle', index };
}
