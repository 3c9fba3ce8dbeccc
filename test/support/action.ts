// Runs the bundled action with a runner's variables and files, against loopback stand-ins for GitHub's services.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ELM_PACKAGES, startElmRegistry } from './elm.js';
import { cleanEnv } from './environment.js';
import { type Files, makeFolder } from './folder.js';
import { startApi } from './github/api.js';
import { type CacheProtocol, startCache } from './github/cache.js';
import { type CheckoutOptions, checkOut } from './github/checkout.js';
import { createEvents, type WorkflowEvent } from './github/events.js';
import { makeOrigin, startRemote } from './github/origin.js';
import { type Env, runScript, type StepResult, toInputVariables } from './github/runner.js';
import { REPOSITORY, TOKENS } from './github/tokens.js';
import { makeRepository } from './repository.js';

type Inputs = Record<string, string>;

interface GitHubOptions {
  /** Without it, jobs are told of no cache service. */
  cache?: CacheProtocol;
  enterprise?: boolean;
  elmPackages?: Record<string, string>;
}

export interface JobOptions extends CheckoutOptions {
  env?: Env;
  /** Starts a new Node process for each step, as a runner does. It is slower. */
  freshProcess?: boolean;
}

/** `base` is the files on main, or the folder of a repository of the test's own. */
export async function startGitHub(base: Files | string, options: GitHubOptions = {}) {
  const origin = makeOrigin(typeof base === 'string' ? base : makeRepository(base));
  const [remote, api, cache, elmRegistry] = await Promise.all([
    startRemote(origin),
    startApi(origin, options.enterprise),
    startCache(options.cache ?? 'v2'),
    startElmRegistry(options.elmPackages ?? ELM_PACKAGES),
  ]);
  // The cache client takes any host but GitHub's own and `*.localhost` for an Enterprise Server, which has only v1.
  const host = options.cache === 'v2' && !options.enterprise ? 'github.localhost' : '127.0.0.1';
  const serverUrl = `http://${host}:${remote.port}`;
  const machine = makeFolder();
  const workspace = join(machine, 'workspace');
  const temp = join(machine, 'temp');
  const home = join(machine, 'home');
  const events = createEvents(origin);
  let runs = 0;

  /** Checks the event out on a fresh machine. All jobs have the same paths, so a new job wipes the one before. */
  function startJob(event: WorkflowEvent, { env: extra, freshProcess, ...checkout }: JobOptions = {}) {
    for (const folder of [workspace, temp, home]) {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
      mkdirSync(folder);
    }
    writeFileSync(join(home, '.gitconfig'), `[http]\ncurloptResolve = ${host}:${remote.port}:127.0.0.1\n`);
    writeFileSync(join(temp, 'event.json'), JSON.stringify(event.payload));
    checkOut(origin, event.sha, { workspace, temp, serverUrl }, checkout);
    const env: Env = cleanEnv({
      CI: 'true',
      GITHUB_ACTIONS: 'true',
      HOME: home,
      USERPROFILE: home,
      APPDATA: home,
      RUNNER_TEMP: temp,
      GITHUB_SERVER_URL: serverUrl,
      GITHUB_REPOSITORY: REPOSITORY,
      GITHUB_WORKSPACE: workspace,
      GITHUB_EVENT_NAME: event.name,
      GITHUB_SHA: event.sha,
      GITHUB_REF: event.ref,

      GITHUB_WORKFLOW: 'build',
      GITHUB_JOB: 'plan',
      GITHUB_RUN_ID: String(++runs),
      GITHUB_RUN_ATTEMPT: '1',
      GITHUB_EVENT_PATH: join(temp, 'event.json'),
      ELM_HOME: join(home, '.elm'),
      ...api.env,
      ...elmRegistry.env,
      ...(options.cache && cache.envFor(event.ref)),
      ...extra,
    });
    return {
      workspace,
      temp,
      home,
      env,
      ...createSteps(env, event.readOnly ? TOKENS.readOnly : TOKENS.workflow, freshProcess),
    };
  }

  return { origin, events, remote, api, cache, elmRegistry, serverUrl, startJob };
}

export type GitHub = Awaited<ReturnType<typeof startGitHub>>;

function createSteps(env: Env, token: string, freshProcess?: boolean) {
  const posts: Env[] = [];
  return {
    /** Runs one `uses:` step. */
    async run(inputs: Inputs = {}, stepEnv: Env = {}) {
      const name = posts.length === 0 ? '__buildplan' : `__buildplan_${posts.length + 1}`;
      const stepVariables = { GITHUB_ACTION: name, ...env, ...toInputVariables(inputs, token), ...stepEnv };
      const result = await runScript('main', stepVariables, freshProcess);
      const state = Object.entries(result.state).map(([key, value]) => [`STATE_${key}`, value]);
      posts.push({ ...stepVariables, ...Object.fromEntries(state) });
      return result;
    },
    /** Ends the job by running the post step of each use, the last one first. */
    async finish() {
      const results: StepResult[] = [];
      for (const post of posts.splice(0).reverse()) results.push(await runScript('post', post, freshProcess));
      return results;
    },
  };
}

/** Opens a pull request that makes `change` to `base`, and runs the action on its test merge. */
export async function runOnPullRequest(
  base: Files,
  change: Files,
  inputs: Inputs = {},
  job: JobOptions = {},
) {
  const github = await startGitHub(base);
  const pull = github.origin.openPull(change);
  const started = github.startJob(github.events.pullRequest(pull), job);
  return { ...(await started.run(inputs)), github, pull, job: started, comments: github.api.comments };
}
