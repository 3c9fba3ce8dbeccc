// Creates the SVG elements for boxes and arrows.
import { svgElement } from '../elements/dom.js';
import { formatAddress } from '../model/address.js';
import type { Project } from '../model/project.js';
import type { Arrow, Box } from '../scenes/scene.js';
import type { PlacedBox, Point, RoutedArrow } from './geometry.js';
import { fitLabel, fitText, measureLabel, NOTE_HEIGHT, TEXT_INDENT } from './text.js';

/** Each icon is the outline of a path, 12 pixels square. */
const ICONS: Readonly<Record<Box['shape'], string>> = {
  unit: 'M2 .5h5l3 3v8H2zM7 .5v3h3',
  folder: 'M.5 1.5h4l1.5 2h5.5v7H.5z',
  cycle: 'M10.5 4A5 5 0 1 0 11 7M11 .5V4H7.5',
  more: 'M1 6h1M5.5 6h1M10 6h1',
};
const HEAD_LENGTH = 7;
const HEAD_WIDTH = 3.5;

export function renderBox(project: Project, { box, x, y, width, height }: PlacedBox): SVGElement {
  const { title, detail, note } = fitText(box);
  const fullName = box.shape === 'unit' ? (box.names[0] as string) : `${box.title}, ${box.detail}`;
  const description = box.note ? `${fullName}: ${box.note.text}` : fullName;
  const titleY = detail === '' ? 25 : 18;
  const noteY = height - NOTE_HEIGHT;
  const shape = svgElement(
    `${box.opens ? 'a' : 'g'}.box.${box.shape}-box.${box.tone}`,
    {
      transform: `translate(${x - width / 2} ${y - height / 2})`,
      tabindex: -1,
      ...(box.opens ? { href: formatAddress(project, box.opens) } : { role: 'button' }),
    },
    svgElement('title', {}, description),
    box.names.length > 1 && svgElement('rect.stack', { x: 3, y: 3, width, height, rx: 7 }),
    svgElement('rect.frame', { width, height, rx: 7 }),
    svgElement('path.icon', { d: ICONS[box.shape], transform: `translate(10 ${titleY - 10})` }),
    svgElement('text.title', { x: TEXT_INDENT, y: titleY }, title),
    detail !== '' && svgElement('text.detail', { x: TEXT_INDENT, y: 33 }, detail),
    box.note &&
      svgElement(
        `g.note.${box.note.tone}`,
        {},
        svgElement('rect', { x: 4, y: noteY - 2, width: width - 8, height: NOTE_HEIGHT - 2, rx: 4 }),
        svgElement('text', { x: 10, y: noteY + 11 }, note),
      ),
  );
  shape.classList.toggle('main', box.isMain === true);
  shape.classList.toggle('removed', box.isRemoved === true);
  return shape;
}

export function renderArrow(project: Project, routed: RoutedArrow, isSideways: boolean): SVGElement {
  const { arrow, points, labelCentre } = routed;
  const label = arrow.edges[0]?.label;
  const tip = points.at(-1) as Point;
  const before = points.at(-2) as Point;
  const isSelfLoop = arrow.from === arrow.to;
  // An arrow meets its box at a right angle. A loop from a box to itself is on the box's other axis.
  const direction =
    isSideways === isSelfLoop
      ? { x: 0, y: Math.sign(tip.y - before.y) }
      : { x: Math.sign(tip.x - before.x), y: 0 };
  const base = { x: tip.x - direction.x * HEAD_LENGTH, y: tip.y - direction.y * HEAD_LENGTH };
  const corners = [-HEAD_WIDTH, HEAD_WIDTH].map((side) => ({
    x: base.x + direction.y * side,
    y: base.y + direction.x * side,
  }));
  const line = [...points.slice(0, -1), base];
  const path = isSelfLoop ? traceSelfLoop(line) : traceCurve(line, isSideways);
  return svgElement(
    `g.arrow.${arrow.kind}-arrow`,
    {},
    svgElement('title', {}, describeArrow(project, arrow)),
    svgElement('path.line', { d: path }),
    svgElement('polygon', { points: [tip, ...corners].map(formatPoint).join(' ') }),
    label !== undefined && labelCentre && renderLabel(label, labelCentre),
  );
}

function describeArrow(project: Project, { edges }: Arrow): string {
  const [first] = edges;
  if (!first) return '';
  const place = first.path === undefined ? '' : ` (${first.path}:${first.line})`;
  const example = `${first.from} → ${first.to}${place}`;
  return edges.length === 1 ? example : `${project.countEdges(edges.length)}, such as ${example}`;
}

function renderLabel(label: string, { x, y }: Point): SVGElement {
  const { width, height } = measureLabel(label);
  return svgElement(
    'g.arrow-label',
    {},
    svgElement('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: height / 2 }),
    svgElement('text', { x, y: y + 3.5 }, fitLabel(label)),
  );
}

/** Joins the points with curves that leave and arrive at a right angle to the rows. */
function traceCurve([start, ...rest]: readonly Point[], isSideways: boolean): string {
  let from = start as Point;
  let path = `M${formatPoint(from)}`;
  for (const to of rest) {
    const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
    const controls = [from, to].map(({ x, y }) => (isSideways ? { x: middle.x, y } : { x, y: middle.y }));
    path += `C${[...controls, to].map(formatPoint).join(' ')}`;
    from = to;
  }
  return path;
}

function traceSelfLoop([start, ...rest]: readonly Point[]): string {
  return `M${formatPoint(start as Point)}C${rest.map(formatPoint).join(' ')}`;
}

function formatPoint({ x, y }: Point): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}
