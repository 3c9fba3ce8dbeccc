import * as v from 'valibot';
import type { GraphJson } from '../graph-json.js';
import { about, localPath, projectKeys, stepKeys, version, wholeNumber } from './parts.js';

const change = about('Since the base.', v.nullable(v.picklist(['added', 'removed'])));

const node = v.strictObject({
  name: v.string(),
  path: localPath,
  level: about(
    'None for a removed unit, or for a member of a cycle that is no unit.',
    v.nullable(wholeNumber),
  ),
  cycle: about('Nodes with the same number are on one cycle.', v.nullable(wholeNumber)),
  change,
});

const project = v.strictObject({
  ...projectKeys,
  nodes: v.array(node),
  edges: v.array(v.strictObject({ ...stepKeys, change })),
});

export const graphSchema: v.GenericSchema<GraphJson> = v.strictObject({
  version,
  projects: about('Those with something in focus.', v.array(project)),
});
