// Interprets reads of properties. Only what can be called, or leads to something that can, is tracked.
import type * as t from '@babel/types';
import { callFunction } from './calls.js';
import { MODULE_EXPORTS, nameExportsProperty } from './commonjs.js';
import { getPlainKey } from './keys.js';
import { readExport } from './reads.js';
import type { Reference, Run } from './run.js';
import type { ClassValue, RequiredValue, Scope, Use, Value, Variable } from './values.js';

/** Reads the property `reference.name`, and runs it if it is a getter. */
export function readMember(run: Run, object: Value, reference: Reference, use: Use, scope: Scope): Value {
  if (object?.kind === 'namespace') return readExport(run, object.module, reference, use);
  if (object?.kind === 'required') return readRequiredMember(run, object, reference, use, scope);
  if (object?.kind !== 'object' && object?.kind !== 'class') return undefined;

  const { name } = reference;
  const value = findProperty(object, name);
  // Any code can change a property, so a constant there must not decide a branch.
  if (value === undefined || value.kind === 'constant') return undefined;
  const files = [scope.file, object.kind === 'object' ? object.file : object.scope.file];
  if (value.kind === 'function') files.push(value.scope.file);
  if (files.some((file) => file.assignsProperty(name))) return undefined;
  const accessor = value.kind === 'function' && 'kind' in value.node ? value.node.kind : undefined;
  if (accessor === 'get') return callFunction(run, value, { thisValue: object, args: [], from: reference });
  return accessor === 'set' ? undefined : value;
}

/** Copying an object runs its getters, and copying a namespace reads its names, but for those of `export *`. */
export function readAllMembers(run: Run, value: Value, reference: Reference, scope: Scope): void {
  let names: string[] = [];
  if (value?.kind === 'object') names = [...value.properties.keys()];
  if (value?.kind === 'namespace' && value.module.format === 'esm')
    names = [...value.module.exports.keys()].sort();
  for (const name of names) readMember(run, value, { ...reference, name }, 'test', scope);
}

function findProperty(object: Value, name: string): Value {
  if (object?.kind !== 'object' && object?.kind !== 'class') return undefined;
  if (object.properties.has(name)) return object.properties.get(name);
  if (object.kind === 'object') return findMethod(object.instanceOf, name);
  const own = findOwnMethod(object, name, true);
  return own ? own.value : findProperty(object.parent, name);
}

/** Looks for an instance method in a class and its known ancestors. */
export function findMethod(owner: Value, name: string): Value {
  if (owner?.kind !== 'class') return undefined;
  const own = findOwnMethod(owner, name, false);
  return own ? own.value : findMethod(owner.parent, name);
}

function findOwnMethod(owner: ClassValue, name: string, isStatic: boolean): { value: Value } | undefined {
  const node = owner.node.body.body.findLast(
    (member): member is t.ClassMethod | t.ClassPrivateMethod =>
      (member.type === 'ClassMethod' || member.type === 'ClassPrivateMethod') &&
      member.static === isStatic &&
      member.kind !== 'set' &&
      member.kind !== 'constructor' &&
      !member.computed &&
      getPlainKey(member.key) === name,
  );
  if (!node) return undefined;
  // A decorator may replace the method.
  return {
    value: node.decorators?.length ? undefined : { kind: 'function', node, scope: owner.scope, owner },
  };
}

/** An early `require` returns the first, empty `exports`, which never receives what replaces it. */
function readRequiredMember(
  run: Run,
  object: RequiredValue,
  reference: Reference,
  use: Use,
  scope: Scope,
): Value {
  const { module, isCurrent } = object;
  const { name } = reference;
  if (name in Object.prototype || name === '__esModule') return undefined;
  const replacement = run.getValue(module.exports.get(MODULE_EXPORTS) as Variable);
  const binding = nameExportsProperty(name);
  if (module.file.text.includes(binding)) {
    // The property is also assigned by itself, to one of the two objects.
    const isOnlyThere =
      replacement?.kind === 'object' && replacement.isComplete && !replacement.properties.has(name);
    return isOnlyThere ? readExport(run, module, reference, use) : undefined;
  }
  if (use === 'test') return undefined;
  const checked = run.readMaybeUndefined([isCurrent], undefined, { reference, use });
  let value: Value;
  if (use === 'object') value = readMember(run, replacement, reference, use, scope);
  // A getter must not run here, because the object may be the empty one.
  else
    run.walkUncertain(scope, () => {
      value = readMember(run, replacement, reference, use, scope);
    });
  return checked?.kind === 'maybe-undefined' ? { ...checked, value } : value;
}

/** Returns what is called or extended. Doing either to the empty object of an early `require` throws. */
export function useAsFunction(run: Run, value: Value, reference: Reference): Value {
  if (value?.kind !== 'required') return value;
  run.addRead(value.isCurrent, reference, 'TypeError');
  return run.useAsObject(run.getValue(value.module.exports.get(MODULE_EXPORTS) as Variable));
}
