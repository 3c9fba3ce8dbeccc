import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT } from './cli.js';
import type { Files } from './folder.js';

const CASES = join(PROJECT_ROOT, 'test/cases');

function encode(text: string, flags: string[]) {
  if (flags.includes('symlink')) return { link: text.trim() };
  let saved = flags.includes('noeol') ? text.replace(/\n$/, '') : text;
  if (flags.includes('crlf')) saved = saved.replaceAll('\n', '\r\n');
  if (flags.includes('utf16')) return Buffer.from(`\ufeff${saved}`, 'utf16le');
  return Buffer.from(
    flags.includes('bom') ? `\ufeff${saved}` : saved,
    flags.includes('latin1') ? 'latin1' : 'utf8',
  );
}

/** Reads a case, as test/cases/README.md describes it. Its files go under `project/` or `outside/`. */
function readCase(path: string) {
  const files: Files = {};
  const archive = readFileSync(path, 'utf8');
  const headers = [...archive.matchAll(/^-- (.+?)(?: \[([a-z0-9, ]+)\])? --\n/gm)];
  let spec = {};
  for (const [index, { 0: header, 1: name, 2: written, index: offset }] of headers.entries()) {
    const text = archive.slice(offset + header.length, headers[index + 1]?.index);
    const flags = written?.split(/, */) ?? [];
    if (name === 'case.json') spec = JSON.parse(text);
    else if (name === 'scenario.sh') spec = { scenario: text };
    else files[`${flags.includes('outside') ? 'outside' : 'project'}/${name}`] = encode(text, flags);
  }
  return { files, args: [], env: {}, ...spec };
}

/** Returns every case with its name, such as `js/barrel.txtar`. */
export function readAllCases() {
  return readdirSync(CASES, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.txtar'))
    .sort()
    .map((name) => ({ name: name.replaceAll('\\', '/'), ...readCase(join(CASES, name)) }));
}
