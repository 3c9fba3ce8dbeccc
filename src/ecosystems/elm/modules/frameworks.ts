import { childPath, leavesRoot } from '../../../common/paths.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import type { Manifest } from '../manifest/manifest.js';
import type { Sources } from '../source/sources.js';

/** The tools of these packages generate the program that starts the user's modules. */
const FRAMEWORK_PACKAGES = [
  'dillonkearns/elm-pages',
  'jfmengels/elm-review',
  'lamdera/core',
  'ryan-haskell/elm-spa',
  'ryannhg/elm-spa',
];
const FRAMEWORK_FILES = ['elm-land.json', 'elm-pages.config.mjs', 'elm-spa.json'];
const FRAMEWORK_FOLDER = /(?:^|\/)\.elm-(?:land|pages|spa)(?:\/|$)/;

/** Says whether a tool generates the application's real `main`. If so, the other `main`s do not reach all of its code. */
export function hasGeneratedMain(
  manifest: Manifest,
  sources: Sources,
  { snapshot, folder }: ProjectContext,
): boolean {
  if (FRAMEWORK_PACKAGES.some((name) => manifest.direct.has(name))) return true;
  if (FRAMEWORK_FILES.some((name) => snapshot.isListed(childPath(folder, name)))) return true;
  if (sources.folders.some((source) => FRAMEWORK_FOLDER.test(source))) return true;

  // Any other generator shows as a source directory that git does not track, in a project without a `Main` of its own.
  const isUntracked = (source: string): boolean => {
    const real = snapshot.realPath(source) ?? source;
    return !leavesRoot(real) && snapshot.filesUnder(real).length === 0;
  };
  const hasOwnMain = sources.files
    .get('Main')
    ?.some((path) => snapshot.isListed(snapshot.realPath(path) ?? path));
  return !hasOwnMain && sources.folders.some(isUntracked);
}
