// Describes the output of `plan --json`. The bundle step turns this into a JSON Schema.
import * as v from 'valibot';
import type { PlanJson } from '../plan-json.js';
import {
  coverageKeys,
  cycleKeys,
  localPath,
  problem,
  projectKeys,
  strings,
  version,
  wholeNumber,
  withDescription,
} from './parts.js';

const externalPackage = v.strictObject({
  name: v.string(),
  version: v.string(),
  path: withDescription('Where it is, or will be once fetched. Empty when that is not known.', v.string()),
  deps: strings,
  needsCompile: v.optional(
    withDescription('Set where the ecosystem can tell whether it is built.', v.boolean()),
  ),
  reason: v.optional(withDescription('Why it needs compiling, or does not.', v.string())),
});

const unit = v.strictObject({
  name: v.string(),
  path: withDescription('Its source or manifest, relative to the project\'s "root".', v.string()),
  sources: v.array(localPath),
  deps: withDescription('The units that are built before it, unless they share its cycle.', strings),
  weakDeps: withDescription(
    'Other units whose change affects it. They form no cycles, and only in rebar3 can they order the build.',
    strings,
  ),
  hasMain: v.boolean(),
  cached: withDescription('The build store holds its result.', v.boolean()),
});

const batch = v.strictObject({
  level: wholeNumber,
  count: wholeNumber,
  units: strings,
  modules: withDescription('An older name for "units".', strings),
});

const project = v.strictObject({
  ...projectKeys,
  srcDirs: withDescription('Absolute source folders.', strings),
  useCached: withDescription('Whether "cached" was looked up in a build store.', v.boolean()),
  roots: withDescription('The entry units.', strings),
  foreignModules: withDescription(
    'Imported modules of external packages.',
    v.array(v.strictObject({ name: v.string(), package: v.string() })),
  ),
  packageBuildOrder: withDescription('External packages, dependencies first.', v.array(externalPackage)),
  buildOrder: withDescription('Every unit, dependencies first.', v.array(unit)),
  parallelBatches: withDescription('The units of each level.', v.array(batch)),
  cycles: v.array(v.strictObject(cycleKeys)),
  problems: v.array(problem),
  ...coverageKeys,
  totalUnits: wholeNumber,
  unitsToBuild: withDescription('Units that are not cached.', wholeNumber),
  totalPackages: withDescription('External packages.', wholeNumber),
  totalModules: withDescription('An older name for "totalUnits".', wholeNumber),
  modulesToBuild: withDescription('An older name for "unitsToBuild".', wholeNumber),
  parallelLevels: withDescription('The depth.', wholeNumber),
});

/** A plan file of version 1 may have been stored before the fields named after units existed. */
export const storedProject = v.strictObject({
  ...v.partial(project, ['totalUnits', 'unitsToBuild']).entries,
  parallelBatches: withDescription('The units of each level.', v.array(v.partial(batch, ['units']))),
});

export const planSchema: v.GenericSchema<PlanJson> = v.strictObject({ version, projects: v.array(project) });
