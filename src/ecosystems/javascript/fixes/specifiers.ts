// Writes the specifier of a new import in the style of the file that gets it.
import { baseName, fileExtension, isInside, parentFolder, relativePath } from '../../../common/paths.js';
import { isRelative, startsWithSegment } from '../modules/packages/specifiers.js';
import type { Project } from './project.js';

/** An import whose style a new one may copy. */
export interface Example {
  readonly specifier: string;
  readonly target: string;
}

interface Alias {
  readonly prefix: string;
  readonly folder: string;
}

const SCRIPT_EXTENSION = /(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx)$/;
const OUTPUT_EXTENSIONS: Readonly<Record<string, string>> = {
  '.ts': '.js',
  '.tsx': '.js',
  '.mts': '.mjs',
  '.cts': '.cjs',
};

/**
 * `replaced` is the import that the new one replaces, and `reexport` is how the last barrel spells the target.
 * Returns `undefined` when no spelling resolves to the target.
 */
export function writeSpecifier(
  project: Project,
  importer: string,
  replaced: Example,
  reexport: Example,
): string | undefined {
  const { target } = reexport;
  const examples = [replaced, ...listExamples(project, importer), reexport];
  const candidates: string[] = [];
  if (!isRelative(replaced.specifier)) {
    const packageName = project.findPackage(importer)?.name;
    // A package's own name leads to its build output, whose files need not mirror the sources.
    const isAlias = ({ specifier }: Example): boolean =>
      !isRelative(specifier) && !(packageName && startsWithSegment(specifier, packageName));
    for (const example of examples.filter(isAlias)) {
      for (const { prefix, folder } of guessAliases(example)) {
        if (!isInside(folder, target)) continue;
        const endings = spell(
          relativePath(folder, target),
          example.specifier === prefix ? reexport : example,
        );
        candidates.push(...endings.map((ending) => `${prefix}/${ending}`));
      }
    }
    if (isAlias(reexport)) candidates.push(reexport.specifier);
  }
  const path = relativePath(parentFolder(importer), target);
  const showsExtensionStyle = (example: Example): boolean =>
    isRelative(example.specifier) && SCRIPT_EXTENSION.test(example.target);
  candidates.push(
    ...spell(path.startsWith('../') ? path : `./${path}`, examples.find(showsExtensionStyle) ?? replaced),
  );
  return candidates.find((candidate) => project.resolve(importer, candidate) === target);
}

/** Tells whether the resolver added a suffix, as when `./button` leads to `button.ios.ts`. */
export function hasUnwrittenSuffix({ specifier, target }: Example): boolean {
  if (!SCRIPT_EXTENSION.test(target)) return false;
  const written = baseName(specifier).replace(SCRIPT_EXTENSION, '');
  const real = baseName(target).replace(SCRIPT_EXTENSION, '');
  return real !== written && [written, 'index'].some((stem) => real.startsWith(`${stem}.`));
}

function listExamples(project: Project, importer: string): Example[] {
  return project.parse(importer).statements.flatMap(({ source: { value: specifier } }) => {
    const target = project.resolve(importer, specifier);
    return target === undefined ? [] : [{ specifier, target }];
  });
}

/** From `@/a/b` for `src/a/b.ts`, this guesses that `@/a/b` is `src/a/b`, `@/a` is `src/a`, and `@` is `src`. */
function guessAliases({ specifier, target }: Example): Alias[] {
  const written = stripEnding(specifier).split('/');
  const real = stripEnding(target).split('/');
  const aliases = [{ prefix: written.join('/'), folder: real.join('/') }];
  while (written.length > 1 && written.pop() === real.pop()) {
    aliases.push({ prefix: written.join('/'), folder: real.join('/') });
  }
  return aliases;
}

/** Lists the ways to end a path, the one closest to the example first. */
function spell(path: string, { specifier, target }: Example): string[] {
  if (!SCRIPT_EXTENSION.test(path)) return [path];
  const stem = path.replace(SCRIPT_EXTENSION, '');
  const extension = fileExtension(path);
  const asOutput = stem + (OUTPUT_EXTENSIONS[extension] ?? extension);
  if (!SCRIPT_EXTENSION.test(specifier)) {
    const bare = specifier.endsWith('/index') ? [stem] : [stripEnding(path), stem];
    // TypeScript finds a file such as `a.mts` only by its extension.
    return /^\.[cm]/.test(extension) ? [asOutput] : [...bare, asOutput];
  }
  const namesTypeScript =
    fileExtension(specifier) in OUTPUT_EXTENSIONS && fileExtension(specifier) === fileExtension(target);
  return namesTypeScript ? [path] : [asOutput];
}

function stripEnding(path: string): string {
  return path.replace(SCRIPT_EXTENSION, '').replace(/\/(?:index)?$/, '');
}
