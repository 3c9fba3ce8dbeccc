// Reads the `.app.src` or `.app` file that describes an Erlang application.
import { baseName, childPath, relativePath } from '../../../common/paths.js';
import type { Problem } from '../../../model/graph.js';
import type { ParsedTerms } from '../terms/parse.js';
import { asAtom, asList, asText, asTuple, firstValue, type Term } from '../terms/term.js';
import type { Reference } from './reference.js';
import { describeSkippedScript, parseFile, type ReadContext } from './term-files.js';

/** What an `.app` or `.app.src` file says. */
export interface AppFile {
  readonly name: string;
  readonly path: string;
  readonly applications: readonly Reference[];
  readonly properties: readonly Term[];
}

/** Returns the app in a folder, if it holds one. When its file cannot be read, the app is named after the file. */
export function findApp(
  context: ReadContext,
  folder: string,
  sourceFolders: readonly string[],
): AppFile | undefined {
  const { snapshot, problems } = context;
  const listFolder = (subfolder: string): string[] => {
    const located = snapshot.locate(folder, subfolder);
    return snapshot.namesIn(located).map((name) => childPath(located, name));
  };
  const inSources = [...new Set(sourceFolders.flatMap(listFolder))];
  const compiledFile = chooseOnlyFile(context, folder, listFolder('ebin'), '.app');
  const script = chooseOnlyFile(context, folder, inSources, '.app.src.script');
  const plainFile = chooseOnlyFile(context, folder, inSources, '.app.src');

  if (script !== undefined) problems.push(describeSkippedScript(script));
  // rebar3 prefers the compiled `.app` file. When that is broken, the source can still describe the app.
  if (compiledFile !== undefined) {
    const app = parseApp(parseFile(snapshot, compiledFile), compiledFile);
    if ('name' in app) return app;
    if (plainFile === undefined && script === undefined)
      return createPlaceholderApp(context, compiledFile, app);
    problems.push({ ...app, severity: 'warning' });
  }
  if (plainFile === undefined)
    return script === undefined ? undefined : createPlaceholderApp(context, script);
  const app = parseApp(parseFile(snapshot, plainFile), plainFile);
  return 'name' in app ? app : createPlaceholderApp(context, plainFile, app);
}

/** Returns the app that these terms describe, or the problem with them. */
export function parseApp({ terms, error }: ParsedTerms, path: string): AppFile | Problem {
  if (error) return { severity: 'error', code: 'invalid-terms', path, ...error };
  const describeInvalid = (term: Term | undefined, message: string): Problem => {
    return { severity: 'error', code: 'invalid-app-file', message, path, line: term?.line ?? 1 };
  };
  const [tag, nameTerm, properties, extraItem] = asTuple(terms[0]);
  const name = asText(nameTerm);
  const isApplication = terms.length === 1 && asAtom(tag) === 'application' && extraItem === undefined;
  if (!isApplication || !name || properties?.kind !== 'list')
    return describeInvalid(
      terms[1] ?? terms[0],
      'An app file holds one term: {application, Name, [...]}. Write it in that form.',
    );

  const listed = firstValue(properties.items, 'applications');
  const invalidEntry = listed?.kind === 'list' ? listed.items.find((item) => item.kind !== 'atom') : listed;
  if (invalidEntry)
    return describeInvalid(invalidEntry, '"applications" must be a list of atoms. Correct it.');
  const applications = asList(listed).map((item) => ({ to: asAtom(item) as string, path, line: item.line }));
  return { name, path, applications, properties: properties.items };
}

function createPlaceholderApp(context: ReadContext, path: string, problem?: Problem): AppFile {
  if (problem) context.problems.push(problem);
  const name = baseName(path).replace(/\.app(?:\.src(?:\.script)?)?$/, '');
  return { name, path, applications: [], properties: [] };
}

/** Several such files are an error. Then the one named after the folder is chosen, or else the first. */
function chooseOnlyFile(
  context: ReadContext,
  folder: string,
  paths: readonly string[],
  ending: string,
): string | undefined {
  const files = paths.filter((path) => path.endsWith(ending) && context.snapshot.isFile(path));
  const chosen = files.find((path) => baseName(path) === baseName(folder) + ending) ?? files[0];
  if (files.length > 1) {
    const names = files.map((path) => relativePath(context.root, path)).join(' and ');
    const message = `One app has several ${ending} files: ${names}. Keep one.`;
    context.problems.push({ severity: 'error', code: 'several-app-files', message, path: chosen, line: 1 });
  }
  return chosen;
}
