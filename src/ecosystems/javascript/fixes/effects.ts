// Rates the code that runs while a module loads. Whatever is not known to be harmless counts as a side effect.
import type * as t from '@babel/types';
import type { Definitions } from './definitions.js';
import {
  addLocals,
  findRoot,
  getValue,
  isClass,
  isFunction,
  isMember,
  listChildren,
  openScope,
  type Referent,
  resolveName,
  type Scope,
  unwrap,
} from './effect-scope.js';
import {
  CHANGES_ARGUMENT,
  CHANGES_OWN_OBJECT,
  mayExternalCallWrite,
  PURE_GLOBAL,
  PURE_METHOD,
} from './known-calls.js';
import type { Project } from './project.js';
import type { ModuleSyntax } from './syntax.js';

/** The ratings are ordered, so that the rating of some code is the highest among its parts. */
export const HARMLESS = 0;
export const READS = 1;
export const WRITES = 2;

const NOT_CODE =
  /^(?:Import(?!Expression)|ExportAll|ExportSpecifier|TS(?:Interface|TypeAlias|Declare|ImportEquals|Index)|JSX(?:Identifier|Closing))/;
const NEW_OBJECT = /^(?:Object|Array|New|(?:Arrow)?Function|Class|TSEnum|TSModule)/;
const CANNOT_CHANGE = /Literal$|^(?:(?:Arrow)?Function|Class|TSEnum)/;
const MAX_CALL_DEPTH = 8;

export class EffectRater {
  /** The functions and classes whose call is being rated. */
  private readonly callStack: t.Node[] = [];
  private readonly callRatings = new Map<t.Node, number>();

  constructor(
    private readonly project: Project,
    private readonly definitions: Definitions,
    /** The module that is loading. It may change what it has made itself. */
    private readonly module: ModuleSyntax,
    /** The package declares that the module has no side effects, so a call whose result is kept has none. */
    private readonly isDeclaredPure: boolean,
  ) {}

  rateStatement(statement: t.Statement): number {
    const scope = openScope(this.module);
    const isBlock = !/Declaration$/.test(statement.type) || statement.type === 'TSModuleDeclaration';
    const rating = this.rate(statement, isBlock ? addLocals(scope, statement) : scope);
    return this.isDeclaredPure && !isBlock ? Math.min(rating, READS) : rating;
  }

  private rate(node: t.Node, scope: Scope): number {
    if (NOT_CODE.test(node.type) || isFunction(node) || ('declare' in node && node.declare)) return HARMLESS;
    if (isClass(node)) return this.rateClassDefinition(node, scope);
    switch (node.type) {
      case 'Identifier':
        return this.rateRead(this.resolve(node, scope));
      case 'VariableDeclarator':
        return this.rateAll([node.init, node.id.type === 'Identifier' ? undefined : node.id], scope);
      case 'TSEnumMember':
        return this.rateAll([node.initializer], scope);
      case 'AssignmentExpression':
        return Math.max(this.rateAssignment(node.left, scope), this.rate(node.right, scope));
      case 'UpdateExpression':
        return this.rateAssignment(node.argument, scope);
      case 'UnaryExpression':
        return node.operator === 'delete'
          ? this.rateAssignment(node.argument, scope)
          : this.rate(node.argument, scope);
      case 'AwaitExpression':
      case 'ImportExpression':
        return WRITES;
      case 'ThrowStatement':
        return this.callStack.length === 0 ? WRITES : HARMLESS;
      case 'ExpressionStatement':
        return this.rateExpressionStatement(unwrap(node.expression), scope);
      case 'CallExpression':
      case 'OptionalCallExpression':
      case 'NewExpression':
        return this.isMarkedPure(node, scope)
          ? READS
          : this.rateCall(node.callee, node.arguments, scope, true);
      case 'TaggedTemplateExpression':
        return this.rateCall(node.tag, node.quasi.expressions, scope, true);
      default:
        return this.rateAll(listChildren(node), scope);
    }
  }

  private rateAll(nodes: readonly (t.Node | null | undefined)[], scope: Scope): number {
    let rating = HARMLESS;
    for (const node of nodes) if (node && rating < WRITES) rating = Math.max(rating, this.rate(node, scope));
    return rating;
  }

  private rateExpressionStatement(expression: t.Node, scope: Scope): number {
    const isCall = /^(?:(?:Optional)?Call|New)Expression$/.test(expression.type);
    if (isCall) {
      const call = expression as t.CallExpression;
      return this.rateCall(call.callee, call.arguments, scope, false);
    }
    const rating = this.rate(expression, scope);
    // In `isReady && start()` too, a call is made only for what it does.
    const mayHideCall = /^(?:Logical|Conditional|Sequence|Unary)Expression$/.test(expression.type);
    return mayHideCall && rating > HARMLESS && this.callStack.length === 0 ? WRITES : rating;
  }

  private rateRead(referent: Referent): number {
    if (referent.kind === 'local') return HARMLESS;
    if (referent.kind === 'global') return PURE_GLOBAL.test(referent.name) ? HARMLESS : READS;
    if (referent.kind !== 'top-level') return READS;
    const { file, origin } = referent;
    const cannotChange = origin.isConstant && CANNOT_CHANGE.test(getValue(origin)?.type ?? '');
    return file === this.module || cannotChange ? HARMLESS : READS;
  }

  private rateAssignment(target: t.Node, scope: Scope): number {
    if (isMember(unwrap(target))) return this.isOwnObject(target, scope) ? HARMLESS : WRITES;
    const referent = this.resolve(target, scope);
    const isOwn =
      referent.kind === 'local' || (referent.kind === 'top-level' && referent.file === this.module);
    return isOwn ? HARMLESS : WRITES;
  }

  /** Tells whether the loading module has made this object itself, so that no other module has seen it yet. */
  private isOwnObject(node: t.Node | undefined, scope: Scope): boolean {
    if (!node) return false;
    const root = findRoot(node);
    if (root.type === 'ThisExpression') return scope.ownsThis;
    if (root.type !== 'Identifier') return NEW_OBJECT.test(root.type);
    const referent = this.resolve(root, scope);
    if (referent.kind === 'global')
      return scope.file === this.module && /^(?:module|exports)$/.test(root.name);
    if (referent.kind !== 'local' && (referent.kind !== 'top-level' || referent.file !== this.module))
      return false;
    const value = referent.origin && getValue(referent.origin);
    const isMadeByPackage =
      value?.type === 'CallExpression' && this.resolve(findRoot(value.callee), scope).kind === 'external';
    return isMadeByPackage || NEW_OBJECT.test(value?.type ?? '');
  }

  private rateCall(written: t.Node, args: readonly t.Node[], scope: Scope, isResultKept: boolean): number {
    const callee = unwrap(written);
    const method =
      isMember(callee) && !callee.computed && callee.property.type === 'Identifier'
        ? callee.property.name
        : '';
    const operands = this.rateAll([callee, ...args], scope);
    const referent = this.resolve(findChainStart(callee), scope);
    if (operands === WRITES || callee.type === 'Super') return operands;
    if (referent.kind === 'external') {
      return !isResultKept || mayExternalCallWrite(referent.specifier, method || referent.name)
        ? WRITES
        : READS;
    }
    const isBuiltIn = referent.kind === 'global' && PURE_GLOBAL.test(referent.name);
    if (isBuiltIn && CHANGES_ARGUMENT.test(method) && !this.isOwnObject(args[0], scope)) return WRITES;
    if (isBuiltIn && referent.name === 'require' && method !== '') return WRITES;
    const changesOwnObject =
      CHANGES_OWN_OBJECT.test(method) &&
      (this.isOwnObject(callee, scope) || findRoot(callee).type === 'CallExpression');
    if (isBuiltIn || changesOwnObject || PURE_METHOD.test(method)) {
      return Math.max(operands, ...args.map((argument) => this.rateCallback(unwrap(argument), scope)));
    }
    if (isFunction(callee)) return Math.max(operands, this.rateBody(callee, scope));
    if (callee.type !== 'Identifier' || referent.kind !== 'top-level') return WRITES;
    return Math.max(operands, this.rateDeclaredCall(referent));
  }

  /** A built-in such as `map` calls the function that it is given. */
  private rateCallback(argument: t.Node, scope: Scope): number {
    if (isFunction(argument)) return this.rateBody(argument, scope);
    const referent = this.resolve(argument, scope);
    const value = referent.kind === 'top-level' ? getValue(referent.origin) : undefined;
    return value && isFunction(value) ? this.rateDeclaredCall(referent) : HARMLESS;
  }

  private rateDeclaredCall(referent: Referent): number {
    if (referent.kind === 'global') return PURE_GLOBAL.test(referent.name) ? HARMLESS : WRITES;
    if (referent.kind === 'external') return READS;
    if (referent.kind !== 'top-level' || !referent.origin.isConstant) return WRITES;
    const value = getValue(referent.origin);
    if (!value || this.callStack.length >= MAX_CALL_DEPTH) return WRITES;
    if (this.callStack.includes(value)) return HARMLESS;
    let rating = this.callRatings.get(value);
    if (rating !== undefined) return rating;
    this.callStack.push(value);
    rating = WRITES;
    if (isFunction(value)) rating = this.rateBody(value, openScope(referent.file));
    else if (isClass(value)) rating = this.rateConstruction(value, openScope(referent.file, true));
    this.callStack.pop();
    this.callRatings.set(value, rating);
    return rating;
  }

  private rateBody(node: t.Function, scope: Scope): number {
    const body = scope.file.tree.parseBody(node);
    return this.rateAll([...node.params, body], addLocals(scope, body, node.params));
  }

  private rateConstruction({ body, superClass }: t.Class, scope: Scope): number {
    const ratings = body.body.map((member) => {
      if (member.type === 'ClassMethod' && member.kind === 'constructor') return this.rateBody(member, scope);
      return 'value' in member && !member.static ? this.rateAll([member.value], scope) : HARMLESS;
    });
    return Math.max(
      superClass ? this.rateDeclaredCall(this.resolve(superClass, scope)) : HARMLESS,
      ...ratings,
    );
  }

  private rateClassDefinition(node: t.Class, scope: Scope): number {
    const inClass = { ...scope, ownsThis: true };
    const members = node.body.body;
    const ratings = members.map((member) => {
      if (member.type === 'StaticBlock') return this.rate(member, addLocals(inClass, member));
      const key = 'computed' in member && member.computed ? member.key : undefined;
      return this.rateAll([key, 'value' in member && member.static ? member.value : undefined], inClass);
    });
    const parameters = members.flatMap((member): t.Node[] => ('params' in member ? member.params : []));
    const decorators = [node, ...members, ...parameters].flatMap((one) =>
      'decorators' in one ? (one.decorators ?? []) : [],
    );
    // A package's decorator mostly describes its class. The repository's own may register it somewhere.
    for (const { expression } of decorators) {
      const isExternal = this.resolve(findChainStart(expression), scope).kind === 'external';
      ratings.push(isExternal ? Math.max(READS, this.rate(expression, scope)) : WRITES);
    }
    return Math.max(this.rateAll([node.superClass], scope), ...ratings);
  }

  private isMarkedPure(node: t.Node, { file }: Scope): boolean {
    const start = node.start as number;
    return /[#@]__PURE__\s*\*\/\s*$/.test(file.text.slice(Math.max(0, start - 40), start));
  }

  private resolve(node: t.Node, scope: Scope): Referent {
    const inner = unwrap(node);
    if (inner.type !== 'Identifier') return { kind: 'unknown' };
    return resolveName(this.project, this.definitions, scope, inner.name);
  }
}

/** Returns `z` for `z.string().optional`. */
function findChainStart(node: t.Node): t.Node {
  const root = findRoot(node);
  return root.type === 'CallExpression' ? findChainStart(root.callee) : root;
}
