// Resolves the name in an Elm import to a module of the project or of a package.
import { getOrCreate } from '../../../common/collections.js';
import type { Problem } from '../../../model/graph.js';
import type { Manifest } from '../manifest/manifest.js';
import type { Packages } from '../packages/packages.js';
import type { Sources } from '../source/sources.js';

export const CORE = 'elm/core';
export const IMPLICIT_IMPORTS: readonly string[] = [
  'Basics',
  'Char',
  'Debug',
  'List',
  'Maybe',
  'Platform',
  'Platform.Cmd',
  'Platform.Sub',
  'Result',
  'String',
  'Tuple',
];

/** Where an imported module is. Kernel code has neither a local path nor a package. */
export interface ResolvedImport {
  readonly localPath?: string | undefined;
  readonly package?: string | undefined;
  readonly problem?: Omit<Problem, 'path' | 'line'> | undefined;
}

/** Only these authors' packages may hold effect modules and kernel code. */
export function isKernelPackage(manifest: Manifest): boolean {
  return manifest.type === 'package' && /^elm(?:-explorations)?\//.test(manifest.name);
}

export function hasImplicitImports(manifest: Manifest): boolean {
  return manifest.type !== 'package' || manifest.name !== CORE;
}

export function createImportResolver(
  manifest: Manifest,
  sources: Sources,
  packages: Packages,
): (name: string) => ResolvedImport {
  const resolved = new Map<string, ResolvedImport>();
  let byLowerCase: Map<string, string> | undefined;

  const describeMissingModule = (name: string): ResolvedImport['problem'] => {
    byLowerCase ??= new Map(
      [...sources.files].map(([known, paths]) => [known.toLowerCase(), paths[0] as string]),
    );
    const indirect = packages.indirectProviders.get(name)?.[0];
    const miscased = byLowerCase.get(name.toLowerCase());
    let advice = 'Check the spelling, or add its package to the direct dependencies.';
    if (indirect) advice = `It belongs to ${indirect}: make that a direct dependency.`;
    else if (miscased) advice = `${sources.show(miscased)} differs in letter case: rename one of them.`;
    else if (sources.missingFolders.length > 0) {
      const folders = sources.missingFolders.map((folder) => `"${folder}"`).join(' or ');
      advice = `It may belong in the missing source directory ${folders}. Generate that before planning.`;
    }
    const severity = sources.missingFolders.length === 0 ? 'error' : 'warning';
    return { severity, code: 'module-not-found', message: `The module ${name} was not found. ${advice}` };
  };

  const resolve = (name: string): ResolvedImport => {
    if (name.startsWith('Elm.Kernel.') && isKernelPackage(manifest)) return {};
    const paths = sources.files.get(name) ?? [];
    const isImplicit = hasImplicitImports(manifest) && IMPLICIT_IMPORTS.includes(name);
    const providers = [...new Set([...(isImplicit ? [CORE] : []), ...(packages.providers.get(name) ?? [])])];
    const places = [...paths.map((path) => sources.show(path)), ...providers];
    let problem: ResolvedImport['problem'];
    if (places.length > 1) {
      const message = `The module ${name} is ambiguous: it is in ${places.join(' and in ')}. Rename or remove all but one.`;
      problem = { severity: 'error', code: 'ambiguous-import', message };
    } else if (places.length === 0 && packages.areDirectManifestsKnown) problem = describeMissingModule(name);
    return paths.length > 0
      ? { localPath: paths[0], problem }
      : { package: providers[0] ?? 'unknown', problem };
  };
  return (name: string): ResolvedImport => getOrCreate(resolved, name, () => resolve(name));
}
