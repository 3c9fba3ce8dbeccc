/** These compiler options name a module that rewrites the code, so that module must be compiled first. */
export const TRANSFORM_OPTIONS: readonly string[] = ['parse_transform', 'core_transform'];
