import { atomOf, listOf, type Term, textOf, tupleOf } from '../terms/term.js';
import type { Mention } from './reference.js';

export type Source =
  /** `version` may be a requirement such as `~> 1.2`, or '' for any. */
  | { readonly kind: 'hex'; readonly package: string; readonly version: string }
  | { readonly kind: 'repository'; readonly version: string; readonly subfolder?: string | undefined }
  | { readonly kind: 'plugin'; readonly version: ''; readonly folder?: string | undefined };

/** One entry of a `deps` list, of a lock file or of a hex package's requirements. `to` is the app's name. */
export interface Dep extends Mention {
  readonly source: Source;
  readonly written: Term;
  /** Only in a lock file: 0 for a direct dep. */
  readonly level?: number;
}

const REPOSITORY_KINDS: ReadonlySet<string | undefined> = new Set(['git', 'git_subdir', 'hg']);

/** The entries of a `deps` list in the file at `path`. One without a name is left out. */
export function depsIn(list: Term | undefined, path: string): Dep[] {
  return listOf(list).flatMap((written): Dep[] => {
    const [first = written, ...rest] = tupleOf(written);
    const name = textOf(first);
    if (name === undefined) return [];
    const source = sourceOf(
      name,
      textOf(rest[0]) ?? '',
      rest.find((item) => item.kind === 'tuple'),
    );
    return [{ to: name, path, line: first.line, source, written }];
  });
}

/** Takes the bare list of the oldest format, and `{Version, List}` of any version. */
export function lockedDeps(terms: readonly Term[], path: string): Dep[] {
  const [content] = terms;
  return depsIn(content?.kind === 'tuple' ? content.items[1] : content, path).map((dep) => {
    const level = tupleOf(dep.written)[2];
    return { ...dep, level: level?.kind === 'number' ? Number(level.text) : 0 };
  });
}

function sourceOf(name: string, version: string, written: Term | undefined): Source {
  const [tag, first, second, third] = tupleOf(written);
  const kind = atomOf(tag);
  if (written === undefined) return { kind: 'hex', package: name, version };
  if (kind === 'pkg')
    return { kind: 'hex', package: textOf(first) ?? name, version: textOf(second) ?? version };
  if (!REPOSITORY_KINDS.has(kind))
    return { kind: 'plugin', version: '', folder: kind === 'path' ? textOf(first) : undefined };
  return {
    kind: 'repository',
    version: textOf(second) ?? textOf(tupleOf(second)[1]) ?? '',
    subfolder: kind === 'git_subdir' ? textOf(third) : undefined,
  };
}
