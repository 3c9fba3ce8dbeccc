import { childPath } from '../../../common/paths.js';
import { firstValue, lastValue, listOf, type Term, textOf, tupleOf, valuesOf } from '../terms/term.js';
import { type Dep, depsIn, lockedDeps } from './deps.js';
import { type Override, overridesIn } from './overrides.js';
import { type Reading, readTermFile, type TermFile } from './term-files.js';

/** A rebar.config with one profile, or none, applied. */
export class RebarConfig {
  readonly path: string;
  readonly hasProfile: boolean;
  private readonly general: readonly Term[];
  private readonly ofProfile: readonly Term[];

  constructor({ path, terms }: TermFile, profile: string | undefined) {
    const profiles = listOf(lastValue(terms, 'profiles'));
    const chosen = profile === undefined ? undefined : firstValue(profiles, profile);
    this.path = path;
    this.hasProfile = chosen !== undefined;
    this.general = terms;
    this.ofProfile = listOf(chosen);
  }

  /** What is fetched. Of a repeated `deps` rebar3 fetches the first, and orders the apps by the last. */
  fetchedDeps(): Dep[] {
    return depsIn(firstValue(this.general, 'deps'), this.path);
  }

  orderingDeps(): Dep[] {
    return depsIn(lastValue(this.general, 'deps'), this.path);
  }

  /** Nothing when the profile has no `deps` key. */
  profileDeps(): Dep[] | undefined {
    const list = lastValue(this.ofProfile, 'deps');
    return list && depsIn(list, this.path);
  }

  overrides(): Override[] {
    return overridesIn(this.list('overrides') ?? [], this.path);
  }

  /** The profile's value, else the general one. */
  text(key: string): string | undefined {
    return textOf(lastValue(this.ofProfile, key) ?? lastValue(this.general, key));
  }

  /** The profile's list merged with the general one. Nothing when neither has the key. */
  texts(key: string): string[] | undefined {
    return this.list(key)?.flatMap((item) => textOf(item) ?? []);
  }

  sourceFolders(): string[] {
    const folders = this.folders('src_dirs');
    return folders.length > 0 ? folders : ['src'];
  }

  /** Folders that the compiler reads beside the source folders. */
  otherFolders(): string[] {
    const included = valuesOf(this.list('erl_opts') ?? [], 'i').flatMap((folder) => textOf(folder) ?? []);
    return ['include', ...included, ...this.folders('extra_src_dirs')];
  }

  private folders(key: string): string[] {
    const entries = [
      ...(this.list(key) ?? []),
      ...valuesOf(this.list('erl_opts') ?? [], key).flatMap(listOf),
    ];
    return entries.flatMap((entry) => textOf(entry) ?? textOf(tupleOf(entry)[0]) ?? []);
  }

  private list(key: string): Term[] | undefined {
    const lists = [this.ofProfile, this.general].flatMap((terms) => lastValue(terms, key) ?? []);
    return lists.length === 0 ? undefined : lists.flatMap(listOf);
  }
}

/** A missing file is an empty config. */
export function readConfig(reading: Reading, folder: string, profile: string | undefined): RebarConfig {
  const file = readTermFile(reading, childPath(folder, 'rebar.config'));
  for (const deps of valuesOf(file.terms, 'deps')) {
    if (deps.kind === 'list' && depsIn(deps, file.path).length === deps.items.length) continue;
    const message = '"deps" must be a list of names, or of tuples that start with a name. Correct it.';
    reading.problems.push({
      severity: 'error',
      code: 'invalid-config',
      message,
      path: file.path,
      line: deps.line,
    });
  }
  return new RebarConfig(file, profile);
}

export function readLock(reading: Reading, folder: string): Dep[] {
  const { terms, path } = readTermFile(reading, childPath(folder, 'rebar.lock'));
  return lockedDeps(terms, path);
}
