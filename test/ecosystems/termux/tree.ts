export const recipe = (name: string, depends = '', more = '') => ({
  [`packages/${name}/build.sh`]: `TERMUX_PKG_VERSION=1\nTERMUX_PKG_DEPENDS="${depends}"\n${more}`,
});
export const TREE = {
  'repo.json': '{ "pkg_format": "debian", "packages": {} }',
  ...recipe('app', 'bundle'),
  ...recipe('bundle', 'lib', 'TERMUX_PKG_METAPACKAGE=true'),
  ...recipe('lib'),
  ...recipe('alone'),
  ...recipe('intel', '', 'TERMUX_PKG_EXCLUDED_ARCHES="aarch64"'),
};
