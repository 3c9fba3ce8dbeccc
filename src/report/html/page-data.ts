import type { Review } from '../../analysis/gates/review.js';
import type { Plan } from '../../analysis/plan/plan.js';
import { createUnitFinder } from '../../analysis/query/query-targets.js';
import type { Schedule } from '../../analysis/stages/matrix.js';
import { commandLine } from '../../common/command-line.js';
import type { ReportContext } from '../markdown/comment.js';
import type { PageData, Selection, TimelineData } from './data.js';
import { projectData, unitIndexes } from './project-data.js';
import { notesOf, verdictOf } from './verdict.js';

export interface PageContext extends ReportContext {
  /** Where the page opens. Default: the project with the most to report. */
  readonly start?: { readonly plan: Plan; readonly name: string | undefined } | undefined;
}

export function pageData(review: Review, context: PageContext): PageData {
  const { comparison, projects } = review;
  return {
    verdict: verdictOf(review),
    notes: notesOf(review),
    base: comparison.kind === 'compared' ? comparison.commit : undefined,
    command: commandLine(context.reproduce),
    blobUrl: webAddress(context.blobUrl),
    runUrl: webAddress(context.runUrl),
    projects: projects.map(projectData),
    timeline: context.schedule && timelineOf(review, context.schedule),
    start: startOf(review, context),
  };
}

function webAddress(address: string | undefined): string | undefined {
  return address !== undefined && /^https?:\/\//i.test(address) ? address : undefined;
}

function timelineOf({ projects }: Review, schedule: Schedule): TimelineData {
  const { stages, startupSeconds, units, totalUnits } = schedule;
  const places = new Map(projects.map(({ plan }, at) => [plan, { at, indexes: unitIndexes(plan) }]));
  const placeOf = ({ plan, name }: { plan: Plan; name: string }): [number, number] => {
    const place = places.get(plan);
    return [place?.at as number, place?.indexes.get(name) as number];
  };
  return {
    selected: units.length,
    available: totalUnits,
    startupSeconds,
    stages: stages
      .filter(({ jobs }) => jobs.length > 0)
      .map((stage) => ({
        seconds: stage.seconds,
        jobs: stage.jobs.map(({ name, seconds, units }) => ({ name, seconds, units: units.map(placeOf) })),
      })),
  };
}

function startOf({ projects }: Review, { start }: PageContext): Selection {
  if (start) {
    const { plan, name } = start;
    const unit = name === undefined ? name : unitIndexes(plan).get(createUnitFinder(plan)(name)?.name);
    return { project: projects.findIndex((project) => project.plan === plan), unit };
  }
  const candidates = [
    projects.findIndex(({ failures }) => failures.length > 0),
    projects.findIndex(({ diff }) => diff?.cycles.some(({ kind }) => kind !== 'unchanged')),
    projects.findIndex(({ diff }) => diff && diff.depth.base !== diff.depth.head),
    projects.findIndex(({ diff, affected }) => diff && affected.size > 0),
  ];
  return { project: candidates.find((at) => at !== -1) ?? 0 };
}
