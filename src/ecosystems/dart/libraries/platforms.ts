// The `dart:` libraries of each platform, as dart-lang/build lists them.

const EVERYWHERE = 'async collection convert core developer math typed_data _internal';
const BROWSER = 'js js_interop js_interop_unsafe js_util _js_annotations';
const OWN: Readonly<Record<string, string>> = {
  vm: 'cli ffi io isolate mirrors nativewrappers profiler vmservice_io',
  web: `${BROWSER} html html_common indexed_db svg web_audio web_gl web_sql`,
  wasm: `${BROWSER} ffi`,
};

export const PLATFORMS: readonly string[] = Object.keys(OWN);

export function sdkLibraries(platform: string, hasFlutter: boolean): ReadonlySet<string> {
  const ofFlutter = platform === 'vm' ? ['ui'] : ['ui', 'ui_web'];
  return new Set([...`${EVERYWHERE} ${OWN[platform]}`.split(' '), ...(hasFlutter ? ofFlutter : [])]);
}
