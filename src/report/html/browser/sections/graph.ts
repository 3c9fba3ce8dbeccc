import { count } from '../../../../common/wording.js';
import type { ChangeData, CrashData, CycleData, View } from '../../data.js';
import { Drawing } from '../drawing/drawing.js';
import { ZOOM_STEP } from '../drawing/viewport.js';
import { element, fill, link, moveFocusTo, renderButton, withAttributes } from '../elements/dom.js';
import { renderChips } from '../elements/names.js';
import { formatAddress } from '../model/address.js';
import { isRegression, type Project } from '../model/project.js';
import { buildChangeScene } from '../scenes/change.js';
import { buildCrashScene, buildCycleScene } from '../scenes/cycle.js';
import { buildNeighbourScene } from '../scenes/neighbours.js';
import { buildPlanScene } from '../scenes/plan.js';
import type { Box, Scene } from '../scenes/scene.js';
import { labelCrash } from './crashes.js';
import { renderCaption, renderLegend } from './graph-captions.js';

/** The drawn graph of one project, with the controls that choose what it shows. */
export class GraphSection {
  readonly root: HTMLElement;
  private readonly tabs = withAttributes(element('nav.views'), { 'aria-label': 'Views' });
  private readonly caption = element('div.caption');
  private readonly frame = element('div');
  private readonly legend = element('div.key');
  private readonly contents = withAttributes(element('div.body.contents'), { hidden: '' });
  /** These views are in the order of their menus, the most harmful first. */
  private readonly menus: Readonly<Record<'cycle' | 'crash', readonly View[]>>;
  private drawing: Drawing | undefined;

  constructor(private readonly project: Project) {
    this.menus = {
      cycle: listCycleViews(project),
      crash: project.data.crashes.map((_, index) => ({ kind: 'crash', index })),
    };
    const toolbar = element('div.toolbar', this.tabs, this.renderZoomButtons());
    const card = element('div.card.graph', toolbar, this.caption, this.frame, this.legend, this.contents);
    this.root = withAttributes(element('section', card), { 'aria-label': 'Graph' });
  }

  /** Returns the view with the most to report: a new crash, a new cycle, any other change, or else the plan. */
  chooseDefaultView(): View {
    const { crashes, cycles, units, change } = this.project.data;
    if (crashes[0]?.isNew) return { kind: 'crash', index: 0 };
    const index = cycles.findIndex(isRegression);
    if (index !== -1) return { kind: 'cycle', index };
    const isWholeProjectNew = change?.baseDepth === 0 && units.length > 0;
    return this.project.hasGraphChange && !isWholeProjectNew
      ? { kind: 'change' }
      : { kind: 'plan', folder: '' };
  }

  /** The root must be in the document, because the drawing is fitted to its width. */
  show(view: View): void {
    const hadFocus = this.root.contains(document.activeElement);
    const wasInMenu = document.activeElement instanceof HTMLSelectElement;
    const scene = buildScene(this.project, view);
    this.drawing = new Drawing(this.project, scene, (box) => this.listNames(box));
    const menu = this.renderMenu(view);
    fill(this.tabs, ...this.renderTabs(view), menu);
    fill(this.caption, ...renderCaption(this.project, view, scene));
    fill(
      this.frame,
      scene.boxes.length > 0 ? this.drawing.viewport.root : element('p.body', 'There is nothing to draw.'),
    );
    fill(this.legend, ...renderLegend(this.project, scene));
    this.contents.hidden = true;
    this.drawing.open();
    if (wasInMenu && menu) menu.focus();
    else if (hadFocus) this.drawing.focus();
  }

  focus(): void {
    this.drawing?.focus();
  }

  private renderTabs(current: View): HTMLElement[] {
    const tabs: [string, View | undefined][] = [
      ['Plan', { kind: 'plan', folder: '' }],
      ['Change', this.project.hasGraphChange ? { kind: 'change' } : undefined],
      ['Cycles', this.menus.cycle[0]],
      ['Early reads', this.menus.crash[0]],
      ['Neighbours', current.kind === 'unit' ? current : undefined],
    ];
    return tabs.flatMap(([title, view]) => {
      if (!view) return [];
      const tab = link('a', formatAddress(this.project, view), title);
      return view.kind === current.kind ? withAttributes(tab, { 'aria-current': 'page' }) : tab;
    });
  }

  private renderMenu(current: View): HTMLElement | undefined {
    if (current.kind !== 'cycle' && current.kind !== 'crash') return undefined;
    const views = this.menus[current.kind];
    if (views.length < 2) return undefined;
    const options = views.map((view) =>
      withAttributes(element('option', describeChoice(this.project, view)), {
        value: formatAddress(this.project, view),
      }),
    );
    const menu = element('select', ...options) as HTMLSelectElement;
    menu.value = formatAddress(this.project, current);
    menu.addEventListener('change', () => {
      location.hash = menu.value;
    });
    return withAttributes(menu, { 'aria-label': current.kind === 'cycle' ? 'Cycle' : 'Early read' });
  }

  private renderZoomButtons(): HTMLElement {
    const renderZoomButton = (text: string, label: string, onPress: () => void): HTMLElement =>
      withAttributes(renderButton('button', onPress, text), { 'aria-label': label, title: label });
    return element(
      'div.zoom',
      renderZoomButton('−', 'Zoom out', () => this.drawing?.viewport.zoom(1 / ZOOM_STEP)),
      renderZoomButton('+', 'Zoom in', () => this.drawing?.viewport.zoom(ZOOM_STEP)),
      renderZoomButton('Fit', 'Fit the whole drawing', () => this.drawing?.viewport.fit()),
    );
  }

  private listNames({ title, names }: Box): void {
    fill(this.contents, element('div', element('h3', title), renderChips(this.project, names, 40)));
    this.contents.hidden = false;
    moveFocusTo(this.contents);
  }
}

function buildScene(project: Project, view: View): Scene {
  const { change, cycles, crashes } = project.data;
  switch (view.kind) {
    case 'plan':
      return buildPlanScene(project, view.folder);
    case 'change':
      return buildChangeScene(project, change as ChangeData);
    case 'cycle':
      return buildCycleScene(project, cycles[view.index] as CycleData);
    case 'crash':
      return buildCrashScene(project, crashes[view.index] as CrashData);
    case 'unit':
      return buildNeighbourScene(project, view.index);
  }
}

function listCycleViews(project: Project): View[] {
  const indexes = new Map(project.data.cycles.map((cycle, index) => [cycle, index]));
  return project.rankCycles().map((cycle) => ({ kind: 'cycle', index: indexes.get(cycle) as number }));
}

function describeChoice(project: Project, view: View): string {
  const { cycles, crashes } = project.data;
  const crash = view.kind === 'crash' ? crashes[view.index] : undefined;
  if (crash) return `${labelCrash(crash)}: ${crash.name} at ${crash.path}:${crash.line}`;
  const cycle = view.kind === 'cycle' ? cycles[view.index] : undefined;
  if (!cycle) return '';
  return `${isRegression(cycle) ? 'New, ' : ''}${count(cycle.members.length, 'member')}: ${cycle.members[0]}`;
}
