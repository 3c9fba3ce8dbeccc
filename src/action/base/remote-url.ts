import type { Host } from '../../common/host.js';

// This matches `https://HOST/OWNER/NAME`, `ssh://git@HOST/OWNER/NAME` and `git@HOST:OWNER/NAME.git`.
const REMOTE_URL = /^(?:\w+:\/\/)?(?:[^@/]+@)?([^:/]+)(?::\d+\/|[:/])([^/]+\/[^/]+?)(?:\.git)?\/?$/;

/**
 * Returns the `OWNER/NAME` in a remote's URL if that is another repository on the workflow's server, such as a
 * fork. A remote on another host, or a path, is taken for a mirror of the workflow's repository.
 */
export function findOtherRepository(remoteUrl: string, env: Host['env']): string | undefined {
  const { GITHUB_SERVER_URL: server = '', GITHUB_REPOSITORY: ownName } = env;
  const [, hostname, name] = REMOTE_URL.exec(remoteUrl) ?? [];
  if (!name || !ownName || !URL.canParse(server)) return undefined;
  if (hostname?.toLowerCase() !== new URL(server).hostname) return undefined;
  return name.toLowerCase() === ownName.toLowerCase() ? undefined : name;
}
