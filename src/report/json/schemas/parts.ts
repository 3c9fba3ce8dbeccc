// This folder describes the JSON outputs as schemas, from which dist/schemas is generated. No command loads them.
import * as v from 'valibot';
import type { GraphEdge } from '../../../analysis/query/why.js';
import type { Problem } from '../../../model/graph.js';

export function withDescription<Value>(
  description: string,
  schema: v.GenericSchema<Value>,
): v.GenericSchema<Value> {
  return v.pipe(schema, v.description(description));
}

export const version = withDescription('The version of this format.', v.literal(1));
export const wholeNumber = v.pipe(v.number(), v.integer(), v.minValue(0));
export const strings = v.array(v.string());
export const line = withDescription('The first line is 1.', v.pipe(wholeNumber, v.minValue(1)));
export const localPath = withDescription('Relative to the project\'s "root".', v.string());

export const projectKeys = {
  ecosystem: v.string(),
  root: withDescription("The project's absolute folder.", v.string()),
};

export const coverageKeys = {
  reportOnly: v.optional(
    withDescription(
      'It fails no gate and gets no jobs, because "ecosystem" does not name it.',
      v.literal(true),
    ),
  ),
  imports: v.optional(
    withDescription(
      'The imports that should lead to a file of the repository.',
      v.strictObject({ resolved: wholeNumber, unresolved: wholeNumber }),
    ),
  ),
  incomplete: v.optional(
    withDescription(
      'So many imports are unresolved that cycles and affected units may be missing.',
      v.literal(true),
    ),
  ),
};

export const cycleKeys = {
  members: strings,
  path: withDescription('A shortest loop, with its first member at both ends.', strings),
};

export const edgeKeys = {
  from: v.string(),
  to: withDescription('What "from" depends on.', v.string()),
  path: withDescription('The file that says so, relative to the project\'s "root".', v.string()),
  line,
};

export const stepKeys = {
  ...edgeKeys,
  weak: withDescription('It neither orders the build nor makes a cycle.', v.boolean()),
};

export const step: v.GenericSchema<GraphEdge> = v.strictObject(stepKeys);

export const problem: v.GenericSchema<Problem> = v.strictObject({
  severity: v.picklist(['error', 'warning']),
  code: withDescription('A stable name for this kind of problem.', v.string()),
  message: v.string(),
  path: v.optional(localPath),
  line: v.optional(line),
});
