const SOURCE = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro|g[jt]s)$/;
const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/;
// The last form declares a file of another kind, as `styles.d.css.ts` does.
const DECLARATION = /\.d\.(?:[cm]?ts|(?:css|scss|json|html|svg|wasm|vue|svelte)\.ts)$/;
const COMPONENT = /\.(?:vue|svelte|astro|g[jt]s)$/;
const FIXTURE = /(?:^|\/)_*(?:(?:test[-_]?)?fixtures?|test[-_]?data)_*\//i;
const TEST = /\.(?:test|spec|bench)\.|(?:^|\/)(?:tests?|__tests__)\//;

/** If a folder has both files, the first one counts. */
export const CONFIG_NAMES: readonly string[] = ['tsconfig.json', 'jsconfig.json'];

export function isSource(path: string): boolean {
  return SOURCE.test(path);
}

/** This is true for declaration files too. */
export function isTypeScript(path: string): boolean {
  return TYPESCRIPT.test(path);
}

export function isDeclaration(path: string): boolean {
  return path.includes('.d.') && DECLARATION.test(path);
}

/** Returns whether a path, relative to the project's folder, lies in a folder of test data. */
export function isFixture(path: string): boolean {
  return FIXTURE.test(path);
}

export function isTest(path: string): boolean {
  return TEST.test(path);
}

export function isComponent(path: string): boolean {
  return COMPONENT.test(path);
}

/** Returns whether compilers or bundlers write files of this kind. */
export function mayBeOutput(path: string): boolean {
  return isDeclaration(path) || !(isTypeScript(path) || isComponent(path));
}
