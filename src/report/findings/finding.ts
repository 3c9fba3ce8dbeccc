// Defines the parts that every report is made of, whatever its format.
import type { PlacedEdge, Project } from '../../analysis/plan/plan.js';
import type { Place } from '../../common/errors.js';
import { name, type Phrase, place, say } from './phrase.js';
import type { Route } from './route.js';

export interface List {
  readonly items: readonly Phrase[];
  /** The number of items, including those that are left out. */
  readonly total: number;
}

export type Block = { readonly text: Phrase } | { readonly route: Route } | List;

export type Rule =
  | 'new-cycle'
  | 'any-cycle'
  | 'new-crash'
  | 'new-fragile'
  | 'depth-increase'
  | 'max-depth'
  | 'problem'
  | 'loosened-config'
  | 'stale-waiver';

/** A message about one line, for annotations and SARIF. It must make sense without the rest of the report. */
export interface Diagnostic {
  readonly rule: Rule;
  readonly level: 'error' | 'warning' | 'notice';
  /** The title is not escaped, so it must hold no text from the repository. */
  readonly title: string;
  readonly message: Phrase;
  readonly place: Place | undefined;
  /** What it is about, without line numbers, so that it keeps its identity when lines move. */
  readonly identity: readonly string[];
  readonly related?: readonly PlacedEdge[];
}

/** One section of a report. Its size is bounded. */
export interface Finding {
  readonly topic: 'base' | 'config' | 'crash' | 'cycle' | 'depth' | 'imports' | 'problem';
  readonly fails: boolean;
  readonly title: Phrase;
  readonly blocks: readonly Block[];
  readonly diagnostics: readonly Diagnostic[];
}

export function buildList<Item>(all: readonly Item[], limit: number, describe: (item: Item) => Phrase): List {
  return { items: all.slice(0, limit).map(describe), total: all.length };
}

/** Returns `A imports B at src/A.elm:3`, or `src/a.ts:3 imports src/b.ts` for a unit that is named by its file. */
export function describeEdge({ words }: Project, edge: PlacedEdge, adverb: '' | 'now ' = ''): Phrase {
  const verb = adverb + (words.edge === 'import' ? 'imports' : 'depends on');
  const isNamedByFile = edge.path === edge.from || edge.path.endsWith(`/${edge.from}`);
  if (isNamedByFile) return say`${place(edge)} ${verb} ${name(edge.to)}`;
  return say`${name(edge.from)} ${verb} ${name(edge.to)} at ${place(edge)}`;
}
