import { gzipSync } from 'node:zlib';

export const appFile = (name: string, applications = '', more = '') =>
  `{application, ${name}, [\n  {applications, [${applications}]}${more}\n]}.\n`;

export const umbrellaApp = (name: string, applications = '') => ({
  [`apps/${name}/src/${name}.app.src`]: appFile(name, applications),
});

export function createTar(files: Record<string, string | Buffer>) {
  const blocks = Object.entries(files).flatMap(([name, content]) => {
    const header = Buffer.alloc(512);
    const bytes = Buffer.from(content);
    header.write(name);
    header.write(bytes.length.toString(8).padStart(11, '0'), 124);
    header.write('0', 156);
    return [header, bytes, Buffer.alloc((512 - (bytes.length % 512)) % 512)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** A release as it lies under `REBAR_CACHE_DIR`. */
export function cachedRelease(release: string, requirements = '', sources: Record<string, string> = {}) {
  return {
    [`hex/hexpm/packages/${release}.tar`]: createTar({
      VERSION: '3',
      'metadata.config': `{<<"requirements">>, [${requirements}]}.`,
      'contents.tar.gz': gzipSync(createTar(sources)),
    }),
  };
}
