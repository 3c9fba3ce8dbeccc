// Decides where one name can be imported from, in place of the barrel that it comes from now.
import { getOrCreate, isRecord } from '../../../common/collections.js';
import { baseName, joinPath } from '../../../common/paths.js';
import type { Refusal } from '../../../model/fixes.js';
import { isTest } from '../modules/file-kinds.js';
import { isRelative } from '../modules/packages/specifiers.js';
import type { Definition, Hop } from './definitions.js';
import type { Project } from './project.js';
import { hasUnwrittenSuffix, writeSpecifier } from './specifiers.js';
import type { ImportedName } from './syntax.js';

export interface Redirect {
  readonly name: ImportedName;
  readonly specifier: string;
  /** The file that `specifier` leads to. An external package has none. */
  readonly target: string | undefined;
  /** The name in the target, or `*` for the whole module. */
  readonly imported: string;
  /** The offsets of the re-exports on the way, by which new imports keep the barrel's order of loading. */
  readonly order: readonly number[];
}

const PLATFORM = /^\.(?:android|ios|native|web|browser|node|electron|macos|windows)\.[cm]?[jt]sx?$/;
const MOCK_CALL =
  /\b(?:jest|vi)\s*\.\s*(?:mock|doMock|unstable_mockModule)\(\s*(?:import\(\s*)?["']([^"']+)["']/g;
/** A specifier with one of these would need escapes, or holds an instruction for a bundler. */
const ODD_SPECIFIER = /["'\\\n?!%]|.#/;

export class Redirects {
  private readonly replacementReasons = new Map<string, string | undefined>();
  private mockedBy: Map<string, string> | undefined;

  constructor(private readonly project: Project) {}

  /** `definition` has at least one hop. */
  find(importer: string, name: ImportedName, { hops }: Definition): Redirect | Refusal {
    const refusals = hops.map((hop) => this.checkHop(importer, hop));
    const blocked = refusals.findIndex((refusal) => refusal !== undefined);
    const usable = blocked === -1 ? hops : hops.slice(0, blocked);
    const last = usable.at(-1);
    if (!last) return refusals[0] as Refusal;
    if (last.target === importer) {
      return {
        code: 'unsupported-import',
        reason: `This file defines ${name.local} itself. Use it directly.`,
      };
    }
    const replaced = { specifier: name.statement.source.value, target: (hops[0] as Hop).barrel };
    const specifier = this.spellTarget(importer, replaced, last);
    if (specifier === undefined || ODD_SPECIFIER.test(specifier)) {
      return {
        code: 'unknown-definition',
        reason: `No plain specifier leads to the file that defines ${name.local}.`,
      };
    }
    const order = usable.map(({ statement }) => statement.start as number);
    return { name, specifier, target: last.target, imported: last.name, order };
  }

  private spellTarget(
    importer: string,
    replaced: { readonly specifier: string; readonly target: string },
    { target, statement }: Hop,
  ): string | undefined {
    const { project } = this;
    const specifier = statement.source.value;
    if (target !== undefined && this.isSamePackage(importer, target))
      return writeSpecifier(project, importer, replaced, { specifier, target });
    // Another package is imported exactly as the barrel imports it.
    return !isRelative(specifier) && project.resolve(importer, specifier) === target ? specifier : undefined;
  }

  /** Returns why the importer may not skip this barrel, if it may not. */
  private checkHop(importer: string, { barrel, statement, target }: Hop): Refusal | undefined {
    const specifier = statement.source.value;
    const leavesPackage =
      target !== undefined && isRelative(specifier) && !this.isSamePackage(barrel, target);
    if (!this.isSamePackage(importer, barrel) || leavesPackage) {
      return {
        code: 'package-boundary',
        reason: 'The name is defined in another package, whose files are not public.',
      };
    }
    const hasAttributes = 'attributes' in statement && (statement.attributes?.length ?? 0) > 0;
    if (hasAttributes || ODD_SPECIFIER.test(specifier) || this.isConditional(barrel, specifier)) {
      return {
        code: 'unsupported-import',
        reason: `${barrel} imports the name with attributes, a query or conditions.`,
      };
    }
    if (target !== undefined && hasUnwrittenSuffix({ specifier, target })) {
      return {
        code: 'replaced-module',
        reason: `The platform decides which file ${barrel} takes the name from.`,
      };
    }
    const reason =
      this.explainDirective(importer, barrel) ??
      getOrCreate(this.replacementReasons, barrel, () => this.explainReplacement(barrel));
    return reason === undefined ? undefined : { code: 'replaced-module', reason };
  }

  private isSamePackage(left: string, right: string): boolean {
    return this.project.findPackage(left)?.folder === this.project.findPackage(right)?.folder;
  }

  private isConditional(path: string, specifier: string): boolean {
    const imports = this.project.findPackage(path)?.fields.imports;
    if (!isRecord(imports)) return false;
    return Object.entries(imports).some(
      ([key, value]) => typeof value !== 'string' && specifier.startsWith(key.split('*')[0] as string),
    );
  }

  /** A bundler replaces a file that starts with `'use client'` or the like, for the files that do not. */
  private explainDirective(importer: string, barrel: string): string | undefined {
    const listDirectives = (path: string): string[] =>
      this.project.parse(path).tree.program?.directives.map(({ value }) => value.value) ?? [];
    const shared = ['use strict', ...listDirectives(importer)];
    const directive = listDirectives(barrel).find((one) => !shared.includes(one));
    return directive && `${barrel} starts with "${directive}", which would no longer apply.`;
  }

  /** A tool may load another file in the barrel's place. An import that skips the barrel would miss that file. */
  private explainReplacement(barrel: string): string | undefined {
    const { project } = this;
    const stem = barrel.replace(/\.\w+$/, '');
    const variant = project.snapshot
      .filesStartingWith(stem)
      .find((path) => PLATFORM.test(path.slice(stem.length)));
    if (variant !== undefined) return `On some platforms, ${baseName(variant)} takes the place of ${barrel}.`;
    const manifest = project.findPackage(barrel);
    const replaced = isRecord(manifest?.fields.browser) ? Object.keys(manifest.fields.browser) : [];
    if (replaced.some((key) => [barrel, stem].includes(joinPath(manifest?.folder ?? '', key))))
      return `The "browser" field of package.json replaces ${barrel}.`;
    this.mockedBy ??= this.findMocks();
    const test = this.mockedBy.get(barrel);
    return test && `${test} mocks ${barrel}, and the mock would no longer apply.`;
  }

  private findMocks(): Map<string, string> {
    const { project } = this;
    const { snapshot } = project;
    const mockedBy = new Map<string, string>();
    for (const path of project.unitsByPath.keys()) {
      if (!isTest(path) && !/setup/i.test(baseName(path))) continue;
      const specifiers = snapshot.once('mocked specifiers', path, () =>
        [...(snapshot.read(path) ?? '').matchAll(MOCK_CALL)].map((found) => found[1] as string),
      );
      for (const specifier of specifiers) mockedBy.set(project.resolve(path, specifier) ?? '', path);
    }
    return mockedBy;
  }
}
