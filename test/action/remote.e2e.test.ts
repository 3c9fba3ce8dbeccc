import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { runOnPullRequest, startGitHub } from '../support/action.js';
import { ELM_APP, elmModule } from '../support/elm.js';
import { makeFolder, writeFiles } from '../support/folder.js';
import { NOT_FOUND } from '../support/github/api.js';
import { basicCredentials, TOKENS } from '../support/github/tokens.js';
import { commit, git } from '../support/repository.js';
import { CYCLE, HARMLESS, IMPATIENT, openPull } from './changes.js';

const FOUND = { status: 1, warnings: [], outputs: { verdict: 'fail', 'new-cycles': '1' } };

function readCloneState(clone: string) {
  const files = ['config', 'index', 'HEAD', 'FETCH_HEAD'].map((name) =>
    readFileSync(join(clone, '.git', name)),
  );
  return { files, refs: git(clone, 'for-each-ref'), history: git(clone, 'rev-list', '--all') };
}

test('a depth-1 clone gets the commits that are needed, and is otherwise left as it was', async () => {
  const { origin, events, startJob } = await startGitHub(ELM_APP);
  const older = origin.tip();
  origin.push(HARMLESS);
  const job = startJob(events.pullRequest(origin.openPull(CYCLE)));
  const before = readCloneState(job.workspace);
  expect(await job.run()).toMatchObject(FOUND);
  expect(readCloneState(job.workspace)).toEqual(before);
  expect(git(job.workspace, 'status', '--porcelain', '--ignored')).toBe('');
  expect(() => git(job.workspace, 'cat-file', '-e', older)).toThrow();
});

test('a full clone stays full when it has to fetch the base', async () => {
  const { origin, events, startJob, remote } = await startGitHub(ELM_APP);
  const replaced = origin.push(HARMLESS);
  origin.push(CYCLE, 'main', 'main~1');
  const job = startJob(events.push(replaced), { depth: 0 });
  const before = readCloneState(job.workspace);
  expect(await job.run()).toMatchObject(FOUND);
  expect(remote.requests).not.toEqual([]);
  expect(git(job.workspace, 'rev-parse', '--is-shallow-repository')).toBe('false');
  expect(readCloneState(job.workspace)).toEqual(before);
});

test.each([true, false])(
  'git sends one header, with the token, when persist-credentials is %s',
  async (persistCredentials) => {
    const { run, remote } = await openPull(CYCLE);
    const sent = new Set<string>();
    remote.intercept(/./, ({ credentials, headers }, proceed) => {
      sent.add(`${credentials} ${headers['user-agent']}`);
      return proceed();
    });
    // The user's own settings in the environment stay in force.
    const env = { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'http.userAgent', GIT_CONFIG_VALUE_0: 'git/mine' };
    expect(await run({}, { persistCredentials, env })).toMatchObject(FOUND);
    expect([...sent]).toEqual([`basic ${basicCredentials(TOKENS.workflow)} git/mine`]);
  },
);

test("the checkout's credentials fetch what the token cannot", async () => {
  const { run } = await openPull(CYCLE);
  expect(await run({ token: 'no-access-to-contents', comment: 'never' })).toMatchObject(FOUND);
});

// The script that records git's arguments needs a POSIX shell.
test.skipIf(process.platform === 'win32')('the token is in no argument, file, output or log', async () => {
  const { startJob, api, pull } = await openPull(CYCLE, { cache: 'v2' });
  api.intercept(/compare/, NOT_FOUND);
  const shims = makeFolder({
    git: '#!/bin/sh\necho "$@" >> "$RUNNER_TEMP/arguments"\nPATH="$REAL_PATH" exec git "$@"\n',
  });
  chmodSync(join(shims, 'git'), 0o755);
  const env = { PATH: shims + delimiter + process.env.PATH, REAL_PATH: process.env.PATH, RUNNER_DEBUG: '1' };
  const job = startJob({ ref: pull.head, env });
  const main = await job.run();
  const [post] = await job.finish();
  expect(main).toMatchObject(FOUND);
  expect(readFileSync(join(job.temp, 'arguments'), 'utf8')).toMatch(/^fetch /m);
  const written = readdirSync(dirname(job.workspace), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'latin1'));
  const everything = [main.log, post.log, api.comments[0].body, ...written].join('\n');
  for (const secret of [TOKENS.workflow, basicCredentials(TOKENS.workflow)])
    expect(everything).not.toContain(secret);
  // Any other mask could make the runner drop a job's output.
  expect([...main.masks, ...post.masks]).toEqual([basicCredentials(TOKENS.workflow)]);
});

test('a workspace that another user owns is read, as in a container job', async () => {
  const { run, pull, api } = await openPull(CYCLE);
  api.intercept(/compare/, NOT_FOUND);
  const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' };
  expect(await run({}, { ref: pull.head, env })).toMatchObject(FOUND);
});

test('a fetch that fails once is tried again', async () => {
  const { run, remote } = await openPull(CYCLE);
  remote.intercept(/./, { status: 502 }, 1);
  expect(await run()).toMatchObject(FOUND);
});

test('a remote that never answers gives an unknown verdict', async () => {
  const { run, remote } = await openPull(CYCLE);
  remote.intercept(/./, 'hang');
  const result = await run({ comment: 'never', offline: 'true' }, { env: IMPATIENT });
  expect(result).toMatchObject({ status: 1, outputs: { verdict: 'unknown', 'new-cycles': '0' } });
});

const manyModules = (body: string) =>
  Object.fromEntries([...'ABCDEFGH'].map((name) => [`src/${name}.elm`, elmModule(name, [], body)]));

test.each([
  ['blobless', { filter: 'blob:none' }],
  ['treeless', { filter: 'tree:0' }],
  ['sparse', { sparse: ['docs'] }],
])('a %s checkout fetches missing files together, and needs no stored credentials', async (_, checkout) => {
  const base = manyModules('value = 1');
  const change = manyModules('value = 2');
  const { github, ...result } = await runOnPullRequest(
    { ...ELM_APP, ...base, 'docs/a.md': 'words' },
    { ...CYCLE, ...change },
    {},
    { ...checkout, persistCredentials: false },
  );
  expect(result).toMatchObject(FOUND);
  expect(github.remote.requests.filter((line) => line.startsWith('GET')).length).toBeLessThan(8);
});

test('an old cycle is not called new when a partial clone cannot fetch a file of the base', async () => {
  const { origin, events, startJob, remote } = await startGitHub({ ...ELM_APP, ...CYCLE });
  const job = startJob(events.pullRequest(origin.openPull(HARMLESS)), { filter: 'blob:none', depth: 2 });
  remote.intercept(/./, { status: 503 });
  expect((await job.run()).outputs).toMatchObject({ verdict: 'unknown', 'new-cycles': '0' });
});

test.each([
  ['that git converted', { crlf: true }, {}],
  ['that git would convert', {}, { '.git/info/attributes': '* text eol=lf\n' }],
])('line ends %s are no change', async (_, checkout, attributes) => {
  const saved = checkout.crlf ? {} : { 'src/Api.elm': ELM_APP['src/Api.elm'].replaceAll('\n', '\r\n') };
  const { origin, events, startJob } = await startGitHub({ ...ELM_APP, ...saved });
  const before = origin.push({});
  origin.push({ 'src/Main.elm': elmModule('Main', ['Page'], 'main = 2') });
  const job = startJob(events.push(before), checkout);
  // Committed attributes would have had the file converted when it was added.
  writeFiles(job.workspace, attributes);
  expect(readFileSync(join(job.workspace, 'src/Api.elm'), 'utf8')).toContain('\r\n');
  const { outputs } = await job.run({ select: 'affected' });
  expect(JSON.parse(outputs.matrix).include.flatMap(({ units }) => units)).toEqual(['Main']);
});

test('non-ASCII names and blanks come out as they are, in a repository with 64-digit ids', async () => {
  const folder = makeFolder();
  git(folder, 'init', '--quiet', '--initial-branch=main', '--object-format=sha256');
  const inFolder = (files) =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [`日本 語/${path}`, text]));
  commit(folder, inFolder(ELM_APP));
  const { origin, events, startJob } = await startGitHub(folder);
  const result = await startJob(events.pullRequest(origin.openPull(inFolder(CYCLE)))).run();
  expect(result).toMatchObject(FOUND);
  expect(result.commands.map(({ properties }) => properties.file)).toContain('日本 語/src/Util.elm');
});
