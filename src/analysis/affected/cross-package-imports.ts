// Two projects of one family see the same code, one as files and one as packages. The files' imports show what
// the manifests can leave out: a package that reaches into another by a relative path or an undeclared name.

import type { Plan, PlannedUnit, Project } from '../plan/plan.js';
import type { Reason } from './affected.js';
import { claimsOn } from './owners.js';
import { blame, type Reasons, spread } from './spread.js';

export function isFileViewOf(packages: Project, files: Project): boolean {
  const areKin = packages.family !== undefined && packages.family === files.family;
  return areKin && packages.grain === 'package' && files.grain === 'file';
}

/** The packages with a file that is in `touched` for its edges, or that imports one of `touched` at any distance. */
export function packagesImporting(touched: Reasons, files: Plan, packages: Plan): Reasons {
  const reached: Reasons = new Map(touched);
  spread(files, reached);
  const byPath = new Map<string, Reason>();
  for (const [name, reason] of reached) {
    // A package with a changed file of its own is known without this.
    if (reason.kind === 'added' || reason.kind === 'renamed' || reason.kind === 'source') continue;
    byPath.set((files.units.get(name) as PlannedUnit).path, reason);
  }
  const claims = claimsOn(new Set(byPath.keys()), packages.units.values(), packages.folder);
  const reasons: Reasons = new Map();
  for (const [path, reason] of byPath) {
    const owners = (claims.get(path) ?? []).map(({ unit }) => unit);
    blame(reasons, owners, reason);
  }
  return reasons;
}
