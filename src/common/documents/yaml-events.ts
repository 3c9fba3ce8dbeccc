// js-yaml follows the specification strictly. This file accepts three departures from it that real files have.
import { type Event, parseEvents, YAMLException } from 'js-yaml';
import { MAX_NESTING } from '../limits.js';

/** Each repair parses the text again, so this bounds the total length that is parsed. */
const MAX_REPARSED_LENGTH = 20_000_000;

// biome-ignore lint/suspicious/noControlCharactersInRegex: YAML forbids exactly these characters.
const CONTROL_CHARACTER = /[\u0001-\u0008\u000b\u000c\u000e-\u001f\u007f-\u0084\u0086-\u009f]/g;

export interface YamlEvents {
  /** The text that the events' offsets refer to. It has the same lines as the original. */
  readonly source: string;
  readonly events: Event[];
}

/** Throws a `YAMLException` for text that is not YAML. */
export function parseYamlEvents(text: string): YamlEvents {
  let source = text;
  for (let parsedLength = 0; ; parsedLength += text.length) {
    try {
      // A file saved as Windows-1252 has control characters in place of its dashes and curly quotes.
      // The parser sees a stand-in for each, and values are then cut from the unchanged text.
      const events = parseEvents(source.replace(CONTROL_CHARACTER, '?'), { maxDepth: MAX_NESTING });
      return { source, events: events.map((event) => dropCustomTag(source, event)) };
    } catch (error) {
      const repaired = parsedLength < MAX_REPARSED_LENGTH ? indentClosingBracket(source, error) : undefined;
      if (repaired === undefined) throw error;
      source = repaired;
    }
  }
}

/** People align the `]` or `}` of a long list with its key, as in JSON. YAML wants it one column deeper. */
function indentClosingBracket(source: string, error: unknown): string | undefined {
  if (!(error instanceof YAMLException) || error.reason !== 'deficient indentation') return undefined;
  const offset = error.mark?.position ?? 0;
  if (source[offset] !== ']' && source[offset] !== '}') return undefined;
  return `${source.slice(0, offset)} ${source.slice(offset)}`;
}

/** A tag such as `!Ref` means nothing here, so its value is read as if it had none. */
function dropCustomTag(source: string, event: Event): Event {
  if (!('tagStart' in event) || event.tagStart === -1 || source.startsWith('!!', event.tagStart))
    return event;
  // A tag with no value is most likely a `!glob` that lacks its quotes, which must stay an error.
  if ('valueStart' in event && event.valueStart === -1) return event;
  return { ...event, tagStart: -1, tagEnd: -1 };
}
