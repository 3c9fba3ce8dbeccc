const nuxtSources = (rest: string): string[] => [`./app${rest}`, `.${rest}`];

const GENERATED: readonly (readonly [RegExp, Record<string, unknown>])[] = [
  [
    /^(?:\.\/)?\.svelte-kit\/tsconfig(?:\.json)?$/,
    { verbatimModuleSyntax: true, paths: { $lib: ['./src/lib'], '$lib/*': ['./src/lib/*'] } },
  ],
  [
    /^(?:\.\/)?\.nuxt\/tsconfig(?:\.json)?$/,
    { paths: { '~/*': nuxtSources('/*'), '@/*': nuxtSources('/*'), '~~/*': ['./*'], '@@/*': ['./*'] } },
  ],
];

/** The default options of a base config that a framework writes on install, so that a fresh checkout lacks it. */
export function generatedOptions(extended: string): [key: string, value: unknown][] {
  return Object.entries(GENERATED.find(([name]) => name.test(extended))?.[1] ?? {});
}
