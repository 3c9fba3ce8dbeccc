import { getOrCreate } from '../../../common/collections.js';
import type { Problem } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { Configs } from './config/configs.js';
import { type CompilerSettings, readCompilerSettings } from './config/dialect.js';
import { ConfigLoader, type TsConfig } from './config/tsconfig.js';
import { isSource } from './file-kinds.js';
import { createGeneratedTest } from './generated.js';
import { readPackages } from './packages/packages.js';
import { Files } from './resolve/files.js';
import { Outputs } from './resolve/outputs.js';
import { type Layout, Resolver } from './resolve/resolver.js';

/** What one config means for the files that it governs. */
export interface FileSettings {
  readonly config: TsConfig | undefined;
  readonly resolver: Resolver;
  readonly compiler: CompilerSettings;
  /** Equal for equal `compiler` options. */
  readonly compilerKey: string;
  /** Whether a `const enum` is copied into its users, and whether it exists at run time all the same. */
  readonly inlinesEnums: boolean;
  readonly preservesEnums: boolean;
}

/** All that is known of a project before a source file is read. */
export interface ResolutionContext extends Layout {
  readonly snapshot: Snapshot;
  readonly configs: Configs;
  /** Grows as configs are read. */
  readonly problems: readonly Problem[];
  settingsFor(path: string): FileSettings;
}

/** Lends the site to `use`. Where base and head differ only in the text of sources, both resolve through one. */
export async function withResolutionContext<Result>(
  context: ProjectContext,
  use: (site: ResolutionContext) => Promise<Result>,
): Promise<Result> {
  const { snapshot, folder, options } = context;
  const sites = snapshot.shared<ResolutionContext>('js site');
  const parts = [folder, options.generated];
  snapshot.source.listed.forEach((kind, path) => {
    parts.push(path, kind === 'file' && isSource(path) ? kind : snapshot.source.versionOf(path));
  });
  const layout = parts.join('\0');
  const site = { ...(sites.get(layout) ?? (await openSite(context))), snapshot };
  const result = await use(site);
  // Each side must find what is wrong with it for itself.
  if (site.problems.length === 0 && snapshot.problems.length === 0) sites.set(layout, site);
  return result;
}

async function openSite({ snapshot, folder, options }: ProjectContext): Promise<ResolutionContext> {
  const problems: Problem[] = [];
  const packages = await readPackages(snapshot, folder);
  const configs = new Configs(snapshot, new ConfigLoader(snapshot, packages, problems));
  const outputs = new Outputs(snapshot, configs);
  const isGenerated =
    options.generated === 'keep'
      ? (): boolean => false
      : createGeneratedTest(snapshot, folder, packages, outputs);
  const layout: Layout = { files: new Files(snapshot, packages), packages, outputs, isGenerated };
  const known = new Map<TsConfig | undefined, FileSettings>();
  const settingsFor = (path: string): FileSettings => {
    const config = configs.governing(path);
    return getOrCreate(known, config, () => {
      const compiler = readCompilerSettings(config);
      return {
        config,
        resolver: new Resolver(layout, config),
        compiler,
        compilerKey: JSON.stringify(compiler),
        inlinesEnums: config?.value('isolatedModules') !== true,
        preservesEnums: config?.value('preserveConstEnums') === true,
      };
    });
  };
  return { ...layout, snapshot, configs, problems, settingsFor };
}
