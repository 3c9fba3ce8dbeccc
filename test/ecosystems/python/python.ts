// Runs the real Python as an oracle. Set PYTHON to try another version, and RUNS for more programs.
import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';

const PYTHON = process.env.PYTHON ?? 'python3';
const probe = spawnSync(PYTHON, ['-c', 'import sys; print(sys.version_info.minor)'], { encoding: 'utf8' });

export const skipsPython = probe.status !== 0 && !process.env.CI;
export const minorVersion = Number(probe.stdout);

export function askPython(script: string, paths: string[], cwd: string) {
  const path = fileURLToPath(new URL(`oracles/${script}`, import.meta.url));
  const options = { cwd, input: JSON.stringify(paths), encoding: 'utf8', maxBuffer: 2 ** 30 } as const;
  return JSON.parse(execFileSync(PYTHON, ['-X', 'utf8', path], options));
}

export interface Random {
  below(limit: number): number;
  pick<Item>(items: readonly Item[]): Item;
}

/** Returns one seeded source of choices for each program. */
export function makeRandoms(defaultCount: number): Random[] {
  const streams = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), Number(process.env.RUNS ?? defaultCount));
  return streams.map((stream) => {
    const below = (limit: number) => stream.next().value % limit;
    return { below, pick: (items) => items[below(items.length)] };
  });
}
