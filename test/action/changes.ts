// Changes to `ELM_APP`, and the set-up that most tests of the action share.

import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { type JobOptions, startGitHub } from '../support/action.js';
import { ELM_APP, elmModule } from '../support/elm.js';
import { type Files, makeFolder } from '../support/folder.js';
import { makeOrigin, type PullRequest } from '../support/github/origin.js';
import { makeRepository } from '../support/repository.js';

export const CYCLE = { 'src/Util.elm': elmModule('Util', ['Page']) };
export const NO_CYCLE = { 'src/Util.elm': elmModule('Util') };
export const DEEPER = { 'src/Util.elm': elmModule('Util', ['Leaf']), 'src/Leaf.elm': elmModule('Leaf') };
export const HARMLESS = { 'src/Api.elm': elmModule('Api', ['Util'], 'value = 2') };

/** Short waits, for a test in which a server never answers. */
export const IMPATIENT = { BUILDPLAN_TIMEOUT: '0.5' };

/** Many tests open the same pull request, and copying its repository is cheaper than a dozen calls of git. */
const templates = new Map<Files, { files: Files; pull: PullRequest }>();

function makeRepositoryWithPull(change: Files, fork = false) {
  const template = fork ? undefined : templates.get(change);
  if (template) return { folder: makeFolder(template.files), pull: { ...template.pull } };
  const folder = makeRepository(ELM_APP);
  const pull = makeOrigin(folder).openPull(change, { fork });
  if (!fork && (change === CYCLE || change === HARMLESS))
    templates.set(change, { files: readAllFiles(folder), pull: { ...pull } });
  return { folder, pull };
}

function readAllFiles(folder: string): Files {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.endsWith('.sample'))
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path)]));
}

/** Opens a pull request to `ELM_APP`. `run` starts a new job on the pull request as it is at that time. */
export async function openPull(
  change: Files,
  options: Parameters<typeof startGitHub>[1] & { fork?: boolean } = {},
) {
  const { folder, pull } = makeRepositoryWithPull(change, options.fork);
  const github = await startGitHub(folder, options);
  github.origin.pulls.push(pull);
  const startJob = (job?: JobOptions) => github.startJob(github.events.pullRequest(pull), job);
  const run = (inputs: Record<string, string> = {}, job?: JobOptions) => startJob(job).run(inputs);
  return { ...github, github, pull, startJob, run };
}
