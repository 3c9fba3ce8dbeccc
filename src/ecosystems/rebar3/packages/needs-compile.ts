// Decides which packages rebar3 would compile, as its `cull_compile` step does.
import { childPath } from '../../../common/paths.js';
import type { ExternalPackage } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { AppFile } from '../project/app-file.js';
import type { RebarConfig } from '../project/config.js';
import { asAtom, firstValue } from '../terms/term.js';

/** The folders that an `artifacts` entry can name. */
interface BuildFolders {
  readonly base: string;
  readonly profileFolder: string;
  readonly folder: string;
}

/** Returns why a fetched package must be compiled, or `undefined` when it is built already. */
export function findCompileReason(
  snapshot: Snapshot,
  app: AppFile,
  config: RebarConfig,
  folders: BuildFolders,
): string | undefined {
  const modules = app.path.endsWith('.app') ? firstValue(app.properties, 'modules') : undefined;
  if (modules?.kind !== 'list') return 'it has no .app file that lists its modules';
  const beams = modules.items.map((module) => childPath('ebin', `${asAtom(module)}.beam`));
  const missing = [...beams, ...(config.getTexts('artifacts') ?? [])].find(
    (file) =>
      !snapshot.isFile(snapshot.locate(folders.folder, expandFolderVariables(snapshot, file, folders))),
  );
  return missing === undefined ? undefined : `${missing} is missing`;
}

/** rebar3 skips only the built packages at the start of the order, and compiles all from the first that is not. */
export function markPackagesToCompile(
  ordered: readonly (ExternalPackage & { compileReason: string | undefined })[],
): ExternalPackage[] {
  let firstToCompile: string | undefined;
  return ordered.map(({ compileReason, ...external }): ExternalPackage => {
    if (compileReason !== undefined) firstToCompile ??= external.name;
    if (firstToCompile === undefined)
      return { ...external, needsCompile: false, reason: 'it is built already' };
    return {
      ...external,
      needsCompile: true,
      reason: compileReason ?? `it is built, but comes after ${firstToCompile}, which is not`,
    };
  });
}

function expandFolderVariables(
  snapshot: Snapshot,
  template: string,
  { base, profileFolder, folder }: BuildFolders,
): string {
  return template.replace(/\{\{ ?(base|profile|out)_dir ?\}\}/g, (_, name: string) =>
    snapshot.diskPath({ base, profile: profileFolder }[name] ?? folder),
  );
}
