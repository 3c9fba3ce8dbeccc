import { getInput } from '@actions/core';
import { checkOptions } from '../../config/options.js';
import { parseChoice, parseSettings, type Settings } from '../../config/settings.js';

export interface Inputs {
  readonly command: 'plan' | 'run';
  readonly path: string;
  /** What the config file can set too. */
  readonly overrides: Partial<Settings>;
  readonly comment: 'auto' | 'always' | 'never';
  readonly commentKey: string | undefined;
  readonly token: string | undefined;
  readonly cache: 'true' | 'false' | 'all';
  readonly job: string | undefined;
  readonly planFile: string | undefined;
}

/** Throws an `InputError` that names the input. An empty one, as an expression may leave it, counts as not given. */
export function readInputs(): Inputs {
  const overrides = parseSettings({ valuesOf, labelOf });
  checkOptions(overrides.options ?? {});
  return {
    command: choiceOf('command', ['plan', 'run']),
    path: textOf('path') ?? '.',
    // `github.event.before` is all zeros on a new branch.
    overrides: /^0{40,}$/.test(overrides.base ?? '') ? { ...overrides, base: undefined } : overrides,
    comment: choiceOf('comment', ['auto', 'always', 'never']),
    commentKey: textOf('comment-key'),
    token: textOf('token'),
    cache: choiceOf('cache', ['true', 'false', 'all']),
    job: textOf('job'),
    planFile: textOf('plan-file'),
  };
}

function textOf(name: string): string | undefined {
  return getInput(name) || undefined;
}

function valuesOf(name: string): string[] {
  const lines = getInput(name).split('\n');
  return lines.map((line) => line.trim()).filter((line) => line !== '');
}

function labelOf(name: string): string {
  return `The input "${name}"`;
}

/** The first choice is the default. */
function choiceOf<const Choice extends string>(
  name: string,
  choices: readonly [Choice, ...Choice[]],
): Choice {
  return parseChoice(textOf(name)?.toLowerCase() ?? choices[0], choices, labelOf(name));
}
