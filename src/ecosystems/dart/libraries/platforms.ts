// For each platform, the libraries for which `if (dart.library.NAME)` is true in the Dart 3 SDK.

const EVERYWHERE = ['async', 'collection', 'convert', 'core', 'developer', 'math', 'typed_data'];
const JS_INTEROP = ['js_interop', 'js_interop_unsafe'];
const BY_PLATFORM: Readonly<Record<string, readonly string[]>> = {
  vm: ['cli', 'concurrent', 'ffi', 'io', 'isolate', 'mirrors', 'nativewrappers', 'vmservice_io'],
  web: [...JS_INTEROP, 'html', 'html_common', 'indexed_db', 'js', 'js_util', 'svg', 'web_audio', 'web_gl'],
  wasm: [...JS_INTEROP, 'isolate', 'nativewrappers'],
};

export const PLATFORMS: readonly string[] = Object.keys(BY_PLATFORM);

export function listSdkLibraries(platform: string, hasFlutter: boolean): ReadonlySet<string> {
  const libraries = new Set([...EVERYWHERE, ...(BY_PLATFORM[platform] ?? [])]);
  if (hasFlutter) libraries.add('ui');
  if (hasFlutter && platform !== 'vm') libraries.add('ui_web');
  return libraries;
}
