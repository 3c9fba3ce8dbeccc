// Sizes boxes to their text. The font is monospaced, so the browser need not measure anything.
import { escapeLogLine } from '../../../../common/wording.js';
import type { Box } from '../scenes/scene.js';
import type { Size } from './geometry.js';

// These widths of one character follow the font sizes in styles/graph.css.
const TITLE_COLUMN = 7.3;
const DETAIL_COLUMN = 6.4;

export const TEXT_INDENT = 28;
export const NOTE_HEIGHT = 20;
const MAX_TITLE = 26;
const MAX_DETAIL = 29;
const MAX_NOTE = 46;
const MAX_LABEL = 30;

/** Returns the box's lines as they are drawn. A folder keeps its end, which says the most. */
export function fitText({ shape, title, detail, note }: Box): {
  title: string;
  detail: string;
  note: string;
} {
  return {
    title: shape === 'folder' ? cutStart(title, MAX_TITLE) : cutMiddle(title, MAX_TITLE),
    detail: cutStart(detail, MAX_DETAIL),
    note: cutMiddle(note?.text ?? '', MAX_NOTE),
  };
}

export function fitLabel(label: string): string {
  return cutStart(label, MAX_LABEL);
}

export function measureBox(box: Box): Size {
  const { title, detail, note } = fitText(box);
  const width = Math.max(
    TEXT_INDENT + countColumns(title) * TITLE_COLUMN,
    TEXT_INDENT + countColumns(detail) * DETAIL_COLUMN,
    10 + countColumns(note) * DETAIL_COLUMN,
  );
  return { width: Math.ceil(width) + 10, height: 42 + (box.note ? NOTE_HEIGHT : 0) };
}

export function measureLabel(label: string): Size {
  return { width: Math.ceil(countColumns(fitLabel(label)) * DETAIL_COLUMN) + 16, height: 20 };
}

/** East Asian characters and emoji are about two columns wide. */
function countColumns(text: string): number {
  return [...text].reduce((sum, character) => sum + ((character.codePointAt(0) ?? 0) >= 0x2e80 ? 2 : 1), 0);
}

function cutStart(text: string, limit: number): string {
  const characters = [...escapeLogLine(text)];
  if (characters.length <= limit) return characters.join('');
  const end = characters.slice(1 - limit).join('');
  // A path is cut at a slash if that keeps at least half of what fits.
  const slash = end.indexOf('/');
  return `…${slash > 0 && slash < limit / 2 ? end.slice(slash) : end}`;
}

function cutMiddle(text: string, limit: number): string {
  const characters = [...escapeLogLine(text)];
  if (characters.length <= limit) return characters.join('');
  const half = Math.floor(limit / 2);
  return [...characters.slice(0, half), '…', ...characters.slice(1 - half)].join('');
}
