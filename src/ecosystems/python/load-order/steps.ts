// Turns the actions of one file into the steps of the simulation, by resolving its imports.
import type { ImportStep, LoadStep, ReadStep } from '../../../model/load-order.js';
import type { ScannedFile } from '../project.js';
import type { Module } from '../resolve/modules.js';
import { findEnclosingSubproject } from '../resolve/subprojects.js';
import type { DottedName } from '../syntax/expressions.js';
import type { ImportedName } from '../syntax/import-statement.js';
import {
  type Action,
  type ImportAction,
  listBindingActions,
  listBoundNames,
  type TryAction,
} from './actions.js';
import { BUILTINS } from './builtins.js';
import type { ModuleFacts } from './module-facts.js';

/** The names that are bound so far, each with the module that it certainly stands for, if any. */
interface Scope {
  readonly names: Map<string, Module | undefined>;
  readonly isLocal: boolean;
}

/** From this minor version on, Python evaluates annotations only on demand. */
const FIRST_VERSION_WITH_LAZY_ANNOTATIONS = 14;

export class StepBuilder {
  private readonly readsAnnotations: boolean;
  private readonly hasStarImport: boolean;

  constructor(
    private readonly file: ScannedFile,
    private readonly facts: ModuleFacts,
  ) {
    const { manifest } = findEnclosingSubproject(file.folder, facts.project.subprojects);
    const futureImports = file.imports.flatMap(({ clauses }) =>
      clauses[0]?.parts[0] === '__future__' ? (clauses[0].names ?? []) : [],
    );
    this.readsAnnotations =
      (manifest.oldestMinorVersion ?? 0) < FIRST_VERSION_WITH_LAZY_ANNOTATIONS &&
      !futureImports.some(({ name }) => name === 'annotations');
    this.hasStarImport = facts.listStarSources(file).length > 0;
  }

  build(): LoadStep[] {
    return this.convertAll(this.facts.readActions(this.file).actions, { names: new Map(), isLocal: false });
  }

  private convertAll(actions: readonly Action[], scope: Scope): LoadStep[] {
    return actions.flatMap((action) => this.convert(action, scope));
  }

  private convert(action: Action, scope: Scope): LoadStep[] {
    switch (action.kind) {
      case 'import':
        return this.convertImport(action, scope);
      case 'bind':
        return bind(scope, action.name, action.line, action.value && this.findModule(action.value, scope));
      case 'read':
        return action.isAnnotation && !this.readsAnnotations ? [] : this.convertRead(action.name, scope);
      case 'set-attribute': {
        const owner = this.facts.getFile(this.findModule(action.owner, scope));
        if (owner) this.facts.noteAssignment(owner, action.attribute);
        return [];
      }
      case 'local':
        return this.convertAll(action.actions, { names: new Map(scope.names), isLocal: true });
      case 'optional':
        return [{ kind: 'optional', steps: this.convertUncertain(action.actions, scope) }];
      case 'try':
        return this.convertTry(action, scope);
    }
  }

  /** Converts actions that may not run. Afterwards, a name that they change stands for no certain module. */
  private convertUncertain(actions: readonly Action[], scope: Scope): LoadStep[] {
    const names = listBindingActions(actions).flatMap(listBoundNames);
    const before = new Map(names.map((name) => [name, scope.names.get(name)]));
    const steps = this.convertAll(actions, scope);
    for (const [name, module] of before)
      if (scope.names.get(name) !== module) scope.names.set(name, undefined);
    return steps;
  }

  private convertTry({ body, handlers, otherwise }: TryAction, scope: Scope): LoadStep[] {
    // What follows the import of a package that may not be installed may not run.
    const firstUncertain = body.findIndex((action) => action.kind === 'import' && this.mayBeMissing(action));
    const isUncertain = firstUncertain !== -1;
    const bodySteps = this.convertAll(isUncertain ? body.slice(0, firstUncertain) : body, scope);
    if (isUncertain)
      bodySteps.push({
        kind: 'optional',
        steps: this.convertUncertain([...body.slice(firstUncertain), ...otherwise], scope),
      });
    const otherwiseSteps = isUncertain ? [] : this.convertAll(otherwise, scope);
    const handlerSteps = handlers.map(({ catches, actions }) => ({
      catches,
      steps: this.convertUncertain(actions, scope),
    }));

    // An error that the simulation does not know of can start a handler too.
    const fallback = handlerSteps.flatMap(({ steps }) => steps);
    return [
      { kind: 'try', body: bodySteps, handlers: handlerSteps, otherwise: otherwiseSteps },
      { kind: 'optional', steps: isUncertain ? fallback : fallback.filter(({ kind }) => kind !== 'import') },
    ];
  }

  private mayBeMissing({ clause }: ImportAction): boolean {
    const { status, modules } = this.facts.project.resolver.resolve(this.file, clause);
    if (status !== 'found') return status !== 'standard';
    const last = modules.at(-1);
    return last?.folders.length === 0 && !this.facts.getFile(last);
  }

  private convertImport(action: ImportAction, scope: Scope): LoadStep[] {
    const { clause, line } = action;
    const { status, modules } = this.facts.project.resolver.resolve(this.file, clause);
    const steps: LoadStep[] =
      status === 'ambiguous' ? [] : modules.flatMap((module) => this.load(module, line));
    const last = status === 'found' ? modules.at(-1) : undefined;
    if (!last)
      return [...steps, ...listBoundNames(action).flatMap((name) => bind(scope, name, line, undefined))];

    // A package gains each submodule that it imports as a name.
    const ownIndex = modules.findIndex((module) => module.file === this.file.path);
    const ownSubmodule = ownIndex === -1 ? undefined : clause.parts[ownIndex + (clause.level > 0 ? 0 : 1)];
    if (ownSubmodule !== undefined) steps.push({ kind: 'bind', name: ownSubmodule, line });

    if (!clause.names) {
      const value = clause.alias === undefined ? modules[0] : last;
      return [...steps, ...bind(scope, clause.alias ?? (clause.parts[0] as string), line, value)];
    }
    if (clause.names[0]?.name === '*') return [...steps, ...this.convertStarImport(last, line, scope)];
    // Python loads all the submodules in the list before it reads the first name.
    const loads = clause.names.flatMap(({ name }) => this.loadSubmodule(last, name, line));
    return [...steps, ...loads, ...clause.names.flatMap((name) => this.takeName(last, name, line, scope))];
  }

  private takeName(module: Module, { name, alias }: ImportedName, line: number, scope: Scope): LoadStep[] {
    const source = this.facts.getFile(module);
    // A submodule can be taken even while it loads.
    const isSubmodule = this.facts.project.resolver.finder.findSubmodule(module, name) !== undefined;
    const reads = source && !isSubmodule ? [this.read(source, name, line, 'ImportError')] : [];
    return [...reads, ...bind(scope, alias ?? name, line, this.findUnshadowedSubmodule(module, name))];
  }

  private convertStarImport(module: Module, line: number, scope: Scope): LoadStep[] {
    const source = this.facts.getFile(module);
    if (!source) return [];
    const copy = { kind: 'copy', module: source.name, line } as const;
    const { exportedNames } = this.facts.readActions(source);
    if (exportedNames === undefined) return [{ ...copy, accepts: (name) => !name.startsWith('_') }];
    if (exportedNames === 'computed') return [copy];

    // Until the module has bound `__all__`, the import takes the names that are there and reads no others.
    const { finder } = this.facts.project.resolver;
    const submodules = exportedNames.filter((name) => finder.findSubmodule(module, name));
    const ownNames = new Set(exportedNames.filter((name) => !submodules.includes(name)));
    return [
      {
        kind: 'optional',
        steps: submodules.flatMap((name) => [
          ...this.loadSubmodule(module, name, line),
          ...bind(scope, name, line, undefined),
        ]),
      },
      ...[...ownNames].map((name) => ({
        ...this.read(source, name, line, 'AttributeError'),
        onlyAfter: '__all__',
      })),
      { ...copy, accepts: (name) => ownNames.has(name) },
    ];
  }

  private convertRead([first, ...attributes]: DottedName, scope: Scope): LoadStep[] {
    if (!first) return [];
    if (!scope.names.has(first.text)) {
      const mayComeFromStar =
        this.hasStarImport && !BUILTINS.has(first.text) && !this.isOwnSubmodule(first.text);
      return mayComeFromStar ? [this.read(this.file, first.text, first.line, 'NameError')] : [];
    }
    const steps: LoadStep[] = [];
    let module = scope.names.get(first.text);
    for (const { text, line } of attributes) {
      if (!module) break;
      const submodule = this.facts.getFile(this.facts.project.resolver.finder.findSubmodule(module, text));
      // A namespace package has no file, so the submodule stands in for it.
      const owner = this.facts.getFile(module) ?? submodule;
      if (owner) {
        const binding = owner === submodule ? '' : text;
        steps.push({
          ...this.read(owner, text, line, 'AttributeError'),
          binding,
          submodule: submodule?.name,
        });
      }
      module = this.findUnshadowedSubmodule(module, text);
    }
    return steps;
  }

  private isOwnSubmodule(name: string): boolean {
    const { finder } = this.facts.project.resolver;
    const ownPackage = finder.getPackage(this.file.folder);
    return ownPackage.file === this.file.path && finder.findSubmodule(ownPackage, name) !== undefined;
  }

  private findModule([first, ...attributes]: DottedName, scope: Scope): Module | undefined {
    let module = scope.names.get(first?.text ?? '');
    for (const { text } of attributes) module = module && this.findUnshadowedSubmodule(module, text);
    return module;
  }

  private findUnshadowedSubmodule(parent: Module, name: string): Module | undefined {
    const submodule = this.facts.project.resolver.finder.findSubmodule(parent, name);
    if (!submodule || this.facts.shadowsSubmodule(parent, name)) return undefined;
    return this.facts.mayCopyByStar(parent, name) ? undefined : submodule;
  }

  /** `from package import name` loads the submodule only if the package has no such name yet. */
  private loadSubmodule(parent: Module, name: string, line: number): LoadStep[] {
    const steps = this.load(this.facts.project.resolver.finder.findSubmodule(parent, name), line);
    if (steps.length === 0) return [];
    if (this.facts.shadowsSubmodule(parent, name)) return [{ kind: 'optional', steps }];
    const packageFile = this.facts.getFile(parent);
    if (!packageFile || !this.facts.mayCopyByStar(parent, name)) return steps;
    return steps.map((step) => ({ ...step, unlessBound: { module: packageFile.name, binding: name } }));
  }

  private load(module: Module | undefined, line: number): ImportStep[] {
    const file = this.facts.getFile(module);
    return file && file !== this.file ? [{ kind: 'import', module: file.name, line }] : [];
  }

  private read(owner: ScannedFile, name: string, line: number, error: string): ReadStep {
    return { kind: 'read', module: owner.name, binding: name, name, error, path: this.file.path, line };
  }
}

function bind(scope: Scope, name: string, line: number, value: Module | undefined): LoadStep[] {
  scope.names.set(name, value);
  return scope.isLocal ? [] : [{ kind: 'bind', name, line }];
}
