import { element, svgElement, withAttributes } from '../elements/dom.js';
import type { Project } from '../model/project.js';
import type { Box, Scene } from '../scenes/scene.js';
import type { Layout, PlacedBox, Point } from './geometry.js';
import { layOutScene } from './layout.js';
import { renderArrow, renderBox } from './shapes.js';
import { Viewport, ZOOM_STEP } from './viewport.js';

const DIRECTIONS = new Map<string, Point>([
  ['ArrowUp', { x: 0, y: -1 }],
  ['ArrowDown', { x: 0, y: 1 }],
  ['ArrowLeft', { x: -1, y: 0 }],
  ['ArrowRight', { x: 1, y: 0 }],
]);

interface DrawnBox extends PlacedBox {
  readonly shape: SVGElement;
}

/** One scene on the screen. It is a single stop for the Tab key, and the arrow keys move between its boxes. */
export class Drawing {
  readonly viewport: Viewport;
  private readonly svg: SVGElement;
  private readonly boxes: readonly DrawnBox[];
  private readonly arrows: readonly { from: number; to: number; shape: SVGElement }[];
  private current: DrawnBox | undefined;

  /** `listNames` is called for a click on a box that opens no view. */
  constructor(
    project: Project,
    private readonly scene: Scene,
    private readonly listNames: (box: Box) => void,
  ) {
    const layout = layOutScene(scene);
    this.boxes = layout.boxes.map((placed) => ({ ...placed, shape: renderBox(project, placed) }));
    // The most important arrows are drawn last, so that they lie on top.
    this.arrows = layout.arrows.toReversed().map((routed) => ({
      ...routed.arrow,
      shape: renderArrow(project, routed, scene.isSideways === true),
    }));
    this.svg = svgElement(
      'svg',
      { viewBox: `0 0 ${layout.width} ${layout.height}`, role: 'group', 'aria-label': 'Drawing' },
      ...(scene.isSideways ? renderColumnHeadings(scene, layout) : []),
      ...[...this.boxes, ...this.arrows].map(({ shape }) => shape),
    );
    const headings = scene.rows && !scene.isSideways ? renderLevelHeadings(scene, layout) : undefined;
    this.viewport = new Viewport(this.svg, layout, headings);
    this.viewport.root.addEventListener('keydown', (event) => this.onKey(event));
    for (const [index, drawn] of this.boxes.entries()) this.listenTo(drawn, index);
    this.setCurrent(chooseFirstBox(this.boxes));
  }

  /** Call this once the viewport is in the document. */
  open(): void {
    this.viewport.open(this.current ?? { x: 0, y: 0 });
  }

  focus(): void {
    this.current?.shape.focus({ preventScroll: true });
  }

  private listenTo(drawn: DrawnBox, index: number): void {
    const { shape, box } = drawn;
    shape.addEventListener('pointerenter', () => this.highlight(index));
    shape.addEventListener('pointerleave', () => this.highlight(undefined));
    shape.addEventListener('blur', () => this.highlight(undefined));
    shape.addEventListener('focus', () => {
      this.setCurrent(drawn);
      if (shape.matches(':focus-visible')) this.highlight(index);
    });
    if (!box.opens) shape.addEventListener('click', () => this.listNames(box));
  }

  private setCurrent(drawn: DrawnBox | undefined): void {
    this.current?.shape.setAttribute('tabindex', '-1');
    drawn?.shape.setAttribute('tabindex', '0');
    this.current = drawn;
  }

  /** Dims everything but one box, its arrows and the boxes at their other ends. */
  private highlight(index: number | undefined): void {
    const touches = ({ from, to }: { from: number; to: number }): boolean => from === index || to === index;
    const touching = [...this.scene.arrows, ...this.scene.hiddenArrows].filter(touches);
    const near = new Set([index, ...touching.flatMap(({ from, to }) => [from, to])]);
    this.svg.classList.toggle('dimmed', index !== undefined);
    for (const [other, { shape }] of this.boxes.entries()) shape.classList.toggle('near', near.has(other));
    for (const arrow of this.arrows) arrow.shape.classList.toggle('near', touches(arrow));
  }

  private onKey(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, altKey } = event;
    if (ctrlKey || metaKey || altKey || !this.current) return;
    const direction = DIRECTIONS.get(key);
    if (direction) findNearestBox(this.boxes, this.current, direction)?.shape.focus();
    else if (key === '+' || key === '=') this.viewport.zoom(ZOOM_STEP);
    else if (key === '-') this.viewport.zoom(1 / ZOOM_STEP);
    else if (key === '0') this.viewport.fit();
    else if ((key === 'Enter' || key === ' ') && !this.current.box.opens) this.listNames(this.current.box);
    else return;
    event.preventDefault();
  }
}

function chooseFirstBox(boxes: readonly DrawnBox[]): DrawnBox | undefined {
  const topDown = boxes.toSorted((left, right) => left.y - right.y);
  return boxes.find(({ box }) => box.isMain) ?? topDown.find(({ box }) => box.tone === 'bad') ?? topDown[0];
}

/** Returns the box that an arrow key leads to. */
function findNearestBox(boxes: readonly DrawnBox[], from: Point, direction: Point): DrawnBox | undefined {
  const candidates = boxes.map((drawn) => {
    const ahead = (drawn.x - from.x) * direction.x + (drawn.y - from.y) * direction.y;
    const aside = Math.abs((drawn.x - from.x) * direction.y + (drawn.y - from.y) * direction.x);
    // Left and Right stay in their row if they can. Up and Down always go to the next row.
    const leavesRow = direction.x !== 0 && aside > 1;
    return { drawn, ahead, aside, leavesRow };
  });
  const [nearest] = candidates
    .filter(({ ahead }) => ahead > 1)
    .sort(
      (left, right) =>
        Number(left.leavesRow) - Number(right.leavesRow) ||
        left.ahead - right.ahead ||
        left.aside - right.aside,
    );
  return nearest?.drawn;
}

/** The levels are outside the SVG, so that they stay in sight while it scrolls sideways. */
function renderLevelHeadings({ rows = [] }: Scene, { boxes, height }: Layout): HTMLElement {
  const headings = rows.map((text, row) => {
    const heading = element('span', element('small', text.includes('–') ? 'Levels ' : 'Level '), text);
    heading.style.top = `${(100 * (boxes.find(({ box }) => box.row === row)?.y ?? 0)) / height}%`;
    return heading;
  });
  return withAttributes(element('div.level-headings', ...headings), { 'aria-hidden': 'true' });
}

function renderColumnHeadings({ rows = [] }: Scene, { boxes }: Layout): SVGElement[] {
  return rows.map((text, row) => {
    const column = boxes.filter(({ box }) => box.row === row);
    const x = Math.min(...column.map((placed) => placed.x - placed.width / 2));
    const y = Math.min(...column.map((placed) => placed.y - placed.height / 2));
    return svgElement('text.column-heading', { x, y: y - 10 }, text);
  });
}
