// A value is a requirement that is neither one file nor one variable. Its definition is plain data, so that the store
// can keep it.

import { getOrCreate } from '../../common/collections.js';
import type { Host } from '../../common/host.js';
import { sorted } from '../../common/order.js';
import { compileVariablePattern } from '../engine/observations.js';
import type { VersionOf } from '../engine/task.js';
import { keys, type Requirement } from '../store/keys.js';
import { SourceDigests } from './source-digests.js';

export type Value =
  | { readonly kind: 'text'; readonly textIndex: number }
  | { readonly kind: 'files'; readonly paths: readonly string[] }
  /** The names may hold `*`, and one that starts with `!` excludes variables. */
  | { readonly kind: 'variables'; readonly names: readonly string[] }
  /** The sources of a unit and of all that it reaches. */
  | { readonly kind: 'sources'; readonly projectIndex: number; readonly unit: string };

export interface UnitSources {
  readonly name: string;
  readonly dependencies: readonly string[];
  readonly paths: readonly string[];
  /** The index of the text that describes the unit's external packages. */
  readonly textIndex: number;
}

/** What many values share is listed once, and they refer to it by its index. */
export interface ValueDefinitions {
  readonly values: (readonly [name: string, value: Value])[];
  readonly texts: string[];
  readonly projects: (readonly UnitSources[])[];
}

export class ValueCollector {
  readonly definitions: ValueDefinitions = { values: [], texts: [], projects: [] };
  private readonly names = new Set<string>();
  private readonly textIndexes = new Map<string, number>();

  /** Returns the key of the value. The store keeps its name, which must not stand for two different values. */
  define(name: string, value: Value): Requirement {
    if (!this.names.has(name)) this.definitions.values.push([name, value]);
    this.names.add(name);
    return keys.value(name);
  }

  /** Returns the index of the text. */
  addText(text: string): number {
    return getOrCreate(this.textIndexes, text, () => this.definitions.texts.push(text) - 1);
  }

  /** Returns the index of the project. */
  addProject(units: readonly UnitSources[]): number {
    return this.definitions.projects.push(units) - 1;
  }
}

/** Returns the function that the engine calls, once per build, for each value. */
export function createValueReader(
  { values, texts, projects }: ValueDefinitions,
  env: Host['env'],
): (name: string, versionOf: VersionOf) => string {
  const valuesByName = new Map(values);
  const digestsByProject = new Map<number, SourceDigests>();
  return (name, versionOf) => {
    const value = valuesByName.get(name);
    switch (value?.kind) {
      case 'text':
        return texts[value.textIndex] ?? '';
      case 'files':
        return JSON.stringify(listVersions(value.paths, versionOf));
      case 'variables':
        return JSON.stringify(listVariables(value.names, env));
      case 'sources': {
        const create = (): SourceDigests => createSourceDigests(projects[value.projectIndex] ?? [], texts);
        return getOrCreate(digestsByProject, value.projectIndex, create).computeDigest(value.unit, versionOf);
      }
      default:
        return '';
    }
  };
}

function createSourceDigests(units: readonly UnitSources[], texts: readonly string[]): SourceDigests {
  const unitsByName = new Map(units.map((unit) => [unit.name, unit]));
  return new SourceDigests(
    new Map(units.map((unit) => [unit.name, unit.dependencies])),
    (name, versionOf) => {
      const { paths, textIndex } = unitsByName.get(name) as UnitSources;
      return [listVersions(paths, versionOf), texts[textIndex]];
    },
  );
}

function listVersions(paths: readonly string[], versionOf: VersionOf): string[][] {
  return paths.map((path) => [path, versionOf(path)]);
}

function listVariables(names: readonly string[], env: Host['env']): (string | undefined)[][] {
  const included = names.filter((name) => !name.startsWith('!'));
  const excluded = names.filter((name) => name.startsWith('!')).map((name) => name.slice(1));
  const matching = Object.keys(env).filter(
    (name) => matchesAny(included, name) && !matchesAny(excluded, name),
  );
  return sorted(matching).map((name) => [name, env[name]]);
}

function matchesAny(patterns: readonly string[], name: string): boolean {
  return patterns.some((pattern) => compileVariablePattern(pattern).test(name));
}
