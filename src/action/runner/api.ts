import { setTimeout as sleep } from 'node:timers/promises';
import type { getOctokit } from '@actions/github';
import { errorMessage } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import { numberAt, textAt } from '../event/event.js';
import { type Waits, waitsOf } from './waits.js';

const TRIES = 3;
const MAX_PAGES = 200;

export class ApiError extends Error {
  constructor(
    message: string,
    /** Nothing when there was no answer. */
    readonly status?: number,
    /** Set for a rate limit: the milliseconds until it ends. */
    readonly limitedFor?: number,
  ) {
    super(message);
  }
}

type Method = 'GET' | 'POST' | 'PATCH' | 'DELETE';
type Client = ReturnType<typeof getOctokit>;

/** GitHub's API at the address that the runner gave. Every failure is an `ApiError`, after a bounded wait. */
export class Api {
  /** `/repos/OWNER/NAME` */
  readonly repository: string;
  private readonly waits: Waits;
  private client: Client | undefined;

  constructor(
    private readonly env: Host['env'],
    private readonly token: string | undefined,
  ) {
    this.repository = `/repos/${env.GITHUB_REPOSITORY}`;
    this.waits = waitsOf(env);
  }

  /** One try. Gives the parsed answer. */
  async send(method: Method, path: string, body?: object): Promise<unknown> {
    return (await this.request(method, path, body)).data;
  }

  /** For what the work can do without: one try, and nothing when it fails. */
  ask(method: Method, path: string, body?: object): Promise<unknown> {
    return this.send(method, path, body).catch(() => undefined);
  }

  askGraphql(query: string): Promise<unknown> {
    const besideRest = this.env.GITHUB_API_URL?.replace(/(?:\/v3)?\/?$/, '/graphql');
    return this.ask('POST', this.env.GITHUB_GRAPHQL_URL || besideRest || '', { query });
  }

  /** The items of every page. */
  async list(path: string): Promise<unknown[]> {
    const items: unknown[] = [];
    for (let page: string | undefined = path, read = 0; page !== undefined; read++) {
      if (read === MAX_PAGES) throw new ApiError(`the list has more than ${MAX_PAGES} pages`, 200);
      const { data, headers } = await this.request('GET', page);
      if (!Array.isArray(data)) throw new ApiError('the answer was not a list');
      for (const item of data) items.push(item);
      // Only the link's query is taken, so the token stays with the address that the runner gave.
      const query = /<[^>?]*(\?[^>]*)>;\s*rel="next"/.exec(headers.link ?? '')?.[1];
      page = query && path.replace(/\?.*/, '') + query;
    }
    return items;
  }

  /** Starts `work` again from the top after a passing fault, since a write that failed may still have landed. */
  async retrying<Result>(work: () => Promise<Result>): Promise<Result> {
    const deadline = Date.now() + this.waits.retries;
    for (let tries = 1; ; tries++) {
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof ApiError) || !mayPass(error) || tries === TRIES) throw error;
        const pause = error.limitedFor ?? this.waits.backoff * tries;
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
    const signal = AbortSignal.timeout(this.waits.reply);
    try {
      const response = await client.request({ method, url, data, request: { signal } });
      // The client takes a body that was cut off for an empty one.
      signal.throwIfAborted();
      return response;
    } catch (error) {
      throw signal.aborted
        ? new ApiError(`no answer in ${this.waits.reply / 1000} s`)
        : apiErrorOf(error, this.waits);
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

function mayPass({ status, limitedFor }: ApiError): boolean {
  return status === undefined || status >= 500 || limitedFor !== undefined;
}

function apiErrorOf(error: unknown, waits: Waits): ApiError {
  const status = numberAt(error, 'response.status');
  if (status === undefined) return new ApiError(errorMessage(error));
  const said = textAt(error, 'response.data.message') ?? '';
  // A 403 is a rate limit or a missing permission.
  const stated = status === 403 || status === 429 ? statedWaitOf(error) : undefined;
  const isLimit = status === 429 || (status === 403 && /rate limit/i.test(said));
  const limitedFor = stated ?? (isLimit ? waits.rateLimit : undefined);
  return new ApiError(`HTTP ${status} ${said.slice(0, 200)}`.trim(), status, limitedFor);
}

function statedWaitOf(error: unknown): number | undefined {
  const header = (name: string): number => Number(textAt(error, `response.headers.${name}`));
  if (header('retry-after') >= 0) return header('retry-after') * 1000;
  if (header('x-ratelimit-remaining') === 0 && header('x-ratelimit-reset') > 0)
    return Math.max(0, header('x-ratelimit-reset') * 1000 - Date.now()) + 1000;
  return undefined;
}
