import { InputError } from '../common/errors.js';
import { suggest } from '../common/suggest.js';
import { ECOSYSTEMS } from '../ecosystems/list.js';
import type { Ecosystem } from '../ecosystems/shared/ecosystem.js';

/** What is wrong with an ecosystem option, if anything. */
export function faultInOption(key: string, value: string): string | undefined {
  const specs = ECOSYSTEMS.flatMap((ecosystem) => Object.entries(ecosystem.options ?? {}));
  const named = specs.filter(([name]) => name === key).map(([, spec]) => spec);
  if (named.length === 0)
    return `there is no option "${key}". ${suggest(
      key,
      specs.map(([name]) => name),
    )}`;
  if (named.some((spec) => spec.values?.includes(value) ?? true)) return undefined;
  return `option "${key}" cannot be "${value}". ${suggest(
    value,
    named.flatMap((spec) => spec.values ?? []),
  )}`;
}

export function checkOptions(options: Readonly<Record<string, string>>): void {
  for (const [key, value] of Object.entries(options)) {
    const fault = faultInOption(key, value);
    if (fault) throw new InputError(fault);
  }
}

/** The ecosystem's own options, with its defaults filled in. */
export function optionsFor(
  ecosystem: Ecosystem,
  given: Readonly<Record<string, string>>,
): Record<string, string> {
  const options: Record<string, string> = {};
  for (const [key, spec] of Object.entries(ecosystem.options ?? {})) {
    const value = given[key] ?? spec.default;
    if (value !== undefined) options[key] = value;
  }
  return options;
}
