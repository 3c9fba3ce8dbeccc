// Proposes to import names from the modules that define them, so that one file stops loading another.
import { groupBy } from '../../../common/collections.js';
import { parentFolder, relativePath } from '../../../common/paths.js';
import {
  type ImportChange,
  type ImportFix,
  isRefusal,
  type Load,
  type Refusal,
  type TextEdit,
} from '../../../model/fixes.js';
import type { Edge, Unit } from '../../../model/graph.js';
import { findDefinition } from '../definitions.js';
import { EdgeCollector } from '../edges.js';
import type { PythonProject, ScannedFile } from '../project.js';
import { findEnclosingSubproject } from '../resolve/subprojects.js';
import type { Import } from '../syntax/file-imports.js';
import { formatModuleName, type ImportClause } from '../syntax/import-statement.js';
import { type NameToWrite, rewriteImport } from './statement-text.js';

type ModuleName = Pick<ImportClause, 'level' | 'parts'>;

interface PlacedName extends NameToWrite {
  readonly module: ModuleName;
}

const MODULE_PART = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;
const IMPORTS_MODULE: Refusal = {
  code: 'needs-value',
  reason: 'The import needs that module itself, or passes through that package.',
};

export function proposeFix(project: PythonProject, from: Unit, to: Unit): ImportFix | Refusal {
  const file = project.filesByPath.get(from.path) as ScannedFile;
  const target = project.filesByPath.get(to.path) as ScannedFile;
  if (file.error) return { code: 'uneditable-file', reason: 'The file has a syntax error.' };
  const loadsTarget = (edge: Edge): boolean => edge.kind === 'load' && edge.to === to.name;
  const edits: TextEdit[] = [];
  const loads: Load[] = [];
  const changes: ImportChange[] = [];
  for (const statement of file.imports) {
    const { span } = statement;
    if (!from.edges.some((edge) => loadsTarget(edge) && edge.span.start === span.start)) continue;
    const names = placeNames(project, file, statement, target);
    if (isRefusal(names)) return names;
    const groups = groupBy(names, ({ module }) => formatModuleName(module));
    for (const [specifier, group] of groups) {
      const edges = listEdges(project, file, statement, group);
      if (edges.some(loadsTarget)) return IMPORTS_MODULE;
      loads.push(...edges.map((edge) => ({ module: edge.to, position: span.start as number })));
      if (specifier === formatModuleName(statement.clauses[0] as ImportClause)) continue;
      changes.push({
        kind: 'redirect',
        path: from.path,
        line: span.line,
        names: group.map(({ local }) => local),
        specifier,
      });
    }
    edits.push(rewriteImport(project.context.snapshot.read(from.path) ?? '', span, groups));
  }
  return { from: from.name, to: to.name, path: from.path, edits, loads, changes };
}

/** Finds the module from which each name of the statement should be imported. */
function placeNames(
  project: PythonProject,
  file: ScannedFile,
  statement: Import,
  target: ScannedFile,
): PlacedName[] | Refusal {
  const { resolver, subprojects } = project;
  const clause = statement.clauses[0] as ImportClause;
  const imported = resolver.resolve(file, clause).modules.at(-1);
  if (!clause.names || imported?.file !== target.path) return IMPORTS_MODULE;
  if (statement.isOptional) {
    return {
      code: 'unsupported-import',
      reason: 'The code catches a failure of this import, and may rely on it.',
    };
  }
  const placed: PlacedName[] = [];
  for (const [index, { name, alias }] of clause.names.entries()) {
    if (name === '*') return { code: 'needs-value', reason: 'The file imports all names of that module.' };
    const local = alias ?? name;
    const definition = findDefinition(project, target, name);
    const isDefinedInOtherFile = definition !== undefined && definition.file !== target;
    if (!isDefinedInOtherFile && resolver.finder.findSubmodule(imported, name)) {
      placed.push({ index, imported: name, local, module: clause });
      continue;
    }
    if (!definition)
      return { code: 'unknown-definition', reason: `No single statement of that module binds ${name}.` };
    if (!isDefinedInOtherFile)
      return {
        code: 'needs-value',
        reason: `That module defines ${name} itself, so there is no other file to import it from.`,
      };
    if (definition.file === file) {
      return { code: 'unsupported-import', reason: `This file defines ${name} itself. Use it directly.` };
    }
    if (
      findEnclosingSubproject(definition.file.folder, subprojects) !==
      findEnclosingSubproject(file.folder, subprojects)
    ) {
      return {
        code: 'package-boundary',
        reason: `Another project defines ${name}, and its modules may not be public.`,
      };
    }
    const module = nameModule(project, file, clause, definition.file);
    if (!module)
      return { code: 'unknown-definition', reason: `No module name leads to the file that defines ${name}.` };
    placed.push({ index, imported: definition.name, local, module });
  }
  return placed;
}

/** Returns a name by which `importer` finds `target`. It is relative if the replaced import is, where that can be. */
function nameModule(
  { resolver }: PythonProject,
  importer: ScannedFile,
  replaced: ModuleName,
  target: ScannedFile,
): ModuleName | undefined {
  const modulePath = target.path.replace(/(?:\/__init__)?\.py$/, '');
  const folders = modulePath.split('/');
  const candidates = folders.map((_, index) => ({ level: 0, parts: folders.slice(index) }));
  const sharesTopPackage = ({ parts }: ModuleName): boolean => parts[0] === replaced.parts[0];
  const absolute = [...candidates.filter(sharesTopPackage), ...[...candidates].reverse()];
  const steps = relativePath(parentFolder(importer.path), modulePath)
    .split('/')
    .filter((step) => step !== '');
  const parts = steps.filter((step) => step !== '..');
  const relative = { level: steps.length - parts.length + 1, parts };
  const leadsToTarget = (module: ModuleName): boolean => {
    if (!module.parts.every((part) => MODULE_PART.test(part))) return false;
    const { status, modules } = resolver.resolve(importer, { ...module, names: undefined, alias: undefined });
    return status === 'found' && modules.at(-1)?.file === target.path;
  };
  const found = absolute.find(leadsToTarget);
  // A relative import may not climb above the top package.
  const staysInPackage = relative.level <= replaced.level || parts.length < (found?.parts.length ?? 0);
  return replaced.level > 0 && staysInPackage && leadsToTarget(relative) ? relative : found;
}

function listEdges(
  { resolver, context }: PythonProject,
  file: ScannedFile,
  statement: Import,
  names: readonly PlacedName[],
): Edge[] {
  const { level, parts } = (names[0] as PlacedName).module;
  const clause = {
    level,
    parts,
    alias: undefined,
    names: names.map(({ imported }) => ({ name: imported, alias: undefined })),
  };
  const collector = new EdgeCollector(file, resolver.finder, context.folder);
  collector.addImport(statement, clause, resolver.resolve(file, clause));
  return collector.edges.filter(({ kind }) => kind === 'load');
}
