// Defines the building blocks of the config file's schema. Their messages say how to correct a value.
import * as v from 'valibot';
import { suggest } from '../common/suggest.js';

type Schema<Value> = v.GenericSchema<Value>;

/** YAML reads some commit ids as numbers, and converting them back could drop digits. */
function explainNonText({ input }: v.StringIssue): string {
  const isScalar = typeof input === 'number' || typeof input === 'boolean';
  return isScalar ? 'must be text. Put it in quotes.' : 'must be text.';
}

export const text: Schema<string> = v.pipe(v.string(explainNonText), v.minLength(1, 'must not be empty.'));
export const flag: Schema<boolean> = v.boolean('must be true or false.');

/** Describes a mapping that has these keys and no others. */
export function section<const Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, (issue: v.StrictObjectIssue): string => {
    if (issue.expected === 'never')
      return `is not a known key. ${suggest(String(issue.input), Object.keys(entries))}`;
    return issue.expected === 'Object' ? 'must be a mapping of keys to values.' : 'is missing. Add it.';
  });
}

export function choice<const Choice extends string>(choices: readonly Choice[]): Schema<Choice> {
  return v.picklist(
    choices,
    (issue) => `cannot be ${issue.received}. ${suggest(String(issue.input), choices)}`,
  );
}

export function wholeNumber([least, most]: readonly [number, number]): Schema<number> {
  const message = `must be a whole number from ${least} to ${most}.`;
  return v.pipe(v.number(message), v.integer(message), v.minValue(least, message), v.maxValue(most, message));
}

export function oneOrMany<Value>(item: Schema<Value>): Schema<Value | Value[]> {
  return v.union([item, v.array(item, 'must be a list.')]);
}

/** Makes a key optional, and attaches the description that the JSON schema shows for it. */
export function optionalKey<Inner extends v.GenericSchema>(
  about: string,
  inner: Inner,
): v.OptionalSchema<v.GenericSchema<v.InferInput<Inner>, v.InferOutput<Inner>>, undefined> {
  return v.optional(
    v.pipe(inner as v.GenericSchema<v.InferInput<Inner>, v.InferOutput<Inner>>, v.description(about)),
  );
}
