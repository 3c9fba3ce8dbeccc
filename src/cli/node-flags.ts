// Changes settings of Node itself, which only the CLI may touch.
import { spawnSync } from 'node:child_process';

let isTuned = false;

/**
 * Node 20 has no middle tier between its interpreter and its optimising compiler, which inlines so much that a
 * plan ends before the compiler does. Less inlining takes some 6% off a plan of 2,500 files.
 */
export function favourQuickCompiles(): void {
  if (isTuned) return;
  isTuned = true;
  if (!process.versions.v8.startsWith('11.')) return;
  process.getBuiltinModule?.('node:v8').setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
}

/** Runs this command line again with another flag of Node. Returns its exit code, or `undefined` if that cannot help. */
export function runAgainWith(flag: string): number | undefined {
  const { execPath, execArgv, argv, allowedNodeEnvironmentFlags } = process;
  if (execArgv.includes(flag) || !allowedNodeEnvironmentFlags.has(flag)) return undefined;
  return spawnSync(execPath, [...execArgv, flag, ...argv.slice(1)], { stdio: 'inherit' }).status ?? undefined;
}
