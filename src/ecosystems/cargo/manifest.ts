// Reads one Cargo.toml, without looking at any other file.
import { getOrCreate, isRecord } from '../../common/collections.js';
import type { Document, KeyPath } from '../../common/documents/document.js';
import { parseToml } from '../../common/documents/toml.js';
import { InputError } from '../../common/errors.js';
import { childPath } from '../../common/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';

export const MANIFEST = 'Cargo.toml';

export type Table = Readonly<Record<string, unknown>>;

export interface Manifest {
  readonly folder: string;
  readonly path: string;
  /** The whole file. It is empty when the file is broken. */
  readonly content: Table;
  /** The name of its package. A virtual workspace has none. */
  readonly name: string | undefined;
  readonly isWorkspaceRoot: boolean;
  readonly lineOf: Document['lineOf'];
  readonly error?: InputError;
}

/** One entry of a dependency table, as it is written. */
export interface DependencyEntry {
  /** The name under which the crate's code uses the dependency. */
  readonly key: string;
  readonly isDev: boolean;
  readonly value: unknown;
  readonly keyPath: KeyPath;
}

// The spellings with an underscore work before edition 2024.
const DEPENDENCY_TABLES = [
  'dependencies',
  'build-dependencies',
  'build_dependencies',
  'dev-dependencies',
  'dev_dependencies',
];

/** Returns `undefined` when the folder has no manifest. A broken one has an `error`. */
export function readManifest(snapshot: Snapshot, folder: string): Manifest | undefined {
  const path = childPath(folder, MANIFEST);
  if (!snapshot.isFile(path)) return undefined;
  const key = `${path}\0${snapshot.source.versionOf(snapshot.realPath(path) ?? path)}`;
  return getOrCreate(snapshot.shared<Manifest>('cargo-manifest'), key, () => {
    const text = snapshot.read(path);
    try {
      if (text === undefined) throw new InputError(snapshot.problemWith(path)?.message ?? '', { path });
      return parseManifest(text, folder, path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return describeBrokenManifest(text ?? '', folder, path, error);
    }
  });
}

function parseManifest(text: string, folder: string, path: string): Manifest {
  const { value, lineOf } = parseToml(text, path);
  const content = asTable(value);
  const isWorkspaceRoot = isRecord(content.workspace);
  const name = asText(asTable(content.package).name);
  if (name === undefined && (content.package !== undefined || !isWorkspaceRoot)) {
    const detail =
      'the manifest names no package. Add a [package] table with a "name", or a [workspace] table.';
    throw new InputError(detail, { path, line: lineOf(['package']) });
  }
  // The name becomes an argument of `cargo test`, so it must not look like a flag.
  if (name?.startsWith('-')) {
    throw new InputError('the name of a package cannot start with "-". Rename it.', {
      path,
      line: lineOf(['package', 'name']),
    });
  }
  for (const key of ['members', 'exclude']) {
    const list = asTable(content.workspace)[key] ?? [];
    if (Array.isArray(list) && list.every((entry) => typeof entry === 'string')) continue;
    const detail = `"workspace.${key}" must be a list of paths in quotes. Correct it.`;
    throw new InputError(detail, { path, line: lineOf(['workspace', key]) });
  }
  return { folder, path, content, name, isWorkspaceRoot, lineOf };
}

/** The name and the role are guessed from the text, so that one typo does not reshape the rest of the graph. */
function describeBrokenManifest(text: string, folder: string, path: string, error: InputError): Manifest {
  const name = /^\s*name\s*=\s*["'](\w[\w-]*)["']/m.exec(text)?.[1];
  const isWorkspaceRoot = /^\s*\[workspace\b/m.test(text);
  return { folder, path, content: {}, name, isWorkspaceRoot, lineOf: () => 1, error };
}

/** Lists the dependencies of every kind, for every target platform. */
export function listDependencyEntries({ content }: Manifest): DependencyEntry[] {
  const targets = Object.keys(asTable(content.target)).map((platform) => ['target', platform]);
  return [[], ...targets].flatMap((prefix) =>
    DEPENDENCY_TABLES.flatMap((table) =>
      Object.entries(tableAt(content, ...prefix, table)).map(([key, value]) => ({
        key,
        isDev: table.startsWith('dev'),
        value,
        keyPath: [...prefix, table, key],
      })),
    ),
  );
}

/** Returns the table at a path of keys, or an empty one. */
export function tableAt(table: Table, ...keys: string[]): Table {
  return keys.reduce((current, key) => asTable(current[key]), table);
}

export function asTable(value: unknown): Table {
  return isRecord(value) ? value : {};
}

export function asText(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export function asList(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}
