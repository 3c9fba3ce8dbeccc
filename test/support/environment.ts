import { tmpdir } from 'node:os';
import { join } from 'node:path';

const NOWHERE = join(tmpdir(), 'buildplan-test-no-home');
const KEPT = ['PATH', 'SystemRoot', 'ComSpec', 'PATHEXT', 'TEMP', 'TMP', 'TMPDIR'];

/** An environment with no home, no git config, no package cache and no reachable package registry. */
export function cleanEnv(extra: Record<string, string | undefined> = {}) {
  return {
    ...Object.fromEntries(KEPT.flatMap((name) => (process.env[name] ? [[name, process.env[name]]] : []))),
    HOME: NOWHERE,
    USERPROFILE: NOWHERE,
    APPDATA: NOWHERE,
    LOCALAPPDATA: NOWHERE,
    GIT_CONFIG_NOSYSTEM: '1',
    // Not a URL, so a test that forgets its own loopback server or --offline reaches nothing at all.
    BUILDPLAN_ELM_PACKAGE_URL: 'unset',
    ...extra,
  };
}
