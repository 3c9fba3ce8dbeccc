import { isRecord } from '../../../common/collections.js';
import type { KeyPath } from '../../../common/documents/document.js';
import { parseYaml } from '../../../common/documents/yaml.js';
import { InputError } from '../../../common/errors.js';
import type { Problem } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { toProblem } from '../../shared/problems.js';

export type Fields = Readonly<Record<string, unknown>>;

/** Where files are read, and where what is wrong with them is noted. */
export interface Reading {
  readonly snapshot: Snapshot;
  readonly problems: Problem[];
}

export interface YamlFile {
  readonly path: string;
  /** With a fault, those that could be saved. */
  readonly fields: Fields;
  readonly fault?: InputError;
  lineOf(keys: KeyPath): number;
}

const TOP_LEVEL_KEY = /^(?=[a-z_]+ *:)/m;
const MAX_SAVED_KEYS = 64;

/** Nothing when there is no such file. A syntax error is a problem. */
export function readYamlFile({ snapshot, problems }: Reading, path: string): YamlFile | undefined {
  const text = snapshot.read(path);
  if (text === undefined) return undefined;
  const file = snapshot.once('pub yaml', path, () => parseYamlFile(text, path));
  if (file.fault) problems.push(toProblem('invalid-yaml', file.fault));
  return file;
}

/** Never throws. Of a broken file it keeps each top-level key that parses alone, so that one slip loses little. */
export function parseYamlFile(text: string, path: string): YamlFile {
  const whole = attempt(text, path);
  if (!whole.fault) return whole;
  const blocks = text.split(TOP_LEVEL_KEY, MAX_SAVED_KEYS);
  const saved = blocks.flatMap((block) => Object.entries(attempt(block, path).fields));
  return { ...whole, fields: Object.fromEntries(saved.reverse()) };
}

/** Empty for anything but a map. */
export function fieldsOf(value: unknown): Fields {
  return isRecord(value) ? value : {};
}

/** YAML reads a version such as `1.5`, or a folder named `2024`, as a number. */
export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

/** Notes that the value under these keys has the wrong shape. */
export function refuse({ problems }: Reading, file: YamlFile, keys: KeyPath, message: string): void {
  if (file.fault) return;
  problems.push({
    severity: 'error',
    code: 'invalid-manifest',
    message,
    path: file.path,
    line: file.lineOf(keys),
  });
}

function attempt(text: string, path: string): YamlFile {
  try {
    const { value, lineOf } = parseYaml(text, path);
    if (isRecord(value) || value === null) return { path, fields: value ?? {}, lineOf };
    throw new InputError('the file must hold a map. Write it as "key: value" lines.', { path, line: 1 });
  } catch (fault) {
    if (!(fault instanceof InputError)) throw fault;
    return { path, fields: {}, fault, lineOf: () => fault.place?.line ?? 1 };
  }
}
