// Reads what the graph needs from one Go file.
import { decodeText } from '../../../snapshot/decode.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { type Header, parseHeader } from './header.js';

export interface GoFile extends Omit<Header, 'end'> {
  /** The patterns of its `//go:embed` lines. */
  readonly embeds: readonly string[];
}

/** Nearly every header fits in this many bytes, so the rest of a file is seldom decoded. */
const USUAL_HEADER_BYTES = 3072;
/** A header that ends this close to the cut may only seem to end there. */
const SAFE_MARGIN = 16;
const EMBED_LINE = /^[ \t]*\/\/go:embed[ \t](.*)$/gm;

export function readGoFile(snapshot: Snapshot, path: string): GoFile {
  return snapshot.once('go-file', path, () => {
    const start = decodeStart(snapshot.borrowBytes(path));
    const header = parseHeader(start);
    const isComplete = !header.error && header.end < start.length - SAFE_MARGIN;
    const { packageName, constraint, imports } = header;
    if (isComplete && !importsEmbed(header)) return { packageName, constraint, imports, embeds: [] };
    const text = snapshot.read(path) ?? '';
    const wholeHeader = isComplete ? header : parseHeader(text);
    return { ...wholeHeader, embeds: importsEmbed(wholeHeader) ? findEmbedPatterns(text) : [] };
  });
}

/** Cuts at a line end, so that no character is split. */
function decodeStart(bytes: Buffer | undefined): string {
  return bytes ? decodeText(bytes.subarray(0, bytes.lastIndexOf(0x0a, USUAL_HEADER_BYTES) + 1)) : '';
}

function importsEmbed({ imports }: Header): boolean {
  return imports.some(({ importPath }) => importPath === 'embed');
}

function findEmbedPatterns(text: string): string[] {
  const patterns = [...text.matchAll(EMBED_LINE)].flatMap(
    (match) => match[1]?.match(/"[^"]*"|`[^`]*`|\S+/g) ?? [],
  );
  return patterns.map((pattern) => pattern.replace(/^["`](.*).$/, '$1'));
}
