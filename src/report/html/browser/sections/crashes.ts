// Renders the section "Early reads", which lists live crashes and fragile reads.
import { showNumber } from '../../../../common/wording.js';
import type { CrashData } from '../../data.js';
import {
  element,
  renderBadge,
  renderDisclosure,
  renderPagedList,
  renderSection,
  withHeading,
} from '../elements/dom.js';
import { renderDrawingLink, renderName, renderPath, renderPlace } from '../elements/names.js';
import type { Project } from '../model/project.js';

export function labelCrash({ live, isNew }: CrashData): string {
  if (live) return isNew ? 'New crash' : 'Live crash';
  return isNew ? 'New fragile read' : 'Fragile read';
}

export function renderCrashBadge(crash: CrashData): HTMLElement {
  return renderBadge(crash.live ? 'bad' : 'warn', labelCrash(crash));
}

/** Says what is read too early, what happens then, and which order of loading leads to it. */
export function renderCrashSummary(project: Project, crash: CrashData): HTMLElement {
  const { path, line, name, declaration, error, live, entry } = crash;
  const entryName = renderName(project, entry);
  return element(
    'p.sentence',
    renderPlace(project, path, line),
    ' reads ',
    element('code', name),
    ' before ',
    renderPlace(project, declaration.path, declaration.line),
    ' has initialised it. ',
    error === undefined ? 'It gets ' : 'That throws ',
    element('code', error ?? 'undefined'),
    ...(live
      ? ['. It happens when the program starts at ', entryName, '.']
      : ['. It would happen if ', entryName, ' were loaded first.']),
  );
}

export function renderCrashes(project: Project): HTMLElement | undefined {
  const { crashes, crashCounts, hasOldCrashes } = project.data;
  if (crashes.length === 0) return undefined;
  const cards = renderPagedList('div.cards', crashes, 5, (crash, index) => {
    const summary = [
      renderCrashBadge(crash),
      element('code', crash.name),
      element('span.preview', `${crash.path}:${crash.line}`),
    ];
    const renderBody = (): HTMLElement =>
      element(
        'div.body',
        renderCrashSummary(project, crash),
        crash.chain.length > 0 &&
          withHeading(
            'Order of loading',
            renderPath(project, crash.chain, () => false),
          ),
        renderDrawingLink(project, { kind: 'crash', index }),
      );
    return renderDisclosure('details.card', summary, renderBody);
  });
  const about = ['These names are read while modules load, before they are initialised.'];
  if (crashes.length < crashCounts.all) {
    about.push(`Shown here are the first ${showNumber(crashes.length)} of ${showNumber(crashCounts.all)}.`);
  }
  if (!hasOldCrashes) about.push('This page lists only those that the change added.');
  if (about.length > 1) about.push('Run "buildplan cycles --json" for all of them.');
  return renderSection('Early reads', about.join(' '), cards);
}
