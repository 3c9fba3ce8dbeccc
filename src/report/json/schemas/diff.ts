// Describes the output of `diff --json`. The bundle step turns this into a JSON Schema.
import * as v from 'valibot';
import { CYCLE_KINDS } from '../../../analysis/diff/cycle-changes.js';
import { GATES } from '../../../model/gate-names.js';
import type { DiffJson } from '../diff-json.js';
import { crashKeys } from './cycles.js';
import {
  coverageKeys,
  cycleKeys,
  edgeKeys,
  line,
  problem,
  projectKeys,
  strings,
  version,
  wholeNumber,
  withDescription,
} from './parts.js';

const remedy = v.optional(withDescription('How the language lets this edge leave the cycle.', v.string()));

const cause = v.strictObject({
  ...edgeKeys,
  loop: v.optional(
    withDescription('The shortest loop through it. Later causes of a huge cycle have none.', strings),
  ),
  remedy,
});

const cycle = v.strictObject({
  kind: withDescription('"unknown" when there is no base.', v.picklist([...CYCLE_KINDS, 'unknown'])),
  ...cycleKeys,
  causes: withDescription('Added edges inside it, the likeliest cause first.', v.array(cause)),
  waived: withDescription('Waivers allow it, so it fails no gate.', v.boolean()),
  legal: withDescription('Its ecosystem treats it as ordinary, so it passes "new-cycle".', v.boolean()),
  fix: withDescription(
    'The fewest edges found whose removal undoes it. Empty when it is old and fails no gate.',
    v.array(v.strictObject({ ...edgeKeys, isAdded: v.boolean(), remedy })),
  ),
});

const depth = v.strictObject({
  base: v.nullable(wholeNumber),
  head: wholeNumber,
  chain: withDescription('When the depth rose: a longest chain, from the top down.', strings),
  causes: withDescription('The added edges on that chain.', v.array(v.strictObject(edgeKeys))),
});

const project = v.strictObject({
  ...projectKeys,
  status: withDescription(
    '"uncompared": there is no base. "unknown": this project\'s base could not be planned.',
    v.picklist(['kept', 'moved', 'added', 'removed', 'uncompared', 'unknown']),
  ),
  reason: v.optional(withDescription('Why the status is "unknown".', v.string())),
  added: strings,
  removed: strings,
  renamed: v.array(v.strictObject({ from: v.string(), to: v.string() })),
  affected: withDescription('The units that the change affects, in build order.', strings),
  cycles: withDescription('Every cycle of either side.', v.array(cycle)),
  crashes: withDescription(
    'The crashes that the change added. "buildplan cycles" lists the old ones too.',
    v.array(
      v.strictObject({
        ...crashKeys,
        wasFragile: withDescription('The base had this read, but it was not live.', v.boolean()),
      }),
    ),
  ),
  depth,
  packages: withDescription(
    'External packages with their versions. One version alone: added or removed.',
    v.array(
      v.strictObject({ name: v.string(), before: v.optional(v.string()), after: v.optional(v.string()) }),
    ),
  ),
  problems: v.array(problem),
  ...coverageKeys,
});

const configPath = withDescription("The config file, relative to the repository's root.", v.string());
const waiverKeys = { reason: v.string(), path: configPath, line: v.optional(line) };

const relaxedRule = v.strictObject({
  key: v.string(),
  message: v.string(),
  path: v.optional(configPath),
  line: v.optional(line),
});

const waiver = v.union([
  v.strictObject({ from: strings, to: strings, ...waiverKeys }),
  v.strictObject({ cycle: strings, ...waiverKeys }),
]);

export const diffSchema: v.GenericSchema<DiffJson> = v.strictObject({
  version,
  verdict: v.picklist(['pass', 'fail', 'unknown']),
  incomplete: withDescription(
    'A graph lacks so many imports that "pass" does not rule out new cycles.',
    v.boolean(),
  ),
  base: withDescription('The commit compared with.', v.nullable(v.string())),
  reason: v.optional(withDescription('Why there is no base.', v.string())),
  failures: withDescription(
    'The command exits 1 exactly when there are some.',
    v.array(v.strictObject({ gate: v.picklist([...GATES, 'max-depth', 'base']), message: v.string() })),
  ),
  relaxedRules: withDescription('What the change loosened in the config file.', v.array(relaxedRule)),
  loosenings: withDescription('An older name for "relaxedRules".', v.array(relaxedRule)),
  staleWaivers: withDescription('Waivers that allow nothing.', v.array(waiver)),
  projects: v.array(project),
});
