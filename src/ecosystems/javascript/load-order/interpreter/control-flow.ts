// Interprets branches and loops. Code counts as running only where the text decides that it does.
import type * as t from '@babel/types';
import { forgetAssigned, recordAwait } from './expressions.js';
import { negate } from './operators.js';
import type { Run } from './run.js';
import { createScope, declareBlock } from './scopes.js';
import { isTruthy, type Scope, type Value } from './values.js';

type Jump = t.BreakStatement | t.ContinueStatement;

export function executeBlock(run: Run, statements: readonly t.Node[], outer: Scope): void {
  const scope = createScope(outer);
  declareBlock(statements, scope);
  for (const statement of statements) run.execute(statement, scope);
}

export function executeControlFlow(run: Run, node: t.Node, scope: Scope): void {
  switch (node.type) {
    case 'IfStatement': {
      const test = isTruthy(run.evaluate(node.test, scope, 'test'));
      executeBranch(run, test, node.consequent, scope);
      executeBranch(run, negate(test), node.alternate, scope);
      break;
    }
    case 'ReturnStatement': {
      const value = run.evaluate(node.argument, scope);
      if (run.isCertain) scope.call.result = value;
      scope.call.mayHaveLeft = true;
      run.isCertain = false;
      break;
    }
    case 'ThrowStatement':
      run.evaluate(node.argument, scope);
      // A program that works does not take a branch that throws, so the code after such a branch still runs.
      scope.call.mayHaveLeft ||= run.isCertain;
      run.isCertain = false;
      break;
    case 'BreakStatement':
    case 'ContinueStatement':
      scope.call.jumps = [...(scope.call.jumps ?? []), node];
      run.isCertain = false;
      break;
    case 'TryStatement':
      executeTry(run, node, scope);
      break;
    case 'LabeledStatement':
      catchJumps(
        run,
        scope,
        ({ label }) => label?.name === node.label.name,
        () => run.execute(node.body, scope),
      );
      break;
    case 'SwitchStatement':
      run.evaluate(node.discriminant, scope, 'test');
      executeCases(run, node, scope);
      break;
    case 'DoWhileStatement':
    case 'WhileStatement':
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
      executeLoop(run, node, createScope(scope));
  }
}

function executeBranch(
  run: Run,
  isTaken: boolean | undefined,
  node: t.Node | null | undefined,
  scope: Scope,
): void {
  run.walkIf(isTaken, scope, () => run.execute(node, scope));
}

function executeCases(run: Run, node: t.SwitchStatement, scope: Scope): void {
  const statements = node.cases.flatMap(({ consequent }) => consequent);
  const isOwnJump = (jump: Jump): boolean => jump.type === 'BreakStatement' && !jump.label;
  catchJumps(run, scope, isOwnJump, () =>
    run.walkUncertain(scope, () => executeBlock(run, statements, scope)),
  );
}

function executeTry(run: Run, { block, handler, finalizer }: t.TryStatement, scope: Scope): void {
  if (handler) {
    run.walkUncertain(scope, () => {
      run.execute(block, scope);
      run.execute(handler.body, scope);
    });
  } else run.execute(block, scope);
  run.execute(finalizer, scope);
}

/** Walks the first round of a loop. */
function executeLoop(run: Run, node: t.Loop, scope: Scope): void {
  let hasRound: boolean | undefined = true;
  if (node.type === 'ForInStatement' || node.type === 'ForOfStatement')
    hasRound = startIteration(run, node, scope);
  else if (node.type === 'ForStatement') hasRound = startCounting(run, node, scope);
  else if (node.type === 'WhileStatement') hasRound = isTruthy(run.evaluate(node.test, scope, 'test'));
  catchJumps(
    run,
    scope,
    ({ label }) => !label,
    () => executeBranch(run, hasRound, node.body, scope),
  );
}

function startIteration(
  run: Run,
  node: t.ForInStatement | t.ForOfStatement,
  scope: Scope,
): boolean | undefined {
  const isForOf = node.type === 'ForOfStatement';
  const list = run.evaluate(node.right, scope, isForOf ? 'object' : 'value');
  if (isForOf && node.await) recordAwait(run, scope);
  const elements: readonly Value[] = isForOf && list?.kind === 'array' ? list.elements : [];
  const hasRound = elements.length > 0 || undefined;
  const { left } = node;
  if (left.type === 'VariableDeclaration') {
    declareBlock([left], scope);
    run.walkIf(hasRound, scope, () => run.bindPattern(left.declarations[0]?.id ?? null, elements[0], scope));
  } else forgetAssigned(left, scope);
  return hasRound;
}

function startCounting(run: Run, { init, test }: t.ForStatement, scope: Scope): boolean | undefined {
  if (init?.type !== 'VariableDeclaration') {
    run.evaluate(init, scope);
    return !test || isTruthy(run.evaluate(test, scope, 'test'));
  }
  declareBlock([init], scope);
  run.execute(init, scope);
  // The counter changes later, but the first test sees its first value.
  const firstRound = createScope(scope);
  for (const { id, init: start } of init.declarations) {
    if (id.type !== 'Identifier' || start?.type !== 'NumericLiteral') continue;
    firstRound.variables.set(id.name, { name: id.name, kind: 'const', value: run.evaluate(start, scope) });
  }
  return !test || isTruthy(run.evaluate(test, firstRound, 'test'));
}

/** After the statement that a jump leaves, code runs again whether or not the jump was taken. */
function catchJumps(run: Run, { call }: Scope, isOwnJump: (jump: Jump) => boolean, walk: () => void): void {
  const wasCertain = run.isCertain;
  const earlier = call.jumps?.length ?? 0;
  walk();
  call.jumps = call.jumps?.filter((jump, index) => index < earlier || !isOwnJump(jump));
  run.isCertain = wasCertain && !call.mayHaveLeft && !call.jumps?.length;
}
