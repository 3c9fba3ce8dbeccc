// Defines what a file does while it loads, as far as its own text tells. No import is resolved yet.
import type { DottedName } from '../syntax/expressions.js';
import type { ImportClause } from '../syntax/import-statement.js';

export interface ImportAction {
  readonly kind: 'import';
  readonly clause: ImportClause;
  readonly line: number;
}

export interface BindAction {
  readonly kind: 'bind';
  readonly name: string;
  readonly line: number;
  /** For `a = b.c`, the name on the right. It may stand for a module. */
  readonly value?: DottedName | undefined;
}

export interface ReadAction {
  readonly kind: 'read';
  readonly name: DottedName;
  readonly isAnnotation: boolean;
}

/** An assignment to `a.b`. */
export interface SetAttributeAction {
  readonly kind: 'set-attribute';
  readonly owner: DottedName;
  readonly attribute: string;
}

/** A `local` block, such as a class's body, binds names of its own. An `optional` block may or may not run. */
export interface BlockAction {
  readonly kind: 'local' | 'optional';
  readonly actions: readonly Action[];
}

export interface Handler {
  /** Which of ImportError, AttributeError and NameError it absorbs. */
  readonly catches: readonly string[];
  readonly actions: readonly Action[];
}

export interface TryAction {
  readonly kind: 'try';
  readonly body: readonly Action[];
  readonly handlers: Handler[];
  /** The `else` block. */
  readonly otherwise: readonly Action[];
}

export type Action = ImportAction | BindAction | ReadAction | SetAttributeAction | BlockAction | TryAction;

export interface FileActions {
  readonly actions: readonly Action[];
  /** It can have names that no statement shows, as through `__getattr__` or `globals()`. */
  readonly isDynamic: boolean;
  /** The names that its functions declare `global`. A call may bind them at any time. */
  readonly globalNames: ReadonlySet<string>;
  /** The content of `__all__`: `undefined` without one, and `computed` unless it is one list of strings. */
  readonly exportedNames: readonly string[] | 'computed' | undefined;
}

/** Lists the imports and binds in the file's own scope, in order, whether or not they run. */
export function listBindingActions(actions: readonly Action[]): (ImportAction | BindAction)[] {
  return actions.flatMap((action) => {
    if (action.kind === 'import' || action.kind === 'bind') return [action];
    if (action.kind === 'optional') return listBindingActions(action.actions);
    if (action.kind !== 'try') return [];
    const blocks = [action.body, ...action.handlers.map((handler) => handler.actions), action.otherwise];
    return blocks.flatMap(listBindingActions);
  });
}

/** Lists the names that an action binds. A star import has `*`. */
export function listBoundNames(action: ImportAction | BindAction): string[] {
  if (action.kind === 'bind') return [action.name];
  const { names, alias, parts } = action.clause;
  return names?.map((imported) => imported.alias ?? imported.name) ?? [alias ?? (parts[0] as string)];
}
