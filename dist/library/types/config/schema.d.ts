import * as v from 'valibot';
export declare const configSchema: v.StrictObjectSchema<{
    readonly waivers: v.OptionalSchema<v.GenericSchema<{
        project?: string | string[] | undefined;
        ecosystem?: string | string[] | undefined;
        from?: string | string[] | undefined;
        to?: string | string[] | undefined;
        cycle?: string | string[] | undefined;
        reason: string;
    }[], {
        project?: string | string[] | undefined;
        ecosystem?: string | string[] | undefined;
        from?: string | string[] | undefined;
        to?: string | string[] | undefined;
        cycle?: string | string[] | undefined;
        reason: string;
    }[]>, undefined>;
    readonly gates: v.OptionalSchema<v.GenericSchema<{
        project?: string | string[] | undefined;
        ecosystem?: string | string[] | undefined;
        'fail-on'?: "any-cycle" | "depth-increase" | "new-crash" | "new-cycle" | "new-fragile" | "none" | "problem" | ("any-cycle" | "depth-increase" | "new-crash" | "new-cycle" | "new-fragile" | "none" | "problem")[] | undefined;
        'max-depth'?: number | undefined;
    }[], {
        project?: string | string[] | undefined;
        ecosystem?: string | string[] | undefined;
        'fail-on'?: "any-cycle" | "depth-increase" | "new-crash" | "new-cycle" | "new-fragile" | "none" | "problem" | ("any-cycle" | "depth-increase" | "new-crash" | "new-cycle" | "new-fragile" | "none" | "problem")[] | undefined;
        'max-depth'?: number | undefined;
    }[]>, undefined>;
    readonly 'startup-seconds': v.OptionalSchema<v.GenericSchema<number, number>, undefined>;
    readonly durations: v.OptionalSchema<v.GenericSchema<{
        [x: string]: number;
    }, {
        [x: string]: number;
    }>, undefined>;
    readonly affected: v.OptionalSchema<v.GenericSchema<{
        global?: string | string[] | undefined;
        ignore?: string | string[] | undefined;
    }, {
        global?: string | string[] | undefined;
        ignore?: string | string[] | undefined;
    }>, undefined>;
    readonly task: v.OptionalSchema<v.GenericSchema<string | string[], string | string[]>, undefined>;
    readonly tasks: v.OptionalSchema<v.GenericSchema<{
        [x: string]: {
            inputs?: string | string[] | undefined;
            outputs?: string | string[] | undefined;
            byproducts?: string | string[] | undefined;
            needs?: string | string[] | undefined;
            env?: string | string[] | undefined;
            probes?: string | string[] | undefined;
            version?: string | number | undefined;
            portable?: boolean | undefined;
            trace?: "constructive" | "verifying" | undefined;
            cache?: boolean | undefined;
            cutoff?: boolean | undefined;
            transitive?: boolean | undefined;
            run?: string | undefined;
        };
    }, {
        [x: string]: {
            inputs?: string | string[] | undefined;
            outputs?: string | string[] | undefined;
            byproducts?: string | string[] | undefined;
            needs?: string | string[] | undefined;
            env?: string | string[] | undefined;
            probes?: string | string[] | undefined;
            version?: string | number | undefined;
            portable?: boolean | undefined;
            trace?: "constructive" | "verifying" | undefined;
            cache?: boolean | undefined;
            cutoff?: boolean | undefined;
            transitive?: boolean | undefined;
            run?: string | undefined;
        };
    }>, undefined>;
    readonly units: v.OptionalSchema<v.GenericSchema<{
        [x: string]: {
            inputs?: string | string[] | undefined;
            outputs?: string | string[] | undefined;
            byproducts?: string | string[] | undefined;
            needs?: string | string[] | undefined;
            env?: string | string[] | undefined;
            probes?: string | string[] | undefined;
            version?: string | number | undefined;
            portable?: boolean | undefined;
            trace?: "constructive" | "verifying" | undefined;
            cache?: boolean | undefined;
            cutoff?: boolean | undefined;
            transitive?: boolean | undefined;
            run: string;
        };
    }, {
        [x: string]: {
            inputs?: string | string[] | undefined;
            outputs?: string | string[] | undefined;
            byproducts?: string | string[] | undefined;
            needs?: string | string[] | undefined;
            env?: string | string[] | undefined;
            probes?: string | string[] | undefined;
            version?: string | number | undefined;
            portable?: boolean | undefined;
            trace?: "constructive" | "verifying" | undefined;
            cache?: boolean | undefined;
            cutoff?: boolean | undefined;
            transitive?: boolean | undefined;
            run: string;
        };
    }>, undefined>;
    readonly 'unit-tasks': v.OptionalSchema<v.GenericSchema<{
        [x: string]: {
            [x: string]: {
                inputs?: string | string[] | undefined;
                outputs?: string | string[] | undefined;
                byproducts?: string | string[] | undefined;
                env?: string | string[] | undefined;
                probes?: string | string[] | undefined;
                version?: string | number | undefined;
                portable?: boolean | undefined;
                trace?: "constructive" | "verifying" | undefined;
                cache?: boolean | undefined;
                cutoff?: boolean | undefined;
                transitive?: boolean | undefined;
                run?: string | undefined;
                needs?: string | string[] | undefined;
            };
        };
    }, {
        [x: string]: {
            [x: string]: {
                inputs?: string | string[] | undefined;
                outputs?: string | string[] | undefined;
                byproducts?: string | string[] | undefined;
                env?: string | string[] | undefined;
                probes?: string | string[] | undefined;
                version?: string | number | undefined;
                portable?: boolean | undefined;
                trace?: "constructive" | "verifying" | undefined;
                cache?: boolean | undefined;
                cutoff?: boolean | undefined;
                transitive?: boolean | undefined;
                run?: string | undefined;
                needs?: string | string[] | undefined;
            };
        };
    }>, undefined>;
    readonly version: v.OptionalSchema<v.GenericSchema<1, 1>, undefined>;
    readonly ecosystem: v.OptionalSchema<v.GenericSchema<string | string[], string | string[]>, undefined>;
    readonly entry: v.OptionalSchema<v.GenericSchema<string | string[], string | string[]>, undefined>;
    readonly exclude: v.OptionalSchema<v.GenericSchema<string | string[], string | string[]>, undefined>;
    readonly options: v.OptionalSchema<v.GenericSchema<{
        [x: string]: string | number | boolean | (string | number | boolean)[];
    }, {
        [x: string]: string | number | boolean | (string | number | boolean)[];
    }>, undefined>;
    readonly offline: v.OptionalSchema<v.GenericSchema<boolean, boolean>, undefined>;
    readonly base: v.OptionalSchema<v.GenericSchema<string, string>, undefined>;
    readonly 'fail-on': v.OptionalSchema<v.GenericSchema<"any-cycle" | "depth-increase" | "new-crash" | "new-cycle" | "new-fragile" | "none" | "problem" | ("any-cycle" | "depth-increase" | "new-crash" | "new-cycle" | "new-fragile" | "none" | "problem")[], "any-cycle" | "depth-increase" | "new-crash" | "new-cycle" | "new-fragile" | "none" | "problem" | ("any-cycle" | "depth-increase" | "new-crash" | "new-cycle" | "new-fragile" | "none" | "problem")[]>, undefined>;
    readonly 'max-depth': v.OptionalSchema<v.GenericSchema<number, number>, undefined>;
    readonly select: v.OptionalSchema<v.GenericSchema<"affected" | "all", "affected" | "all">, undefined>;
    readonly stages: v.OptionalSchema<v.GenericSchema<number, number>, undefined>;
    readonly 'max-jobs': v.OptionalSchema<v.GenericSchema<number, number>, undefined>;
}, v.ErrorMessage<v.StrictObjectIssue>>;
export type ConfigValues = v.InferOutput<typeof configSchema>;
/** The checked content of the config file; empty when there is none. */
export type Config = ConfigValues & {
    /** Where the file is, when there is one. */
    readonly file?: {
        readonly path: string;
        lineOf(keys: readonly (string | number)[]): number;
    };
};
