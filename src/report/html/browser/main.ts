// The page's script starts here. It draws the report from the page's data, and follows the address.
import type { PageData, View } from '../data.js';
import { element, fill, moveFocusTo, withAttributes } from './elements/dom.js';
import { formatAddress, parseAddress } from './model/address.js';
import { Project } from './model/project.js';
import { renderChanges } from './sections/changes.js';
import { renderCrashes } from './sections/crashes.js';
import { renderCycles } from './sections/cycles.js';
import { GraphSection } from './sections/graph.js';
import { renderLevels, renderLongestChain } from './sections/levels.js';
import { renderFigures, renderProblems, renderProjectTabs, renderVerdict } from './sections/overview.js';
import { renderUnitPanel } from './sections/panel.js';
import { renderSearch } from './sections/search.js';
import { renderStages } from './sections/stages.js';

interface OpenProject {
  readonly project: Project;
  readonly graph: GraphSection;
  /** Closing a unit's panel returns to the view that was shown before it, at this address. */
  closeAddress: string;
}

class Report {
  private readonly projects: readonly Project[];
  private readonly content = element('div.content');
  private readonly panel = withAttributes(element('aside.panel'), { 'aria-label': 'Selection', hidden: '' });
  private open: OpenProject | undefined;
  /** This element had the focus before the panel took it. */
  private opener: Element | null = null;

  constructor(private readonly page: PageData) {
    this.projects = page.projects.map((_, index) => new Project(page, index));
  }

  start(): void {
    const footer = element(
      'footer',
      element('span.muted', 'To get the same result, run:'),
      element('code', this.page.command),
    );
    document.body.append(
      element(
        'header.top',
        element('div', element('strong.brand', 'buildplan'), renderSearch(this.projects)),
      ),
      element('main', renderVerdict(this.page), this.content, footer),
      this.panel,
    );
    this.showSelection();
    window.addEventListener('hashchange', () => this.showSelection());
    document.addEventListener('keydown', (event) => {
      if (event.key !== 'Escape' || event.defaultPrevented || this.panel.hidden) return;
      location.hash = this.open?.closeAddress ?? '';
    });
  }

  private showSelection(): void {
    const selection = parseAddress(location.hash, this.projects) ?? this.page.start;
    const project = this.projects[selection.project] as Project;
    const isSameProject = this.open?.project === project;
    const open = this.open?.project === project ? this.open : this.openProject(project);
    const { graph } = open;
    const view = selection.view ?? graph.chooseDefaultView();
    if (view.kind !== 'unit') open.closeAddress = formatAddress(project, view);

    const wasInPanel = this.panel.contains(document.activeElement);
    const wasInGraph = graph.root.contains(document.activeElement);
    if (!wasInPanel) this.opener = document.activeElement;
    // The panel narrows the page, so it opens before the drawing is fitted.
    this.panel.hidden = view.kind !== 'unit';
    graph.show(view);
    if (view.kind === 'unit') this.fillPanel(open, view.index, !wasInGraph);
    else if (wasInPanel) this.returnFocus(graph);
    if (isSameProject && this.shouldScrollTo(view, wasInPanel))
      graph.root.scrollIntoView({ block: 'nearest' });
  }

  private openProject(project: Project): OpenProject {
    const graph = new GraphSection(project);
    fill(
      this.content,
      renderProjectTabs(this.projects, project),
      project.data.note !== undefined && element('p.card.line', project.data.note),
      renderFigures(project),
      graph.root,
      renderChanges(project),
      renderCrashes(project),
      renderCycles(project),
      renderProblems(project),
      renderLevels(project),
      renderLongestChain(project),
      this.page.timeline && renderStages(this.projects, this.page.timeline),
    );
    if (this.open) this.content.querySelector<HTMLElement>('[aria-current=true]')?.focus();
    this.open = { project, graph, closeAddress: formatAddress(project) };
    return this.open;
  }

  private fillPanel({ project, closeAddress }: OpenProject, id: number, takesFocus: boolean): void {
    fill(this.panel, ...renderUnitPanel(project, id, closeAddress));
    this.panel.scrollTop = 0;
    if (takesFocus) moveFocusTo(this.panel, { preventScroll: true });
  }

  private returnFocus(graph: GraphSection): void {
    if (this.opener instanceof HTMLElement && this.opener.isConnected)
      this.opener.focus({ preventScroll: true });
    else graph.focus();
  }

  /** A reader who opens or closes a unit from one of the lists keeps their place in that list. */
  private shouldScrollTo(view: View, wasInPanel: boolean): boolean {
    if (wasInPanel) return false;
    const isFromList = this.opener?.isConnected === true && this.content.contains(this.opener);
    return view.kind !== 'unit' || !isFromList;
  }
}

new Report(JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData).start();
