import { setSecret } from '@actions/core';
import type { Host } from '../../common/host.js';
import { type GitConfig, withGitConfig } from '../../snapshot/git.js';
import { readTimeouts } from '../runner/timeouts.js';

/** Returns an environment in which git sends the token to GitHub's address only, and ends a stalled transfer. */
export function createGitEnvironment(env: Host['env'], token: string | undefined): Host['env'] {
  const stallLimits: GitConfig = [
    ['http.lowSpeedLimit', '1'],
    ['http.lowSpeedTime', String(Math.ceil(readTimeouts(env).silence / 1000))],
  ];
  const key = getHeaderConfigKey(env);
  if (!token || !key) return withGitConfig(env, stallLimits);
  const credentials = Buffer.from(`x-access-token:${token}`).toString('base64');
  setSecret(credentials);
  // The empty value clears the header that actions/checkout left. GitHub refuses a request with two.
  return withGitConfig(env, [...stallLimits, [key, ''], [key, `AUTHORIZATION: basic ${credentials}`]]);
}

/** Returns the key of the git setting that adds an HTTP header to requests to GitHub. */
export function getHeaderConfigKey({ GITHUB_SERVER_URL: server = '' }: Host['env']): string | undefined {
  return URL.canParse(server) ? `http.${new URL(server).origin}/.extraheader` : undefined;
}
