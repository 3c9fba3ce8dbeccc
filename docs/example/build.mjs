// A stand-in for a compiler. It copies the current package's src/ to dist/ without the comment lines.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

mkdirSync('dist', { recursive: true });
for (const name of readdirSync('src')) {
  const source = readFileSync(`src/${name}`, 'utf8');
  writeFileSync(`dist/${name}`, source.replace(/^\/\/.*\n/gm, ''));
}
