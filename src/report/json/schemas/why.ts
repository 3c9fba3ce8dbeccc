import * as v from 'valibot';
import type { WhyJson } from '../why-json.js';
import {
  cycleKeys,
  localPath,
  projectKeys,
  step,
  strings,
  version,
  wholeNumber,
  withDescription,
} from './parts.js';

const steps = v.array(step);

const route = v.strictObject({
  ...projectKeys,
  from: v.string(),
  to: v.string(),
  dependency: withDescription('"weak": every path has a weak edge.', v.picklist(['strong', 'weak', 'none'])),
  path: withDescription('The names on a shortest path.', strings),
  edges: steps,
  reverse: withDescription('When there is no path, a shortest one the other way.', steps),
});

const levelExplanation = v.strictObject({
  ...projectKeys,
  name: v.string(),
  path: localPath,
  unit: withDescription('The unit that builds it.', v.nullable(v.string())),
  level: v.nullable(wholeNumber),
  chain: withDescription('A longest chain down to level 0.', steps),
  cycles: v.array(v.strictObject({ ...cycleKeys, edges: steps })),
  dependents: withDescription('The edges that lead to it.', steps),
});

export const whySchema: v.GenericSchema<WhyJson> = v.strictObject({
  version,
  projects: v.array(
    v.union([withDescription('For "why A B".', route), withDescription('For "why A".', levelExplanation)]),
  ),
});
