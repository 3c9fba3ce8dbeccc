import type { Config } from '../../config/schema.js';
import { type Settings } from '../../config/settings.js';
import type { ProjectComparison } from '../diff/comparison.js';
import { type RelaxedSetting } from './relaxed-gates.js';
import { type Waiver } from './waivers.js';
/** A change to the config file after which the check sees less or allows more. */
export type RelaxedRule = {
    readonly waiver: Waiver;
} | RelaxedSetting;
/** A config file and the folder that holds it. */
export interface ScopedConfig {
    readonly config: Config;
    readonly scope: string;
}
/** An edit that a flag or input overrides has no effect, so it is left out. */
export declare function findRelaxedRules(head: ScopedConfig, base: ScopedConfig, overrides: Partial<Settings>, projects: readonly ProjectComparison[]): RelaxedRule[];
