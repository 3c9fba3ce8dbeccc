import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FixJson, ProjectFixJson } from '../../src/report/json/fix-json.js';
import { cliJson } from '../support/cli.js';
import { type Files, makeFolder } from '../support/folder.js';

/** Runs `fix` on these files, and returns the edited ones with their text and the reasons for what is left. */
export async function fixFiles(files: Files, ecosystem = 'js') {
  const folder = makeFolder(ecosystem === 'js' ? { 'package.json': '{"name":"app"}', ...files } : files);
  const result: FixJson = await cliJson(folder, ['fix', '--ecosystem', ecosystem]);
  const project = result.projects[0] as ProjectFixJson;
  const read = (path: string) => [path, readFileSync(join(folder, path), 'utf8')];
  return {
    folder,
    edited: Object.fromEntries(project.files.map(read)),
    codes: project.unfixed.flatMap((cycle) => cycle.imports.map(({ code }) => code)),
  };
}
