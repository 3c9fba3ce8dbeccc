// `python FOLDER`: a whole `buildplan plan` of a Python repository beside `ruff analyze graph`, which lists its imports.
import { resolve } from 'node:path';
import { buildplan, onPath, printRace, race } from '../measure.mjs';

const FLAGS = ['--json', '--offline', '--ecosystem', 'python'];

export function run([folder = '.']) {
  if (!onPath('ruff')) throw new Error('ruff is not on PATH. Install it, for example from conda-forge.');
  const cwd = resolve(folder);
  printRace(
    race([
      { name: 'ruff analyze graph', command: ['ruff', 'analyze', 'graph'], cwd },
      { name: 'buildplan plan', command: buildplan('plan', ...FLAGS), cwd },
      { name: 'buildplan cycles', command: buildplan('cycles', ...FLAGS), cwd, exits: [0, 1] },
    ]),
  );
}
