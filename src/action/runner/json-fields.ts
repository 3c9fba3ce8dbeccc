// These functions read one field of unchecked JSON, such as an event's payload or an API response.
// `keys` is a dotted path like `head.repo.full_name`. A missing field, or one of another type, is undefined.
import { isRecord } from '../../common/collections.js';

export function valueAt(data: unknown, keys: string): unknown {
  return keys.split('.').reduce((value, key) => (isRecord(value) ? value[key] : undefined), data);
}

export function textAt(data: unknown, keys: string): string | undefined {
  const value = valueAt(data, keys);
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function numberAt(data: unknown, keys: string): number | undefined {
  const value = valueAt(data, keys);
  return Number.isSafeInteger(value) ? (value as number) : undefined;
}

/** Accepts only a full commit id, which git cannot mistake for an option. GitHub writes "no commit" as zeros. */
export function commitAt(data: unknown, keys: string): string | undefined {
  const text = textAt(data, keys);
  return text !== undefined && isCommitId(text) && !/^0+$/.test(text) ? text : undefined;
}

export function isCommitId(text: string): boolean {
  return /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(text);
}
