// Writes pieces of workflow text. The YAML is written as lines, and not by a library, to keep its comments and layout.
import { InputError } from '../common/errors.js';

/** The inputs of an action, by name. One that is undefined or empty is left out. */
export type Inputs = Readonly<Record<string, string | undefined>>;

export function formatExpression(text: string): string {
  return `\${{ ${text} }}`;
}

/** Returns one `name: value` for each input that is set. `isInBraces` says that they will stand between `{` and `}`. */
export function formatInputs(inputs: Inputs, isInBraces = false): string[] {
  return Object.entries(inputs).flatMap(([name, value]) =>
    value ? [`${name}: ${formatValue(value, isInBraces)}`] : [],
  );
}

/** Returns the text as a YAML value, quoted where YAML would read it as something else. */
export function formatValue(text: string, isInBraces = false): string {
  if (text.includes('${{')) {
    throw new InputError(`GitHub would take "${text}" for an expression. Rename it or leave it out.`);
  }
  const isPlain =
    /^[a-z](?:[\w./@*&, -]*[\w*])?$/i.test(text) &&
    !/^(?:true|false|null|yes|no|on|off|y|n)$/i.test(text) &&
    !(isInBraces && text.includes(','));
  // The runner turns these back into the same text.
  const isNumberOrBoolean = /^(?:[1-9]\d{0,8}|true|false)$/.test(text);
  return isPlain || isNumberOrBoolean ? text : JSON.stringify(text);
}

export function indent(lines: readonly string[], levels = 1): string[] {
  return lines.map((line) => (line === '' ? line : '  '.repeat(levels) + line));
}
