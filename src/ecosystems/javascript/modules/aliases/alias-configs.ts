import { addTo, getOrCreate } from '../../../../common/collections.js';
import { baseName, childPath, parentFolder } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { MANIFEST } from '../../npm/manifest.js';
import type { evaluateConfig } from '../evaluate/config-evaluator.js';
import { CONFIG_NAMES, isSource } from '../file-kinds.js';
import { followRelative } from '../packages/specifiers.js';
import type { FileLookup } from '../resolve/files.js';
import type { AliasRules, AliasTool, ToolConfig } from './alias.js';
import { deno } from './deno.js';
import { ember } from './ember.js';
import { docusaurus, nuxt, svelteKit } from './frameworks.js';
import { meteor } from './meteor.js';
import { moduleResolver } from './module-resolver.js';
import { electronVite, vite, viteWrapper } from './vite.js';
import { createAliasFilter } from './vite-keys.js';
import { vueCli, webpack, webpackWrapper } from './webpack.js';

/** Where one folder has several configs, they are asked in this order. */
// biome-ignore format: a word list
const TOOLS: readonly AliasTool[] = [
  deno, ember, meteor, svelteKit, nuxt, docusaurus, moduleResolver,
  electronVite, viteWrapper, vite, vueCli, webpackWrapper, webpack,
];
/** Every path that a tool's `configPath` matches also matches this, which is tested on all files. */
const POSSIBLE_CONFIG = /config|webpack\.|rspack\.|\.babelrc|deno\.json|\.meteor\/|ember-cli-build/;
/** A config in such a folder is used from the package above it. */
const TOOL_FOLDER =
  /(?:^|\/)(?:\.[^/]+|configs?|build|webpack|scripts|tools|tooling|internals|dev)(?:\/(?:configs?|webpack))?$/;
const RELATIVE_IMPORT = /(?:\bfrom|\brequire\s*\()\s*['"](\.\.?\/[^'"\n]+)['"]/g;
const MAX_HELPER_FILES = 20;

/** A project without a config of the framework still has its conventions, if a file beside it names the framework. */
const IMPLIED_TOOLS: readonly (readonly [AliasTool, RegExp])[] = [
  [svelteKit, /"@sveltejs\/kit"|\.svelte-kit\/tsconfig/],
  [nuxt, /\.nuxt\/tsconfig/],
  [ember, /"ember-source"/],
  [vueCli, /"@vue\/cli-service"/],
];

const HINT_FILES = [MANIFEST, ...CONFIG_NAMES];

export interface AliasConfig extends ToolConfig {
  readonly tool: AliasTool;
}

/** This is what the text of a config tells without Babel. */
interface ConfigText {
  readonly needsEvaluation: boolean;
  /** Returns false for a specifier that evaluating the config cannot affect. */
  readonly mayAlias: (specifier: string) => boolean;
  /** These are the rules that hold whatever the config says. */
  readonly defaultRules: AliasRules;
}

function isTestConfig(path: string): boolean {
  return baseName(path).startsWith('vitest.');
}

/** Finds the configs that set aliases in one snapshot, and evaluates each one only if an import depends on it. */
export class AliasConfigs {
  /** This becomes true when an answer needed Babel. The caller then awaits `loadEvaluator` and asks again. */
  needsEvaluator = false;
  /** When this is false, tests are governed by the same configs as other files. */
  readonly hasTestConfig: boolean = false;
  private evaluate: typeof evaluateConfig | undefined;
  private readonly byFolder = new Map<string, AliasConfig[]>();
  private readonly sortedByFolder = new Map<string, AliasConfig[]>();
  private readonly chains = new Map<string, readonly AliasConfig[]>();
  private readonly testChains = new Map<string, readonly AliasConfig[]>();
  private readonly texts = new Map<AliasConfig, ConfigText>();
  private readonly evaluatedRules = new Map<AliasConfig, AliasRules>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly files: FileLookup,
  ) {
    for (const path of snapshot.files.filter((candidate) => POSSIBLE_CONFIG.test(candidate))) {
      const tool = TOOLS.find(({ configPath }) => configPath.test(path));
      if (tool === undefined) continue;
      if (isTestConfig(path)) this.hasTestConfig = true;
      const folder = this.findGovernedFolder(path);
      addTo(this.byFolder, folder, { snapshot, tool, path, folder });
    }
  }

  async loadEvaluator(): Promise<void> {
    this.evaluate = (await import('../evaluate/config-evaluator.js')).evaluateConfig;
    this.needsEvaluator = false;
  }

  /** Returns the folders that a config file of some tool is meant for. */
  listGovernedFolders(): string[] {
    return [...this.byFolder.keys()];
  }

  /** Returns the configs that govern a file in this folder, the nearest first. */
  findGoverning(folder: string, isTest: boolean): readonly AliasConfig[] {
    return getOrCreate(isTest ? this.testChains : this.chains, folder, () => {
      const outer = folder === '' || folder === '..' ? [] : this.findGoverning(parentFolder(folder), isTest);
      const own = getOrCreate(this.sortedByFolder, folder, () => this.listConfigsIn(folder));
      if (own.length === 0) return outer;
      // Vitest prefers its own config to Vite's in the same folder.
      const preferred = own.filter(({ path }) => isTest && isTestConfig(path));
      return [...new Set([...preferred, ...own, ...outer])];
    });
  }

  /** Returns whether the answers of these configs may differ from one importer's folder to the next. */
  mayDependOnFolder(configs: readonly AliasConfig[]): boolean {
    return configs.some(
      (config) => config.tool === deno || config.tool === meteor || this.evaluatedRules.has(config),
    );
  }

  /** Returns the rules of a config, as far as they can affect this specifier. */
  readRules(config: AliasConfig, specifier: string): AliasRules {
    const evaluated = this.evaluatedRules.get(config);
    if (evaluated) return evaluated;
    const { needsEvaluation, mayAlias, defaultRules } = this.readText(config);
    if (!needsEvaluation || !mayAlias(specifier)) return defaultRules;
    if (this.evaluate === undefined) {
      this.needsEvaluator = true;
      return defaultRules;
    }
    const location = { path: config.path, workingDirectory: config.folder };
    const rules = this.evaluate(this.snapshot, this.files, location, (value) =>
      config.tool.readRules(config, value),
    );
    this.evaluatedRules.set(config, rules ?? defaultRules);
    return rules ?? defaultRules;
  }

  private findGovernedFolder(path: string): string {
    const folder = parentFolder(path);
    if (this.snapshot.isListed(childPath(folder, MANIFEST)) || baseName(path).startsWith('deno.'))
      return folder;
    return folder.replace(TOOL_FOLDER, '');
  }

  private listConfigsIn(folder: string): AliasConfig[] {
    const { snapshot } = this;
    const configs = [...(this.byFolder.get(folder) ?? [])];
    for (const name of HINT_FILES) {
      const path = childPath(folder, name);
      if (!snapshot.isListed(path)) continue;
      const text = snapshot.read(path) ?? '';
      for (const [tool, pattern] of IMPLIED_TOOLS) {
        const isImplied = pattern.test(text) && !configs.some((config) => config.tool === tool);
        if (isImplied) configs.push({ snapshot, tool, path, folder });
      }
    }
    // Among the configs of one tool, the plain name has the shortest path and comes first.
    return configs.sort(
      (left, right) =>
        TOOLS.indexOf(left.tool) - TOOLS.indexOf(right.tool) || left.path.length - right.path.length,
    );
  }

  private readText(config: AliasConfig): ConfigText {
    return getOrCreate(this.texts, config, () => {
      const { tool, path } = config;
      const text = tool.evaluatesIf && tool.configPath.test(path) ? this.readWithHelpers(path) : '';
      const isVite = tool === vite || tool === viteWrapper;
      return {
        needsEvaluation: tool.evaluatesIf?.test(text) === true,
        mayAlias: isVite ? createAliasFilter(text) : () => true,
        defaultRules: tool.readRules(config, undefined),
      };
    });
  }

  /** Returns the text of a config and of the files that it imports, because its aliases may be in any of them. */
  private readWithHelpers(configPath: string): string {
    const paths = new Set([configPath]);
    const texts: string[] = [];
    for (const path of paths) {
      const text = this.snapshot.read(path) ?? '';
      texts.push(text);
      for (const [, specifier] of text.matchAll(RELATIVE_IMPORT)) {
        const helper = this.files.find(followRelative(parentFolder(path), specifier as string), false, ['']);
        if (helper !== undefined && isSource(helper) && paths.size < MAX_HELPER_FILES) paths.add(helper);
      }
    }
    return texts.join('\n');
  }
}
