import { setTimeout as pause } from 'node:timers/promises';
import { isRecord } from '../../../common/collections.js';
import { errorMessage } from '../../../common/errors.js';
import type { Host } from '../../../common/host.js';

// Only the environment can set the address, so that a pull request's config cannot redirect a download.
const URL_VARIABLE = 'BUILDPLAN_ELM_PACKAGE_URL';
const PUBLIC_REGISTRY = 'https://package.elm-lang.org';

const ATTEMPTS = 3;
const RETRY_PAUSE_MS = 300;
const REQUEST_MS = 10_000;
const TOTAL_MS = 45_000;
const MAX_REQUESTS = 1000;
const MAX_BYTES = 8 * 1024 * 1024;

/** Downloads from Elm's package registry. After one request has failed on every attempt, no more are sent. */
export class PackageRegistry {
  /** Why no more requests are sent. */
  failure: string | undefined;
  private readonly address: string;
  private readonly responses = new Map<string, Promise<string | undefined>>();
  private deadline: number | undefined;

  constructor(env: Host['env']) {
    this.address = (env[URL_VARIABLE] || PUBLIC_REGISTRY).replace(/\/+$/, '');
    if (!/^https?:\/\//.test(this.address)) this.failure = `${URL_VARIABLE} is not an http or https URL`;
  }

  fetchManifest(name: string, version: string): Promise<string | undefined> {
    return this.request('GET', `/packages/${name}/${version}/elm.json`);
  }

  async listVersions(name: string): Promise<string[]> {
    try {
      const registry: unknown = JSON.parse((await this.request('POST', '/all-packages')) ?? '{}');
      const versions = isRecord(registry) ? registry[name] : undefined;
      return Array.isArray(versions) ? versions.map(String) : [];
    } catch {
      return [];
    }
  }

  private request(method: string, path: string): Promise<string | undefined> {
    if (this.responses.size >= MAX_REQUESTS)
      this.failure ??= `more than ${MAX_REQUESTS} downloads were needed`;
    const response = this.responses.get(path) ?? this.requestWithRetries(method, path);
    this.responses.set(path, response);
    return response;
  }

  private async requestWithRetries(method: string, path: string): Promise<string | undefined> {
    this.deadline ??= Date.now() + TOTAL_MS;
    for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
      if (this.failure !== undefined) break;
      try {
        const signal = AbortSignal.timeout(Math.max(1, Math.min(REQUEST_MS, this.deadline - Date.now())));
        const response = await fetch(this.address + path, { method, signal });
        if (response.ok) return await readBoundedText(response);
        await response.body?.cancel();
        if (response.status === 404 || response.status === 410) return undefined;
        throw new Error(`status ${response.status}`);
      } catch (error) {
        const cause = errorMessage(error instanceof Error && error.cause ? error.cause : error);
        if (attempt < ATTEMPTS && Date.now() < this.deadline) await pause(RETRY_PAUSE_MS * attempt);
        else this.failure ??= `the package registry failed: ${cause}`;
      }
    }
    return undefined;
  }
}

async function readBoundedText(response: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MAX_BYTES) throw new Error('the response is too large');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}
