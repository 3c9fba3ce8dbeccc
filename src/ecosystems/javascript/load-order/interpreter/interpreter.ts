import type * as t from '@babel/types';
import type { LoadStep } from '../../../../model/load-order.js';
import { nameExportsProperty } from './commonjs.js';
import { evaluateExpression } from './expressions.js';
import { bindPattern } from './patterns.js';
import { type ModuleSource, Run } from './run.js';
import { executeModule, executeStatement } from './statements.js';
import type { ParsedModule, Scope, Use, Value, Variable } from './values.js';

/** Returns what a module does while it loads. */
export function listSteps(module: ParsedModule, modules: ModuleSource): LoadStep[] {
  const run = new Interpreter(module, modules);
  executeModule(run);
  const { steps, exportsEscapeIndex } = run;
  if (exportsEscapeIndex === undefined) return steps;
  // Code that we did not follow may have set any export from here on.
  const exported = steps.filter(
    (step) => step.kind === 'bind' && step.name.startsWith(nameExportsProperty('')),
  );
  return steps.toSpliced(exportsEscapeIndex, 0, ...exported);
}

/** Joins the parts of the interpreter, which call each other through `Run`. */
class Interpreter extends Run {
  evaluate(node: t.Node | null | undefined, scope: Scope, use: Use = 'value'): Value {
    const value = node ? evaluateExpression(this, node, scope, use) : undefined;
    return use === 'object' ? this.useAsObject(value) : value;
  }

  execute(node: t.Node | null | undefined, scope: Scope): void {
    if (node) executeStatement(this, node, scope);
  }

  bindPattern(pattern: t.Node | null, value: Value, scope: Scope): void {
    bindPattern(this, pattern, value, scope);
  }

  getValue(variable: Variable): Value {
    const { pending, module } = variable;
    if (pending && module) {
      variable.pending = undefined;
      // The steps of this run are dropped, because the module's own run records them.
      const run = new Interpreter(module, this.modules);
      if (/Declarat(?:ion|or)$/.test(pending.type)) run.execute(pending, module.scope);
      else variable.value = run.evaluate(pending, module.scope);
    }
    if (variable.isReassigned) return undefined;
    const { value, kind, name } = variable;
    return kind === 'function' && value?.kind === 'function' && value.scope.file.assigns(name)
      ? undefined
      : value;
  }
}
