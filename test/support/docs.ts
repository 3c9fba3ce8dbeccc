// Reads the manual, for the tests that keep it true.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PROJECT_ROOT } from './cli.js';
import { makeFolder } from './folder.js';
import { commit, git } from './repository.js';

export const PAGES = readdirSync(join(PROJECT_ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name.replaceAll('\\', '/')}`)
  .concat('README.md', 'CHANGELOG.md');

export function readPage(path: string) {
  return readFileSync(join(PROJECT_ROOT, path), 'utf8');
}

/** Returns the text of each code block in this language, from every page. */
export function listCodeBlocks(language: string) {
  const pattern = new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm');
  return PAGES.flatMap((page) => [...readPage(page).matchAll(pattern)].map(([, text]) => text));
}

/** Returns a new repository that has docs/example committed on main. */
export function copyExample() {
  const folder = makeFolder();
  // Someone may have built the example in place.
  const isSource = (path: string) => !['.buildplan', 'dist', 'node_modules'].includes(basename(path));
  cpSync(join(PROJECT_ROOT, 'docs/example'), folder, { recursive: true, filter: isSource });
  git(folder, 'init', '--quiet', '--initial-branch=main');
  commit(folder);
  return folder;
}
