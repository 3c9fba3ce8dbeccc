// Runs the commands of a recipe, and reports a failure.
import { errorMessage, InputError } from '../../common/errors.js';
import type { BuildCommand } from '../../model/recipe.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import { buildCommandEnvironment } from '../runner/environment.js';
import { annotate, info, streamLog } from '../runner/log.js';
import { runProgram } from './program.js';

// cmd.exe takes 8,191 characters. macOS takes 1 MiB and Linux 2 MiB, both counting the environment and pointers.
const MAX_OPERAND_BYTES = process.platform === 'win32' ? 7000 : 400_000;
// A space and two quotes may be added to each operand.
const BYTES_AROUND_OPERAND = 3;
const MAX_SHOWN_CHARACTERS = 300;

/** Runs the commands in order, and stops at the first that fails. Returns whether all succeeded. */
export async function runCommands(
  planning: PlanningContext,
  commands: readonly BuildCommand[],
): Promise<boolean> {
  for (const command of commands) {
    for (const operands of splitOperands(command.operands ?? [], MAX_OPERAND_BYTES)) {
      if (!(await runCommand(planning, command, operands))) return false;
    }
  }
  return true;
}

/** Returns one list for each run of the command. There is always at least one. */
export function splitOperands(operands: readonly string[], maxBytes: number): string[][] {
  let current: string[] = [];
  let bytes = 0;
  const lists = [current];
  for (const operand of operands) {
    const size = Buffer.byteLength(operand) + BYTES_AROUND_OPERAND;
    if (current.length > 0 && bytes + size > maxBytes) {
      current = [];
      bytes = 0;
      lists.push(current);
    }
    current.push(operand);
    bytes += size;
  }
  return lists;
}

async function runCommand(
  { snapshot, host }: PlanningContext,
  { folder, command, env, passingExitCodes = [] }: BuildCommand,
  operands: readonly string[],
): Promise<boolean> {
  const [program = '', ...args] = [...command, ...operands];
  const line = [program, ...args].join(' ');
  const shown = line.length > MAX_SHOWN_CHARACTERS ? `${line.slice(0, MAX_SHOWN_CHARACTERS)}...` : line;
  const description = `"${shown}" in ${folder === '' ? 'the root folder' : folder}`;
  info(`Running ${description}.`);
  const cwd = snapshot.diskPath(folder);
  const variables = { ...buildCommandEnvironment(host), ...env } as Record<string, string>;
  const exitCode = await streamLog((onOutput) =>
    runProgram({ program, args, cwd, env: variables, onOutput }),
  ).catch((error: unknown) => {
    throw new InputError(
      `${description} could not start. Add a step that installs ${program}, or print the workflow again with ` +
        `"buildplan workflow". (${errorMessage(error)})`,
    );
  });
  if (exitCode !== null && [0, ...passingExitCodes].includes(exitCode)) return true;
  const outcome = exitCode === null ? 'was killed' : `failed with exit code ${exitCode}`;
  annotate({ level: 'error', title: 'buildplan', message: `${description} ${outcome}.` });
  return false;
}
