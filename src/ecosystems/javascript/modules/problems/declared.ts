import { isBuiltin } from 'node:module';
import { valueAt } from '../../npm/manifest.js';
import { isDeclaration } from '../file-kinds.js';
import { lookUpTargets, matchKey } from '../packages/package-map.js';
import { splitPackageName } from '../packages/specifiers.js';
import type { ResolutionContext } from '../resolution-context.js';

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];
/** A runtime or a bundler's plugin supplies these: URLs, `bun:test`, `astro:content`, `virtual:x`, `~icons/x`. */
const SUPPLIED = /^[a-z][\w+.-]*:|^(?:~icons|@?virtual)\/|^(?:bun|pnpapi|k6(?:\/.*)?|uno\.css|windi\.css)$/i;
const AMBIENT_MODULE = /\bdeclare\s+module\s+['"]([^'"*][^'"]*)['"]/g;

/** Tells whether a specifier that leads to no file is accounted for, as an external or a virtual module. */
export class DeclaredModules {
  private ambientNames: string[] | undefined;

  constructor(private readonly resolution: ResolutionContext) {}

  isDeclared(folder: string, specifier: string): boolean {
    if (SUPPLIED.test(specifier) || isBuiltin(specifier)) return true;
    const manifests = this.resolution.packages.around(folder);
    const [name] = splitPackageName(specifier);
    // The types of `@scope/name` are in `@types/scope__name`.
    const typesName = `@types/${name.replace(/^@(.*)\//, '$1__')}`;
    const declares = (fields: unknown, dependency: string): boolean =>
      DEPENDENCY_FIELDS.some((field) => valueAt(fields, field, dependency) !== undefined);
    // A broken package.json has a problem of its own, and may declare anything.
    if (manifests.some(({ fields, fault }) => fault || declares(fields, name) || declares(fields, typesName))) return true;
    if (specifier[0] === '#') {
      const targets = lookUpTargets(manifests[0]?.fields.imports, specifier, new Set(['node', 'import', 'require']));
      if (targets.some((target) => !target.startsWith('./'))) return true;
    }
    return false;
  }

  /** Projects describe a virtual module with `declare module 'name'`. A pattern such as `*.svg` does not count. */
  isAmbient(specifier: string): boolean {
    const { snapshot } = this.resolution;
    this.ambientNames ??= snapshot.files
      .filter(isDeclaration)
      .flatMap((path) => [...(snapshot.read(path) ?? '').matchAll(AMBIENT_MODULE)])
      .map(([, name]) => name as string);
    return matchKey(this.ambientNames, specifier, 'first') !== undefined;
  }
}
