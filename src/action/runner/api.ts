import { setTimeout as sleep } from 'node:timers/promises';
import type { getOctokit } from '@actions/github';
import { errorMessage } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import { numberAt, textAt } from './json-fields.js';
import { readTimeouts, type Timeouts } from './timeouts.js';

const MAX_TRIES = 3;
const MAX_PAGES = 200;

export class ApiError extends Error {
  constructor(
    message: string,
    /** The HTTP status. It is undefined when there was no response. */
    readonly status?: number,
    /** For a rate limit, the milliseconds until it ends. */
    readonly retryAfterMs?: number,
  ) {
    super(message);
  }
}

type Method = 'GET' | 'POST' | 'PATCH' | 'DELETE';
type Client = ReturnType<typeof getOctokit>;

/** GitHub's API, at the address that the runner names. Every request has a timeout and fails as an `ApiError`. */
export class Api {
  /** The path `/repos/OWNER/NAME` of the repository in which the workflow runs. */
  readonly repository: string;
  private readonly timeouts: Timeouts;
  private client: Client | undefined;

  constructor(
    private readonly env: Host['env'],
    private readonly token: string | undefined,
  ) {
    this.repository = `/repos/${env.GITHUB_REPOSITORY}`;
    this.timeouts = readTimeouts(env);
  }

  /** Sends one request, without retrying, and returns the parsed response. */
  async send(method: Method, path: string, body?: object): Promise<unknown> {
    return (await this.request(method, path, body)).data;
  }

  /** Works like `send`, but returns undefined when the request fails. */
  trySend(method: Method, path: string, body?: object): Promise<unknown> {
    return this.send(method, path, body).catch(() => undefined);
  }

  tryGraphql(query: string): Promise<unknown> {
    const derivedUrl = this.env.GITHUB_API_URL?.replace(/(?:\/v3)?\/?$/, '/graphql');
    return this.trySend('POST', this.env.GITHUB_GRAPHQL_URL || derivedUrl || '', { query });
  }

  /** Returns the items of all pages of a list. */
  async list(path: string): Promise<unknown[]> {
    const items: unknown[] = [];
    let page = path;
    for (let pagesRead = 0; pagesRead < MAX_PAGES; pagesRead++) {
      const { data, headers } = await this.request('GET', page);
      if (!Array.isArray(data)) throw new ApiError('the response was not a list');
      for (const item of data) items.push(item);
      // Only the query of the link is used, so that the token is never sent to another address.
      const nextQuery = /<[^>?]*(\?[^>]*)>;\s*rel="next"/.exec(headers.link ?? '')?.[1];
      if (nextQuery === undefined) return items;
      page = path.replace(/\?.*/, '') + nextQuery;
    }
    throw new ApiError(`the list has more than ${MAX_PAGES} pages`, 200);
  }

  /** Repeats all of `work` after a temporary error, because a write that reported an error may have succeeded. */
  async withRetries<Result>(work: () => Promise<Result>): Promise<Result> {
    const deadline = Date.now() + this.timeouts.retries;
    for (let tries = 1; ; tries++) {
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof ApiError) || !isTemporary(error) || tries === MAX_TRIES) throw error;
        const pause = error.retryAfterMs ?? this.timeouts.backoff * tries;
        if (Date.now() + pause > deadline) throw error;
        await sleep(pause);
      }
    }
  }

  private async request(
    method: Method,
    url: string,
    data?: object,
  ): Promise<{ data: unknown; headers: { link?: string } }> {
    const client = await this.connect();
    const signal = AbortSignal.timeout(this.timeouts.reply);
    try {
      const response = await client.request({ method, url, data, request: { signal } });
      // The client mistakes a body that was cut off for an empty one.
      signal.throwIfAborted();
      return response;
    } catch (error) {
      if (signal.aborted) throw new ApiError(`no answer in ${this.timeouts.reply / 1000} s`);
      throw toApiError(error, this.timeouts);
    }
  }

  private async connect(): Promise<Client> {
    const baseUrl = this.env.GITHUB_API_URL?.replace(/\/$/, '');
    if (!this.token) throw new ApiError('the input "token" is empty', 401);
    if (!baseUrl) throw new ApiError('GITHUB_API_URL is not set', 400);
    this.client ??= (await import('@actions/github')).getOctokit(this.token, { baseUrl });
    return this.client;
  }
}

function isTemporary({ status, retryAfterMs }: ApiError): boolean {
  return status === undefined || status >= 500 || retryAfterMs !== undefined;
}

function toApiError(error: unknown, timeouts: Timeouts): ApiError {
  const status = numberAt(error, 'response.status');
  if (status === undefined) return new ApiError(errorMessage(error));
  const detail = textAt(error, 'response.data.message') ?? '';
  const message = `HTTP ${status} ${detail.slice(0, 200)}`.trim();
  if (status !== 403 && status !== 429) return new ApiError(message, status);
  // GitHub answers 403 both for a rate limit and for a missing permission.
  const isRateLimit = status === 429 || /rate limit/i.test(detail);
  const defaultPause = isRateLimit ? timeouts.rateLimit : undefined;
  return new ApiError(message, status, readRetryHeaders(error) ?? defaultPause);
}

/** Returns the milliseconds that the response's headers say to wait, if they say so. */
function readRetryHeaders(error: unknown): number | undefined {
  const readHeader = (name: string): number => Number(textAt(error, `response.headers.${name}`));
  if (readHeader('retry-after') >= 0) return readHeader('retry-after') * 1000;
  if (readHeader('x-ratelimit-remaining') === 0 && readHeader('x-ratelimit-reset') > 0)
    return Math.max(0, readHeader('x-ratelimit-reset') * 1000 - Date.now()) + 1000;
  return undefined;
}
