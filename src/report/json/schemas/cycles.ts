// Describes the output of `cycles --json`. The bundle step turns this into a JSON Schema.
import * as v from 'valibot';
import { HARMS } from '../../../analysis/load-order/ranking.js';
import type { CyclesJson } from '../cycles-json.js';
import {
  coverageKeys,
  cycleKeys,
  edgeKeys,
  line,
  localPath,
  problem,
  projectKeys,
  strings,
  version,
  wholeNumber,
  withDescription,
} from './parts.js';

const sourceLine = v.strictObject({ path: localPath, line });
const edges = v.array(v.strictObject(edgeKeys));

export const crashKeys = {
  path: withDescription('The file of the read, relative to the project\'s "root".', v.string()),
  line,
  name: withDescription('The name that is read, as that line spells it.', v.string()),
  entries: withDescription(
    'The members of cycles and the entry points that lead to it when loaded first.',
    strings,
  ),
  live: withDescription('A real entry point leads to it. Otherwise it is fragile.', v.boolean()),
  error: withDescription(
    'The class of the error, or null when the read yields undefined.',
    v.nullable(v.string()),
  ),
  declaration: withDescription('The line that would have initialised the name.', sourceLine),
  module: withDescription('The module that is loading at the time.', v.string()),
  calledFrom: v.optional(
    withDescription('For a read inside a function: the top-level call that leads to it.', sourceLine),
  ),
  entry: withDescription('One of "entries". For a live crash, it is one that makes it live.', v.string()),
  chain: withDescription('The imports from "entry" to "module", at most the last 100.', edges),
};

const cycle = v.strictObject({
  ...cycleKeys,
  harm: withDescription(
    'Its worst crash. "unchecked": crashes are not looked for in this ecosystem, or not every member was tried.',
    v.picklist(HARMS),
  ),
  cuts: withDescription(
    'The few edges that free the most members. Each cut counts on the ones before it.',
    v.array(
      v.strictObject({
        edges,
        frees: withDescription('How many more members are then on no cycle.', wholeNumber),
      }),
    ),
  ),
});

const project = v.strictObject({
  ...projectKeys,
  cycles: withDescription('The most harmful first.', v.array(cycle)),
  crashes: withDescription(
    'Reads of a name that is not yet initialised. Live ones come first.',
    v.array(v.strictObject(crashKeys)),
  ),
  untriedEntries: withDescription(
    'How many modules were not tried as the first to load. Above 0, crashes may be missing.',
    wholeNumber,
  ),
  problems: v.array(problem),
  ...coverageKeys,
});

export const cyclesSchema: v.GenericSchema<CyclesJson> = v.strictObject({
  version,
  projects: v.array(project),
});
