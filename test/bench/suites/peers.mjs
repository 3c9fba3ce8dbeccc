// `FOLDER [PEER...]`: a whole `buildplan plan` beside the other cycle finders that are on PATH.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { buildplan, onPath, printRace, ROUNDS, race } from '../measure.mjs';

const SLOW_ROUNDS = Math.min(ROUNDS, 3);
const PLAN = ['--json', '--offline', '--ecosystem', 'js'];

/** Each peer is asked for cycles alone, without type-only imports where it can be. They exit 1 on finding one. */
function peersFor(folder, scratch) {
  const config = (name, content) => {
    writeFileSync(join(scratch, name), JSON.stringify(content));
    return join(scratch, name);
  };
  const tsconfig = (flag) => (existsSync(join(folder, 'tsconfig.json')) ? [flag, 'tsconfig.json'] : []);
  const oxlint = config('oxlint.json', {
    plugins: ['import'],
    categories: { correctness: 'off' },
    rules: { 'import/no-cycle': 'error' },
  });
  const cruiser = config('cruiser.json', {
    forbidden: [{ name: 'no-circular', severity: 'warn', from: {}, to: { circular: true } }],
    options: { doNotFollow: { path: 'node_modules' } },
  });
  return [
    { name: 'oxlint', args: ['--config', oxlint, '--disable-nested-config', '--silent', '.'] },
    {
      name: 'rev-dep',
      args: ['circular', '--ignore-type-imports'],
      exits: Array.from({ length: 256 }, (_, code) => code),
    },
    { name: 'fallow', args: ['dead-code', '--circular-deps', '--no-cache', '--quiet'], isSlow: true },
    {
      name: 'madge',
      args: ['--circular', '--extensions', 'js,jsx,ts,tsx', ...tsconfig('--ts-config'), '.'],
      isSlow: true,
    },
    {
      name: 'dependency-cruiser',
      args: ['--config', cruiser, ...tsconfig('--ts-config'), '.'],
      isSlow: true,
    },
  ];
}

function hasParentCommit(cwd) {
  try {
    execFileSync('git', ['rev-parse', '--verify', '--quiet', 'HEAD~1'], { cwd, stdio: 'ignore' });
    return true;
  } catch {
    return false;
  }
}

export function run([folder, ...asked]) {
  const cwd = resolve(folder);
  const scratch = mkdtempSync(join(tmpdir(), 'buildplan-peers-'));
  try {
    const wanted = peersFor(cwd, scratch).filter(({ name }) => asked.length === 0 || asked.includes(name));
    const missing = wanted.filter(({ name }) => !onPath(name)).map(({ name }) => name);
    if (missing.length > 0) console.log(`Not on PATH, so left out: ${missing.join(', ')}\n`);
    const peers = wanted
      .filter(({ name }) => onPath(name))
      .map((peer) => ({ exits: [0, 1], ...peer, command: [peer.name, ...peer.args], cwd }));
    const plan = { name: 'buildplan plan', command: buildplan('plan', ...PLAN), cwd };
    const quick = peers.filter(({ isSlow }) => !isSlow);
    const slow = peers.filter(({ isSlow }) => isSlow);
    printRace(race([...quick, plan]));
    if (slow.length > 0) printRace(race([plan, ...slow], SLOW_ROUNDS));
    if (!hasParentCommit(cwd)) return;
    const command = buildplan('diff', '--base', 'HEAD~1', ...PLAN);
    printRace(race([plan, { name: 'buildplan diff of the last commit', command, cwd, exits: [0, 1] }]));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
