import type { Place } from '../../../common/errors.js';
import type { Dep } from '../project/deps.js';
import { asAtom, asList, asText, asTuple, firstValue, type Term } from '../terms/term.js';

/** Parses the requirements in a hex package's metadata, except optional ones. `line`, if set, replaces their own lines. */
export function parseRequirements(metadata: readonly Term[], { path, line }: Place): Dep[] {
  return asList(firstValue(metadata, 'requirements')).flatMap((written): Dep[] => {
    // A requirement is either `{Name, Properties}`, or a list of properties that holds the name.
    const [key, value] = asTuple(written);
    const properties = asList(value ?? written);
    const name = asText(key ?? firstValue(properties, 'name'));
    if (name === undefined || asAtom(firstValue(properties, 'optional')) === 'true') return [];
    const to = asText(firstValue(properties, 'app')) ?? name;
    const version = asText(firstValue(properties, 'requirement')) ?? '';
    return [
      { to, path, line: line ?? written.line, written, source: { kind: 'hex', package: name, version } },
    ];
  });
}
