import { getOrCreate } from '../../../common/collections.js';
import type { Effect, Fixer } from '../../../model/fixes.js';
import type { Unit } from '../../../model/graph.js';
import type { PythonGraph } from '../graph.js';
import { listPlannedFiles } from '../load-order/load-order.js';
import { listEffects } from './effects.js';
import { proposeFix } from './propose.js';
import { isUsedWithoutImport } from './submodule-uses.js';

const BECOMES_ATTRIBUTE: Effect = { kind: 'write', position: 0, line: 1 };

export function openFixer(graph: PythonGraph): Fixer {
  const { project } = graph;
  const units = new Map(graph.units.map((unit) => [unit.name, unit]));
  const parents = new Map(listPlannedFiles(graph).map((planned) => [planned.unit.name, planned.parents]));
  const effects = new Map<string, Effect[]>();
  return {
    proposeFix: (from, to) => proposeFix(project, units.get(from) as Unit, units.get(to) as Unit),
    listLoads: (name) =>
      (units.get(name)?.edges ?? [])
        .filter(({ kind }) => kind === 'load')
        .map(({ to, span }) => ({ module: to, position: span.start ?? 0 })),
    listParents: (name) => parents.get(name) ?? [],
    listEffects: (name) =>
      getOrCreate(effects, name, () => {
        const unit = units.get(name);
        if (!unit) return [];
        const own = listEffects(project.context.snapshot.read(unit.path) ?? '');
        return isUsedWithoutImport(project, units, unit) ? [BECOMES_ATTRIBUTE, ...own] : own;
      }),
  };
}
