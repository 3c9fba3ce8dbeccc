// Most projects have a Vite config, and evaluating one means loading Babel. This module tells from the text alone
// which specifiers a config cannot alias, so that an import of an ordinary package needs no evaluation.
import { isBuiltin } from 'node:module';
import { getOrCreate } from '../../../../common/collections.js';
import { compileRegExp } from '../evaluate/builtins.js';
import { isPackageName, splitPackageName } from '../packages/specifiers.js';
import { matchesSafely } from './alias.js';

/** These forms make keys that the text does not spell out. */
const COMPUTED_KEY =
  /[{,]\s*\[[^\]\n]{1,200}\]\s*:|alias\w{0,40}(?:\[[^\]\n]{1,200}\]|\.\w+)\s*=[^=]|fromEntries|\bfind['"]?\s*:\s*[^\s'"/]/i;
const QUOTED_KEY = /['"]([^'"\s/]{1,200})[^'"\s]{0,200}['"]\s*:|\bfind['"]?\s*:\s*['"]([^'"/]+)/g;
/** A plain key counts only if its value could be a path: a string, a call or a concatenation. */
const PLAIN_KEY = /(?<![\w$])([\w$]+)\s*:\s*(?:['"`]|new\b|[\w$.]+\s*[(+])/g;
const KEY_WITH_VARIABLE = /[{,]\s*([\w$]+)\s*(?::\s*[\w$.]+\s*)?(?=[,}])/g;
const PATTERN_KEY = /\bfind['"]?\s*:\s*\/((?:\\.|\[[^\]\n]{0,200}\]|[^/\\\n[]){1,500})\/(\w*)/g;

/** Returns a test that is false only for specifiers that no alias in this text matches. */
export function createAliasFilter(text: string): (specifier: string) => boolean {
  if (COMPUTED_KEY.test(text)) return () => true;
  const collectKeys = (pattern: RegExp): string[] =>
    [...text.matchAll(pattern)].map((match) => match[1] ?? match[2] ?? '');
  const firstSegments = new Set([
    ...collectKeys(QUOTED_KEY),
    ...collectKeys(PLAIN_KEY),
    // Vite's own settings include `https` and `url`, which are also the names of Node's modules.
    ...collectKeys(KEY_WITH_VARIABLE).filter((key) => !isBuiltin(key)),
  ]);
  const patterns = [...text.matchAll(PATTERN_KEY)].flatMap(
    ([, source, flags]) => compileRegExp(source as string, flags) ?? [],
  );
  const mayMatch = (specifier: string): boolean => {
    const [name] = splitPackageName(specifier.replace(/^node:/, ''));
    if (!isPackageName(name) && !name.includes(':')) return true;
    const [firstSegment] = specifier.split('/', 1) as [string];
    return firstSegments.has(firstSegment) || patterns.some((pattern) => matchesSafely(pattern, specifier));
  };
  const answers = new Map<string, boolean>();
  return (specifier) => getOrCreate(answers, specifier, () => mayMatch(specifier));
}
