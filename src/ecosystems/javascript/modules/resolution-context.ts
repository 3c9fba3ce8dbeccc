import { getOrCreate } from '../../../common/collections.js';
import type { Problem } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { FileSource } from '../../../snapshot/source.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { ConfigLookup } from './config/configs.js';
import { type CompilerSettings, readCompilerSettings } from './config/dialect.js';
import { ConfigLoader, type TsConfig } from './config/tsconfig.js';
import { isSource } from './file-kinds.js';
import { readPackages } from './packages/packages.js';
import { FileLookup } from './resolve/files.js';
import { createGeneratedTest } from './resolve/generated.js';
import { CompilerOutputs } from './resolve/outputs.js';
import { type Layout, Resolver } from './resolve/resolver.js';

/** These are the settings that one tsconfig gives to the files that it governs. */
export interface FileSettings {
  readonly config: TsConfig | undefined;
  readonly resolver: Resolver;
  readonly compiler: CompilerSettings;
  /** This cache key is equal for equal compiler settings. */
  readonly compilerKey: string;
  /** The compiler copies the values of a `const enum` into the files that use it. */
  readonly inlinesEnums: boolean;
  /** A `const enum` exists at run time even when it is inlined. */
  readonly preservesEnums: boolean;
}

/** This holds a project's tsconfigs, packages and files: all that is known before a source file is read. */
export interface ResolutionContext extends Layout {
  readonly snapshot: Snapshot;
  readonly configs: ConfigLookup;
  /** The list grows as configs are read. */
  readonly problems: readonly Problem[];
  /** `DeclaredModules` keeps its answers here, because they too depend on no source file. */
  readonly declaredCache: Map<string, boolean>;
  /** `folder` is where the search for a tsconfig starts. A caller may skip folders that it knows to have none. */
  settingsFor(path: string, folder?: string): FileSettings;
}

/**
 * Calls `use` with the project's resolution context. Base and head share one when both have the same paths and
 * differ only inside source files. A bundler's config is a source file, so its aliases are not part of the context.
 */
export async function withResolutionContext<Result>(
  context: ProjectContext,
  use: (resolution: ResolutionContext) => Promise<Result>,
): Promise<Result> {
  const { snapshot, folder, options } = context;
  const sharedContexts = snapshot.shared<ResolutionContext[]>('js resolution context');
  const candidates = getOrCreate(sharedContexts, `${folder}\0${options.generated}`, () => []);
  const shared = candidates.find((candidate) =>
    differOnlyInsideSources(candidate.snapshot.source, snapshot.source),
  );
  const resolution = { ...(shared ?? (await createResolutionContext(context))), snapshot };
  const result = await use(resolution);
  // Do not share after a problem: the other commit would skip the read, and never report it.
  if (!shared && resolution.problems.length === 0 && snapshot.problems.length === 0)
    candidates.push(resolution);
  return result;
}

function differOnlyInsideSources(left: FileSource, right: FileSource): boolean {
  if (left === right) return true;
  let isSame = left.listed.size === right.listed.size;
  left.listed.forEach((kind, path) => {
    isSame &&= right.listed.get(path) === kind;
    isSame &&= left.versionOf(path) === right.versionOf(path) || (kind === 'file' && isSource(path));
  });
  return isSame;
}

async function createResolutionContext({
  snapshot,
  folder,
  options,
}: ProjectContext): Promise<ResolutionContext> {
  const problems: Problem[] = [];
  const packages = await readPackages(snapshot, folder);
  const configs = new ConfigLookup(snapshot, new ConfigLoader(snapshot, packages, problems));
  const outputs = new CompilerOutputs(snapshot, configs);
  const isGenerated =
    options.generated === 'keep'
      ? (): boolean => false
      : createGeneratedTest(snapshot, folder, packages, outputs);
  const layout: Layout = { files: new FileLookup(snapshot, packages), packages, outputs, isGenerated };
  const settingsByConfig = new Map<TsConfig | undefined, FileSettings>();
  const settingsFor = (path: string, start?: string): FileSettings => {
    const config = configs.findGoverningConfig(path, start);
    return getOrCreate(settingsByConfig, config, () => createFileSettings(layout, config));
  };
  return { ...layout, snapshot, configs, problems, declaredCache: new Map(), settingsFor };
}

function createFileSettings(layout: Layout, config: TsConfig | undefined): FileSettings {
  const compiler = readCompilerSettings(config);
  return {
    config,
    resolver: new Resolver(layout, config),
    compiler,
    compilerKey: JSON.stringify(compiler),
    inlinesEnums: config?.getValue('isolatedModules') !== true,
    preservesEnums: config?.getValue('preserveConstEnums') === true,
  };
}
