import { baseName, childPath, relativePath } from '../../../common/paths.js';
import type { Problem } from '../../../model/graph.js';
import type { ParsedTerms } from '../terms/parse.js';
import { atomOf, firstValue, listOf, type Term, textOf, tupleOf } from '../terms/term.js';
import type { Mention } from './reference.js';
import { parseFile, type Reading, scriptNotRun } from './term-files.js';

/** What an `.app` or `.app.src` file says. */
export interface AppFile {
  readonly name: string;
  readonly path: string;
  readonly applications: readonly Mention[];
  readonly properties: readonly Term[];
}

/** The app in a folder, if it holds one. One whose file cannot be read is still an app, named after the file. */
export function findApp(
  reading: Reading,
  folder: string,
  sourceFolders: readonly string[],
): AppFile | undefined {
  const { snapshot, problems } = reading;
  const filesIn = (inner: string): string[] => {
    const located = snapshot.locate(folder, inner);
    return snapshot.namesIn(located).map((name) => childPath(located, name));
  };
  const inSources = [...new Set(sourceFolders.flatMap(filesIn))];
  const built = onlyFile(reading, folder, filesIn('ebin'), '.app');
  const script = onlyFile(reading, folder, inSources, '.app.src.script');
  const plain = onlyFile(reading, folder, inSources, '.app.src');
  const source = plain ?? script;

  if (script !== undefined) problems.push(scriptNotRun(script));
  if (built !== undefined) {
    const app = appIn(parseFile(snapshot, built), built);
    if ('name' in app) return app;
    if (source === undefined) return standIn(reading, built, app);
    problems.push({ ...app, severity: 'warning' });
  }
  if (plain === undefined) return script === undefined ? undefined : standIn(reading, script);
  const app = appIn(parseFile(snapshot, plain), plain);
  return 'name' in app ? app : standIn(reading, plain, app);
}

/** The app that these terms describe, or what is wrong with them. */
export function appIn({ terms, fault }: ParsedTerms, path: string): AppFile | Problem {
  if (fault) return { severity: 'error', code: 'invalid-terms', path, ...fault };
  const invalid = (term: Term | undefined, message: string): Problem => {
    return { severity: 'error', code: 'invalid-app-file', message, path, line: term?.line ?? 1 };
  };
  const [tag, written, properties, surplus] = tupleOf(terms[0]);
  const name = textOf(written);
  if (terms.length > 1 || atomOf(tag) !== 'application' || !name || properties?.kind !== 'list' || surplus)
    return invalid(
      terms[1] ?? terms[0],
      'An app file holds one term: {application, Name, [...]}. Write it so.',
    );

  const listed = firstValue(properties.items, 'applications');
  const stray = listed?.kind === 'list' ? listed.items.find((item) => item.kind !== 'atom') : listed;
  if (stray) return invalid(stray, '"applications" must be a list of atoms. Correct it.');
  const applications = listOf(listed).map((item) => ({ to: atomOf(item) as string, path, line: item.line }));
  return { name, path, applications, properties: properties.items };
}

function standIn(reading: Reading, path: string, problem?: Problem): AppFile {
  if (problem) reading.problems.push(problem);
  const name = baseName(path).replace(/\.app(?:\.src(?:\.script)?)?$/, '');
  return { name, path, applications: [], properties: [] };
}

/** Of several, which is an error, the one named like the folder or else the first. */
function onlyFile(
  reading: Reading,
  folder: string,
  paths: readonly string[],
  ending: string,
): string | undefined {
  const files = paths.filter((path) => path.endsWith(ending) && reading.snapshot.isFile(path));
  const chosen = files.find((path) => baseName(path) === baseName(folder) + ending) ?? files[0];
  if (files.length > 1) {
    const names = files.map((path) => relativePath(reading.project, path)).join(' and ');
    const message = `One app has several ${ending} files: ${names}. Keep one.`;
    reading.problems.push({ severity: 'error', code: 'several-app-files', message, path: chosen, line: 1 });
  }
  return chosen;
}
