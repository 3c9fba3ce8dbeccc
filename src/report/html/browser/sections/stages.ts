import { count, showNumber } from '../../../../common/wording.js';
import type { JobData, TimelineData } from '../../data.js';
import { element, renderDisclosure, renderPagedList, renderSection } from '../elements/dom.js';
import { renderChip } from '../elements/names.js';
import type { Project } from '../model/project.js';

/** Shows the jobs of every project, because the projects share the stages. */
export function renderStages(projects: readonly Project[], timeline: TimelineData): HTMLElement | undefined {
  const { stages, startupSeconds, selected, available } = timeline;
  if (stages.length === 0) return undefined;
  const total = stages.reduce((sum, { seconds }) => sum + seconds, 0);
  const toPercent = (seconds: number): string => `${(100 * seconds) / (total || 1)}%`;
  let elapsed = 0;
  const rows = stages.map(({ jobs, seconds }, index) => {
    const start = elapsed;
    elapsed += seconds;
    const renderBar = (job: JobData): HTMLElement => {
      const startup = element('span.plain');
      const work = element('span.info');
      startup.style.marginLeft = toPercent(start);
      startup.style.width = toPercent(startupSeconds);
      work.style.width = toPercent(job.seconds - startupSeconds);
      return element('span.bar.track', startup, work);
    };
    const about = `${count(jobs.length, 'job')}, ${formatDuration(start)} to ${formatDuration(elapsed)}`;
    const slowestFirst = jobs.toSorted((left, right) => right.seconds - left.seconds);
    return element(
      'div.stage',
      element('h3', `Stage ${index + 1}`, element('span.aside', about)),
      renderPagedList('div', slowestFirst, 6, (job) => renderJob(projects, job, renderBar(job))),
    );
  });
  const work =
    selected < available
      ? `only what is affected (${showNumber(selected)} of ${showNumber(available)})`
      : 'everything';
  return renderSection(
    'Stages',
    `Building ${work} takes an estimated ${formatDuration(total)}. A stage's jobs run in parallel, and the next stage waits for the slowest.`,
    element('ul.legend', element('li.plain', 'Start-up'), element('li.info', 'Building')),
    element('div.card', ...rows),
  );
}

function renderJob(projects: readonly Project[], job: JobData, bar: HTMLElement): HTMLElement {
  const summary = [
    element('span.preview', job.name),
    bar,
    element('span.amount', formatDuration(job.seconds)),
  ];
  const renderUnits = (): HTMLElement =>
    renderPagedList('ul.chips', job.units, 40, ([index, id]) => {
      const project = projects[index] as Project;
      return renderChip(project, project.unit(id).name);
    });
  return renderDisclosure('details', summary, () => element('div.body', renderUnits()));
}

function formatDuration(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds < 120) return `${Math.round(seconds)} s`;
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
