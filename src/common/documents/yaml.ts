// Import this file with `await import()`, so that a run without YAML does not load the library.
import {
  CORE_SCHEMA,
  constructFromEvents,
  EVENT_ID,
  type Event,
  getScalarValue,
  mergeTag,
  YAMLException,
} from 'js-yaml';
import { errorMessage, InputError } from '../errors.js';
import { MAX_YAML_LENGTH, MAX_YAML_VALUES } from '../limits.js';
import { createSyntaxError, type Document, type KeyPath } from './document.js';
import { createLineFinder } from './lines.js';
import { parseYamlEvents } from './yaml-events.js';

const SCHEMA = CORE_SCHEMA.withTags(mergeTag);

/** Where a value starts in the text, and the same for its keys or items. */
interface Position {
  readonly offset: number;
  readonly children: Map<string, Position>;
}

/** An empty file has the value null. Throws an `InputError` that names the line. */
export function parseYaml(text: string, path: string): Document {
  if (text.length > MAX_YAML_LENGTH) {
    const limit = `${MAX_YAML_LENGTH / 1024 / 1024} MiB`;
    throw new InputError(`the file is larger than the limit of ${limit} for YAML. Shorten it.`, { path });
  }
  try {
    const { source, events } = parseYamlEvents(text);
    const findLine = createLineFinder(source);
    const [value = null, ...otherDocuments] = constructFromEvents(events, { source, schema: SCHEMA });
    if (otherDocuments.some((other) => other !== null)) throw new Error('it holds several documents');
    if (events.some(({ type }) => type === EVENT_ID.ALIAS)) refuseAliasGrowth(value);
    let top: Position | undefined;
    return {
      value,
      lineOf(keys: KeyPath): number {
        top ??= findPositions(source, events);
        return findLine(findOffset(top, keys));
      },
    };
  } catch (error) {
    const isSyntaxError = error instanceof YAMLException;
    const reason = isSyntaxError ? error.reason : errorMessage(error);
    const line = isSyntaxError ? (error.mark?.line ?? 0) + 1 : 1;
    const advice = reason.startsWith('unknown scalar tag !<!')
      ? 'Put a value that starts with "!" in quotes.'
      : 'Correct the syntax here.';
    throw createSyntaxError(text, path, line, `not valid YAML (${reason}). ${advice}`);
  }
}

/** Aliases of aliases let a short file stand for a huge or endless value, which no reader could walk. */
function refuseAliasGrowth(top: unknown): void {
  const values = [top];
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue;
    for (const child of Object.values(value)) values.push(child);
    if (values.length > MAX_YAML_VALUES) throw new Error('its aliases expand to too many values');
  }
}

/** Builds the tree of positions from the parser's flat list of events. The first event opens the document. */
function findPositions(text: string, events: readonly Event[]): Position {
  let next = 1;
  const isAtEnd = (): boolean => (events[next]?.type ?? EVENT_ID.POP) === EVENT_ID.POP;

  function readValue(parentOffset: number): Position {
    const event = events[next++];
    const offset = Math.max(findStart(event), parentOffset);
    const children = new Map<string, Position>();
    if (event?.type !== EVENT_ID.SEQUENCE && event?.type !== EVENT_ID.MAPPING) return { offset, children };
    while (!isAtEnd()) {
      const first = events[next] as Event;
      const itemOrKey = readValue(offset);
      if (event.type === EVENT_ID.SEQUENCE) children.set(String(children.size), itemOrKey);
      else {
        const key = first.type === EVENT_ID.SCALAR ? getScalarValue(text, first) : '';
        children.set(key, { offset: itemOrKey.offset, children: readValue(itemOrKey.offset).children });
      }
    }
    next++;
    return { offset, children };
  }

  return { offset: 0, children: readValue(0).children };
}

/** Returns -1 for an empty value, which has no place in the text. */
function findStart(event: Event | undefined): number {
  if (event?.type === EVENT_ID.SCALAR) return event.valueStart;
  if (event?.type === EVENT_ID.ALIAS) return event.anchorStart;
  return event && 'start' in event ? event.start : -1;
}

function findOffset(top: Position, keys: KeyPath): number {
  let position = top;
  for (const key of keys) {
    const child = position.children.get(String(key));
    if (!child) break;
    position = child;
  }
  return position.offset;
}
