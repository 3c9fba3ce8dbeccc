// Finds the files that a crate is built from, beyond its own folder and the members that it depends on.
import { baseName, childPath, isInside, joinPath, parentFolder } from '../../common/paths.js';
import type { ProjectGraph, Unit } from '../../model/graph.js';
import type { ScannedInputs } from '../../model/scanned-inputs.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { resolveDependencies } from './dependencies.js';
import type { CrateGraph } from './graph.js';
import { asList, asTable, asText, type Manifest, tableAt } from './manifest.js';
import type { Member } from './members.js';
import { findWorkspaceRoot, locate } from './workspace.js';

// Comments are not skipped. A mention in one selects a crate too many, which is the safe side.
const STRING = String.raw`r?#*"([^"\n]*)"`;
const INCLUDE = new RegExp(String.raw`\binclude(?:_str|_bytes)?!\s*[({[]\s*${STRING}`, 'g');
const PATH_ATTRIBUTE = new RegExp(String.raw`(?:#\[|,)\s*path\s*=\s*${STRING}#*\s*\)?\]`, 'g');
const FROM_CRATE = new RegExp(
  String.raw`env!\s*\(\s*"CARGO_MANIFEST_DIR"\s*\)\s*(?:,|\)\s*\.join\()\s*${STRING}`,
  'g',
);
const MANIFEST_DIR_VARIABLE = /"\$CARGO_MANIFEST_DIR([^"\n]*)"/g;
const WATCHED = /cargo::?rerun-if-changed=([^"{}\\\n]+)["\\]/g;
const MODULE_DECLARATION = /\bmod\s+(\w+)\s*;/g;
const MAY_NAME_A_FILE = /include(?:_str|_bytes)?!|path\s*=|CARGO_MANIFEST_DIR|rerun-if-changed/;

export function openInputScanner(
  { snapshot }: ProjectContext,
  graph: ProjectGraph,
): (unit: string) => Promise<ScannedInputs> {
  const units = new Map(graph.units.map((unit) => [unit.name, unit]));
  return async (name) => {
    const { path, sources } = units.get(name) as Unit;
    const { files, undeclaredDependencies } = scanMember(snapshot, graph as CrateGraph, name);
    return {
      files,
      undeclaredDependencies,
      exportedFiles: [path, ...sources, ...files],
      builtEntryPoints: [],
    };
  };
}

type MemberScan = Pick<ScannedInputs, 'files' | 'undeclaredDependencies'>;

const scansByMember = new WeakMap<Member, MemberScan>();

/** A crate that is reached by path and is no member counts as an input, with everything that it reaches in turn. */
export function scanMember(snapshot: Snapshot, { root, members }: CrateGraph, name: string): MemberScan {
  const member = members.get(name) as Member;
  const known = scansByMember.get(member);
  if (known) return known;

  const memberNames = new Map([...members].map(([unit, { manifest }]) => [manifest, unit]));
  const files = findNamedFiles(snapshot, member.manifest);
  const undeclaredDependencies = new Set<string>();
  const reached = new Set(
    member.dependencies.flatMap(({ target }) => (target && !memberNames.has(target) ? target : [])),
  );
  for (const crate of reached) {
    const memberName = memberNames.get(crate);
    if (memberName !== undefined) {
      undeclaredDependencies.add(memberName);
      continue;
    }
    files.add(findWorkspaceRoot(snapshot, crate).path);
    for (const path of [...listCrateFiles(snapshot, crate), ...findNamedFiles(snapshot, crate)])
      files.add(path);
    for (const { target, isDev } of resolveDependencies(snapshot, crate, root)) {
      if (target && !isDev) reached.add(target);
    }
  }
  const scan = { files: [...files], undeclaredDependencies: [...undeclaredDependencies] };
  scansByMember.set(member, scan);
  return scan;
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
}

/** The modules that a file declares matter only when the file lies outside the crate's folder. */
function readMentions(snapshot: Snapshot, path: string, withModules: boolean): Mentions {
  return snapshot.once(withModules ? 'rust-mentions-and-modules' : 'rust-mentions', path, () => {
    const text = snapshot.read(path) ?? '';
    if (!withModules && !MAY_NAME_A_FILE.test(text)) return { fromFile: [], fromCrate: [] };
    const capture = (pattern: RegExp): string[] =>
      [...text.matchAll(pattern)].map((match) => match[1] as string);
    const modules = withModules
      ? capture(MODULE_DECLARATION).flatMap((name) => listModulePaths(path, name))
      : [];
    return {
      fromFile: [...capture(INCLUDE), ...capture(PATH_ATTRIBUTE), ...modules],
      fromCrate: [...capture(FROM_CRATE), ...capture(MANIFEST_DIR_VARIABLE), ...capture(WATCHED)],
    };
  });
}

/** Lists every place where the file of `mod name;` can be. */
function listModulePaths(path: string, name: string): string[] {
  const folders = ['', baseName(path).replace(/\.rs$/, '')];
  return folders.flatMap((folder) => [childPath(folder, `${name}.rs`), childPath(folder, `${name}/mod.rs`)]);
}
