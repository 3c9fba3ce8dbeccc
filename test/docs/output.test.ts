// Runs the `console` blocks of each page, in order, in a copy of docs/example. `--update` rewrites their output.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT_ROOT, runCli } from '../support/cli.js';
import { copyExample, PAGES, readPage } from '../support/docs.js';
import { cleanEnv } from '../support/environment.js';

const CONSOLE_BLOCK = /(?<=^```console\n)([\s\S]*?)(?=^```$)/m;

function runShell(folder: string, command: string, input = '') {
  return execFileSync('bash', ['-c', command], { cwd: folder, env: cleanEnv(), input, encoding: 'utf8' });
}

/** Does what jq does with a plain path such as `.projects[0]`, so that the tests do not need jq. */
function selectJson(json: string, path: string) {
  let value = JSON.parse(json);
  for (const key of path.match(/\w+/g) ?? []) value = value[key];
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

async function runCommand(folder: string, command: string) {
  if (!command.startsWith('buildplan ')) return runShell(folder, command);
  const [ownCommand, filter] = command.split(' | ');
  const { status, stdout, stderr } = await runCli(folder, ownCommand.split(' ').slice(1));
  expect(status, `${command}\n${stderr}`).toBeLessThan(2);
  const output = stdout.replaceAll(JSON.stringify(folder), '"/home/you/shop"');
  if (filter === undefined) return output + stderr;
  if (filter.startsWith('jq ')) return stderr + selectJson(output, filter.slice('jq '.length));
  return stderr + runShell(folder, filter, output);
}

/** Hides what differs between runs or systems: measured times, sizes of stored records and commit ids. */
function maskVaryingText(output: string) {
  return output
    .replace(/ in [\d.]+ s\b/g, ' in TIME')
    .replace(/[\d,]+ bytes/g, 'SIZE')
    .replace(/\b[0-9a-f]{7,40}\b/g, 'ID');
}

async function refreshBlock(folder: string, block: string) {
  let refreshed = '';
  for (const step of block.split(/^\$ /m).slice(1)) {
    const [command] = step.split('\n');
    const documented = step.slice(command.length + 1);
    const printed = await runCommand(folder, command);
    const isSame = maskVaryingText(documented).trimEnd() === maskVaryingText(printed).trimEnd();
    refreshed += `$ ${command}\n${isSame ? documented : printed}`;
  }
  return refreshed;
}

test.each(PAGES.filter((page) => CONSOLE_BLOCK.test(readPage(page))))(
  '%s shows real output',
  async (page) => {
    const folder = copyExample();
    let refreshed = '';
    // Splitting on a pattern with a group puts the blocks at the odd indexes.
    for (const [index, part] of readPage(page).split(CONSOLE_BLOCK).entries()) {
      refreshed += index % 2 === 1 ? await refreshBlock(folder, part) : part;
    }
    await expect(refreshed).toMatchFileSnapshot(join(PROJECT_ROOT, page));
  },
);
