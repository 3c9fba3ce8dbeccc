const SOURCE = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$/;
const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/;
// The last form declares a file of another kind, as `styles.d.css.ts` does.
const DECLARATION = /\.d\.(?:[cm]?ts|(?:css|scss|json|html|svg|wasm|vue|svelte)\.ts)$/;
const COMPONENT = /\.(?:vue|svelte|astro)$/;

/** In the order in which they are looked for in a folder. */
export const CONFIG_NAMES: readonly string[] = ['tsconfig.json', 'jsconfig.json'];

export function isSource(path: string): boolean {
  return SOURCE.test(path);
}

/** Declaration files too. */
export function isTypeScript(path: string): boolean {
  return TYPESCRIPT.test(path);
}

export function isDeclaration(path: string): boolean {
  return path.includes('.d.') && DECLARATION.test(path);
}

export function isComponent(path: string): boolean {
  return COMPONENT.test(path);
}

/** Of a kind that a compiler or bundler writes. */
export function mayBeOutput(path: string): boolean {
  return isDeclaration(path) || !(isTypeScript(path) || isComponent(path));
}
