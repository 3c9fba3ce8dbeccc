// Changes to `ELM_APP`, and the set-up that most tests of the action share.
import { type JobOptions, startGitHub } from '../support/action.js';
import { ELM_APP, elmModule } from '../support/elm.js';
import type { Files } from '../support/folder.js';

export const CYCLE = { 'src/Util.elm': elmModule('Util', ['Page']) };
export const NO_CYCLE = { 'src/Util.elm': elmModule('Util') };
export const DEEPER = { 'src/Util.elm': elmModule('Util', ['Leaf']), 'src/Leaf.elm': elmModule('Leaf') };
export const HARMLESS = { 'src/Api.elm': elmModule('Api', ['Util'], 'value = 2') };

/** Short waits, for a test in which a server never answers. */
export const IMPATIENT = { BUILDPLAN_TIMEOUT: '0.5' };

/** An open pull request to `ELM_APP`. `run` starts a new job on it as it is then. */
export async function openPull(
  change: Files,
  options: Parameters<typeof startGitHub>[1] & { fork?: boolean } = {},
) {
  const github = await startGitHub(ELM_APP, options);
  const pull = github.origin.openPull(change, { fork: options.fork });
  const startJob = (job?: JobOptions) => github.startJob(github.events.pullRequest(pull), job);
  const run = (inputs: Record<string, string> = {}, job?: JobOptions) => startJob(job).run(inputs);
  return { ...github, github, pull, startJob, run };
}
