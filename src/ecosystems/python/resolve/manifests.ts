// Reads pyproject.toml, setup.cfg and pytest.ini. setup.py is a program, so it is never read for settings.
import { isRecord } from '../../../common/collections.js';
import { parseToml } from '../../../common/documents/toml.js';
import { childPath, joinPath, parentFolder } from '../../../common/paths.js';
import type { Problem } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { catchAsProblem } from '../../shared/problems.js';

/** What the manifests in one folder say. Paths are relative to the snapshot's root. */
export interface Manifest {
  readonly sourceRoots: readonly string[];
  /** The dotted names of the modules that its commands start in. */
  readonly scriptModules: readonly string[];
  /** The dotted names, or the paths, of modules that the build writes or compiles. */
  readonly builtModules: readonly string[];
  /** The minor version at which `requires-python` starts, such as 11 for `>=3.11`. */
  readonly oldestMinorVersion: number | undefined;
  /** The content of pyproject.toml, or `undefined` without a valid one. */
  readonly pyproject: unknown;
}

// An empty key between two dots is the key "" of setuptools' `package-dir`.
const ROOT_KEYS = [
  'tool.setuptools.package-dir.',
  'tool.setuptools.packages.find.where',
  'tool.poetry.packages.from',
  'tool.pdm.build.package-dir',
  'tool.maturin.python-source',
  'tool.uv.build-backend.module-root',
  'tool.pytest.ini_options.pythonpath',
  'tool.pytest.pythonpath',
];
const SCRIPT_KEYS = ['project.scripts', 'project.gui-scripts', 'tool.poetry.scripts'];
const BUILT_FILE_KEYS = [
  'tool.setuptools_scm.write_to',
  'tool.setuptools_scm.version_file',
  'tool.hatch.build.hooks.vcs.version-file',
  'tool.versioningit.write.file',
];
const BUILT_MODULE_KEYS = [
  'tool.maturin.module-name',
  'tool.setuptools.ext-modules.name',
  'tool.setuptools-rust.ext-modules.target',
];

export function readManifest(snapshot: Snapshot, folder: string, problems: Problem[]): Manifest {
  const readListed = (name: string): string => {
    const path = childPath(folder, name);
    return snapshot.isListed(path) ? (snapshot.read(path) ?? '') : '';
  };
  const text = readListed('pyproject.toml');
  const path = childPath(folder, 'pyproject.toml');
  const pyproject =
    text === '' ? undefined : catchAsProblem(problems, 'invalid-manifest', () => parseToml(text, path).value);
  const findAll = (keys: readonly string[]): string[] => keys.flatMap((key) => findStrings(pyproject, key));
  const locate = (written: string): string => joinPath(folder, written.replaceAll('\\', '/'));

  const setupCfg = readListed('setup.cfg');
  const roots = [
    ...findAll(ROOT_KEYS),
    ...findAll(['tool.hatch.build.targets.wheel.packages']).map((name) => parentFolder(joinPath(name))),
    ...readIniValue(setupCfg, 'options.packages.find', 'where').split(/\s+/),
    /^\s*=\s*(\S+)/m.exec(readIniValue(setupCfg, 'options', 'package_dir'))?.[1] ?? '',
    ...readIniValue(readListed('pytest.ini'), 'pytest', 'pythonpath').split(/\s+/),
  ];
  const scripts = SCRIPT_KEYS.flatMap((key) =>
    findValues(pyproject, key).filter(isRecord).flatMap(Object.values),
  );
  const versions = findAll(['project.requires-python', 'tool.poetry.dependencies.python']).join(',');
  const oldest = /(?:^|,)\s*(?:>=?|~=?|==|\^)\s*3\.(\d+)/.exec(versions)?.[1];
  return {
    sourceRoots: roots.filter((root) => root !== '').map(locate),
    scriptModules: scripts
      .filter((script) => typeof script === 'string')
      .map((script) => script.replace(/:.*/s, '').trim()),
    builtModules: [...findAll(BUILT_MODULE_KEYS), ...findAll(BUILT_FILE_KEYS).map(locate)],
    oldestMinorVersion: oldest === undefined ? undefined : Number(oldest),
    pyproject,
  };
}

/** Returns the values at a dotted key. A list on the way, or at the end, stands for each of its items. */
export function findValues(document: unknown, dottedKey: string): unknown[] {
  let values = [document];
  for (const key of dottedKey.split('.')) {
    values = values.flatMap((value) => (isRecord(value) ? (value[key] ?? []) : []));
  }
  return values;
}

function findStrings(document: unknown, dottedKey: string): string[] {
  return findValues(document, dottedKey).filter((value) => typeof value === 'string');
}

/** Reads one value as Python's configparser does: indented lines continue it. Returns '' when it is missing. */
function readIniValue(text: string, section: string, key: string): string {
  const lines: string[] = [];
  let currentSection = '';
  let currentKey = '';
  for (const line of text.split('\n')) {
    if (/^\s*(?:[#;]|$)/.test(line)) continue;
    currentSection = /^\[(.*)\]/.exec(line)?.[1] ?? currentSection;
    const assignment = /^([\w-]+)\s*[=:](.*)/.exec(line);
    if (!/^\s/.test(line)) currentKey = assignment?.[1] ?? '';
    if (currentSection === section && currentKey === key) lines.push(assignment?.[2] ?? line);
  }
  return lines.join('\n');
}
