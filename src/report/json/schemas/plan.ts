import * as v from 'valibot';
import type { PlanJson } from '../plan-json.js';
import {
  about,
  coverageKeys,
  cycleKeys,
  localPath,
  problem,
  projectKeys,
  strings,
  version,
  wholeNumber,
} from './parts.js';

const externalPackage = v.strictObject({
  name: v.string(),
  version: v.string(),
  path: about('Where it is, or will be once fetched. Empty when that is not known.', v.string()),
  deps: strings,
  needsCompile: v.optional(about('Set where the ecosystem can tell whether it is built.', v.boolean())),
  reason: v.optional(about('Why it needs compiling, or does not.', v.string())),
});

const unit = v.strictObject({
  name: v.string(),
  path: about('Its source or manifest, relative to the project\'s "root".', v.string()),
  sources: v.array(localPath),
  deps: about('The units that are built before it, unless they share its cycle.', strings),
  weakDeps: about(
    'Other units whose change affects it. They form no cycles, and only in rebar3 can they order the build.',
    strings,
  ),
  hasMain: v.boolean(),
  cached: about('The build store holds its result.', v.boolean()),
});

const batch = v.strictObject({
  level: wholeNumber,
  count: wholeNumber,
  units: strings,
  modules: about('An older name for "units".', strings),
});

const project = v.strictObject({
  ...projectKeys,
  srcDirs: about('Absolute source folders.', strings),
  useCached: about('Whether "cached" was looked up in a build store.', v.boolean()),
  roots: about('The entry units.', strings),
  foreignModules: about(
    'Imported modules of external packages.',
    v.array(v.strictObject({ name: v.string(), package: v.string() })),
  ),
  packageBuildOrder: about('External packages, dependencies first.', v.array(externalPackage)),
  buildOrder: about('Every unit, dependencies first.', v.array(unit)),
  parallelBatches: about('The units of each level.', v.array(batch)),
  cycles: v.array(v.strictObject(cycleKeys)),
  problems: v.array(problem),
  ...coverageKeys,
  totalUnits: wholeNumber,
  unitsToBuild: about('Units that are not cached.', wholeNumber),
  totalPackages: about('External packages.', wholeNumber),
  totalModules: about('An older name for "totalUnits".', wholeNumber),
  modulesToBuild: about('An older name for "unitsToBuild".', wholeNumber),
  parallelLevels: about('The depth.', wholeNumber),
});

/** A plan file of version 1 may have been stored before the fields named after units existed. */
export const storedProject = v.strictObject({
  ...v.partial(project, ['totalUnits', 'unitsToBuild']).entries,
  parallelBatches: about('The units of each level.', v.array(v.partial(batch, ['units']))),
});

export const planSchema: v.GenericSchema<PlanJson> = v.strictObject({ version, projects: v.array(project) });
