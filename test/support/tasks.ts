import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { runCli } from './cli.js';
import { type Files, makeFolder } from './folder.js';
import { makeRepository } from './repository.js';
import { findSchemaErrors } from './schemas.js';

/** `node tool.cjs OUTPUT INPUT...` joins the inputs without their `//` comments, and notes that it ran. */
export const TOOL = `
const fs = require('node:fs');
const [output, ...inputs] = process.argv.slice(2);
if (process.env.RAN) fs.appendFileSync(process.env.RAN, process.env.BUILDPLAN_TASK + '\\n');
const text = inputs.map((path) => fs.readFileSync(path, 'utf8').replace(/\\/\\/.*/g, '')).join('');
if (text.includes('BROKEN')) { console.error('cannot build'); process.exit(3); }
fs.mkdirSync(require('node:path').dirname(output), { recursive: true });
fs.writeFileSync(output, text);
console.log('wrote ' + output);
`;

export const joins = (output: string, ...inputs: string[]) => ({
  run: `node tool.cjs ${output} ${inputs.join(' ')}`,
  inputs,
  outputs: [output],
});

/** A file outside the project in which `TOOL` notes each run. */
export function makeRunLog() {
  const path = join(makeFolder(), 'ran');
  /** The commands that ran since the last call, sorted. */
  const take = () => {
    const names = existsSync(path) ? readFileSync(path, 'utf8').trim().split('\n') : [];
    rmSync(path, { force: true });
    return names.sort();
  };
  return { env: { RAN: path }, take };
}

export function makeBuild(
  config: object,
  files: Files = {},
  make: (files: Files) => string = makeRepository,
  runCommand = runCli,
) {
  const folder = make({ 'buildplan.yml': stringify(config), 'tool.cjs': TOOL, ...files });
  const log = makeRunLog();
  return {
    folder,
    read: (path: string) => readFileSync(join(folder, path), 'utf8'),
    has: (path: string) => existsSync(join(folder, path)),
    async run(args: string[] = [], env: Record<string, string> = {}) {
      const result = await runCommand(folder, ['run', '--json', '--offline', ...args], {
        ...log.env,
        ...env,
      });
      const json = result.stdout === '' ? { version: 1, tasks: [] } : JSON.parse(result.stdout);
      const [schemaError] = findSchemaErrors('run', json);
      if (schemaError) throw new Error(schemaError);
      const collectByTask = (key: string): Record<string, string> =>
        Object.fromEntries(json.tasks.map((task: Record<string, string>) => [task.name, task[key]]));
      return {
        ...result,
        ran: log.take(),
        states: collectByTask('state'),
        outcomes: collectByTask('outcome'),
        reasons: collectByTask('reason'),
      };
    },
  };
}
