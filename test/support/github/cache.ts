import { type Reply, type Request, startServer } from './server.js';

export type CacheProtocol = 'v1' | 'v2';

interface Entry {
  key: string;
  version: string;
  /** The ref whose run saved it. */
  scope: string;
  archive: Buffer;
  isFinished: boolean;
}

const TOKEN_PREFIX = 'runtime-token-for-';

/** The Actions cache. A run sees its own ref's entries first, and then main's. */
export async function startCache(protocol: CacheProtocol) {
  const entries: Entry[] = [];
  const blobUrl = (entry: Entry) =>
    `${server.url}/account/container/${entries.indexOf(entry) + 1}?sig=signed`;
  const entryAt = ({ pathname }: URL) => entries[Number(pathname.split('/').at(-1)) - 1];

  function find(scope: string, keys: string[], version: string) {
    return [scope, 'refs/heads/main'].flatMap((ref) => {
      const seen = entries
        .filter((it) => it.isFinished && it.version === version && it.scope === ref)
        .reverse();
      return keys.flatMap((key) => [
        ...seen.filter((entry) => entry.key === key),
        ...seen.filter((entry) => entry.key.startsWith(key)),
      ]);
    })[0];
  }

  function exactly(scope: string, key: string, version: string) {
    return entries.find((entry) => entry.scope === scope && entry.key === key && entry.version === version);
  }

  function reserve(scope: string, key: string, version: string) {
    if (exactly(scope, key, version)) return undefined;
    entries.push({ key, version, scope, archive: Buffer.alloc(0), isFinished: false });
    return entries.at(-1);
  }

  function answerV1({ method, url, headers, body }: Request, scope: string): Reply {
    if (method === 'GET') {
      const { keys = '', version = '' } = Object.fromEntries(url.searchParams);
      const entry = find(scope, keys.split(','), version);
      return entry
        ? { status: 200, body: { cacheKey: entry.key, archiveLocation: blobUrl(entry) } }
        : { status: 204 };
    }
    if (url.pathname.endsWith('/caches')) {
      const { key, version } = JSON.parse(body.toString());
      if (reserve(scope, key, version)) return { status: 201, body: { cacheId: entries.length } };
      return { status: 409, body: { message: 'Cache already exists.' } };
    }
    const entry = entryAt(url);
    if (method === 'POST') entry.isFinished = true;
    else {
      const start = Number(/\d+/.exec(headers['content-range'] ?? '')?.[0]);
      entry.archive = Buffer.concat([entry.archive], Math.max(entry.archive.length, start + body.length));
      body.copy(entry.archive, start);
    }
    return { status: 204 };
  }

  function answerV2({ url, body }: Request, scope: string): Reply {
    const { key, version, restore_keys: others = [] } = JSON.parse(body.toString());
    if (url.pathname.endsWith('/GetCacheEntryDownloadURL')) {
      const entry = find(scope, [key, ...others], version);
      const found = entry && { ok: true, signed_download_url: blobUrl(entry), matched_key: entry.key };
      return { status: 200, body: found ?? { ok: false } };
    }
    if (url.pathname.endsWith('/CreateCacheEntry')) {
      const entry = reserve(scope, key, version);
      if (entry) return { status: 200, body: { ok: true, signed_upload_url: blobUrl(entry) } };
      return { status: 409, body: { code: 'already_exists', msg: 'cache entry already exists' } };
    }
    const entry = exactly(scope, key, version) as Entry;
    entry.isFinished = true;
    return { status: 200, body: { ok: true, entry_id: String(entries.indexOf(entry) + 1) } };
  }

  const server = await startServer((request): Reply => {
    const { method, url, credentials, body } = request;
    if (url.pathname.startsWith('/account/')) {
      if (method === 'GET') return { status: 200, body: entryAt(url).archive };
      entryAt(url).archive = body;
      return { status: 201 };
    }
    const scope = credentials[0]?.split(`Bearer ${TOKEN_PREFIX}`)[1];
    if (!scope) return { status: 401, body: { msg: 'no token' } };
    if (url.pathname.startsWith('/twirp/') !== (protocol === 'v2')) return { status: 404, body: {} };
    return protocol === 'v2' ? answerV2(request, scope) : answerV1(request, scope);
  });
  const address =
    protocol === 'v2'
      ? { ACTIONS_CACHE_SERVICE_V2: 'true', ACTIONS_RESULTS_URL: `${server.url}/` }
      : { ACTIONS_CACHE_URL: `${server.url}/` };
  return {
    ...server,
    entries,
    /** Returns the keys of the finished entries, oldest first. */
    keys: () => entries.filter(({ isFinished }) => isFinished).map(({ key }) => key),
    envFor: (ref: string) => ({ ...address, ACTIONS_RUNTIME_TOKEN: TOKEN_PREFIX + ref }),
  };
}
