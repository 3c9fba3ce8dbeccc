import type { BindStep, CopyStep, LoadModule, SourceLine } from '../../model/load-order.js';
/** What the simulation knows of a module before it runs. */
export interface IndexedModule extends LoadModule {
    readonly name: string;
    readonly imports: readonly string[];
    readonly firstBinds: ReadonlyMap<string, BindStep>;
    readonly copies: readonly CopyStep[];
    readonly hasReads: boolean;
    readonly hasAwait: boolean;
}
/** Modules that all load each other, or one module that is on no cycle. */
export interface ModuleGroup {
    readonly members: readonly IndexedModule[];
    readonly isCycle: boolean;
}
/** The modules of one project, indexed once for all runs of the simulation. */
export declare class ModuleTable {
    /** Each group comes after all the groups that it loads. */
    readonly groups: readonly ModuleGroup[];
    private readonly byName;
    private readonly groupByName;
    constructor(modules: ReadonlyMap<string, LoadModule>);
    get(name: string): IndexedModule | undefined;
    getGroup(name: string): ModuleGroup | undefined;
    /** Returns the line that binds a module's name, following copies. Returns `undefined` if none does. */
    findDeclaration(moduleName: string, name: string): SourceLine | undefined;
    private addGroup;
}
