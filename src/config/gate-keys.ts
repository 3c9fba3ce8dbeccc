// Defines the keys of buildplan.yml for gates and waivers.
import * as v from 'valibot';
import { choice, oneOrMany, optionalKey, section, text, wholeNumber } from './schema-parts.js';
import { ECOSYSTEM_NAMES, FAIL_ON, RANGES } from './settings.js';

const globs = v.union([text, v.pipe(v.array(text, 'must be a list.'), v.minLength(1, 'must not be empty.'))]);

export const gateList = v.pipe(
  oneOrMany(choice(FAIL_ON)),
  v.check(
    (gates) => typeof gates === 'string' || !gates.includes('none') || gates.every((gate) => gate === 'none'),
    'holds "none" beside other gates. Keep one or the other.',
  ),
);

const projectFilter = {
  project: optionalKey('Globs of project folders; "." is the root. Default: every project.', globs),
  ecosystem: optionalKey('Only projects of these ecosystems.', oneOrMany(choice(ECOSYSTEM_NAMES))),
};

const waiver = v.pipe(
  section({
    from: optionalKey('Globs of the names or files of the units that have the edge.', globs),
    to: optionalKey('Globs of the names or files of the units that it leads to.', globs),
    cycle: optionalKey('Globs that every member of the cycle matches.', globs),
    reason: v.pipe(text, v.regex(/\S/, 'must not be empty.'), v.description('Why this is allowed.')),
    ...projectFilter,
  }),
  v.check(
    ({ from, to, cycle }) => Boolean(cycle ? !from && !to : from && to),
    'needs either "from" and "to", for edges, or "cycle" alone.',
  ),
);

const projectGates = v.pipe(
  section({
    ...projectFilter,
    'fail-on': optionalKey('The gates that fail these projects.', gateList),
    'max-depth': optionalKey('The most levels that each may have.', wholeNumber(RANGES['max-depth'])),
  }),
  v.check(
    (entry) => entry['fail-on'] !== undefined || entry['max-depth'] !== undefined,
    'needs "fail-on" or "max-depth".',
  ),
);

const LIST = 'must be a list, each entry starting with "- ".';

/** The keys of the config file for waivers and per-project gates. */
export const gateKeys = {
  waivers: optionalKey('Edges and cycles that the gates allow.', v.array(waiver, LIST)),
  gates: optionalKey('Gates for single projects. A later entry wins.', v.array(projectGates, LIST)),
};
