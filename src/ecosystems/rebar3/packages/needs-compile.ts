// Which packages rebar3 would compile: its `cull_compile` step.
import { childPath } from '../../../common/paths.js';
import type { ExternalPackage } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { AppFile } from '../project/app-file.js';
import type { RebarConfig } from '../project/config.js';
import { atomOf, firstValue } from '../terms/term.js';

/** The folders that an `artifacts` entry can name. */
interface BuildFolders {
  readonly base: string;
  readonly ofProfile: string;
  readonly folder: string;
}

/** Why a fetched package must be compiled. Nothing when it is built already. */
export function workLeft(
  snapshot: Snapshot,
  app: AppFile,
  config: RebarConfig,
  folders: BuildFolders,
): string | undefined {
  const modules = app.path.endsWith('.app') ? firstValue(app.properties, 'modules') : undefined;
  if (modules?.kind !== 'list') return 'it has no .app file that lists its modules';
  const beams = modules.items.map((module) => childPath('ebin', `${atomOf(module)}.beam`));
  const missing = [...beams, ...(config.texts('artifacts') ?? [])].find(
    (file) => !snapshot.isFile(snapshot.locate(folders.folder, filledIn(snapshot, file, folders))),
  );
  return missing === undefined ? undefined : `${missing} is missing`;
}

/** rebar3 skips only the built packages at the start of the order, and compiles all from the first that is not. */
export function cull(
  ordered: readonly (ExternalPackage & { work: string | undefined })[],
): ExternalPackage[] {
  let first: string | undefined;
  return ordered.map(({ work, ...outside }): ExternalPackage => {
    if (work !== undefined) first ??= outside.name;
    if (first === undefined) return { ...outside, needsCompile: false, reason: 'it is built already' };
    return {
      ...outside,
      needsCompile: true,
      reason: work ?? `it is built, but comes after ${first}, which is not`,
    };
  });
}

function filledIn(snapshot: Snapshot, template: string, { base, ofProfile, folder }: BuildFolders): string {
  return template.replace(/\{\{ ?(base|profile|out)_dir ?\}\}/g, (_, name: string) =>
    snapshot.diskPath({ base, profile: ofProfile }[name] ?? folder),
  );
}
