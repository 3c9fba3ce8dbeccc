// This reads Deno's import maps and workspaces.
import { InputError } from '../../../../common/errors.js';
import { matchGlobs } from '../../../../common/globs/globs.js';
import { isInside, joinPath, parentFolder } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { entriesAt, parseJsonSettings, valueAt } from '../../npm/manifest.js';
import { listStrings, lookUpTargets } from '../packages/package-map.js';
import { isRelative, splitPackageName, startsWithSegment } from '../packages/specifiers.js';
import { type Alias, type AliasTarget, type AliasTool, pathTarget, SUPPLIED } from './alias.js';

const CONFIG_NAMES = ['deno.json', 'deno.jsonc'];
const JSR_SPECIFIER = /^jsr:\/?(@[^/]+\/[^/@]+)(?:@[\^~]?([^/]*))?(.*)$/;

interface Member {
  readonly folder: string;
  readonly fields: unknown;
}

export const deno: AliasTool = {
  configPath: /(?:^|\/)deno\.jsonc?$/,
  readRules({ snapshot, path, folder }) {
    const fields = readJson(snapshot, path);
    const members = findMembers(snapshot, { folder, fields });
    const [mapFile] = listStrings(valueAt(fields, 'importMap'));
    const usesMapFile =
      mapFile !== undefined && (valueAt(fields, 'imports') ?? valueAt(fields, 'scopes')) === undefined;
    const mapPath = usesMapFile ? joinPath(folder, mapFile) : path;
    const importMap = readJson(snapshot, mapPath);
    const mapFolder = parentFolder(mapPath);
    const createAlias = (imports: unknown): Alias => createImportsAlias(imports, mapFolder, !usesMapFile);
    const scoped = entriesAt(importMap, 'scopes')
      .sort(([left], [right]) => right.length - left.length)
      .map(([scope, imports]): Alias => {
        const scopeFolder = joinPath(mapFolder, scope);
        const alias = createAlias(imports);
        return (specifier, importerFolder) =>
          isInside(scopeFolder, importerFolder) ? alias(specifier, importerFolder) : undefined;
      });
    const aliases = [...scoped, createAlias(valueAt(importMap, 'imports'))];
    return { aliases: [...aliases, (specifier) => findInMembers(members, specifier)] };
  },
};

/** A file that is not valid counts as empty, and the imports that needed it are then reported as unresolved. */
function readJson(snapshot: Snapshot, path: string): unknown {
  return snapshot.once('deno config', path, () => {
    try {
      return parseJsonSettings(snapshot.read(path) ?? '', path, 'jsonc').fields;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  });
}

/** Returns the package itself and the members of its workspace, by name. */
function findMembers(snapshot: Snapshot, root: Member): Map<unknown, Member> {
  const workspace = valueAt(root.fields, 'workspace');
  const patterns = listStrings(valueAt(workspace, 'members') ?? workspace);
  const isMember = matchGlobs(patterns.map((pattern) => joinPath(root.folder, pattern)));
  const members = CONFIG_NAMES.flatMap((name) => snapshot.filesNamed(name))
    .filter((path) => isMember(parentFolder(path)))
    .map((path) => ({ folder: parentFolder(path), fields: readJson(snapshot, path) }));
  return new Map([root, ...members].map((member) => [valueAt(member.fields, 'name'), member]));
}

function findInMembers(members: ReadonlyMap<unknown, Member>, specifier: string): AliasTarget[] | undefined {
  const [, jsrName, range = '', jsrSubpath] = JSR_SPECIFIER.exec(specifier) ?? [];
  const [name, subpath] = splitPackageName(jsrName === undefined ? specifier : jsrName + jsrSubpath);
  const member = members.get(name);
  if (member === undefined || !isSameRelease(range, valueAt(member.fields, 'version'))) return undefined;
  const targets = lookUpTargets(valueAt(member.fields, 'exports'), subpath, new Set());
  return targets.length === 0
    ? undefined
    : targets.map((target) => pathTarget(joinPath(member.folder, target)));
}

/** Deno takes a member for a `jsr:` specifier whose range it satisfies. The leading number of each decides here. */
function isSameRelease(range: string, version: unknown): boolean {
  const release = /^(?:0\.)?\d+/.exec(range)?.[0];
  return release === undefined || `${String(version)}.`.startsWith(`${release}.`);
}

/** A key that ends in a slash is a prefix. In deno.json, so is a key that leads to `jsr:` or `npm:`. */
function createImportsAlias(imports: unknown, folder: string, coversSubpaths: boolean): Alias {
  const longestFirst = entriesAt(imports).sort(([left], [right]) => right.length - left.length);
  return (specifier) => {
    for (const [key, target] of longestFirst) {
      if (typeof target !== 'string' || !specifier.startsWith(key)) continue;
      const isPackage = coversSubpaths && /^(?:jsr|npm):/.test(target) && startsWithSegment(specifier, key);
      if (specifier !== key && !key.endsWith('/') && !isPackage) continue;
      const mapped = target + specifier.slice(key.length);
      if (isRelative(mapped)) return [pathTarget(joinPath(folder, mapped))];
      return [mapped.startsWith('jsr:') ? { kind: 'package', specifier: mapped } : SUPPLIED];
    }
    return undefined;
  };
}
