// Walks the blocks of a file, and lists what it does while it loads.
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { type Branch, decideBranch } from '../syntax/conditions.js';
import { isName } from '../syntax/expressions.js';
import { parseImportStatement } from '../syntax/import-statement.js';
import { type ScannedFile, type Statement, scanFile, type Token, tokenize } from '../syntax/scanner.js';
import { borrowSource } from '../syntax/source.js';
import { readPlainString, splitTokens, unwrapBrackets } from '../syntax/tokens.js';
import {
  type Action,
  type FileActions,
  listBindingActions,
  listBoundNames,
  type TryAction,
} from './actions.js';
import {
  assignTo,
  readDefinition,
  readExpression,
  readPattern,
  readSimpleStatement,
  readWithItems,
} from './statement-actions.js';

const EARLY_READ_ERRORS = ['ImportError', 'AttributeError', 'NameError'];
const BINDS_DYNAMICALLY = /\b(?:globals|locals|vars)\(\)|\bexec\(|sys\.modules\[__name__\]/;
/** These calls load modules that the text does not name. `django.setup()` loads the models of every app. */
const LOADS_UNKNOWN_MODULES = /\b(?:django\.setup|get_[aw]sgi_application|import_module|__import__)\(/;
/** Any other context manager may swallow an error, or make imports lazy. */
const HARMLESS_MANAGER = /\b(?:open|catch_warnings|nullcontext|\w*lock)\b/i;

/** Reads a file once for base and head. */
export function readFileActions(snapshot: Snapshot, path: string): FileActions {
  return snapshot.once('python-actions', path, () =>
    new ActionReader(scanFile(borrowSource(snapshot, path), 'all')).readFile(),
  );
}

class ActionReader {
  private readonly statements: readonly Statement[];
  /** The bodies of the file's functions so far that import something. */
  private readonly importingFunctions = new Map<string, readonly Action[]>();
  private index = 0;

  constructor(private readonly scanned: ScannedFile) {
    this.statements = scanned.statements.filter(({ kind }) => kind !== 'import-call');
  }

  readFile(): FileActions {
    const actions = this.readBlock(0);
    const hasError = this.scanned.error !== undefined;
    const globals = this.statements.filter(({ kind }) => kind === 'global');
    return {
      actions: hasError ? [{ kind: 'optional', actions }] : actions,
      isDynamic:
        hasError ||
        listBindingActions(actions).some((action) => listBoundNames(action).includes('__getattr__')) ||
        this.statements.some(({ text }) => BINDS_DYNAMICALLY.test(text)),
      globalNames: new Set(
        globals.flatMap((statement) =>
          tokenize(statement)
            .slice(1)
            .map(({ text }) => text),
        ),
      ),
      exportedNames: findExportedNames(this.statements),
    };
  }

  private readBlock(depth: number, isOrderKnown = true): Action[] {
    const actions: Action[] = [];
    let branch: Branch | undefined;
    while ((this.statements[this.index]?.depth ?? -1) >= depth) {
      const statement = this.statements[this.index++] as Statement;
      const previousBranch = branch;
      const { kind } = statement;
      branch =
        kind === 'if' || kind === 'elif' || kind === 'else' ? decideBranch(statement, branch) : undefined;
      const added = branch
        ? this.readBranch(statement, branch, previousBranch)
        : this.readStatement(statement);
      for (const action of added) actions.push(action);
      if (isOrderKnown && kind === 'other' && LOADS_UNKNOWN_MODULES.test(statement.text))
        actions.push({ kind: 'optional', actions: this.readBlock(depth, false) });
    }
    return actions;
  }

  private readStatement(statement: Statement): readonly Action[] {
    const { kind, depth } = statement;
    if (kind === 'import') return readImport(statement);
    if (kind === 'global') return [];
    if (kind === 'try') return [this.readTry(depth)];
    const tokens = tokenize(statement);
    if (kind === 'other') return [...this.findCalledImports(tokens), ...readSimpleStatement(tokens)];

    const body = this.readBlock(depth + 1);
    const header = tokens.slice(tokens[0]?.text === 'async' ? 2 : 1);
    switch (kind) {
      case 'def':
      case 'class': {
        const { evaluates, binds } = readDefinition(tokens);
        if (kind === 'def' && depth === 0 && body.length > 0)
          this.importingFunctions.set(header[0]?.text ?? '', body);
        return kind === 'class'
          ? [...evaluates, { kind: 'local', actions: body }, ...binds]
          : [...evaluates, ...binds];
      }
      case 'finally':
        return body;
      case 'with':
        return [...readWithItems(header), ...wrapInManager(statement, header, body)];
      case 'for': {
        const [target = [], iterable = []] = splitTokens(header, 'in');
        return [...readExpression(iterable), { kind: 'optional', actions: [...assignTo(target), ...body] }];
      }
      case 'case':
        return [...readPattern(header), ...body];
      default:
        return [...readExpression(header), { kind: 'optional', actions: body }];
    }
  }

  /** A call of the file's own function may load modules, which changes the order of those that follow. */
  private findCalledImports(tokens: readonly Token[]): Action[] {
    if (this.importingFunctions.size === 0) return [];
    return tokens.flatMap(({ text }, index): Action[] => {
      const body = this.importingFunctions.get(text);
      const isCalled = tokens[index + 1]?.text === '(' || tokens[index - 1]?.text === '@';
      return body && isCalled ? [{ kind: 'optional', actions: [{ kind: 'local', actions: body }] }] : [];
    });
  }

  private readBranch(header: Statement, { runs }: Branch, previous: Branch | undefined): readonly Action[] {
    const isConditionReached = header.kind === 'if' || previous?.isSettled === false;
    const condition = readExpression(tokenize(header).slice(1));
    const body = this.readBlock(header.depth + 1);
    const evaluated: Action[] = isConditionReached ? condition : [{ kind: 'optional', actions: condition }];
    if (runs === undefined) return [...evaluated, { kind: 'optional', actions: body }];
    return runs ? [...evaluated, ...body] : evaluated;
  }

  private readTry(depth: number): TryAction {
    const action: TryAction = { kind: 'try', body: this.readBlock(depth + 1), handlers: [], otherwise: [] };
    while (true) {
      const header = this.statements[this.index];
      if (header?.depth !== depth || (header.kind !== 'except' && header.kind !== 'try-else')) return action;
      const first = ++this.index;
      const actions = this.readBlock(depth + 1);
      if (header.kind === 'try-else') return { ...action, otherwise: actions };
      const raisesAgain = this.statements
        .slice(first, this.index)
        .some((inner) => inner.depth === depth + 1 && /^raise\b/.test(inner.text));
      const classes = splitTokens(tokenize(header), 'as')[0]?.slice(1) ?? [];
      action.handlers.push({ catches: raisesAgain ? [] : findCaughtErrors(classes), actions });
    }
  }
}

function readImport({ text, line }: Statement): Action[] {
  const imports = (parseImportStatement(text) ?? []).map(
    (clause) => ({ kind: 'import', clause, line }) as const,
  );
  if (!text.startsWith('lazy')) return imports;
  return imports.flatMap(listBoundNames).map((name) => ({ kind: 'bind', name, line }));
}

function wrapInManager(
  { text }: Statement,
  header: readonly Token[],
  body: readonly Action[],
): readonly Action[] {
  const suppress = header.findIndex((token) => token.text === 'suppress');
  if (suppress === -1) return HARMLESS_MANAGER.test(text) ? body : [{ kind: 'optional', actions: body }];
  const handler = { catches: findCaughtErrors(header.slice(suppress + 1)), actions: [] };
  return [{ kind: 'try', body, handlers: [handler], otherwise: [] }];
}

/** `tokens` names the classes that a handler catches. A variable may hold any class. */
function findCaughtErrors(tokens: readonly Token[]): readonly string[] {
  const names = tokens
    .filter((token, index) => isName(token) && tokens[index + 1]?.text !== '.')
    .map(({ text }) => text);
  const catchesAll =
    names.length === 0 ||
    names.some((name) => /^(?:Base)?Exception$/.test(name) || !/^[A-Z].*[a-z]/.test(name));
  return catchesAll ? EARLY_READ_ERRORS : EARLY_READ_ERRORS.filter((error) => names.includes(error));
}

function findExportedNames(statements: readonly Statement[]): FileActions['exportedNames'] {
  const mentions = statements.filter(({ text }) => text.includes('__all__'));
  const [only] = mentions;
  if (!only) return undefined;
  if (mentions.length > 1 || only.depth > 0 || !/^__all__\s*[:=]/.test(only.text)) return 'computed';
  const value = splitTokens(tokenize(only), '=')[1] ?? [];
  const items = splitTokens(unwrapBrackets(value) ?? value, ',').filter((item) => item.length > 0);
  const names = items.map((item) => (item.length === 1 ? readPlainString(item[0]) : undefined));
  return names.every((name) => name !== undefined) ? names : 'computed';
}
