import { asAtom, asList, asText, asTuple, type Term } from '../terms/term.js';
import type { Reference } from './reference.js';

export type Source =
  /** `version` may be a requirement such as `~> 1.2`, or '' for any. */
  | { readonly kind: 'hex'; readonly package: string; readonly version: string }
  | { readonly kind: 'repository'; readonly version: string; readonly subfolder?: string | undefined }
  | { readonly kind: 'plugin'; readonly version: ''; readonly folder?: string | undefined };

/** One entry of a `deps` list, of a lock file or of a hex package's requirements. `to` is the app's name. */
export interface Dep extends Reference {
  readonly source: Source;
  readonly written: Term;
  /** The depth that a lock file records. A direct dependency has 0. */
  readonly level?: number;
}

const REPOSITORY_KINDS: ReadonlySet<string | undefined> = new Set(['git', 'git_subdir', 'hg']);

/** Parses a `deps` list from the file at `path`. An entry without a name is left out. */
export function parseDeps(list: Term | undefined, path: string): Dep[] {
  return asList(list).flatMap((written): Dep[] => {
    const [first = written, ...rest] = asTuple(written);
    const name = asText(first);
    if (name === undefined) return [];
    const source = parseSource(
      name,
      asText(rest[0]) ?? '',
      rest.find((item) => item.kind === 'tuple'),
    );
    return [{ to: name, path, line: first.line, source, written }];
  });
}

/** Accepts the bare list of the oldest lock format, and the `{Version, List}` of all later ones. */
export function parseLockedDeps(terms: readonly Term[], path: string): Dep[] {
  const [content] = terms;
  return parseDeps(content?.kind === 'tuple' ? content.items[1] : content, path).map((dep) => {
    const level = asTuple(dep.written)[2];
    return { ...dep, level: level?.kind === 'number' ? Number(level.text) : 0 };
  });
}

function parseSource(name: string, version: string, written: Term | undefined): Source {
  const [tag, first, second, third] = asTuple(written);
  const kind = asAtom(tag);
  if (written === undefined) return { kind: 'hex', package: name, version };
  if (kind === 'pkg')
    return { kind: 'hex', package: asText(first) ?? name, version: asText(second) ?? version };
  if (!REPOSITORY_KINDS.has(kind))
    return { kind: 'plugin', version: '', folder: kind === 'path' ? asText(first) : undefined };
  return {
    kind: 'repository',
    version: asText(second) ?? asText(asTuple(second)[1]) ?? '',
    subfolder: kind === 'git_subdir' ? asText(third) : undefined,
  };
}
