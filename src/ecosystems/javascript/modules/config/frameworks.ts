/** SvelteKit and Nuxt write these configs on install, so a fresh checkout lacks them. */
const GENERATED_CONFIG = /^(?:\.\/)?(?:\.svelte-kit\/tsconfig|\.nuxt\/tsconfig\.\w+(?=\.json))(?:\.json)?$/;

/**
 * Returns the compiler options to assume for a generated config that a tsconfig extends or references.
 * The aliases in such a config come from the framework's own settings: see ../aliases.
 */
export function listAssumedOptions(configPath: string): [key: string, value: unknown][] {
  return GENERATED_CONFIG.test(configPath) ? [['verbatimModuleSyntax', true]] : [];
}
