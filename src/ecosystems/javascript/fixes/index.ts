// This folder loads Babel. Reach it only through `await import()`.
import type * as t from '@babel/types';
import { getOrCreate } from '../../../common/collections.js';
import { matchGlobs } from '../../../common/globs/globs.js';
import { relativePath } from '../../../common/paths.js';
import type { Effect, Fixer, Load } from '../../../model/fixes.js';
import type { ProjectGraph, Unit } from '../../../model/graph.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { readEmitSettings } from '../load-order/emit-settings.js';
import { findDeclaredEntryPoints } from '../load-order/entry-points.js';
import { PlannedModules } from '../load-order/module-graph.js';
import { isComponent } from '../modules/file-kinds.js';
import type { ModuleGraph } from '../modules/graph.js';
import { Definitions } from './definitions.js';
import { EffectRater, HARMLESS, WRITES } from './effects.js';
import { listLoads } from './loads.js';
import { Polyfills } from './polyfills.js';
import { Project } from './project.js';
import { Proposer } from './propose.js';
import type { ModuleSyntax } from './syntax.js';

/** An ES module loads all of its imports before its first statement runs, wherever they stand. */
const AFTER_ALL_IMPORTS = Number.MAX_SAFE_INTEGER;
const GLOBAL_STYLE = /<style\b(?![^>]*\b(?:scoped|module)\b)/;

export async function openFixer(context: ProjectContext, projectGraph: ProjectGraph): Promise<Fixer> {
  const graph = projectGraph as ModuleGraph;
  await graph.imports.loadEvaluator();
  const project = new Project(context.snapshot, graph);
  const definitions = new Definitions(project);
  const proposer = new Proposer(project, definitions);
  const loads = new Map<string, Load[]>();
  const effects = new Map<string, Effect[]>();
  const getUnit = (name: string): Unit => project.units.get(name) as Unit;
  const getEffects = (name: string): Effect[] =>
    getOrCreate(effects, name, () => {
      const path = project.units.get(name)?.path;
      if (path === undefined) return [];
      const { emitsCommonJs } = readEmitSettings(graph.resolution, path);
      return listEffects(project, definitions, project.parse(path), emitsCommonJs);
    });
  const declared = findDeclaredEntryPoints(new PlannedModules(context, graph.resolution, graph.units, []));
  const polyfills = new Polyfills(project, declared, (name) =>
    getEffects(name).some(({ kind }) => kind === 'write'),
  );
  return {
    proposeFix: (from, to) => proposer.propose(getUnit(from), getUnit(to)),
    listLoads: (name) =>
      getOrCreate(loads, name, () => (project.units.has(name) ? listLoads(project, getUnit(name)) : [])),
    listEffects: getEffects,
    isOptional: (start, external) => polyfills.isOptional(start, external),
  };
}

function listEffects(
  project: Project,
  definitions: Definitions,
  file: ModuleSyntax,
  emitsCommonJs: boolean,
): Effect[] {
  const unknown: Effect[] = [{ kind: 'write', position: AFTER_ALL_IMPORTS, line: 1 }];
  const { program } = file.tree;
  if (!program || (file.path.endsWith('.vue') && GLOBAL_STYLE.test(file.text))) return unknown;
  const rater = new EffectRater(project, definitions, file, isDeclaredPure(project, file.path));
  const hoistsImports = !emitsCommonJs && file.statements.length + file.stars.length > 0;
  try {
    return program.body.flatMap((statement): Effect[] => {
      const rating = runsAtLoad(file, statement) ? rater.rateStatement(statement) : HARMLESS;
      if (rating === HARMLESS) return [];
      const position = hoistsImports ? AFTER_ALL_IMPORTS : (statement.end as number) - 1;
      return [
        { kind: rating === WRITES ? 'write' : 'read', position, line: statement.loc?.start.line as number },
      ];
    });
  } catch (error) {
    // The code is nested too deeply to walk.
    if (error instanceof RangeError) return unknown;
    throw error;
  }
}

/** Most of a component's script runs for each instance, and not while the module loads. */
function runsAtLoad({ path, text }: ModuleSyntax, statement: t.Statement): boolean {
  if (!isComponent(path)) return true;
  const opening = text.lastIndexOf('<script', statement.start as number);
  const tag = opening === -1 ? '' : text.slice(opening, text.indexOf('>', opening));
  return path.endsWith('.vue') ? !/\bsetup\b/.test(tag) : /\bmodule\b/.test(tag);
}

/** Reads the `sideEffects` field of package.json as bundlers do. */
function isDeclaredPure(project: Project, path: string): boolean {
  const manifest = project.findPackage(path);
  const sideEffects = manifest?.fields.sideEffects;
  if (!manifest || !Array.isArray(sideEffects)) return sideEffects === false;
  const globs = sideEffects.map(String).map((glob) => (glob.includes('/') ? glob : `**/${glob}`));
  // The list often names build output, so a source counts as listed when only its folder or extension differs.
  const loosened = globs.map((glob) => glob.replace(/^(?:\.\/)?[\w-]+\//, '**/').replace(/\.[cm]?js$/, '.*'));
  return !matchGlobs([...globs, ...loosened])(relativePath(manifest.folder, path));
}
