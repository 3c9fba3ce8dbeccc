// Chooses the advice for an import that closes a cycle, and for a crash.
import { baseName, joinPath } from '../../common/paths.js';
import type { Edge, Unit } from '../../model/graph.js';
import type { ReadStep } from '../../model/load-order.js';
import { findDefinition } from './definitions.js';
import { PACKAGE_FILE } from './file-kinds.js';
import { type Action, listBoundNames, type ReadAction } from './load-order/actions.js';
import { readFileActions } from './load-order/file-actions.js';
import type { PythonProject, ScannedFile } from './project.js';
import type { Import } from './syntax/file-imports.js';

const ADVICE = {
  reexported: 'That module only passes the name on. Import it from the module that defines it.',
  annotationsOnly:
    'Only annotations use this import. Move it under "if TYPE_CHECKING:", and quote them or add "from __future__ import annotations".',
  usedLater: 'Only functions use what it imports, so write the import inside them instead.',
  usedInSignatures:
    'Move this import under "if TYPE_CHECKING:" and quote the annotations that use it. Repeat it inside the functions that need it.',
  unused:
    'This file does not use the import. Remove it, and if other files take the name from here, point them at its source.',
  entersPackage:
    'This import first runs the __init__.py of that package, which leads back here. Import less in that __init__.py, or move this import inside the functions that use it.',
  usedAtLoad: 'This import is used while the file loads. Move what both files need into a third module.',
  starImport:
    'A star import takes only the names that are bound so far. Move what both files need into a third module.',
  submodule:
    'A package gains a submodule only when that has finished loading. Write "from package import module" instead.',
  annotation: 'Quote the annotation, or add "from __future__ import annotations".',
  attribute: 'Read the name inside a function, or move what both files need into a third module.',
} as const;

export function chooseRemedy(project: PythonProject, units: readonly Unit[], edge: Edge): string | undefined {
  const file = project.filesByPath.get(edge.path);
  const target = project.filesByPath.get(joinPath(project.context.folder, edge.to));
  const statement = file?.imports.find(({ span }) => span === edge.span);
  if (!file || !target || !statement) return undefined;

  const namesFromTarget = listNamesTakenFrom(project, file, statement, target);
  if (!namesFromTarget && baseName(target.path) === PACKAGE_FILE) return ADVICE.entersPackage;
  const canBypassTarget = (name: string): boolean => {
    const source = findDefinition(project, target, name)?.file;
    return source !== undefined && source !== target && !canReach(units, source, file);
  };
  if (namesFromTarget?.length && namesFromTarget.every(canBypassTarget)) return ADVICE.reexported;
  return chooseByUse(project, file, statement);
}

export function chooseCrashRemedy(
  project: PythonProject,
  units: readonly Unit[],
  read: ReadStep,
): string | undefined {
  if (read.error === 'NameError' || read.onlyAfter !== undefined) return ADVICE.starImport;
  if (read.submodule !== undefined) return ADVICE.submodule;
  if (read.error === 'ImportError') {
    const edges = units.find(({ path }) => path === read.path)?.edges;
    const edge = edges?.find(({ to, span }) => to === read.module && span.line === read.line);
    return edge && chooseRemedy(project, units, edge);
  }
  const reads = listReads(readFileActions(project.context.snapshot, read.path).actions);
  const isThisRead = ({ name }: ReadAction): boolean =>
    name.some(({ text, line }) => text === read.name && line === read.line);
  return reads.find(isThisRead)?.isAnnotation ? ADVICE.annotation : ADVICE.attribute;
}

/** Returns whether `start` is `goal`, or loads it through any chain of imports. */
function canReach(units: readonly Unit[], start: ScannedFile, goal: ScannedFile): boolean {
  const edgesByName = new Map(units.map(({ name, edges }) => [name, edges]));
  const reached = new Set([start.name]);
  for (const name of reached) {
    for (const { kind, to } of edgesByName.get(name) ?? []) if (kind === 'load') reached.add(to);
  }
  return reached.has(goal.name);
}

/** Returns no names for an import of the module itself, and `undefined` when the import only passes through it. */
function listNamesTakenFrom(
  { resolver }: PythonProject,
  file: ScannedFile,
  statement: Import,
  target: ScannedFile,
): string[] | undefined {
  for (const clause of statement.clauses) {
    const module = resolver.resolve(file, clause).modules.at(-1);
    if (!module) continue;
    const names = (clause.names ?? []).map(({ name }) => name);
    if (names.some((name) => resolver.finder.findSubmodule(module, name)?.file === target.path)) return [];
    const ownNames = names.filter((name) => !resolver.finder.findSubmodule(module, name));
    if (module.file === target.path && (!clause.names || ownNames.length > 0)) return ownNames;
  }
  return undefined;
}

function chooseByUse(
  { context: { snapshot } }: PythonProject,
  file: ScannedFile,
  { clauses, span }: Import,
): string {
  const names = clauses.flatMap((clause) => listBoundNames({ kind: 'import', clause, line: span.line }));
  const reads = listReads(readFileActions(snapshot, file.path).actions).filter(({ name }) =>
    names.includes(name[0]?.text ?? ''),
  );
  if (names.includes('*') || reads.some(({ isAnnotation }) => !isAnnotation)) return ADVICE.usedAtLoad;

  // The bodies of functions are not parsed, so any further mention counts as a use.
  const text = snapshot.read(file.path) ?? '';
  const otherText = text.slice(0, span.start) + text.slice(span.end);
  const code = otherText.replace(/"""[\s\S]*?"""|#.*|^[ \t]*(?:from|import) .*/gm, '');
  const mentions =
    code.match(/(?<![\w."'\x80-\uffff])[\w\x80-\uffff]+/g)?.filter((word) => names.includes(word)).length ??
    0;
  if (mentions === 0 && reads.length === 0) return ADVICE.unused;
  if (reads.length === 0) return ADVICE.usedLater;
  return mentions <= reads.length ? ADVICE.annotationsOnly : ADVICE.usedInSignatures;
}

function listReads(actions: readonly Action[]): ReadAction[] {
  return actions.flatMap((action) => {
    if (action.kind === 'read') return [action];
    if (action.kind === 'local' || action.kind === 'optional') return listReads(action.actions);
    if (action.kind !== 'try') return [];
    return [action.body, ...action.handlers.map((handler) => handler.actions), action.otherwise].flatMap(
      listReads,
    );
  });
}
