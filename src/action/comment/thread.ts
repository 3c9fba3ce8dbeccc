import { type Api, ApiError } from '../runner/api.js';
import { numberAt, textAt } from '../runner/json-fields.js';
import { type CommentHeader, compareHeaders, parseHeader } from './header.js';

const WORKFLOW_AUTHOR = 'github-actions[bot]';

export interface PostedComment {
  readonly id: number;
  readonly body: string;
  readonly header: CommentHeader;
}

/** The comments of one pull request that start with one marker and were written with our token. */
export class CommentThread {
  private readonly path: string;
  private authors: string[] | undefined;

  constructor(
    private readonly api: Api,
    pullRequestNumber: number,
    private readonly marker: string,
  ) {
    this.path = `${api.repository}/issues/${pullRequestNumber}/comments`;
  }

  /** The comment to keep comes first. Every job sorts alike, so jobs that race agree on which one that is. */
  async list(): Promise<PostedComment[]> {
    const all = await this.api.list(`${this.path}?per_page=100`);
    const marked = all.filter((comment) => textAt(comment, 'body')?.startsWith(this.marker));
    if (marked.length === 0) return [];
    // Anyone can paste the marker, so the author must match too.
    this.authors ??= await this.findOwnNames();
    const { authors } = this;
    return marked
      .filter((comment) => authors.includes(textAt(comment, 'user.login') ?? ''))
      .map((comment) => {
        const body = textAt(comment, 'body') ?? '';
        return { id: numberAt(comment, 'id') ?? 0, body, header: parseHeader(body) };
      })
      .sort((left, right) => compareHeaders(left.header, right.header) || left.id - right.id);
  }

  async post(body: string): Promise<void> {
    const author = textAt(await this.api.send('POST', this.path, { body }), 'user.login');
    // The response names the token's owner even where the API would not tell us before.
    if (author) this.authors = [author];
  }

  /** Returns false when the comment has been deleted in the meantime. */
  async update(comment: PostedComment, body: string): Promise<boolean> {
    try {
      if (comment.body !== body) await this.api.send('PATCH', this.getCommentPath(comment), { body });
      return true;
    } catch (error) {
      if (error instanceof ApiError && (error.status === 404 || error.status === 410)) return false;
      throw error;
    }
  }

  /** Errors are ignored, because another job may have deleted the same comments. */
  async remove(comments: readonly PostedComment[]): Promise<void> {
    await Promise.all(comments.map((comment) => this.api.trySend('DELETE', this.getCommentPath(comment))));
  }

  private getCommentPath({ id }: PostedComment): string {
    return `${this.api.repository}/issues/comments/${id}`;
  }

  /** `/user` answers for a person's token. Only GraphQL answers for an app's. */
  private async findOwnNames(): Promise<string[]> {
    const person = textAt(await this.api.trySend('GET', '/user'), 'login');
    if (person) return [person];
    const viewer = textAt(await this.api.tryGraphql('query { viewer { login } }'), 'data.viewer.login');
    return viewer ? [viewer, `${viewer}[bot]`] : [WORKFLOW_AUTHOR];
  }
}
