import * as v from 'valibot';
import type { WhyJson } from '../why-json.js';
import { about, cycleKeys, localPath, projectKeys, step, strings, version, wholeNumber } from './parts.js';

const steps = v.array(step);

const route = v.strictObject({
  ...projectKeys,
  from: v.string(),
  to: v.string(),
  dependency: about('"weak": every path has a weak edge.', v.picklist(['strong', 'weak', 'none'])),
  path: about('The names on a shortest path.', strings),
  edges: steps,
  reverse: about('When there is no path, a shortest one the other way.', steps),
});

const levelExplanation = v.strictObject({
  ...projectKeys,
  name: v.string(),
  path: localPath,
  unit: about('The unit that builds it.', v.nullable(v.string())),
  level: v.nullable(wholeNumber),
  chain: about('A longest chain down to level 0.', steps),
  cycles: v.array(v.strictObject({ ...cycleKeys, edges: steps })),
  dependents: about('The edges that lead to it.', steps),
});

export const whySchema: v.GenericSchema<WhyJson> = v.strictObject({
  version,
  projects: v.array(v.union([about('For "why A B".', route), about('For "why A".', levelExplanation)])),
});
