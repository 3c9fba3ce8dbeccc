// Reads pub's YAML files. A mistake in one becomes a problem of the plan, and the rest is still used.
import { isRecord } from '../../../common/collections.js';
import type { KeyPath } from '../../../common/documents/document.js';
import { parseYaml } from '../../../common/documents/yaml.js';
import { InputError } from '../../../common/errors.js';
import type { Problem } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { toProblem } from '../../shared/problems.js';

export type Fields = Readonly<Record<string, unknown>>;

/** The files to read, and the list that collects their problems. */
export interface ReadContext {
  readonly snapshot: Snapshot;
  readonly problems: Problem[];
}

export interface YamlFile {
  readonly path: string;
  /** After a syntax error, these are the keys that could still be parsed. */
  readonly fields: Fields;
  readonly error?: InputError;
  lineOf(keys: KeyPath): number;
}

const TOP_LEVEL_KEY = /^(?=[a-z_]+ *:)/m;
const MAX_RECOVERED_KEYS = 64;

/** Returns `undefined` when there is no such file. Reports a syntax error as a problem. */
export function readYamlFile({ snapshot, problems }: ReadContext, path: string): YamlFile | undefined {
  const text = snapshot.read(path);
  if (text === undefined) return undefined;
  const file = snapshot.once('pub yaml', path, () => parseYamlFile(text, path));
  if (file.error) problems.push(toProblem('invalid-yaml', file.error));
  return file;
}

/** Never throws. From a broken file it keeps each top-level key that parses alone, so that one typo loses little. */
export function parseYamlFile(text: string, path: string): YamlFile {
  const whole = tryParse(text, path);
  if (!whole.error) return whole;
  const blocks = text.split(TOP_LEVEL_KEY, MAX_RECOVERED_KEYS);
  const recovered = blocks.flatMap((block) => Object.entries(tryParse(block, path).fields));
  return { ...whole, fields: Object.fromEntries(recovered.reverse()) };
}

/** Returns no fields for anything but a map. */
export function asFields(value: unknown): Fields {
  return isRecord(value) ? value : {};
}

/** YAML reads a version such as `1.5`, or a folder named `2024`, as a number. */
export function asText(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

/** Reports that the value under these keys has the wrong shape. */
export function reportInvalidValue(
  { problems }: ReadContext,
  file: YamlFile,
  keys: KeyPath,
  message: string,
): void {
  if (file.error) return;
  problems.push({
    severity: 'error',
    code: 'invalid-manifest',
    message,
    path: file.path,
    line: file.lineOf(keys),
  });
}

function tryParse(text: string, path: string): YamlFile {
  try {
    const { value, lineOf } = parseYaml(text, path);
    if (isRecord(value) || value === null) return { path, fields: value ?? {}, lineOf };
    throw new InputError('the file must hold a map. Write it as "key: value" lines.', { path, line: 1 });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { path, fields: {}, error, lineOf: () => error.place?.line ?? 1 };
  }
}
