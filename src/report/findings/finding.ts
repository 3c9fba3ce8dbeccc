import { renamesIn } from '../../analysis/diff/matching.js';
import { newProblems } from '../../analysis/diff/problem-changes.js';
import type { Failure, ProjectGateResult } from '../../analysis/gates/gates.js';
import type { ProjectReview, Review } from '../../analysis/gates/review.js';
import type { PlacedEdge, Project } from '../../analysis/plan/plan.js';
import type { Place } from '../../common/errors.js';
import type { Problem } from '../../model/graph.js';
import { name, type Phrase, place, say } from './phrase.js';
import type { Route } from './route.js';

export interface List {
  readonly items: readonly Phrase[];
  /** With the items that are left out. */
  readonly total: number;
}

export type Block = { readonly text: Phrase } | { readonly route: Route } | List;

export type Rule =
  'new-cycle' | 'any-cycle' | 'depth-increase' | 'max-depth' | 'problem' | 'loosened-config' | 'stale-waiver';

/** A finding pinned to one line, for annotations and SARIF. It stands alone. */
export interface Diagnostic {
  readonly rule: Rule;
  readonly level: 'error' | 'warning' | 'notice';
  /** Our own words only. */
  readonly title: string;
  readonly message: Phrase;
  readonly place: Place | undefined;
  /** What it is about, without line numbers, so that it keeps its identity when lines move. */
  readonly subject: readonly string[];
  readonly related?: readonly PlacedEdge[];
}

/** One section of a report, in words that every format shares. Its size is bounded. */
export interface Finding {
  readonly topic: 'base' | 'config' | 'cycle' | 'depth' | 'problem';
  readonly fails: boolean;
  readonly title: Phrase;
  readonly blocks: readonly Block[];
  readonly remarks: readonly Diagnostic[];
}

/** A project with all that is known of it. */
export interface Subject extends ProjectReview, ProjectGateResult {
  /** ` in web (js)`, or nothing when there is one project. */
  readonly where: Phrase;
  readonly newProblems: readonly Problem[];
}

export function subjectsOf({ projects, rulings, comparison }: Review): Subject[] {
  const renames = renamesIn(comparison.kind === 'compared' ? comparison.changes : []);
  return projects.map((project, at) => ({
    ...project,
    ...(rulings[at] as ProjectGateResult),
    where: projects.length > 1 ? say` in ${projectName(project.plan)}` : [],
    newProblems: newProblems(project, renames),
  }));
}

export function projectName({ folder, ecosystem }: Project): Phrase {
  return folder === '' ? say`the ${ecosystem} project` : say`${name(folder)} (${ecosystem})`;
}

export function failsOn({ failures }: ProjectGateResult, gate: Failure['gate']): boolean {
  return failures.some((failure) => failure.gate === gate);
}

export function listBlock<Item>(all: readonly Item[], most: number, describe: (item: Item) => Phrase): List {
  return { items: all.slice(0, most).map(describe), total: all.length };
}

/** `A imports B at src/A.elm:3`. Where a unit is named by its file, the place stands for it. */
export function edgePhrase({ words }: Project, edge: PlacedEdge, adverb: '' | 'now ' = ''): Phrase {
  const verb = adverb + (words.edge === 'import' ? 'imports' : 'depends on');
  return edge.path === edge.from || edge.path.endsWith(`/${edge.from}`)
    ? say`${place(edge)} ${verb} ${name(edge.to)}`
    : say`${name(edge.from)} ${verb} ${name(edge.to)} at ${place(edge)}`;
}
