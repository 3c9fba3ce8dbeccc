// These are the functions of Node and of JavaScript that configs use to build paths and lists of aliases.
import { posix } from 'node:path';
import {
  type Budget,
  type Callable,
  getString,
  listEntries,
  type ObjectValue,
  type Value,
} from './values.js';

const FILE_URL = 'file://';

export function createObject(properties: Record<string, Value>): ObjectValue {
  return new Map(Object.entries(properties));
}

export function toFileUrl(absolutePath: string): string {
  return FILE_URL + absolutePath;
}

/** Wraps a function of strings. Its result is unknown unless every argument is a known string. */
function onStrings(compute: (...args: string[]) => Value): Callable {
  return (args) =>
    args.length > 0 && args.every((arg) => typeof arg === 'string') ? compute(...args) : undefined;
}

function fileUrlToPath([url]: readonly Value[]): string | undefined {
  const href = typeof url === 'string' ? url : getString(url, 'href');
  return href?.startsWith(FILE_URL) ? href.slice(FILE_URL.length) : undefined;
}

function createUrl([written, base]: readonly Value[]): Value {
  const basePath = fileUrlToPath([base]);
  let pathname = fileUrlToPath([written]);
  if (pathname === undefined && typeof written === 'string' && basePath !== undefined) {
    const folder = basePath.slice(0, basePath.lastIndexOf('/') + 1);
    // A URL that names a folder with `.` or `..` ends in a slash.
    pathname = posix.join(folder, written.replace(/(^|\/)(\.\.?)$/, '$1$2/'));
  }
  return pathname === undefined ? undefined : createObject({ pathname, href: toFileUrl(pathname) });
}

/** Nuxt's `createResolver` resolves paths from the folder of a module. */
function createResolver([base]: readonly Value[]): Value {
  const file = fileUrlToPath([base]);
  const folder = file === undefined ? base : posix.dirname(file);
  if (typeof folder !== 'string' || !folder.startsWith('/')) return undefined;
  return createObject({ resolve: onStrings((...parts) => posix.resolve(folder, ...parts)) });
}

/** Returns what is known of an external module. `workingDirectory` is absolute. */
export function createExternalModule(specifier: string, workingDirectory: string): Value {
  const normalize = onStrings(posix.normalize);
  switch (specifier.replace(/^node:/, '')) {
    case 'path':
    case 'path/posix':
    case 'pathe':
    case 'upath': {
      const functions = {
        resolve: (args: readonly Value[]) =>
          onStrings((...parts) => posix.resolve(...parts))([workingDirectory, ...args]),
        join: onStrings(posix.join),
        dirname: onStrings(posix.dirname),
        normalize,
        sep: '/',
      };
      return createObject({ ...functions, posix: createObject(functions) });
    }
    case 'url':
      return createObject({ fileURLToPath: fileUrlToPath, URL: createUrl });
    case 'fs':
      return createObject({ realpathSync: normalize });
    case 'process':
      return createObject({ cwd: () => workingDirectory });
    case 'vite':
      return createObject({ normalizePath: normalize });
    case '@nuxt/kit':
    case 'nuxt/kit':
      return createObject({ createResolver });
    default:
      return undefined;
  }
}

export function createGlobals(workingDirectory: string, budget: Budget): ObjectValue {
  const listCounted = (object: Value): [string, Value][] => {
    const entries = listEntries(object);
    budget.spend(entries.length);
    return entries;
  };
  const assign: Callable = ([target, ...sources]) => {
    const merged: ObjectValue = target instanceof Map ? target : new Map();
    for (const [key, value] of sources.flatMap(listCounted)) merged.set(key, value);
    return merged;
  };
  const fromEntries: Callable = ([pairs]) => {
    if (!Array.isArray(pairs)) return undefined;
    budget.spend(pairs.length);
    const object: ObjectValue = new Map();
    for (const pair of pairs) {
      if (Array.isArray(pair) && typeof pair[0] === 'string') object.set(pair[0], pair[1]);
    }
    return object;
  };
  return createObject({
    process: createExternalModule('process', workingDirectory),
    URL: createUrl,
    RegExp: onStrings(compileRegExp),
    Object: createObject({
      assign,
      fromEntries,
      entries: ([object]) => listCounted(object),
      keys: ([object]) => listCounted(object).map(([key]) => key),
      freeze: ([object]) => object,
    }),
  });
}

/** Returns `undefined` for a pattern that is not valid. */
export function compileRegExp(source: string, flags = ''): RegExp | undefined {
  try {
    return new RegExp(source, flags.replace(/[gy]/g, ''));
  } catch {
    return undefined;
  }
}

/** Returns a method of an array, bound to it. */
export function getArrayMethod(items: Value[], name: string, budget: Budget): Callable | undefined {
  budget.spend(items.length);
  switch (name) {
    case 'map':
    case 'forEach':
      return ([callback]) =>
        typeof callback === 'function' ? items.map((item) => callback([item])) : undefined;
    case 'filter':
      // An item stays unless it is known to be dropped, which is right for the usual `filter(Boolean)`.
      return ([keeps]) => items.filter((item) => typeof keeps !== 'function' || keeps([item]) !== false);
    case 'concat':
      return (args) => {
        const joined = items.concat(...args);
        budget.spend(joined.length);
        return joined;
      };
    case 'push':
      return (args) => items.push(...args);
    default:
      return undefined;
  }
}
