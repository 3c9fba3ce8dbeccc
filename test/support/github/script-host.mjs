// Loads the action's bundle once, and runs one of its scripts for each message. See processes.ts for the reason.
import childProcess from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { PassThrough } from 'node:stream';
import { fileURLToPath, pathToFileURL } from 'node:url';

const { fork } = childProcess;
const REPLY = '\nanswer:';
let idleCacheProcess;

function enterJob(env) {
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  process.chdir(env.GITHUB_WORKSPACE);
}

function loadBundle(scriptFile) {
  return import(pathToFileURL(join(dirname(scriptFile), 'index.js')));
}

function serveSteps() {
  const exit = process.exit.bind(process);
  process.on('disconnect', () => exit());
  // The action starts a timer that exits if the process is still alive, which this one is meant to be.
  process.exit = () => {};
  // Windows cannot delete a workspace that is the current folder of an idle process.
  if (process.platform !== 'win32') childProcess.fork = borrowCacheProcess;
  syncBuiltinESMExports();
  process.on('message', async ({ script, file, env, endMark }) => {
    enterJob(env);
    process.argv = [process.execPath, file];
    await (await loadBundle(file))[script]();
    process.chdir(tmpdir());
    process.stdout.write(`${endMark}${process.exitCode}\n`);
    process.exitCode = undefined;
  });
}

/** The action forks a process for the cache client. This keeps that process for the next step, unless it is busy. */
function borrowCacheProcess(scriptFile, args, options) {
  const stdout = new PassThrough();
  // A new process says that it is ready. For one that is reused, we say so.
  if (idleCacheProcess) stdout.write(`${REPLY}\n`);
  const child = idleCacheProcess ?? fork(fileURLToPath(import.meta.url), [...args, scriptFile], options);
  idleCacheProcess = undefined;
  let isBusy = false;
  let isReturned = false;
  child.stdout.removeAllListeners('data').on('data', (chunk) => {
    if (chunk.includes(REPLY)) isBusy = false;
    stdout.write(chunk);
  });
  child.removeAllListeners('exit').on('exit', () => stdout.end());
  return {
    stdout,
    on() {},
    send(call) {
      isBusy = true;
      child.send({ ...call, env: options.env });
    },
    kill() {
      if (isReturned) return;
      isReturned = true;
      if (isBusy) child.kill();
      else idleCacheProcess = child;
    },
  };
}

async function serveCacheCalls(scriptFile) {
  process.on('message', ({ env }) => enterJob(env));
  await (await loadBundle(scriptFile)).main();
}

if (process.argv[2] === '--cache-process') await serveCacheCalls(process.argv[3]);
else serveSteps();
