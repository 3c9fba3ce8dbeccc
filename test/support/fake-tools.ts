import { chmodSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { makeFolder } from './folder.js';

/** Returns a `PATH` on which each name starts a Node script. On Windows that goes through a .cmd file, as npm does. */
export function makeToolPath(scripts: Record<string, string>) {
  const files = Object.entries(scripts).flatMap(([name, script]) => [
    [`${name}-script.cjs`, script],
    [name, `#!/bin/sh\nexec node "$0-script.cjs" "$@"\n`],
    [`${name}.cmd`, `@node "%~dp0${name}-script.cjs" %*\r\n`],
  ]);
  const folder = makeFolder(Object.fromEntries(files));
  for (const name of Object.keys(scripts)) chmodSync(join(folder, name), 0o755);
  return folder + delimiter + process.env.PATH;
}

/** Installs nothing. A build fails if a file `broken` exists, or if the output of a dependency is missing. */
export const FAKE_NPM = `
const fs = require('fs');
if (process.argv[2] !== 'run') process.exit();
const { name, dependencies } = JSON.parse(fs.readFileSync('package.json'));
if (fs.existsSync('broken')) process.exit(3);
for (const dependency in dependencies) fs.readFileSync('../' + dependency + '/dist/out');
fs.mkdirSync('dist', { recursive: true });
fs.writeFileSync('dist/out', name);
fs.utimesSync('dist/out', 1e9, 1e9);
console.log('built ' + name);
`;

export const BUILD_SCRIPT = { scripts: { build: 'see FAKE_NPM' } };

export const listBuilt = (log: string): string[] => log.match(/(?<=^built ).*/gm) ?? [];
