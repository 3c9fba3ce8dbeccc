// Interprets what runs when a class is defined: `extends`, computed keys, static fields and blocks, and decorators.
import type * as t from '@babel/types';
import { callFunction, executeBody, initialiseField, isField } from './calls.js';
import { useAsFunction } from './members.js';
import { readVariable, resolveImport } from './reads.js';
import { createReference, getLine, type Run } from './run.js';
import { createScope, findVariable } from './scopes.js';
import type { ClassValue, Scope, Value, Variable } from './values.js';

/** `bind` initialises the name that a class declaration has outside the class. */
export function defineClass(run: Run, node: t.Class, outer: Scope, bind?: (value: Value) => void): Value {
  const { settings } = outer.file;
  const { isTypeScript } = outer.file.tree;
  const members = node.body.body;
  const scope = createScope(outer);
  const ownName: Variable = { name: node.id?.name ?? '', kind: 'const', value: undefined };
  scope.variables.set(ownName.name, ownName);

  if (!settings.hasLegacyDecorators) evaluateDecorators(run, node, outer);
  const parent = evaluateParent(run, node.superClass, scope);
  const value: ClassValue = { kind: 'class', node, scope, parent, properties: new Map() };
  for (const member of members) {
    if (!settings.hasLegacyDecorators) evaluateDecorators(run, member, scope);
    if (hasRuntimeKey(member, isTypeScript)) run.evaluate(member.key, scope);
  }
  // A decorator may replace the class.
  const result = node.decorators?.length ? undefined : value;
  ownName.value = result;

  // TypeScript may move static fields below the class, where its name is already bound.
  if (isTypeScript) bind?.(result);
  const staticScope = createScope(scope, { thisValue: value, owner: value });
  for (const member of members) {
    if (member.type === 'StaticBlock') executeBody(run, member, staticScope);
    else if (isField(member) && member.static) initialiseField(run, member, staticScope);
  }
  if (!isTypeScript) bind?.(result);
  if (settings.hasLegacyDecorators) runLegacyDecorators(run, node, scope);
  return result;
}

function evaluateParent(run: Run, node: t.Node | null | undefined, scope: Scope): Value {
  if (!node) return undefined;
  const name = node.type === 'Identifier' ? node.name : 'module.exports';
  return useAsFunction(run, run.evaluate(node, scope, 'object'), createReference(name, node, scope));
}

/** TypeScript drops the keys of overloads, and may drop those of fields that have no value. */
function hasRuntimeKey(member: t.Node, isTypeScript: boolean): member is t.ClassMethod | t.ClassProperty {
  if (!('computed' in member) || !member.computed || member.type === 'TSDeclareMethod') return false;
  return !(isTypeScript && isField(member) && !member.value);
}

function evaluateDecorators(run: Run, node: t.Node, scope: Scope): Value[] {
  const decorators = 'decorators' in node ? (node.decorators ?? []) : [];
  return decorators.map(({ expression }) => run.evaluate(expression, scope));
}

/** The order is that of TypeScript: instance members, static members, and then the class. */
function runLegacyDecorators(run: Run, node: t.Class, scope: Scope): void {
  const members = node.body.body.filter((member) => member.type !== 'TSDeclareMethod');
  const isStatic = (member: t.Node): boolean => 'static' in member && member.static === true;
  const init = members.find((member) => member.type === 'ClassMethod' && member.kind === 'constructor');
  const others = members.filter((member) => member !== init);
  for (const member of [...others.filter((one) => !isStatic(one)), ...others.filter(isStatic)]) {
    decorate(run, member, member, scope);
  }
  decorate(run, node, init, scope);
}

/** `typed` holds the parameters and types that belong to `target`: itself, or a class's constructor. */
function decorate(run: Run, target: t.Node, typed: t.Node | undefined, scope: Scope): void {
  const parameters: readonly t.Node[] = typed && 'params' in typed ? typed.params : [];
  const decorators = [target, ...parameters].flatMap((node) => evaluateDecorators(run, node, scope));
  if (decorators.length === 0) return;
  if (typed && scope.file.settings.emitsDecoratorMetadata) {
    for (const node of [typed, ...parameters]) readMetadataType(run, getAnnotation(node), node, scope);
    if ('returnType' in typed) readMetadataType(run, typed.returnType, typed, scope);
  }
  const from = { path: scope.file.path, line: getLine(target) };
  for (const decorator of decorators.reverse()) callFunction(run, decorator, { args: undefined, from });
}

function getAnnotation(node: t.Node): t.Node | null | undefined {
  if (node.type === 'TSParameterProperty') return getAnnotation(node.parameter);
  if (node.type === 'AssignmentPattern') return getAnnotation(node.left);
  return 'typeAnnotation' in node ? node.typeAnnotation : undefined;
}

/** Decorator metadata reads a type that names a class. `owner` is the member or parameter that has the type. */
function readMetadataType(run: Run, type: t.Node | null | undefined, owner: t.Node, scope: Scope): void {
  if (type?.type === 'TSTypeAnnotation' || type?.type === 'TSParenthesizedType') {
    readMetadataType(run, type.typeAnnotation, owner, scope);
  } else if (type?.type === 'TSUnionType' && !scope.file.settings.hasStrictNullChecks) {
    const rest = type.types.filter(
      (part) => part.type !== 'TSNullKeyword' && part.type !== 'TSUndefinedKeyword',
    );
    if (rest.length === 1) readMetadataType(run, rest[0], owner, scope);
  } else if (type?.type === 'TSTypeReference' && type.typeName.type === 'Identifier') {
    const { name } = type.typeName;
    const variable = findVariable(scope, name);
    if (!variable || !namesClass(run, variable)) return;
    const isExpected = namesTypeLazily(owner, scope);
    readVariable(run, variable, { ...createReference(name, type, scope), isExpected }, 'value');
  }
}

/** Libraries take the class from a function or a string, as in `@Inject(forwardRef(() => A))`, not from metadata. */
function namesTypeLazily(owner: t.Node, { file }: Scope): boolean {
  const decorators = 'decorators' in owner ? (owner.decorators ?? []) : [];
  return decorators.some(({ start, end }) =>
    /=>|\bfunction\b|['"`]|\bInject\w*\([^)]/.test(file.text.slice(start ?? 0, end ?? 0)),
  );
}

function namesClass(run: Run, variable: Variable): boolean {
  if (!variable.source) return variable.kind === 'class';
  const target = variable.source.module;
  const isInCycle = target !== undefined && run.modules.areInSameCycle(run.module.file.name, target);
  return isInCycle && resolveImport(run, variable)?.variable?.kind === 'class';
}
