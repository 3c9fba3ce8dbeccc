import type { Recipe, ToolStep } from '../../../model/recipe.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { findLockFile, findManager, type Manager } from './manager.js';
import { readManifest } from './manifest.js';

const NODE_VERSION_FILES = ['.nvmrc', '.node-version'];
// Corepack gives the version that `packageManager` names. Node 25 and later come without it.
const COREPACK: ToolStep = { run: 'npm install --global --force corepack && corepack enable' };
// Yarn has no --if-present.
const YARN_BUILD = 'if jq -e .scripts.build package.json > /dev/null; then yarn run build; fi';

interface Commands {
  readonly tools: readonly ToolStep[];
  /** Installs exactly what the lock file says. */
  readonly lockedInstall: string;
  readonly install: string;
  readonly build: string;
}

const COMMANDS: Readonly<Record<Manager, Commands>> = {
  npm: { tools: [], lockedInstall: 'npm ci', install: 'npm install', build: 'npm run build --if-present' },
  pnpm: {
    tools: [COREPACK],
    lockedInstall: 'pnpm install --frozen-lockfile',
    install: 'pnpm install --no-frozen-lockfile',
    build: 'pnpm run --if-present build',
  },
  yarn: {
    tools: [COREPACK],
    lockedInstall: 'yarn install --frozen-lockfile',
    install: 'yarn install',
    build: YARN_BUILD,
  },
  berry: {
    tools: [COREPACK],
    lockedInstall: 'yarn install --immutable',
    install: 'yarn install --no-immutable',
    build: YARN_BUILD,
  },
  bun: {
    tools: [{ uses: 'oven-sh/setup-bun@v2' }],
    lockedInstall: 'bun install --frozen-lockfile',
    install: 'bun install',
    build: 'bun run --if-present build',
  },
};

/** Installs with the folder's own package manager, and runs each package's `build` script. */
export function packageRecipe({ snapshot, folder }: ProjectContext): Recipe {
  const manager = findManager(snapshot, folder, readManifest(snapshot, folder));
  const { tools, lockedInstall, install, build } = COMMANDS[manager];
  const versionFile = NODE_VERSION_FILES.find((name) => snapshot.isFile(name));
  const node: ToolStep = {
    uses: 'actions/setup-node@v6',
    with: versionFile ? { 'node-version-file': versionFile } : { 'node-version': 'lts/*' },
  };
  return {
    tools: [node, ...tools],
    install: findLockFile(snapshot, folder, manager) ? lockedInstall : install,
    build: `cd "$UNIT_PATH"\n${build}`,
  };
}
