/** The place where a file names another app or package. */
export interface Mention {
  readonly to: string;
  readonly path: string;
  readonly line: number;
}
