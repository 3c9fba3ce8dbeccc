// These limits bound untrusted input. Each is far above real use, and docs/security.md lists them.
export const MAX_FILE_BYTES: number = 32 * 1024 * 1024;
/** Parsing takes many times a file's size in memory. JavaScript lock files are larger, and are read without positions. */
export const MAX_YAML_LENGTH: number = 2 * 1024 * 1024;
/** The most values that a YAML file may have once its aliases are expanded. */
export const MAX_YAML_VALUES = 2_000_000;
export const MAX_FILES = 500_000;
export const MAX_NESTING = 500;
export const MAX_LINK_HOPS = 40;
