// Runs a workflow under nektos/act in host mode, with stand-ins for GitHub's API, the git remote and other actions.
// The cache service is act's own.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { startGitHub } from '../support/action.js';
import { PROJECT_ROOT } from '../support/cli.js';
import { type Files, makeFolder, writeFiles } from '../support/folder.js';
import { requireFreshBundle } from '../support/fresh-bundle.js';
import type { WorkflowEvent } from '../support/github/events.js';
import { NODE_24 } from '../support/github/processes.js';
import { REPOSITORY, TOKENS } from '../support/github/tokens.js';

function createStandIn(script: string) {
  const inputs = { name: {}, path: {}, pattern: {} };
  const env = { NAME: '${{ inputs.name || inputs.pattern }}', TARGET: '${{ inputs.path }}' };
  return JSON.stringify({
    inputs,
    runs: { using: 'composite', steps: [{ shell: 'bash', env, run: script }] },
  });
}

// The real set-up actions need the network, and act cannot run the real artifact actions.
const STAND_INS = {
  'actions/setup-node@v6': createStandIn('true'),
  'actions/setup-go@v6': createStandIn('true'),
  'actions/upload-artifact@v7': createStandIn(
    'mkdir -p "$ARTIFACTS/$NAME" && cp "$TARGET" "$ARTIFACTS/$NAME"',
  ),
  'actions/download-artifact@v8': createStandIn('mkdir -p "$TARGET" && cp "$ARTIFACTS"/$NAME/* "$TARGET"'),
};

function requireLoopbackOnly() {
  const addresses = Object.values(networkInterfaces()).flat();
  if (addresses.every(({ internal }) => internal)) return;
  throw new Error('act may run only where loopback is the only network. Use "npm run test:act".');
}

/** Returns the flags that make act take every action from a folder. */
function writeActions(folder: string) {
  const product = join(folder, 'buildplan');
  for (const path of ['action.yml', 'dist/action', 'dist/cli']) {
    cpSync(join(PROJECT_ROOT, path), join(product, path), { recursive: true });
  }
  const flags = ['--local-repository', `OWNER/buildplan@v1=${product}`];
  for (const [name, manifest] of Object.entries(STAND_INS)) {
    writeFiles(folder, { [`${name}/action.yml`]: manifest });
    flags.push('--local-repository', `${name}=${join(folder, name)}`);
  }
  return flags;
}

/** Reads what `act --json` printed. A job that was skipped has no result. */
function parseOutput(output: string) {
  const results: Record<string, string> = {};
  const logsByLeg = new Map<string, { job: string; name: string; log: string }>();
  for (const line of output.split('\n').filter((text) => text.startsWith('{'))) {
    const { jobID, job = '', jobResult, msg } = JSON.parse(line);
    if (jobID === undefined) continue;
    if (jobResult && results[jobID] !== 'failure') results[jobID] = jobResult;
    const leg = logsByLeg.get(job) ?? { job: jobID, name: job, log: '' };
    leg.log += `${msg.trimEnd()}\n`;
    logsByLeg.set(job, leg);
  }
  const legs = [...logsByLeg.values()];
  return { results, legs, log: legs.map(({ name, log }) => `== ${name}\n${log}`).join('') || output };
}

/** `base` is the files on main. The runs of one returned `run` share a cache service, and nothing else. */
export async function startAct(base: Files | string, jobEnv: Record<string, string> = {}) {
  requireLoopbackOnly();
  requireFreshBundle();
  const github = await startGitHub(base);
  const folder = makeFolder();
  const home = join(folder, 'home');
  const artifacts = join(folder, 'artifacts');
  const actionFlags = writeActions(join(folder, 'actions'));

  function run(workflow: string, event: WorkflowEvent, extraFlags: string[] = []) {
    for (const path of [home, artifacts]) {
      rmSync(path, { recursive: true, force: true });
      mkdirSync(path);
    }
    writeFiles(folder, { 'workflow.yml': workflow });
    const { workspace, env } = github.startJob(event);
    const variables = {
      ...github.api.env,
      GITHUB_SERVER_URL: github.serverUrl,
      GITHUB_REPOSITORY: REPOSITORY,
      GITHUB_RUN_ID: env.GITHUB_RUN_ID,
      SHA_REF: event.sha,
      ARTIFACTS: artifacts,
      npm_config_registry: github.serverUrl,
      npm_config_audit: 'false',
      npm_config_update_notifier: 'false',
      ...jobEnv,
    };
    const args = [
      ...[event.name, '--json', '--workflows', join(folder, 'workflow.yml')],
      ...['--eventpath', env.GITHUB_EVENT_PATH, '--github-instance', new URL(github.serverUrl).host],
      ...[
        '--platform',
        'ubuntu-latest=-self-hosted',
        '--container-daemon-socket',
        '-',
        '--action-offline-mode',
      ],
      // Without a token, act would ask `gh` for the user's own.
      ...['--secret', `GITHUB_TOKEN=${TOKENS.workflow}`],
      ...['--cache-server-addr', '127.0.0.1', '--cache-server-path', join(folder, 'caches')],
      ...['--artifact-server-addr', '127.0.0.1'],
      ...Object.entries(variables).flatMap(([name, value]) => ['--env', `${name}=${value}`]),
      ...actionFlags,
      ...extraFlags,
    ];
    const actEnv = {
      // For `node24`, act starts the `node` on the PATH.
      PATH: dirname(NODE_24) + delimiter + process.env.PATH,
      HOME: home,
      ACT_DISABLE_VERSION_CHECK: '1',
      DOCKER_HOST: `unix://${folder}/none`,
    };
    return new Promise<ReturnType<typeof parseOutput>>((resolve, reject) => {
      execFile('act', args, { cwd: workspace, env: actEnv, maxBuffer: 1e9 }, (error, stdout, stderr) => {
        // An exit code is a number. Any other code means that act did not start.
        if (typeof error?.code === 'string') reject(error);
        else resolve(parseOutput(`${stdout}\n${stderr}`));
      });
    });
  }
  return { github, run };
}
