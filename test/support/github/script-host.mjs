// Loads the action's bundle once, and runs one of its scripts for each message. See processes.ts for the reason.
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

const exit = process.exit.bind(process);
process.on('disconnect', () => exit());
// The action starts a timer that exits if the process is still alive, which this one is meant to be.
process.exit = () => {};

process.on('message', async ({ script, file, env, endMark }) => {
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  process.chdir(env.GITHUB_WORKSPACE);
  process.argv = [process.execPath, file];
  const bundle = await import(pathToFileURL(join(dirname(file), 'index.js')));
  await bundle[script]();
  // Windows cannot delete a folder that is a process's current folder.
  process.chdir(tmpdir());
  process.stdout.write(`${endMark}${process.exitCode}\n`);
  process.exitCode = undefined;
});
