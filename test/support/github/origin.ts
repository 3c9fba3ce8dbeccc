import { execFile } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { cleanEnv } from '../environment.js';
import { type Files, writeFiles } from '../folder.js';
import { commit, git } from '../repository.js';
import { type Reply, type Request, startServer } from './server.js';
import { basicCredentials, REPOSITORY, TOKENS } from './tokens.js';

export interface PullRequest {
  number: number;
  branch: string;
  /** The full name of the repository that holds the branch. */
  source: string;
  baseBranch: string;
  /** The base branch's tip when the pull request was opened, as in a payload. */
  base: string;
  head: string;
  /** The head before the last push. */
  before?: string;
  /** The test merge. */
  merge: string;
  state: 'open' | 'closed';
}

const SERVER_CONFIG = `[uploadpack]
allowFilter = true
allowAnySHA1InWant = true
[maintenance]
auto = false
`;

/** Returns the server's repository, which is in `folder`, with methods for what people do to it. */
export function makeOrigin(folder: string) {
  appendFileSync(join(folder, '.git/config'), SERVER_CONFIG);
  const pulls: PullRequest[] = [];
  const origin = {
    folder,
    pulls,
    /** The folders of the other repositories on the server, by `OWNER/NAME`. */
    others: new Map<string, string>(),
    tip: (name = 'main') => git(folder, 'rev-parse', name),
    /** Commits on top of `from`, moves the branch there, and returns the commit. */
    push(files: Files, branch = 'main', from = branch) {
      git(folder, 'checkout', '--quiet', '-B', branch, from);
      return commit(folder, files);
    },
    openPull(files: Files, { baseBranch = 'main', fork = false } = {}) {
      const number = pulls.length + 1;
      const branch = `change-${number}`;
      const base = origin.tip(baseBranch);
      const source = fork ? 'stranger/project' : REPOSITORY;
      const head = origin.push(files, branch, baseBranch);
      pulls.push({ number, branch, source, baseBranch, base, head, merge: '', state: 'open' });
      return origin.remerge(pulls[number - 1]);
    },
    pushToPull(pull: PullRequest, files: Files) {
      pull.before = pull.head;
      origin.push(files, pull.branch);
      return origin.remerge(pull);
    },
    /** Makes the test merge again, from both branches as they are now. */
    remerge(pull: PullRequest) {
      git(folder, 'checkout', '--quiet', '--detach', pull.baseBranch);
      git(folder, 'merge', '--quiet', '--no-ff', '--no-edit', pull.branch);
      [pull.merge, pull.head] = git(folder, 'rev-parse', 'HEAD', 'HEAD^2').split('\n');
      writeFiles(folder, { [`.git/refs/pull/${pull.number}/merge`]: `${pull.merge}\n` });
      return pull;
    },
  };
  return origin;
}

export type Origin = ReturnType<typeof makeOrigin>;

/** Serves the repository as a private one over git's HTTP protocol. */
export function startRemote({ folder, others }: Origin) {
  const accepted = Object.values(TOKENS).map((token) => `basic ${basicCredentials(token)}`);
  // In protocol 2 the first reply lists only the server's capabilities, so git is asked for it once.
  let capabilities: Promise<Reply> | undefined;
  function serve(request: Request) {
    const name = request.url.pathname.split('/').slice(1, 3).join('/');
    const served = others.get(name) ?? folder;
    if (request.method !== 'GET' || request.headers['git-protocol'] !== 'version=2')
      return uploadPack(served, request);
    capabilities ??= uploadPack(served, request);
    return capabilities;
  }
  return startServer((request) => {
    if (request.credentials.length > 1) return { status: 400, body: 'Duplicate header: "Authorization"' };
    if (accepted.includes(request.credentials[0])) return serve(request);
    return { status: 401, headers: { 'www-authenticate': 'Basic realm="stand-in"' } };
  });
}

function uploadPack(folder: string, { method, headers, body }: Request) {
  const isListing = method === 'GET';
  const args = ['upload-pack', '--stateless-rpc', ...(isListing ? ['--advertise-refs'] : []), folder];
  const env = cleanEnv({ GIT_PROTOCOL: headers['git-protocol'] as string });
  const type = `application/x-git-upload-pack-${isListing ? 'advertisement' : 'result'}`;
  const opening = Buffer.from(isListing ? '001e# service=git-upload-pack\n0000' : '');
  return new Promise<Reply>((resolve) => {
    const { stdin } = execFile('git', args, { env, encoding: 'buffer', maxBuffer: 1e9 }, (_, output) =>
      resolve({ status: 200, headers: { 'content-type': type }, body: Buffer.concat([opening, output]) }),
    );
    stdin?.on('error', () => {}).end(headers['content-encoding'] === 'gzip' ? gunzipSync(body) : body);
  });
}
