import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';

export function elmModule(name: string, imports: string[] = [], body = 'value = 1') {
  return `module ${name} exposing (..)\n\n${imports.map((target) => `import ${target}\n`).join('')}\n${body}\n`;
}

export function elmJson(changes: Record<string, unknown> = {}) {
  const manifest = {
    type: 'application',
    'source-directories': ['src'],
    'elm-version': '0.19.1',
    dependencies: { direct: { 'elm/core': '1.0.5', 'elm/html': '1.0.0' }, indirect: { 'elm/json': '1.1.3' } },
    'test-dependencies': { direct: {}, indirect: {} },
  };
  return JSON.stringify({ ...manifest, ...changes }, null, 2);
}

export function elmPackageJson(name: string, version: string, exposed: unknown, dependencies = {}) {
  const manifest = { type: 'package', name, version, 'exposed-modules': exposed, dependencies };
  return JSON.stringify(
    { ...manifest, 'elm-version': '0.19.0 <= v < 0.20.0', 'test-dependencies': {} },
    null,
    2,
  );
}

/** Main imports Page, which imports Api, which imports Util: four levels. A module's first import is on line 3. */
export const ELM_APP = {
  'elm.json': elmJson(),
  'src/Main.elm': elmModule('Main', ['Page', 'Html'], 'main = Html.text "hello"'),
  'src/Page.elm': elmModule('Page', ['Api']),
  'src/Api.elm': elmModule('Api', ['Util']),
  'src/Util.elm': elmModule('Util'),
};

const ONE_X = '1.0.0 <= v < 2.0.0';

/** By `author/name/version`: what `ELM_APP` needs. */
export const ELM_PACKAGES: Record<string, string> = {
  'elm/core/1.0.5': elmPackageJson('elm/core', '1.0.5', { Main: ['Basics', 'List'], More: ['Dict'] }),
  'elm/json/1.1.3': elmPackageJson('elm/json', '1.1.3', ['Json.Decode'], { 'elm/core': ONE_X }),
  'elm/html/1.0.0': elmPackageJson('elm/html', '1.0.0', ['Html'], { 'elm/core': ONE_X, 'elm/json': ONE_X }),
};

/** The files of an `ELM_HOME` as the compiler leaves it. */
export function elmHomeFiles(packages = ELM_PACKAGES, compiler = '0.19.1') {
  return Object.fromEntries(
    Object.entries(packages).flatMap(([id, manifest]) => [
      [`${compiler}/packages/${id}/elm.json`, manifest],
      [`${compiler}/packages/${id}/src/Placeholder.elm`, elmModule('Placeholder')],
    ]),
  );
}

/** A loopback package registry for the running test. Push statuses onto `errorStatuses` to fail the next requests. */
export async function startElmRegistry(packages = ELM_PACKAGES) {
  const requests: string[] = [];
  const errorStatuses: number[] = [];
  const registry = {};
  for (const [author, name, version] of Object.keys(packages).map((id) => id.split('/'))) {
    registry[`${author}/${name}`] = [...(registry[`${author}/${name}`] ?? []), version];
  }
  const server = createServer(({ url = '' }, response) => {
    requests.push(url);
    const body =
      url === '/all-packages'
        ? JSON.stringify(registry)
        : packages[url.slice('/packages/'.length, -'/elm.json'.length)];
    response.writeHead(errorStatuses.shift() ?? (body ? 200 : 404)).end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { requests, errorStatuses, env: { BUILDPLAN_ELM_PACKAGE_URL: url } };
}
