import type { Place } from '../../common/errors.js';
import { leavesRoot } from '../../common/paths.js';
import { encodePath, percentEncode } from '../../common/uri.js';
import { escapeLogLine } from '../../common/wording.js';
import type { Part, Phrase } from '../findings/phrase.js';

// A section has dozens of links, and must not lose its place in the comment to their length.
const MAX_URL = 800;

/** One line of Markdown. With `blobUrl`, places become links. */
export function inline(phrase: Phrase, blobUrl: string | undefined): string {
  return phrase.map((part) => partOf(part, blobUrl)).join('');
}

/** Only in a code span does GitHub make nothing of `@name`, `#12`, a URL, an emoji code or markup. */
export function codeSpan(raw: string): string {
  const text = escapeLogLine(raw) || ' ';
  const runs = new Set(text.match(/`+/g));
  // The shortest fence that the text lacks: GitHub's parser gives up on a very long one.
  let fence = '`';
  while (runs.has(fence)) fence += '`';
  const padding = /^[` ]|[` ]$/.test(text) && /[^ ]/.test(text) ? ' ' : '';
  return fence + padding + text + padding + fence;
}

export function link(label: string, url: string): string {
  return `[${label}](${url.replace(/[\s()<>\\]/g, percentEncode)})`;
}

function partOf(part: Part, blobUrl: string | undefined): string {
  if (typeof part === 'string') return escapeWords(part);
  if (part.kind === 'strong') return `**${escapeWords(part.text)}**`;
  const span = codeSpan(part.text);
  if (!blobUrl || !part.place || leavesRoot(part.place.path)) return span;
  const url = urlOf(blobUrl, part.place);
  return url.length <= MAX_URL ? link(span, url) : span;
}

/** Our own words are plain text too, but for the code spans of an ecosystem's remedy. */
function escapeWords(words: string): string {
  return words.replace(/`[^`]+`|[\\`*[\]<>&~]|(?<![A-Za-z])_|_(?![A-Za-z])/g, (found) =>
    found.length > 1 ? found : `\\${found}`,
  );
}

function urlOf(blobUrl: string, { path, line }: Place): string {
  return `${blobUrl}/${encodePath(path)}${line ? `#L${line}` : ''}`;
}
