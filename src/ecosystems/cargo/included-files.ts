// Finds the files that a crate is built from, beyond its own folder and the members that it depends on.
import { baseName, childPath, isInside, joinPath, parentFolder } from '../../common/paths.js';
import type { ProjectGraph, Unit } from '../../model/graph.js';
import type { ScannedInputs } from '../../model/scanned-inputs.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { type Dependency, resolveDependencies } from './dependencies.js';
import type { CrateGraph } from './graph.js';
import { asList, asTable, asText, type Manifest, tableAt } from './manifest.js';
import type { Member } from './members.js';
import { findWorkspaceRoot, locate } from './workspace.js';

// Comments are not skipped. A mention in one selects a crate too many, which is the safe side.
const STRING = String.raw`r?#*"([^"\n]*)"`;
const GAP = String.raw`(?:\s|//[^\n]*\n)*`;
const INCLUDE = new RegExp(
  String.raw`\binclude(?:_str|_bytes)?!\s*[({[]${GAP}(?:concat!\(\s*)?${STRING}(?:\s*,\s*${STRING})?`,
  'g',
);
const PATH_ATTRIBUTE = new RegExp(String.raw`(?:#\[|,)\s*path\s*=\s*${STRING}#*\s*\)?\]`, 'g');
const FROM_CRATE = new RegExp(
  String.raw`env!\s*\(\s*"CARGO_MANIFEST_DIR"\s*\)\s*(?:,|\)\s*\.join\()\s*${STRING}`,
  'g',
);
const MANIFEST_DIR_VARIABLE = /"\$CARGO_MANIFEST_DIR([^"\n]*)"/g;
const WATCHED = /cargo::?rerun-if-changed=([^"{}\\\n]+)["\\]/g;
const MODULE_DECLARATION = /\bmod\s+(\w+)\s*;/g;
const PATH_OUT_OF_CRATE = /"(\.\.\/[^"\n*{]+)"/g;
const MAY_NAME_A_FILE = /include(?:_str|_bytes)?!|path\s*=|CARGO_MANIFEST_DIR|rerun-if-changed|"\.\.\//;
const TEST_FOLDERS = ['tests', 'benches', 'examples'];

export function openInputScanner(
  { snapshot }: ProjectContext,
  graph: ProjectGraph,
): (unit: string) => Promise<ScannedInputs> {
  const units = new Map(graph.units.map((unit) => [unit.name, unit]));
  return async (name) => {
    const { path, sources } = units.get(name) as Unit;
    const { buildFiles, testFiles, undeclaredDependencies } = scanMember(snapshot, graph as CrateGraph, name);
    const { manifest } = (graph as CrateGraph).members.get(name) as Member;
    const guesses = guessReadFiles(snapshot, manifest);
    const forBuild = new Set([...buildFiles, ...guesses.forBuild]);
    const testOnlyFiles = [...new Set([...testFiles, ...guesses.forTests])].filter(
      (file) => !forBuild.has(file),
    );
    return {
      files: [...forBuild, ...testOnlyFiles],
      testOnlyFiles,
      undeclaredDependencies,
      exportedFiles: [path, ...sources, ...forBuild],
      builtEntryPoints: [],
    };
  };
}

interface MemberScan {
  readonly buildFiles: readonly string[];
  /** The files of the crates that its dev-dependencies reach. */
  readonly testFiles: readonly string[];
  readonly undeclaredDependencies: readonly string[];
}

const scansByMember = new WeakMap<Member, MemberScan>();

export function scanMember(snapshot: Snapshot, graph: CrateGraph, name: string): MemberScan {
  const member = graph.members.get(name) as Member;
  const known = scansByMember.get(member);
  if (known) return known;

  const { manifest, dependencies } = member;
  const forBuild = followDependencies(
    snapshot,
    graph,
    dependencies.filter(({ isDev }) => !isDev),
  );
  const forTests = followDependencies(
    snapshot,
    graph,
    dependencies.filter(({ isDev }) => isDev),
  );
  const scan = {
    buildFiles: [...new Set([...findNamedFiles(snapshot, manifest), ...forBuild.files])],
    testFiles: forTests.files,
    undeclaredDependencies: [...new Set([...forBuild.units, ...forTests.units])],
  };
  scansByMember.set(member, scan);
  return scan;
}

/** Returns the files of the crates that are reached by path and are no members, and the members that those use. */
function followDependencies(
  snapshot: Snapshot,
  { root, members }: CrateGraph,
  dependencies: readonly Dependency[],
): { files: string[]; units: string[] } {
  const memberNames = new Map([...members].map(([unit, { manifest }]) => [manifest, unit]));
  const reached = new Set(
    dependencies.flatMap(({ target }) => (target && !memberNames.has(target) ? target : [])),
  );
  const files = new Set<string>();
  const units: string[] = [];
  for (const crate of reached) {
    const memberName = memberNames.get(crate);
    if (memberName !== undefined) {
      units.push(memberName);
      continue;
    }
    files.add(findWorkspaceRoot(snapshot, crate).path);
    for (const path of [...listCrateFiles(snapshot, crate), ...findNamedFiles(snapshot, crate)])
      files.add(path);
    for (const { target, isDev } of resolveDependencies(snapshot, crate, root)) {
      if (target && !isDev) reached.add(target);
    }
  }
  return { files: [...files], units };
}

/**
 * Build scripts, macros and tests run in the crate's folder, so a string such as "../api/a.proto" probably names a
 * file that they read. Such a guess adds a reader, but never shows that a file has no other readers.
 */
function guessReadFiles(snapshot: Snapshot, crate: Manifest): Record<'forBuild' | 'forTests', string[]> {
  const guesses = { forBuild: [] as string[], forTests: [] as string[] };
  for (const path of listCrateFiles(snapshot, crate)) {
    if (!path.endsWith('.rs')) continue;
    const isTest = TEST_FOLDERS.some((name) => isInside(childPath(crate.folder, name), path));
    for (const written of readMentions(snapshot, path, false).guesses) {
      for (const file of expandFolder(snapshot, crate, joinPath(crate.folder, written))) {
        if (snapshot.isListed(file)) guesses[isTest ? 'forTests' : 'forBuild'].push(file);
      }
    }
  }
  return guesses;
}

/** Lists the files in a crate's folder, without those of the crates that are nested in it. */
function listCrateFiles(snapshot: Snapshot, crate: Manifest): string[] {
  const nested = snapshot
    .filesNamed('Cargo.toml')
    .filter((path) => path !== crate.path && isInside(crate.folder, path))
    .map(parentFolder);
  return snapshot.filesUnder(crate.folder).filter((path) => !nested.some((folder) => isInside(folder, path)));
}

/** Returns the files that the crate's manifest or its code names. Some may lie in its own folder. */
function findNamedFiles(snapshot: Snapshot, crate: Manifest): Set<string> {
  const ownFiles = new Set(listCrateFiles(snapshot, crate));
  const named = new Set(listTargetPaths(snapshot, crate));
  const filesToRead = new Set([...ownFiles, ...named]);
  for (const path of filesToRead) {
    if (!path.endsWith('.rs')) continue;
    const mentions = readMentions(snapshot, path, !ownFiles.has(path));
    const targets = [
      ...mentions.fromFile.map((written) => joinPath(parentFolder(path), written)),
      ...mentions.fromCrate.map((written) => joinPath(crate.folder, written)),
    ];
    for (const file of targets.flatMap((target) => expandFolder(snapshot, crate, target))) {
      named.add(file);
      filesToRead.add(file);
    }
  }
  return named;
}

function expandFolder(snapshot: Snapshot, crate: Manifest, path: string): readonly string[] {
  if (!snapshot.isFolder(path)) return [path];
  // A folder that holds the crate is only a starting point for paths that the code computes.
  return isInside(path, crate.folder) ? [] : snapshot.filesUnder(path);
}

function listTargetPaths(snapshot: Snapshot, crate: Manifest): string[] {
  const { content } = crate;
  const targets = [
    content.lib,
    ...['bin', 'test', 'bench', 'example'].flatMap((kind) => asList(content[kind])),
  ];
  const written = [tableAt(content, 'package').build, ...targets.map((target) => asTable(target).path)];
  return written.flatMap((path) => asText(path) ?? []).map((path) => locate(snapshot, crate, path));
}

interface Mentions {
  /** These paths start at the folder of the source file. */
  readonly fromFile: readonly string[];
  /** These paths start at the folder of the crate. */
  readonly fromCrate: readonly string[];
  /** The other strings that look like a path out of the crate. */
  readonly guesses: readonly string[];
}

/** The modules that a file declares matter only when the file lies outside the crate's folder. */
function readMentions(snapshot: Snapshot, path: string, withModules: boolean): Mentions {
  return snapshot.once(withModules ? 'rust-mentions-and-modules' : 'rust-mentions', path, () => {
    const text = snapshot.read(path) ?? '';
    if (!withModules && !MAY_NAME_A_FILE.test(text)) return { fromFile: [], fromCrate: [], guesses: [] };
    const capture = (pattern: RegExp): string[] =>
      [...text.matchAll(pattern)].map((match) => match.slice(1).join(''));
    const modules = withModules
      ? capture(MODULE_DECLARATION).flatMap((name) => listModulePaths(path, name))
      : [];
    const fromFile = [...capture(INCLUDE), ...capture(PATH_ATTRIBUTE), ...modules];
    return {
      fromFile,
      guesses: capture(PATH_OUT_OF_CRATE).filter((written) => !fromFile.includes(written)),
      fromCrate: [...capture(FROM_CRATE), ...capture(MANIFEST_DIR_VARIABLE), ...capture(WATCHED)],
    };
  });
}

/** Lists every place where the file of `mod name;` can be. */
function listModulePaths(path: string, name: string): string[] {
  const folders = ['', baseName(path).replace(/\.rs$/, '')];
  return folders.flatMap((folder) => [childPath(folder, `${name}.rs`), childPath(folder, `${name}/mod.rs`)]);
}
