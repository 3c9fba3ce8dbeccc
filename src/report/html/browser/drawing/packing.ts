// dagre keeps arrows straight at any cost in width. These functions narrow its result to about the page's width.
import { groupBy } from '../../../../common/collections.js';

/** A box, or the point where an arrow crosses a row. `x` is its centre. */
export interface RowItem {
  x: number;
  readonly y: number;
  readonly width: number;
}

const GAP = 16;
const GAP_BETWEEN_ARROWS = 7;

/** Moves the items closer together, keeping their order in each row, and returns the new width of the drawing. */
export function packRows(items: readonly RowItem[], wantedWidth: number, margin: number): number {
  // The width that dagre reports leaves out the arrows that pass beside the boxes.
  const start = Math.min(...items.map((item) => item.x - item.width / 2)) - margin;
  for (const item of items) item.x -= start;
  const width = Math.max(...items.map((item) => item.x + item.width / 2)) + margin;

  const rows = [...groupBy(items, ({ y }) => y).values()];
  for (const row of rows) row.sort((left, right) => left.x - right.x);
  const newWidth = Math.max(wantedWidth, ...rows.map((row) => measureRow(row) + 2 * margin));
  if (newWidth >= width) return width;
  for (const item of items) item.x *= newWidth / width;
  for (const row of rows) separateItems(row, margin, newWidth - margin);
  return newWidth;
}

function findDistance(left: RowItem, right: RowItem): number {
  const gap = left.width === 0 && right.width === 0 ? GAP_BETWEEN_ARROWS : GAP;
  return (left.width + right.width) / 2 + gap;
}

/** Returns each item's centre when the row is packed tight and starts at 0. */
function listOffsets(row: readonly RowItem[]): Map<RowItem, number> {
  const offsets = new Map<RowItem, number>();
  let previous: RowItem | undefined;
  for (const item of row) {
    offsets.set(
      item,
      previous ? (offsets.get(previous) ?? 0) + findDistance(previous, item) : item.width / 2,
    );
    previous = item;
  }
  return offsets;
}

function measureRow(row: readonly RowItem[]): number {
  const last = row.at(-1) as RowItem;
  return (listOffsets(row).get(last) ?? 0) + last.width / 2;
}

/** Items that overlap join into a block, which is centred on where its items were. */
function separateItems(row: readonly RowItem[], start: number, end: number): void {
  const offsets = listOffsets(row);
  // An item's shift is how far it lies to the right of its offset. No item overlaps while the shifts never fall.
  const blocks: { items: RowItem[]; shift: number }[] = [];
  for (const item of row) {
    let block = { items: [item], shift: item.x - (offsets.get(item) ?? 0) };
    let previous = blocks.at(-1);
    while (previous && previous.shift > block.shift) {
      const items = [...previous.items, ...block.items];
      const total = previous.shift * previous.items.length + block.shift * block.items.length;
      block = { items, shift: total / items.length };
      blocks.pop();
      previous = blocks.at(-1);
    }
    blocks.push(block);
  }
  const maxShift = end - measureRow(row);
  for (const { items, shift } of blocks) {
    for (const item of items) item.x = (offsets.get(item) ?? 0) + Math.max(start, Math.min(maxShift, shift));
  }
}
