// Defines the keys of buildplan.yml for tasks and templates.
import * as v from 'valibot';
import { ECOSYSTEMS } from '../ecosystems/list.js';
import { choice, flag, oneOrMany, optionalKey, section, text } from './schema-parts.js';

const MAPPING = 'must be a mapping of keys to values.';

const commonKeys = {
  inputs: optionalKey('Files, folders and globs that it reads. "!GLOB" leaves some out.', oneOrMany(text)),
  outputs: optionalKey('Files, folders and globs that it writes.', oneOrMany(text)),
  byproducts: optionalKey('Outputs that dependents do not see, such as logs.', oneOrMany(text)),
  needs: optionalKey('Tasks that run first, and whose outputs it depends on.', oneOrMany(text)),
  env: optionalKey('Variables whose change builds it again. "NAME_*" takes a prefix.', oneOrMany(text)),
  probes: optionalKey('Commands whose changed output builds it again.', oneOrMany(text)),
  version: optionalKey(
    'Change it to build again.',
    v.union([v.string('must be text or a number.'), v.number()]),
  ),
  portable: optionalKey('Its results may be reused on another OS or architecture. Default: false.', flag),
  trace: optionalKey(
    'Whether the store keeps the contents of outputs, or only hashes. Default: constructive.',
    choice(['constructive', 'verifying']),
  ),
  cache: optionalKey('When false, the task runs every time. Default: true.', flag),
  cutoff: optionalKey('Dependents see only its outputs, not its inputs. Default: true.', flag),
  transitive: optionalKey(
    'Dependents also see the outputs of its dependencies. Default: true for units, false for tasks.',
    flag,
  ),
};

const task = section({
  run: optionalKey('A shell command. A task that only has "needs" may omit it.', text),
  ...commonKeys,
});
const template = section({
  run: v.pipe(text, v.description("A shell command, run in each unit's folder.")),
  ...commonKeys,
});

const unitTask = section({
  run: optionalKey(
    "A shell command, run in each unit's folder. Default: the package's script of this name.",
    text,
  ),
  ...commonKeys,
  needs: optionalKey(
    'Tasks that run first: TASK of this unit, ^TASK of each dependency, or UNIT#TASK.',
    oneOrMany(text),
  ),
});
const ecosystemName = choice(ECOSYSTEMS.map(({ name }) => name));

/** The keys of the config file that define tasks. */
export const taskKeys = {
  task: optionalKey('The tasks to run in each unit, such as build and test.', oneOrMany(text)),
  tasks: optionalKey('The tasks of "buildplan run", by name.', v.record(text, task, MAPPING)),
  units: optionalKey(
    'For an ecosystem, a template that makes one task of each unit.',
    v.record(ecosystemName, template, MAPPING),
  ),
  'unit-tasks': optionalKey(
    'For an ecosystem, the tasks that "task" can ask for, by TASK or UNIT#TASK.',
    v.record(ecosystemName, v.record(text, unitTask, MAPPING), MAPPING),
  ),
};
