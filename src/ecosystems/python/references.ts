// Finds what a file may use without importing it: the modules and files that its strings name. These are guesses, so
// they make no edges. They only widen the set of units that a change affects.
import { getOrCreate } from '../../common/collections.js';
import { baseName, isInside, parentFolder } from '../../common/paths.js';
import type { ScannedInputs } from '../../model/scanned-inputs.js';
import { findTestDataFolder, isPythonFile, isTestFile } from './file-kinds.js';
import type { PythonGraph } from './graph.js';
import type { PythonProject, ScannedFile } from './project.js';
import type { Folder } from './resolve/folders.js';
import type { Module } from './resolve/modules.js';
import { findEnclosingSubproject } from './resolve/subprojects.js';

/** A string that is a dotted name, as in "a.b" or "a.b:c", or that starts with one, as in f"a.{name}". */
const QUOTED_NAME = /["'](\.*[A-Za-z_][\w.]*)(?=(?::[\w.]+)?["']|[{%])/g;
const QUOTED_FILE_NAME = /(?<![\w.-])([\w.-]+\.(?:py|md|rst))["']/g;
const IMPORTS_BY_NAME =
  /import_module|__import__|importorskip|run_module|pytest_plugins|INSTALLED_APPS|["']-m["']/;
const IMPORTS_OWN_SUBMODULES =
  /iter_modules|walk_packages|import_module\(\s*f?["'](?:\.[{%"']|\{__(?:name|package)__)/;
const DJANGO_APP_LIST = /_APPS\s*\+?=/;
const DJANGO_SETTINGS = /(?:^|\/)(?:\w*settings\w*\.py|settings\/\w+\.py)$/;
const DJANGO_TEST = /(?:^|\/)test[^/]*\.py$/;

export class ReferenceScanner {
  private readonly project: PythonProject;
  private readonly filesByName: ReadonlyMap<string, ScannedFile>;
  private readonly djangoSettings: readonly ScannedFile[];
  /** The Python files in each folder of test data. */
  private readonly testData = new Map<string, string[]>();

  constructor(private readonly graph: PythonGraph) {
    this.project = graph.project;
    const { files } = this.project;
    this.filesByName = new Map(files.map((file) => [file.name, file]));
    const usesDjango = graph.foreignModules?.some(({ name }) => name === 'django');
    this.djangoSettings = usesDjango ? files.filter(({ name }) => DJANGO_SETTINGS.test(name)) : [];
    for (const { path } of files) {
      const folder = findTestDataFolder(path);
      if (folder !== undefined) getOrCreate(this.testData, folder, () => []).push(path);
    }
  }

  scan(unit: string): ScannedInputs {
    const file = this.filesByName.get(unit) as ScannedFile;
    const text = this.project.context.snapshot.read(file.path) ?? '';
    const used = new Set([
      ...(this.graph.possibleImports.get(unit) ?? []),
      ...this.findNamedModules(file, text),
      ...this.findNamedFiles(file, text),
      ...this.findDjangoSettings(file),
    ]);
    used.delete(file.path);
    const { filesByPath } = this.project;
    return {
      files: [...used].filter((path) => !filesByPath.has(path)),
      undeclaredDependencies: [...used].flatMap((path) => filesByPath.get(path)?.name ?? []),
      exportedFiles: [file.path],
      builtEntryPoints: [],
    };
  }

  private findNamedModules(file: ScannedFile, text: string): string[] {
    const importsByName = IMPORTS_BY_NAME.test(text);
    const listsApps = DJANGO_APP_LIST.test(text) && this.djangoSettings.includes(file);
    const paths = IMPORTS_OWN_SUBMODULES.test(text) ? listModulesUnder([file.folder]) : [];
    for (const match of text.matchAll(QUOTED_NAME)) {
      const name = match[1] as string;
      // Elsewhere, a single word or a leading dot is rarely a module.
      if (!importsByName && !listsApps && name.indexOf('.') < 1) continue;
      const module = this.findLongestPrefix(file, name);
      if (!module) continue;
      if (module.file !== undefined) paths.push(module.file);
      // Django loads the models, migrations, commands and more of each app.
      const appFolders = name.includes('.apps.')
        ? this.findLongestPrefix(file, name.replace(/\.apps\..*/, ''))?.folders
        : module.folders;
      if (listsApps) paths.push(...listModulesUnder(appFolders ?? []));
      else if (importsByName && name.endsWith('.')) paths.push(...listModulesUnder(module.folders));
      else if (importsByName)
        paths.push(...module.folders.flatMap(({ files }) => files.get('__main__.py') ?? []));
    }
    return paths;
  }

  /** The rest of the name may be a class or a function in the module. */
  private findLongestPrefix(file: ScannedFile, name: string): Module | undefined {
    const level = name.search(/[^.]/);
    const parts = name.slice(level).split('.');
    const { status, modules } = this.project.resolver.resolve(file, {
      level,
      parts,
      names: undefined,
      alias: undefined,
    });
    const isFound = status !== 'ambiguous' && modules.length > (level > 0 ? 1 : 0);
    return isFound ? modules.at(-1) : undefined;
  }

  /** Other kinds of files belong to no unit, so a change to one affects every unit anyway. */
  private findNamedFiles({ path }: ScannedFile, text: string): string[] {
    if (!isTestFile(path) && baseName(path) !== 'conftest.py') return [];
    const { snapshot } = this.project.context;
    const names = new Set([...text.matchAll(QUOTED_FILE_NAME)].map((match) => match[1] as string));
    // A name that many files have, such as `__init__.py`, says nothing about which is meant.
    const named = [...names]
      .map((name) => snapshot.filesNamed(name))
      .filter((paths) => paths.length === 1 || !isPythonFile(paths[0] ?? ''));
    const testData = [...this.testData].filter(
      ([folder]) => isInside(parentFolder(folder), path) && text.includes(baseName(folder)),
    );
    return [...named.flat(), ...testData.flatMap(([, paths]) => paths)];
  }

  /** Django's test runner loads the settings, and through them the apps and the URLs. */
  private findDjangoSettings({ path, folder }: ScannedFile): string[] {
    if (!DJANGO_TEST.test(path)) return [];
    const subproject = findEnclosingSubproject(folder, this.project.subprojects);
    return this.djangoSettings.flatMap((settings) =>
      isInside(subproject.folder.path, settings.path) ? [settings.path] : [],
    );
  }
}

/** Lists the Python files at any depth, but not the tests. */
function listModulesUnder(start: readonly Folder[]): string[] {
  const folders = new Set(start);
  for (const folder of folders) {
    for (const [name, subfolder] of folder.subfolders) if (name !== 'tests') folders.add(subfolder);
  }
  return [...folders]
    .flatMap(({ files }) => [...files.values()])
    .filter((path) => path.endsWith('.py') && !isTestFile(path) && baseName(path) !== 'tests.py');
}
