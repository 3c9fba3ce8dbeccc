// `compilers FOLDER`: a whole `buildplan plan` beside `cargo metadata --no-deps` or `go list`, with downloads off.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildplan, printRace, race } from '../measure.mjs';

export function run([folder]) {
  const cwd = resolve(folder);
  const has = (name) => existsSync(join(cwd, name));
  const ecosystem = has('Cargo.toml') ? 'cargo' : 'go';
  const command = has('Cargo.toml')
    ? ['cargo', 'metadata', '--no-deps', '--offline', '--format-version', '1']
    : ['go', 'list', '-e', '-json', has('go.work') ? 'work' : './...'];
  const env = { GOPROXY: 'off', GOTOOLCHAIN: 'local', RUSTUP_AUTO_INSTALL: '0' };
  printRace(
    race([
      { name: command.slice(0, 2).join(' '), command, cwd, env },
      {
        name: 'buildplan plan',
        command: buildplan('plan', '--json', '--offline', '--ecosystem', ecosystem),
        cwd,
      },
    ]),
  );
}
