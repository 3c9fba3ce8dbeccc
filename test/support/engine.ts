import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type BuildOptions, build, type Task } from '../../src/index.js';
import { type Files, makeFolder, writeFiles } from './folder.js';

/** Maps each file under a folder to its text. */
export function readTree(folder: string): Record<string, string> {
  if (!existsSync(folder)) return {};
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  return Object.fromEntries(
    names
      .filter((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile())
      .map((name) => [name.replaceAll('\\', '/'), readFileSync(join(folder, name), 'utf8')]),
  );
}

/** A folder for tasks that are functions. Files under `src/` count as tracked, and all others as ignored. */
export function makeProject(files: Files = {}) {
  const root = makeFolder(files);
  return {
    root,
    edit: (changes: Files) => writeFiles(root, changes),
    has: (path: string) => existsSync(join(root, path)),
    read: (path: string) => readFileSync(join(root, path), 'utf8'),
    tree: (folder: string) => readTree(join(root, folder)),
    backups: () => Object.values(readTree(join(root, '.buildplan/backups'))),
    /** Writes in place, as a tool does. */
    write(path: string, text: string, flag = 'w') {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text, { flag });
    },
    async build(tasks: Task[], options: Partial<BuildOptions> = {}) {
      const warnings: string[] = [];
      const reports = await build({
        root,
        tasks,
        gitStatus: (path) => (/(?:^|\/)src\//.test(path) ? 'tracked' : 'ignored'),
        events: { warn: (message) => warnings.push(message) },
        ...options,
      });
      return { outcomes: reports.map(({ outcome }) => outcome), reports, warnings };
    },
  };
}

export type Project = ReturnType<typeof makeProject>;
