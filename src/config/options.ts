// Parses and checks the options of the ecosystems, written as `ECOSYSTEM.KEY=VALUE`.
import { InputError } from '../common/errors.js';
import { suggest } from '../common/suggest.js';
import { ECOSYSTEMS } from '../ecosystems/list.js';
import type { Ecosystem, OptionSpec, SearchContext } from '../ecosystems/shared/ecosystem.js';

/** Values by option name. A repeatable option has a list. */
export type OptionValues = Readonly<Record<string, string | readonly string[]>>;

/** These options may be written without their ecosystem. Another ecosystem's key of the same name may not. */
export const SHORT_NAMES: ReadonlyMap<string, string> = new Map([
  ['strategy', 'dart.strategy'],
  ['platform', 'dart.platform'],
  ['profile', 'rebar3.profile'],
  ['mode', 'termux.mode'],
  ['arch', 'termux.arch'],
  ['generated', 'js.generated'],
]);

/** Every option of every ecosystem, by its full name. */
export function listOptions(): Map<string, OptionSpec> {
  const specs = new Map<string, OptionSpec>();
  for (const { name, options = {} } of ECOSYSTEMS) {
    for (const [key, spec] of Object.entries(options)) specs.set(`${name}.${key}`, spec);
  }
  return specs;
}

function expandName(name: string): string {
  return SHORT_NAMES.get(name) ?? name;
}

function isRepeatableOption(name: string): boolean {
  return listOptions().get(expandName(name))?.isRepeatable === true;
}

/** Returns what is wrong with an option, or `undefined` when it is valid. */
export function findOptionError(name: string, value: string | readonly string[]): string | undefined {
  const specs = listOptions();
  const fullName = expandName(name);
  const spec = specs.get(fullName);
  // These are the options of other ecosystems that have `name` as their key.
  const qualifiedNames = [...specs.keys()].filter(
    (other) => other !== fullName && other.endsWith(`.${name}`),
  );
  const qualifiedList = qualifiedNames.map((other) => `"${other}"`).join(' or ');
  if (!spec) {
    if (qualifiedNames.length > 0)
      return `option "${name}" needs the name of its ecosystem. Write ${qualifiedList}.`;
    const known = name.includes('.') ? [...specs.keys()] : [...SHORT_NAMES.keys(), ...specs.keys()];
    return `there is no option "${name}". ${suggest(name, known)}`;
  }
  if (typeof value !== 'string' && !spec.isRepeatable) return `option "${name}" takes one value, not a list.`;
  for (const text of [value].flat()) {
    const advice = findValueAdvice(spec, text);
    if (advice === undefined) continue;
    const hint =
      qualifiedNames.length > 0 ? ` "${name}" means "${fullName}". There is also ${qualifiedList}.` : '';
    return `option "${name}" cannot be "${text}". ${advice}${hint}`;
  }
  return undefined;
}

function findValueAdvice(spec: OptionSpec, value: string): string | undefined {
  if (spec.values && !spec.values.includes(value)) return suggest(value, spec.values);
  return spec.validate?.(value);
}

export function checkOptions(options: OptionValues): void {
  for (const [name, value] of Object.entries(options)) {
    const error = findOptionError(name, value);
    if (error) throw new InputError(error);
  }
}

/** Parses `NAME=VALUE` texts. A repeatable option keeps every value, and any other keeps its last. */
export function parseOptions(texts: readonly string[], label: string): OptionValues {
  const options = new Map<string, string | string[]>();
  for (const text of texts) {
    const equals = text.indexOf('=');
    if (equals < 1) throw new InputError(`${label} takes KEY=VALUE, not "${text}".`);
    const name = text.slice(0, equals).trim();
    const value = text.slice(equals + 1).trim();
    const earlier = options.get(name) ?? [];
    // Deleting first moves the name to the end, so that it also wins over its short or full spelling.
    options.delete(name);
    options.set(name, isRepeatableOption(name) ? [earlier, value].flat() : value);
  }
  return Object.fromEntries(options);
}

/** Returns one `NAME=VALUE` text for each value. This is the reverse of `parseOptions`. */
export function formatOptions(options: OptionValues = {}): string[] {
  return Object.entries(options).flatMap(([name, value]) => [value].flat().map((text) => `${name}=${text}`));
}

/** Merges options under their full names. A later value wins, and the values of a repeatable option add up. */
export function mergeOptions(...layers: readonly OptionValues[]): OptionValues {
  const merged = new Map<string, string | readonly string[]>();
  for (const [name, value] of layers.flatMap((layer) => Object.entries(layer))) {
    const fullName = expandName(name);
    merged.set(fullName, isRepeatableOption(name) ? [merged.get(fullName) ?? [], value].flat() : value);
  }
  return Object.fromEntries(merged);
}

/** Picks one ecosystem's options out of the merged ones, and fills in its defaults. */
export function selectOptions(
  ecosystem: Ecosystem,
  merged: OptionValues,
): Pick<SearchContext, 'options' | 'repeatedOptions'> {
  const options: Record<string, string> = {};
  const repeatedOptions: Record<string, readonly string[]> = {};
  for (const [key, spec] of Object.entries(ecosystem.options ?? {})) {
    const value = merged[`${ecosystem.name}.${key}`] ?? spec.default;
    if (spec.isRepeatable) repeatedOptions[key] = [value ?? []].flat();
    else if (typeof value === 'string') options[key] = value;
  }
  return { options, repeatedOptions };
}
