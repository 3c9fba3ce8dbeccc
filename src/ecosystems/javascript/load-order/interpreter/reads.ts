// Interprets reads of variables and of other modules' exports: the places where a name can be read too early.
import type { ModuleBinding } from '../../../../model/load-order.js';
import { nameExportsProperty } from './commonjs.js';
import type { Reference, Run } from './run.js';
import type { ParsedModule, Use, Value, Variable } from './values.js';

/** Where an exported name leads. */
export interface Resolution {
  /** In compiled CommonJS, the name is `undefined` until all of these are bound. */
  readonly requires: readonly ModuleBinding[];
  readonly variable?: Variable | undefined;
  readonly namespace?: ParsedModule | undefined;
}

/** Returns the binding that says that `exports` has this key, which is what a compiled `export *` copies. */
export function nameExportKey(name: string): string {
  return `export * ${name}`;
}

export function readVariable(run: Run, variable: Variable, reference: Reference, use: Use): Value {
  const { module, kind } = variable;
  if (!module || kind === 'function') return run.getValue(variable);
  if (variable.source) return readImport(run, variable, reference, use);

  const binding = { module: module.file.name, binding: variable.name };
  const isVar = kind === 'var';
  if (!isVar && !variable.isExportsProperty) {
    run.addRead(binding, reference, 'ReferenceError');
    return run.getValue(variable);
  }
  if (mayBeSetEarly(variable)) return undefined;
  return run.readMaybeUndefined([binding], run.getValue(variable), { reference, use, isVar });
}

/** A `var` or a property can be assigned before its declaration runs. */
function mayBeSetEarly({ name, kind, module, isReassigned }: Variable): boolean {
  return (
    kind !== 'const' && kind !== 'class' && (isReassigned === true || module?.file.assigns(name) === true)
  );
}

function readImport(run: Run, variable: Variable, reference: Reference, use: Use): Value {
  const importer = variable.module as ParsedModule;
  const source = variable.source as NonNullable<Variable['source']>;
  const resolution = isSurelyLoaded(run, importer, source.module) ? undefined : resolveImport(run, variable);
  // Compiled code keeps the result of each `require` in a constant. An unresolved name may be inlined instead.
  const mayBeInlined = source.module !== undefined && !resolution?.variable && !resolution?.namespace;
  if (importer.format !== 'esm' && !mayBeInlined) {
    run.addRead({ module: importer.file.name, binding: variable.name }, reference, 'ReferenceError');
  }
  return resolution && readResolved(run, resolution, reference, use);
}

/** What the running module imports from outside its cycle has finished, so that file need not be parsed. */
function isSurelyLoaded(run: Run, importer: ParsedModule, target: string | undefined): boolean {
  if (target === undefined) return true;
  return importer === run.module && !run.modules.areInSameCycle(importer.file.name, target);
}

export function readExport(run: Run, module: ParsedModule, reference: Reference, use: Use): Value {
  const resolution = resolveExport(run, module, reference.name);
  return resolution && readResolved(run, resolution, reference, use);
}

function readResolved(run: Run, resolution: Resolution, reference: Reference, use: Use): Value {
  const { requires, variable, namespace } = resolution;
  const isEsm = variable?.module?.format === 'esm';
  if (variable && isEsm && requires.length === 0) return readVariable(run, variable, reference, use);
  let value: Value;
  if (namespace) value = { kind: 'namespace', module: namespace };
  else if (variable && !isEsm) value = run.getValue(variable);
  return run.readMaybeUndefined(requires, value, { reference, use });
}

export function resolveImport(run: Run, { source }: Variable, seen?: Set<string>): Resolution | undefined {
  const target = source?.module === undefined ? undefined : run.modules.parse(source.module);
  // Compilers and bundlers differ in how `import` sees CommonJS that is written by hand.
  if (!source || !target || target.format === 'commonjs') return undefined;
  if (source.name === '*') return { requires: [], namespace: target };
  return resolveExport(run, target, source.name, seen);
}

function resolveExport(
  run: Run,
  module: ParsedModule,
  name: string,
  seen: Set<string> = new Set(),
): Resolution | undefined {
  const listOwnBindings = (binding: string): ModuleBinding[] =>
    module.format === 'esm' ? [] : [{ module: module.file.name, binding }];
  if (module.format === 'commonjs') {
    const binding = nameExportsProperty(name);
    return { requires: listOwnBindings(binding), variable: module.exports.get(binding) };
  }
  const key = `${module.file.name}\0${name}`;
  if (seen.has(key)) return undefined;
  seen.add(key);

  const variable = module.exports.get(name);
  if (variable?.source) {
    const inner = resolveImport(run, variable, seen);
    return inner && { ...inner, requires: [...listOwnBindings(variable.name), ...inner.requires] };
  }
  if (variable) {
    const isReady = variable.kind === 'function' || mayBeSetEarly(variable);
    return { requires: isReady ? [] : listOwnBindings(variable.name), variable };
  }
  if (name === 'default') return undefined;
  for (const star of module.stars) {
    // A barrel can list hundreds of files, and most need not be parsed to see that they lack the name.
    const text = run.modules.readText(star);
    const target = text.includes(name) || /\bexport\s*\*/.test(text) ? run.modules.parse(star) : undefined;
    const inner = target && target.format !== 'commonjs' && resolveExport(run, target, name, seen);
    if (inner) return { ...inner, requires: [...listOwnBindings(nameExportKey(name)), ...inner.requires] };
  }
  return undefined;
}
