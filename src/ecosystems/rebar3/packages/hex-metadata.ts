import type { Place } from '../../../common/errors.js';
import type { Dep } from '../project/deps.js';
import { atomOf, firstValue, listOf, type Term, textOf, tupleOf } from '../terms/term.js';

/** The requirements in a hex package's metadata that are not optional. Without `line`, each keeps its own. */
export function requirementsIn(metadata: readonly Term[], { path, line }: Place): Dep[] {
  return listOf(firstValue(metadata, 'requirements')).flatMap((written): Dep[] => {
    // Either `{Name, Properties}`, or properties that hold the name.
    const [key, value] = tupleOf(written);
    const properties = listOf(value ?? written);
    const name = textOf(key ?? firstValue(properties, 'name'));
    if (name === undefined || atomOf(firstValue(properties, 'optional')) === 'true') return [];
    const to = textOf(firstValue(properties, 'app')) ?? name;
    const version = textOf(firstValue(properties, 'requirement')) ?? '';
    return [
      { to, path, line: line ?? written.line, written, source: { kind: 'hex', package: name, version } },
    ];
  });
}
