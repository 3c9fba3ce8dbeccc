// Reads rebar.config and rebar.lock.
import { childPath } from '../../../common/paths.js';
import { TRANSFORM_OPTIONS } from '../terms/compiler-options.js';
import { asList, asText, asTuple, findValues, firstValue, lastValue, type Term } from '../terms/term.js';
import { unwrapConditionals } from './conditionals.js';
import { type Dep, parseDeps, parseLockedDeps } from './deps.js';
import { type Override, parseOverrides } from './overrides.js';
import type { Reference } from './reference.js';
import { type ReadContext, readTermFile, type TermFile } from './term-files.js';

/** A rebar.config, with at most one profile applied. */
export class RebarConfig {
  readonly path: string;
  readonly hasProfile: boolean;
  /** The top-level entries, which hold for every profile. */
  readonly generalTerms: readonly Term[];
  private readonly profileTerms: readonly Term[];
  // Every app asks the root's config for these.
  private sourceFolders: readonly string[] | undefined;
  private otherFolders: readonly string[] | undefined;

  constructor({ path, terms }: TermFile, profile: string | undefined) {
    this.path = path;
    this.generalTerms = unwrapConditionals(terms);
    const profiles = asList(lastValue(this.generalTerms, 'profiles'));
    const chosen = profile === undefined ? undefined : firstValue(profiles, profile);
    this.hasProfile = chosen !== undefined;
    this.profileTerms = asList(chosen);
  }

  /** When `deps` is repeated, rebar3 fetches the first list. */
  listFetchedDeps(): Dep[] {
    return parseDeps(firstValue(this.generalTerms, 'deps'), this.path);
  }

  /** When `deps` is repeated, rebar3 orders the apps by the last list. */
  listOrderingDeps(): Dep[] {
    return parseDeps(lastValue(this.generalTerms, 'deps'), this.path);
  }

  /** Returns `undefined` when the profile has no `deps` key. */
  listProfileDeps(): Dep[] | undefined {
    const list = lastValue(this.profileTerms, 'deps');
    return list && parseDeps(list, this.path);
  }

  listOverrides(): Override[] {
    return parseOverrides(this.getList('overrides') ?? [], this.path);
  }

  /** Returns the modules that `erl_opts` names as transforms. */
  listTransforms(): Reference[] {
    return TRANSFORM_OPTIONS.flatMap((option) => this.findCompilerOptions(option)).flatMap((module) => {
      const to = asText(module);
      return to === undefined ? [] : { to, path: this.path, line: module.line };
    });
  }

  /** Returns the profile's value, or else the general one. */
  getText(key: string): string | undefined {
    return asText(lastValue(this.profileTerms, key) ?? lastValue(this.generalTerms, key));
  }

  /** Returns the profile's list merged with the general one, or `undefined` when neither has the key. */
  getTexts(key: string): string[] | undefined {
    return this.getList(key)?.flatMap((item) => asText(item) ?? []);
  }

  listSourceFolders(): readonly string[] {
    this.sourceFolders ??= this.listFolders('src_dirs');
    return this.sourceFolders.length > 0 ? this.sourceFolders : ['src'];
  }

  /** Returns the folders that the compiler reads besides the source folders. */
  listOtherFolders(): readonly string[] {
    this.otherFolders ??= [
      'include',
      ...this.findCompilerOptions('i').flatMap((folder) => asText(folder) ?? []),
      ...this.listFolders('extra_src_dirs'),
    ];
    return this.otherFolders;
  }

  private listFolders(key: string): string[] {
    const entries = [...(this.getList(key) ?? []), ...this.findCompilerOptions(key).flatMap(asList)];
    // An entry is a folder, or a tuple of a folder and its options.
    return entries.flatMap((entry) => asText(entry) ?? asText(asTuple(entry)[0]) ?? []);
  }

  private findCompilerOptions(key: string): Term[] {
    return findValues(this.getList('erl_opts') ?? [], key);
  }

  private getList(key: string): Term[] | undefined {
    const lists = [this.profileTerms, this.generalTerms].flatMap((terms) => lastValue(terms, key) ?? []);
    return lists.length === 0 ? undefined : lists.flatMap(asList);
  }
}

/** A missing file is an empty config. */
export function readConfig(context: ReadContext, folder: string, profile: string | undefined): RebarConfig {
  const config = new RebarConfig(readTermFile(context, childPath(folder, 'rebar.config')), profile);
  const { path } = config;
  for (const deps of findValues(config.generalTerms, 'deps')) {
    if (deps.kind === 'list' && parseDeps(deps, path).length === deps.items.length) continue;
    const message = '"deps" must be a list of names, or of tuples that start with a name. Correct it.';
    context.problems.push({ severity: 'error', code: 'invalid-config', message, path, line: deps.line });
  }
  return config;
}

export function readLock(context: ReadContext, folder: string): Dep[] {
  const { terms, path } = readTermFile(context, childPath(folder, 'rebar.lock'));
  return parseLockedDeps(terms, path);
}
