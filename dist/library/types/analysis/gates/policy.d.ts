import type { Place } from '../../common/errors.js';
import type { Config } from '../../config/schema.js';
import { type Settings } from '../../config/settings.js';
import type { Gate } from '../../model/gate-names.js';
import type { Project } from '../plan/plan.js';
import { type ProjectFilter, type Waiver } from './waivers.js';
/** The gates that apply to one project. */
export interface Gates {
    readonly failOn: readonly Gate[];
    readonly maxDepth?: number | undefined;
}
/** One entry under `gates` in the config file. */
export interface ProjectGates extends ProjectFilter, Partial<Gates> {
}
/** Everything that decides a verdict. Where `failOn` is unset, each ecosystem's default gates apply. */
export interface Policy extends Partial<Gates> {
    /** The folder that globs are relative to. */
    readonly scope: string;
    /** For each setting, the last entry that selects a project and sets it wins. */
    readonly projectGates: readonly ProjectGates[];
    readonly waivers: readonly Waiver[];
}
/** A flag or input wins over the config file, including its gates for single projects. */
export declare function buildPolicy(config: Config, overrides: Partial<Settings>, scope: string): Policy;
export declare function selectGates(policy: Policy, project: Project): Gates;
/** Returns the file and line of a config key, or `undefined` when there is no config file. */
export declare function locateConfigKey({ file }: Config, keys: readonly (string | number)[]): Place | undefined;
