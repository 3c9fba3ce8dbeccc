export const makePackage = (name: string, depends = '', more = '') => ({
  [`packages/${name}/build.sh`]: `TERMUX_PKG_VERSION=1\nTERMUX_PKG_DEPENDS="${depends}"\n${more}`,
});
export const TREE = {
  'repo.json': '{ "pkg_format": "debian", "packages": {} }',
  ...makePackage('app', 'bundle'),
  ...makePackage('bundle', 'lib', 'TERMUX_PKG_METAPACKAGE=true'),
  ...makePackage('lib'),
  ...makePackage('alone'),
  ...makePackage('intel', '', 'TERMUX_PKG_EXCLUDED_ARCHES="aarch64"'),
};
