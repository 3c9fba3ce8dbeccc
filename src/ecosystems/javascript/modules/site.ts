import { getOrCreate } from '../../../common/collections.js';
import type { Problem } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { Configs } from './config/configs.js';
import { type Compiler, compilerOf } from './config/dialect.js';
import { ConfigLoader, type TsConfig } from './config/tsconfig.js';
import { isSource } from './file-kinds.js';
import { generatedTest } from './generated.js';
import { Files } from './resolve/files.js';
import { Outputs } from './resolve/outputs.js';
import { readPackages } from './resolve/packages.js';
import { type Layout, Resolver } from './resolve/resolver.js';

/** What one config means for the files that it governs. */
export interface Rules {
  readonly config: TsConfig | undefined;
  readonly resolver: Resolver;
  readonly compiler: Compiler;
  /** Equal for equal `compiler` options. */
  readonly compilerKey: string;
  /** Whether a `const enum` is copied into its users, and whether it exists at run time all the same. */
  readonly inlinesEnums: boolean;
  readonly preservesEnums: boolean;
}

/** All that is known of a project before a source file is read. */
export interface Site extends Layout {
  readonly snapshot: Snapshot;
  readonly configs: Configs;
  /** Grows as configs are read. */
  readonly problems: readonly Problem[];
  rulesFor(path: string): Rules;
}

/** Lends the site to `use`. Where base and head differ only in the text of sources, both resolve through one. */
export async function withSite<Result>(
  context: ProjectContext,
  use: (site: Site) => Promise<Result>,
): Promise<Result> {
  const { snapshot, folder, options } = context;
  const sites = snapshot.shared<Site>('js site');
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

async function openSite({ snapshot, folder, options }: ProjectContext): Promise<Site> {
  const problems: Problem[] = [];
  const packages = await readPackages(snapshot, folder);
  const configs = new Configs(snapshot, new ConfigLoader(snapshot, packages, problems));
  const outputs = new Outputs(snapshot, configs);
  const isGenerated =
    options.generated === 'keep' ? (): boolean => false : generatedTest(snapshot, folder, packages, outputs);
  const layout: Layout = { files: new Files(snapshot, packages), packages, outputs, isGenerated };
  const known = new Map<TsConfig | undefined, Rules>();
  const rulesFor = (path: string): Rules => {
    const config = configs.governing(path);
    return getOrCreate(known, config, () => {
      const compiler = compilerOf(config);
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
  return { ...layout, snapshot, configs, problems, rulesFor };
}
