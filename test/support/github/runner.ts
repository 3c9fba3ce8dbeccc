import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'yaml';
import { PROJECT_ROOT } from '../cli.js';
import { requireFreshBundle } from '../fresh-bundle.js';
import { runInNewProcess, runInSharedProcess } from './processes.js';

export type Env = Record<string, string | undefined>;

/** Set `ACTION_FOLDER` to test another copy of action.yml and dist/. */
const ACTION_FOLDER = process.env.ACTION_FOLDER ?? PROJECT_ROOT;
export const MANIFEST = parse(readFileSync(join(ACTION_FOLDER, 'action.yml'), 'utf8'));
// Each step that uses the cache starts a child process, which loads faster with compiled code from an earlier one.
const NODE_COMPILE_CACHE = join(tmpdir(), 'buildplan-test-compile-cache');

/** Returns the `INPUT_*` variables as a runner sets them: every declared input, with its default. */
export function toInputVariables(inputs: Record<string, string>, token: string) {
  const defaults = Object.entries<{ default?: string }>(MANIFEST.inputs).map(([name, input]) => [
    name,
    /github\.token/.test(input.default ?? '') ? token : (input.default ?? ''),
  ]);
  const all = Object.entries({ ...Object.fromEntries(defaults), ...inputs });
  return Object.fromEntries(all.map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value as string]));
}

/** Runs one of the action's scripts with a runner's files, and reads what it wrote to them. */
export async function runScript(script: 'main' | 'post', env: Env, freshProcess = false) {
  requireFreshBundle();
  const folder = mkdtempSync(join(env.RUNNER_TEMP as string, 'file-commands-'));
  const files = Object.fromEntries(
    ['OUTPUT', 'STATE', 'STEP_SUMMARY', 'ENV', 'PATH'].map((name) => [`GITHUB_${name}`, join(folder, name)]),
  );
  for (const path of Object.values(files)) writeFileSync(path, '');
  const call = {
    script,
    file: join(ACTION_FOLDER, MANIFEST.runs[script]),
    env: { NODE_COMPILE_CACHE, ...files, ...env },
  };
  const { status, printed } = await (freshProcess ? runInNewProcess(call) : runInSharedProcess(call));
  const lines = printed.split(/\r\n|\r|\n/);
  const commands = lines.flatMap(parseCommand);
  const listMessages = (name: string) =>
    commands.filter((command) => command.name === name).map(({ message }) => message);
  return {
    status,
    /** What a reader of the log sees, but with nothing masked. */
    log: lines.filter((line) => !line.startsWith('::add-mask::')).join('\n'),
    /** Every line that a runner would obey. */
    commands,
    errors: listMessages('error'),
    warnings: listMessages('warning'),
    notices: listMessages('notice'),
    masks: listMessages('add-mask'),
    outputs: readPairs(files.GITHUB_OUTPUT),
    state: readPairs(files.GITHUB_STATE),
    /** The variables that the step set for later steps. */
    exported: readPairs(files.GITHUB_ENV),
    summary: readFileSync(files.GITHUB_STEP_SUMMARY, 'utf8'),
  };
}

export type StepResult = Awaited<ReturnType<typeof runScript>>;

/** The runner takes `::name` after leading blanks, and the older `##[name]` anywhere in a line. */
function parseCommand(line: string) {
  const match =
    /^\s*::([\w-]+)(?: (.*?))?::(.*)$/s.exec(line) ?? /##\[([\w-]+)(?: (.*?))?\](.*)$/s.exec(line);
  if (!match) return [];
  const unescaped = (text: string) => text.replace(/%(?:25|0D|0A|3A|2C)/g, decodeURIComponent);
  const pairs = [...(match[2] ?? '').matchAll(/(\w+)=([^,]*)/g)].map(([, key, text]) => [
    key,
    unescaped(text),
  ]);
  const properties: Record<string, string> = Object.fromEntries(pairs);
  return [{ name: match[1], properties, message: unescaped(match[3]) }];
}

function readPairs(path: string): Record<string, string> {
  const pairs = readFileSync(path, 'utf8').matchAll(/^(.+?)<<(\S+)\r?\n([\s\S]*?)\r?\n\2\r?$/gm);
  return Object.fromEntries([...pairs].map(([, name, , value]) => [name, value]));
}
