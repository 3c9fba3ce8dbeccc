// Reads and checks the action's inputs.
import { getInput } from '@actions/core';
import { checkOptions } from '../../config/options.js';
import { parseChoice, parseSettings, type Settings } from '../../config/settings.js';

export interface Inputs {
  readonly command: 'plan' | 'run' | 'build';
  readonly path: string;
  /** The inputs that override settings of the config file. */
  readonly overrides: Partial<Settings>;
  readonly comment: 'auto' | 'always' | 'never';
  readonly commentKey: string | undefined;
  readonly token: string | undefined;
  readonly cache: 'true' | 'false' | 'all';
  readonly job: string | undefined;
  readonly planFile: string | undefined;
}

/** Throws an `InputError` that names the input. An empty input counts as not set, because an expression may be empty. */
export function readInputs(): Inputs {
  const overrides = parseSettings({ getValues: readLines, getLabel: describeInput });
  checkOptions(overrides.options ?? {});
  return {
    command: readChoice('command', ['plan', 'run', 'build']),
    path: readText('path') ?? '.',
    // `github.event.before` is all zeros on a new branch.
    overrides: /^0{40,}$/.test(overrides.base ?? '') ? { ...overrides, base: undefined } : overrides,
    comment: readChoice('comment', ['auto', 'always', 'never']),
    commentKey: readText('comment-key'),
    token: readText('token'),
    cache: readChoice('cache', ['true', 'false', 'all']),
    job: readText('job'),
    planFile: readText('plan-file'),
  };
}

function readText(name: string): string | undefined {
  return getInput(name) || undefined;
}

function readLines(name: string): string[] {
  const lines = getInput(name).split('\n');
  return lines.map((line) => line.trim()).filter((line) => line !== '');
}

function describeInput(name: string): string {
  return `The input "${name}"`;
}

/** The first choice is the default. */
function readChoice<const Choice extends string>(
  name: string,
  choices: readonly [Choice, ...Choice[]],
): Choice {
  return parseChoice(readText(name)?.toLowerCase() ?? choices[0], choices, describeInput(name));
}
