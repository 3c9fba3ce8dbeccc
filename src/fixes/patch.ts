// Formats edited files as a patch that `git apply` takes. It works on bytes, so that any encoding survives.

export interface EditedFile {
  readonly path: string;
  readonly before: Buffer;
  readonly after: Buffer;
}

interface DiffLine {
  readonly sign: ' ' | '-' | '+';
  /** One character for each byte, with the line end. */
  readonly text: string;
}

const CONTEXT_LINES = 3;

export function formatPatch(files: readonly EditedFile[]): Buffer {
  return Buffer.from(files.map(formatFile).join(''), 'latin1');
}

function formatFile({ path, before, after }: EditedFile): string {
  const oldName = quotePath(`a/${path}`);
  const newName = quotePath(`b/${path}`);
  // The tab tells `patch` where a name with a space ends.
  const end = path.includes(' ') ? '\t\n' : '\n';
  const lines = diffLines(splitLines(before), splitLines(after));
  const hunks = findHunks(lines).map((hunk) => formatHunk(lines, hunk.start, hunk.end));
  return `diff --git ${oldName} ${newName}\n--- ${oldName}${end}+++ ${newName}${end}${hunks.join('')}`;
}

function quotePath(path: string): string {
  const escaped = Buffer.from(path)
    .toString('latin1')
    .replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return escaped === path ? path : `"${escaped}"`;
}

function splitLines(bytes: Buffer): string[] {
  return bytes.toString('latin1').split(/(?<=\n)/);
}

/** After each difference, this skips to the nearest pair of equal lines. Edits of imports need nothing cleverer. */
function diffLines(before: readonly string[], after: readonly string[]): DiffLine[] {
  const lines: DiffLine[] = [];
  let oldIndex = 0;
  let newIndex = 0;
  while (oldIndex < before.length || newIndex < after.length) {
    const { removed, added } = measureDifference(before, oldIndex, after, newIndex);
    for (const text of before.slice(oldIndex, oldIndex + removed)) lines.push({ sign: '-', text });
    for (const text of after.slice(newIndex, newIndex + added)) lines.push({ sign: '+', text });
    const common = before[oldIndex + removed];
    if (common !== undefined) lines.push({ sign: ' ', text: common });
    oldIndex += removed + 1;
    newIndex += added + 1;
  }
  return lines;
}

function measureDifference(
  before: readonly string[],
  oldIndex: number,
  after: readonly string[],
  newIndex: number,
): { removed: number; added: number } {
  const rest = { removed: before.length - oldIndex, added: after.length - newIndex };
  for (let distance = 0; distance < rest.removed + rest.added; distance++) {
    for (let removed = 0; removed <= distance; removed++) {
      const added = distance - removed;
      const line = before[oldIndex + removed];
      if (line !== undefined && line === after[newIndex + added]) return { removed, added };
    }
  }
  return rest;
}

function findHunks(lines: readonly DiffLine[]): { start: number; end: number }[] {
  const hunks: { start: number; end: number }[] = [];
  for (const [index, { sign }] of lines.entries()) {
    if (sign === ' ') continue;
    const start = Math.max(0, index - CONTEXT_LINES);
    const end = index + CONTEXT_LINES + 1;
    const last = hunks.at(-1);
    if (last && start <= last.end) last.end = end;
    else hunks.push({ start, end });
  }
  return hunks;
}

function formatHunk(lines: readonly DiffLine[], start: number, end: number): string {
  const hunk = lines.slice(start, end);
  const formatRange = (otherSide: DiffLine['sign']): string => {
    const countLines = (some: readonly DiffLine[]): number =>
      some.filter(({ sign }) => sign !== otherSide).length;
    return `${countLines(lines.slice(0, start)) + 1},${countLines(hunk)}`;
  };
  const body = hunk.map(({ sign, text }) =>
    text.endsWith('\n') ? sign + text : `${sign}${text}\n\\ No newline at end of file\n`,
  );
  return `@@ -${formatRange('+')} +${formatRange('-')} @@\n${body.join('')}`;
}
