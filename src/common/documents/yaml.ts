// The YAML library takes tens of milliseconds to load: reach this file through `await import()`.
import { isMap, isNode, isScalar, isSeq, Lexer, parseDocument } from 'yaml';
import { errorMessage, InputError } from '../errors.js';
import { MAX_NESTING, MAX_YAML_LENGTH } from '../limits.js';
import { type Document, type KeyPath, syntaxError } from './document.js';
import { createLineFinder } from './lines.js';

/** An empty file has the value null. Throws an `InputError` with the line. */
export function parseYaml(text: string, path: string): Document {
  refusePastLimits(text, path);
  const lineAt = createLineFinder(text);
  const invalid = (offset: number, fault: string): Error =>
    syntaxError(text, path, lineAt(offset), `not valid YAML (${fault}). Correct the syntax here.`);
  const document = parseDocument(text, {
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
  });
  const [error] = document.errors;
  if (error) throw invalid(error.pos[0], error.message);
  const repeated = repeatedKey(document.contents);
  if (repeated !== undefined) throw invalid(repeated, 'Map keys must be unique');
  let value: unknown;
  try {
    value = document.toJS();
  } catch (fault) {
    throw invalid(0, errorMessage(fault));
  }
  return { value, lineOf: (keys: KeyPath): number => lineAt(offsetOf(document.contents, keys)) };
}

// A shorter text does no harm, however it is nested.
const SHORT = 20_000;

function refusePastLimits(text: string, path: string): void {
  if (text.length > MAX_YAML_LENGTH) {
    throw new InputError(
      `the file is larger than the limit of ${MAX_YAML_LENGTH / 1024 / 1024} MiB for YAML. Shorten it.`,
      { path },
    );
  }
  let [brackets, indicators, line] = [0, 0, 1];
  for (const token of text.length > SHORT ? new Lexer().lex(text) : []) {
    if (token === '[' || token === '{') brackets++;
    else if (token === ']' || token === '}') brackets = Math.max(0, brackets - 1);
    else if (token === '-' || token === '?') indicators++;
    else if (token.includes('\n')) [indicators, line] = [0, line + token.split('\n').length - 1];
    if (brackets + indicators > MAX_NESTING) {
      throw new InputError(`values are nested more than ${MAX_NESTING} deep. Flatten them.`, { path, line });
    }
  }
}

/** The offset of a key that its map already has. The library's own check is quadratic. */
function repeatedKey(top: unknown): number | undefined {
  const nodes = [top];
  for (const node of nodes) {
    if (isSeq(node)) for (const item of node.items) nodes.push(item);
    const seen = new Set<unknown>();
    for (const { key, value } of isMap(node) ? node.items : []) {
      if (isScalar(key) && seen.has(key.value)) return key.range?.[0] ?? 0;
      seen.add(isScalar(key) ? key.value : key);
      nodes.push(value);
    }
  }
  return undefined;
}

function offsetOf(top: unknown, keys: KeyPath): number {
  let [node, offset] = [top, 0];
  for (const key of keys) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
      : undefined;
    const named: unknown = isSeq(node) ? node.items[Number(key)] : pair?.key;
    if (!isNode(named)) break;
    offset = named.range?.[0] ?? offset;
    node = pair ? pair.value : named;
  }
  return offset;
}
