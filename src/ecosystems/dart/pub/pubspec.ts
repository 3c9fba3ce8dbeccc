// Reads pubspec.yaml, the manifest of a Dart package.
import { isRecord } from '../../../common/collections.js';
import { baseName, childPath } from '../../../common/paths.js';
import {
  asFields,
  asText,
  type ReadContext,
  readYamlFile,
  reportInvalidValue,
  type YamlFile,
} from './yaml-file.js';

export const PUBSPEC = 'pubspec.yaml';
export const OVERRIDES = 'pubspec_overrides.yaml';

export interface Dependency {
  readonly name: string;
  /** A version constraint, or a map that names the source. */
  readonly written: unknown;
  /** The folder that a path dependency names. It may be missing, or outside the repository. */
  readonly folder: string | undefined;
  /** The file that declares the dependency. */
  readonly path: string;
  findLine(): number;
}

/** A package's pubspec, with its overrides file applied. */
export interface Pubspec {
  readonly name: string;
  readonly folder: string;
  readonly file: YamlFile;
  /** The file whose `workspace` key counts. */
  readonly workspaceFile: YamlFile;
  /** Regular and dev dependencies, and overrides. An override replaces the dependency of the same name. */
  readonly dependencies: ReadonlyMap<string, Dependency>;
  readonly overrides: ReadonlyMap<string, Dependency>;
  /** The `dependencies` section alone. Only these are resolved for another package that uses this one. */
  readonly regularDependencies: readonly Dependency[];
  readonly devDependencies: readonly Dependency[];
}

/** Returns `undefined` when the folder has no pubspec. A package without a readable name is named after its folder. */
export function readPubspec(context: ReadContext, folder: string): Pubspec | undefined {
  const file = readYamlFile(context, childPath(folder, PUBSPEC));
  if (!file) return undefined;
  const overridesFile = readYamlFile(context, childPath(folder, OVERRIDES));
  const chooseFile = (key: string): YamlFile =>
    overridesFile && key in overridesFile.fields ? overridesFile : file;
  const indexByName = (dependencies: Dependency[]): Map<string, Dependency> =>
    new Map(dependencies.map((dependency) => [dependency.name, dependency]));

  const name = asText(file.fields.name);
  if (!name)
    reportInvalidValue(
      context,
      file,
      ['name'],
      'The package has no name. Add a line such as "name: my_app".',
    );
  const overrides = readDependencies(
    context,
    chooseFile('dependency_overrides'),
    folder,
    'dependency_overrides',
  );
  const regularDependencies = readDependencies(context, file, folder, 'dependencies');
  const devDependencies = readDependencies(context, file, folder, 'dev_dependencies');
  return {
    name: name || baseName(folder),
    folder,
    file,
    workspaceFile: chooseFile('workspace'),
    dependencies: indexByName([...regularDependencies, ...devDependencies, ...overrides]),
    overrides: indexByName(overrides),
    regularDependencies,
    devDependencies,
  };
}

export function isWorkspaceMember(pubspec: Pubspec | undefined): boolean {
  return pubspec?.file.fields.resolution === 'workspace';
}

export function usesFlutter({ dependencies }: Pubspec): boolean {
  return [...dependencies.values()].some(({ written }) => asFields(written).sdk === 'flutter');
}

/** Returns a text that changes whenever the package asks pub for something else. */
export function describeRequirements({ name, file, dependencies }: Pubspec): string {
  const wanted = [...dependencies.values()].map(({ name, written }) => {
    const { version, path, git, hosted, sdk } = asFields(written);
    const sources = [git, hosted].map(
      (source) => asText(source) ?? Object.values(asFields(source)).map(asText),
    );
    return [name, ...[written, version, path, sdk].map(asText), ...sources];
  });
  return JSON.stringify([name, Object.values(asFields(file.fields.environment)).map(asText), wanted]);
}

function readDependencies(context: ReadContext, file: YamlFile, folder: string, key: string): Dependency[] {
  const section = file.fields[key] ?? {};
  if (!isRecord(section))
    reportInvalidValue(
      context,
      file,
      [key],
      `"${key}" must map package names to versions or sources. Correct it.`,
    );
  return Object.entries(asFields(section)).map(([name, written]): Dependency => {
    const path = asText(asFields(written).path)?.replaceAll('\\', '/');
    return {
      name,
      written,
      folder: path === undefined ? undefined : context.snapshot.locate(folder, path),
      path: file.path,
      findLine: () => file.lineOf([key, name]),
    };
  });
}
