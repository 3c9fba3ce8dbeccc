// Finds what a name or a member expression refers to, for the search for side effects.
import type * as t from '@babel/types';
import type { Definitions } from './definitions.js';
import type { Project } from './project.js';
import {
  type Declaration,
  isTypeDeclaration,
  listDeclarations,
  listPatternNames,
  type ModuleSyntax,
} from './syntax.js';

export interface Scope {
  /** The file that holds the code. */
  readonly file: ModuleSyntax;
  /** The names that the enclosing functions and blocks declare. A parameter has no declaration. */
  readonly locals: ReadonlyMap<string, Declaration | undefined>;
  /** `this` is an object that the loading module has just made. */
  readonly ownsThis: boolean;
}

export type Referent =
  | { readonly kind: 'global'; readonly name: string }
  | { readonly kind: 'external'; readonly specifier: string; readonly name: string }
  | { readonly kind: 'local'; readonly origin: Declaration | undefined }
  | { readonly kind: 'top-level'; readonly file: ModuleSyntax; readonly origin: Declaration }
  | { readonly kind: 'unknown' };

const NO_CHILDREN =
  /^(?:loc|extra|type(?:Annotation|Parameters|Arguments)|superType\w+|returnType|implements)$/;

export function openScope(file: ModuleSyntax, ownsThis = false): Scope {
  return { file, locals: new Map(), ownsThis };
}

/** Adds every name that is declared anywhere in a node, without telling its blocks apart. */
export function addLocals(scope: Scope, node: t.Node, parameters: readonly t.Node[] = []): Scope {
  const locals = new Map(scope.locals);
  const pending = [node];
  for (const current of pending) {
    for (const [name, origin] of listDeclarations(current)) locals.set(name, origin);
    if (!isFunction(current)) pending.push(...listChildren(current));
  }
  for (const name of parameters.flatMap(listPatternNames)) locals.set(name, undefined);
  return { ...scope, locals };
}

export function resolveName(
  project: Project,
  definitions: Definitions,
  { file, locals }: Scope,
  name: string,
): Referent {
  if (locals.has(name)) return { kind: 'local', origin: locals.get(name) };
  const origin = file.locals.get(name)?.findLast((one) => !('declaration' in one) || !isTypeDeclaration(one));
  if (!origin) return { kind: 'global', name };
  if ('declaration' in origin) return { kind: 'top-level', file, origin };
  const specifier = origin.statement.source.value;
  const target = project.resolve(file.path, specifier);
  if (target === undefined) return { kind: 'external', specifier, name: origin.imported };
  const definition = definitions.find(target, origin.imported);
  const last = definition?.hops.at(-1);
  if (last && last.target === undefined)
    return { kind: 'external', specifier: last.statement.source.value, name: last.name };
  const declaration = definition?.declarations.findLast((one) => !isTypeDeclaration(one));
  if (!declaration) return { kind: 'unknown' };
  return { kind: 'top-level', file: project.parse(last?.target ?? target), origin: declaration };
}

/** Returns what a declaration makes: a function, a class, or the first value of a variable. */
export function getValue({ declaration }: Declaration): t.Node | undefined {
  if (declaration.type !== 'VariableDeclarator') return declaration;
  return declaration.id.type === 'Identifier' && declaration.init ? unwrap(declaration.init) : undefined;
}

/** Looks through type casts. */
export function unwrap(node: t.Node): t.Node {
  return /^(?:TS|TypeCast)/.test(node.type) && 'expression' in node
    ? unwrap(node.expression as t.Node)
    : node;
}

/** Returns `a` for `a.b.c`. */
export function findRoot(node: t.Node): t.Node {
  const inner = unwrap(node);
  return isMember(inner) ? findRoot(inner.object) : inner;
}

export function isMember(node: t.Node): node is t.MemberExpression | t.OptionalMemberExpression {
  return node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';
}

export function isFunction(node: t.Node): node is t.Function {
  return /^(?:(?:Arrow)?Function(?:Expression|Declaration)|ObjectMethod|Class(?:Private)?Method)$/.test(
    node.type,
  );
}

export function isClass(node: t.Node): node is t.Class {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
}

/** Lists the child nodes that are code. Types and the names of properties are left out. */
export function listChildren(node: t.Node): t.Node[] {
  const isComputed = 'computed' in node && node.computed;
  return Object.entries(node).flatMap(([key, value]: [string, unknown]) => {
    if (NO_CHILDREN.test(key) || (!isComputed && (key === 'key' || key === 'property'))) return [];
    return [value]
      .flat()
      .filter((child): child is t.Node => typeof (child as t.Node | null)?.type === 'string');
  });
}
