import type { Ecosystem, OptionSpec, SearchContext } from '../ecosystems/shared/ecosystem.js';
/** Values by option name. A repeatable option has a list. */
export type OptionValues = Readonly<Record<string, string | readonly string[]>>;
/** These options may be written without their ecosystem. Another ecosystem's key of the same name may not. */
export declare const SHORT_NAMES: ReadonlyMap<string, string>;
/** Every option of every ecosystem, by its full name. */
export declare function listOptions(): Map<string, OptionSpec>;
/** Returns what is wrong with an option, or `undefined` when it is valid. */
export declare function findOptionError(name: string, value: string | readonly string[]): string | undefined;
export declare function checkOptions(options: OptionValues): void;
/** Parses `NAME=VALUE` texts. A repeatable option keeps every value, and any other keeps its last. */
export declare function parseOptions(texts: readonly string[], label: string): OptionValues;
/** Returns one `NAME=VALUE` text for each value. This is the reverse of `parseOptions`. */
export declare function formatOptions(options?: OptionValues): string[];
/** Merges options under their full names. A later value wins, and the values of a repeatable option add up. */
export declare function mergeOptions(...layers: readonly OptionValues[]): OptionValues;
/** Picks one ecosystem's options out of the merged ones, and fills in its defaults. */
export declare function selectOptions(ecosystem: Ecosystem, merged: OptionValues): Pick<SearchContext, 'options' | 'repeatedOptions'>;
