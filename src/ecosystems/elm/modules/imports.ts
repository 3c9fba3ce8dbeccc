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

/** What an imported name means. Kernel code is neither local nor foreign. */
export interface Meaning {
  readonly localPath?: string | undefined;
  readonly package?: string | undefined;
  readonly fault?: Omit<Problem, 'path' | 'line'> | undefined;
}

/** Only these authors' packages may hold effect modules and kernel code. */
export function isKernelPackage(manifest: Manifest): boolean {
  return manifest.type === 'package' && /^elm(?:-explorations)?\//.test(manifest.name);
}

export function hasImplicitImports(manifest: Manifest): boolean {
  return manifest.type !== 'package' || manifest.name !== CORE;
}

export function importResolver(
  manifest: Manifest,
  sources: Sources,
  packages: Packages,
): (name: string) => Meaning {
  const meanings = new Map<string, Meaning>();
  let byLowerCase: Map<string, string> | undefined;

  const notFound = (name: string): Meaning['fault'] => {
    byLowerCase ??= new Map(
      [...sources.files].map(([known, paths]) => [known.toLowerCase(), paths[0] as string]),
    );
    const [indirect, miscased] = [
      packages.indirectProviders.get(name)?.[0],
      byLowerCase.get(name.toLowerCase()),
    ];
    let advice = 'Check the spelling, or add its package to the direct dependencies.';
    if (indirect) advice = `It belongs to ${indirect}: make that a direct dependency.`;
    else if (miscased) advice = `${sources.show(miscased)} differs in letter case: rename one of them.`;
    else if (!sources.areAllPresent) advice = 'It may belong in the missing source directory.';
    const severity = sources.areAllPresent ? 'error' : 'warning';
    return { severity, code: 'module-not-found', message: `The module ${name} was not found. ${advice}` };
  };

  const resolve = (name: string): Meaning => {
    if (name.startsWith('Elm.Kernel.') && isKernelPackage(manifest)) return {};
    const paths = sources.files.get(name) ?? [];
    const isImplicit = hasImplicitImports(manifest) && IMPLICIT_IMPORTS.includes(name);
    const providers = [...new Set([...(isImplicit ? [CORE] : []), ...(packages.providers.get(name) ?? [])])];
    const places = [...paths.map((path) => sources.show(path)), ...providers];
    let fault: Meaning['fault'];
    if (places.length > 1) {
      const message = `The module ${name} is ambiguous: it is in ${places.join(' and in ')}. Rename or remove all but one.`;
      fault = { severity: 'error', code: 'ambiguous-import', message };
    } else if (places.length === 0 && packages.areAllKnown) fault = notFound(name);
    return paths.length > 0 ? { localPath: paths[0], fault } : { package: providers[0] ?? 'unknown', fault };
  };
  return (name: string): Meaning => getOrCreate(meanings, name, () => resolve(name));
}
