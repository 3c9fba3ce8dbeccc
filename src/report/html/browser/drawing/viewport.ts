import { element } from '../elements/dom.js';
import type { Point, Size } from './geometry.js';

const MIN_SCALE = 0.1;
const MAX_SCALE = 3;
/** A drawing never opens smaller than this, because its text could not be read. */
const READABLE_SCALE = 0.75;
export const ZOOM_STEP = 1.25;
/** The pointer must move this many pixels before a press counts as a drag and not as a click. */
const DRAG_DISTANCE = 4;

/** Pans and zooms a drawing. It pans by scrolling, so scroll bars, the wheel and touch all work as usual. */
export class Viewport {
  readonly root: HTMLElement;
  private scale = 1;

  constructor(
    private readonly svg: SVGElement,
    private readonly size: Size,
    private readonly headings: HTMLElement | undefined,
  ) {
    this.root = element('div.viewport', element('div.canvas', headings, svg));
    this.root.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    this.root.addEventListener('pointerdown', (event) => this.startDrag(event));
    this.root.addEventListener('dragstart', (event) => event.preventDefault());
  }

  /** Fits the drawing as far as it stays readable, and centres `focus`. The root must be in the document. */
  open(focus: Point): void {
    this.setScale(Math.max(READABLE_SCALE, Math.min(1, this.findScaleForWidth())));
    // The height is fixed from here on, so that zooming does not move the rest of the page.
    this.root.style.height = `${this.root.offsetHeight + 2}px`;
    this.scrollPointTo(focus, this.findCentre());
  }

  fit(): void {
    this.setScale(Math.min(1, this.findScaleForWidth(), this.root.clientHeight / this.size.height));
  }

  /** The part of the drawing that is under `anchor`, a point of the window, stays there. */
  zoom(factor: number, anchor: Point = this.findCentre()): void {
    const { left, top } = this.svg.getBoundingClientRect();
    const point = { x: (anchor.x - left) / this.scale, y: (anchor.y - top) / this.scale };
    this.setScale(this.scale * factor);
    this.scrollPointTo(point, anchor);
  }

  private findScaleForWidth(): number {
    return (this.root.clientWidth - (this.headings?.offsetWidth ?? 0) - 1) / this.size.width;
  }

  private findCentre(): Point {
    const { left, top, width, height } = this.root.getBoundingClientRect();
    return { x: left + width / 2, y: top + height / 2 };
  }

  private scrollPointTo(point: Point, target: Point): void {
    const { left, top } = this.svg.getBoundingClientRect();
    this.root.scrollBy(left + point.x * this.scale - target.x, top + point.y * this.scale - target.y);
  }

  private setScale(scale: number): void {
    this.scale = Math.min(MAX_SCALE, Math.max(MIN_SCALE, scale));
    this.svg.style.width = `${this.size.width * this.scale}px`;
    this.svg.style.height = `${this.size.height * this.scale}px`;
  }

  /** Browsers report a pinch on a trackpad as a wheel event with the Ctrl key. */
  private onWheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const steps = Math.max(-1, Math.min(1, -event.deltaY / 30));
    this.zoom(ZOOM_STEP ** steps, { x: event.clientX, y: event.clientY });
  }

  private startDrag(press: PointerEvent): void {
    // A press on the root itself is a press on a scroll bar.
    if (press.pointerType !== 'mouse' || press.button !== 0 || press.target === this.root) return;
    const { scrollLeft, scrollTop } = this.root;
    const drag = new AbortController();
    const onMove = (move: PointerEvent): void => {
      const right = move.clientX - press.clientX;
      const down = move.clientY - press.clientY;
      // Capturing the pointer sends the click to the root, so that a drag does not open the box where it began.
      if (Math.hypot(right, down) >= DRAG_DISTANCE) this.root.setPointerCapture(press.pointerId);
      if (this.root.hasPointerCapture(press.pointerId))
        this.root.scrollTo(scrollLeft - right, scrollTop - down);
    };
    window.addEventListener('pointermove', onMove, { signal: drag.signal });
    window.addEventListener('pointerup', () => drag.abort(), { signal: drag.signal });
    window.addEventListener('pointercancel', () => drag.abort(), { signal: drag.signal });
  }
}
