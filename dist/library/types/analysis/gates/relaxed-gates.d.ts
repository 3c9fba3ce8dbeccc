import type { Place } from '../../common/errors.js';
import type { Config } from '../../config/schema.js';
import type { ProjectComparison } from '../diff/comparison.js';
import type { Project } from '../plan/plan.js';
import { type Policy } from './policy.js';
/** A key of the config file whose new value makes the check see less or allow more. */
export interface RelaxedSetting {
    readonly key: string;
    /** What happened to the key, such as "no longer holds". A report prints the values after it. */
    readonly change: string;
    readonly values: readonly string[];
    /** Set when the change applies to some projects only. */
    readonly projects?: readonly Project[] | undefined;
    readonly place?: Place | undefined;
}
export declare function findRelaxedGates(config: Config, head: Policy, base: Policy, projects: readonly ProjectComparison[]): RelaxedSetting[];
