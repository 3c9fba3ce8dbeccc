// Some projects wrap entries of rebar.config in conditions, such as `{if_var_true, postgres, Dep}`, which their
// rebar.config.script evaluates. Scripts are never run, so every branch is kept and no dependency is missed.
import { asAtom, asList, asTuple, type Term } from '../terms/term.js';

const CONDITIONAL = /^(?:if|unless|when)_\w+$/;
/** How many terms state the condition, before the branches. Every other form has one. */
const CONDITION_LENGTHS: ReadonlyMap<string, number> = new Map([
  ['if_rebar3', 0],
  ['if_not_rebar3', 0],
  ['if_var_match', 2],
  ['if_var_no_match', 2],
]);
/** A tuple with one of these tags is the source of a real dependency whose name only looks like a condition. */
const SOURCE_TAGS: ReadonlySet<string | undefined> = new Set(['git', 'git_subdir', 'hg', 'pkg', 'path']);

/** Replaces each conditional with its branches, in these terms and in all the lists inside them. */
export function unwrapConditionals(terms: readonly Term[]): Term[] {
  return terms.flatMap((term) => {
    const branches = findBranches(term);
    return branches ? unwrapConditionals(branches) : unwrapInside(term);
  });
}

function unwrapInside(term: Term): Term {
  if (term.kind === 'list') return { ...term, items: unwrapConditionals(term.items) };
  if (term.kind === 'tuple') return { ...term, items: term.items.map(unwrapInside) };
  return term;
}

/** Returns `undefined` when the term is not a conditional. */
function findBranches(term: Term): Term[] | undefined {
  const [tag, ...rest] = asTuple(term);
  const name = asAtom(tag) ?? '';
  if (!CONDITIONAL.test(name)) return undefined;
  let branches = rest.slice(CONDITION_LENGTHS.get(name) ?? 1);
  if (branches.length === 0 || branches.some((branch) => SOURCE_TAGS.has(asAtom(asTuple(branch)[0]))))
    return undefined;
  // The answer to these two conditions is known.
  if (name === 'if_rebar3') branches = branches.slice(0, 1);
  if (name === 'if_not_rebar3') branches = branches.slice(1);
  return branches.flatMap((branch) => (branch.kind === 'list' ? asList(branch) : branch));
}
