// Renders phrases as Markdown, so that no text from the repository becomes markup or a mention.
import type { Place } from '../../common/errors.js';
import { leavesRoot } from '../../common/paths.js';
import { encodePath, percentEncode } from '../../common/uri.js';
import { escapeLogLine } from '../../common/wording.js';
import type { Part, Phrase } from '../findings/phrase.js';

// A section has dozens of links, and must not lose its place in the comment to their length.
const MAX_URL = 800;

/** Renders one line of Markdown. With `blobUrl`, places become links. */
export function renderInline(phrase: Phrase, blobUrl: string | undefined): string {
  return phrase.map((part) => renderPart(part, blobUrl)).join('');
}

/** A code span is the only place where GitHub leaves `@name`, `#12`, a URL, an emoji code and markup as text. */
export function renderCodeSpan(raw: string): string {
  const text = escapeLogLine(raw) || ' ';
  const runs = new Set(text.match(/`+/g));
  // This picks the shortest fence that the text lacks, because GitHub's parser gives up on a very long one.
  let fence = '`';
  while (runs.has(fence)) fence += '`';
  const padding = /^[` ]|[` ]$/.test(text) && /[^ ]/.test(text) ? ' ' : '';
  return fence + padding + text + padding + fence;
}

export function link(label: string, url: string): string {
  return `[${label}](${url.replace(/[\s()<>\\]/g, percentEncode)})`;
}

function renderPart(part: Part, blobUrl: string | undefined): string {
  if (typeof part === 'string') return escapeWords(part);
  if (part.kind === 'strong') return `**${escapeWords(part.text)}**`;
  const span = renderCodeSpan(part.text);
  if (!blobUrl || !part.place || leavesRoot(part.place.path)) return span;
  const url = buildUrl(blobUrl, part.place);
  return url.length <= MAX_URL ? link(span, url) : span;
}

/** Escapes buildplan's own words, apart from the code spans in an ecosystem's remedy. */
function escapeWords(words: string): string {
  return words.replace(/`[^`]+`|[\\`*[\]<>&~]|(?<![A-Za-z])_|_(?![A-Za-z])/g, (found) =>
    found.length > 1 ? found : `\\${found}`,
  );
}

function buildUrl(blobUrl: string, { path, line }: Place): string {
  return `${blobUrl}/${encodePath(path)}${line ? `#L${line}` : ''}`;
}
