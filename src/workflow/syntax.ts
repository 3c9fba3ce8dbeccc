// Pieces of workflow text. The YAML is written as lines, and not by a library, to keep its comments and layout.
import { InputError } from '../common/errors.js';

/** The action's inputs, each with its values: one a line. */
export type Inputs = Readonly<Record<string, readonly string[]>>;

export function inputLines(inputs: Inputs): string[] {
  return Object.entries(inputs).flatMap(([name, values]) =>
    values.length > 0 ? [`${name}: ${scalar(values.join('\n'))}`] : [],
  );
}

export function expression(text: string): string {
  return `\${{ ${text} }}`;
}

/** Text as a YAML value that GitHub takes as it stands. */
export function scalar(text: string): string {
  refuseExpression(text);
  const isPlain = /^[a-z][\w./@-]*$/i.test(text) && !/^(?:true|false|null|yes|no|on|off|y|n)$/i.test(text);
  return isPlain || /^[1-9]\d{0,8}$/.test(text) ? text : JSON.stringify(text);
}

export function indent(lines: readonly string[], levels: number = 1): string[] {
  return lines.map((line) => (line === '' ? line : '  '.repeat(levels) + line));
}

export function script(lines: readonly string[]): string[] {
  return ['  run: |', ...indent(lines, 2)];
}

export function shellWord(text: string): string {
  refuseExpression(text);
  if (/\p{Cc}|[\u2028\u2029]/u.test(text))
    throw new InputError(`${JSON.stringify(text)} holds a control character. Rename the folder.`);
  return `'${text.replaceAll("'", "'\\''")}'`;
}

function refuseExpression(text: string): void {
  if (text.includes('${{'))
    throw new InputError(`GitHub would take "${text}" for an expression. Rename it or leave it out.`);
}
