import { InputError } from '../../common/errors.js';
import type { Problem } from '../../model/graph.js';

/** Runs a reader. If it throws an `InputError`, that becomes a problem and the result is `undefined`, so planning goes on. */
export function catchAsProblem<Result>(
  problems: Problem[],
  code: string,
  read: () => Result,
): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.push(toProblem(code, error));
    return undefined;
  }
}

export function toProblem(code: string, error: InputError): Problem {
  const message = error.detail.charAt(0).toUpperCase() + error.detail.slice(1);
  return { severity: 'error', code, message, ...error.place };
}
