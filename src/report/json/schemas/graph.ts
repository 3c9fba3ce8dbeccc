import * as v from 'valibot';
import type { GraphJson } from '../graph-json.js';
import { localPath, projectKeys, stepKeys, version, wholeNumber, withDescription } from './parts.js';

const change = withDescription('Since the base.', v.nullable(v.picklist(['added', 'removed'])));

const node = v.strictObject({
  name: v.string(),
  path: localPath,
  level: withDescription(
    'None for a removed unit, or for a member of a cycle that is no unit.',
    v.nullable(wholeNumber),
  ),
  cycle: withDescription('Nodes with the same number are on one cycle.', v.nullable(wholeNumber)),
  change,
});

const project = v.strictObject({
  ...projectKeys,
  nodes: v.array(node),
  edges: v.array(v.strictObject({ ...stepKeys, change })),
});

export const graphSchema: v.GenericSchema<GraphJson> = v.strictObject({
  version,
  projects: withDescription('Those with something in focus.', v.array(project)),
});
