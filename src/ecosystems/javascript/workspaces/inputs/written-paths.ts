// Finds text that looks like a path in a script, config or stylesheet. The text is only searched, never run, so the
// result is a list of candidates. The caller keeps those that name something in the repository.

export interface WrittenPath {
  readonly text: string;
  /**
   * - `relative`: it starts at the file's folder, or at the package's folder, in which scripts run.
   * - `module`: it is relative, and starts only at the file's folder, as in `jest.mock('../x')`.
   * - `joined`: it is joined to a folder that a variable holds, as in `path.join(root, 'docs')`.
   * - `root`: it starts at the workspace's root.
   * - `package`: it may start with the name of a package.
   */
  readonly kind: 'relative' | 'module' | 'joined' | 'root' | 'package';
}

const RELATIVE_PATH = /(?<![\w.@*-])\.\.?\/(?:\{[^\s'"`{}]*\}|[^\s'"`,;()<>|&=\\])*/g;
const ROOT_PATH = /(?:\{workspaceRoot\}|\$TURBO_ROOT\$|\$\{?PROJECT_CWD\}?)\/([^\s'"`;()<>|&=\\]+)/g;
const PACKAGE_PATH = /(?:['"`]~?|node_modules\/)((?:@[\w.-]+\/)?\w[\w.-]*\/[\w./@-]+)/g;
const JOIN_CALL =
  /\b(?:join|resolve)\(\s*((?:[\w$.]+(?:\([^()]*\))?\s*,\s*)?)((?:['"`][^'"`\n]*['"`]\s*,?\s*)+)/g;
const STYLESHEET_IMPORT = /(?:@import|@use|@forward|\burl\()\s*['"]?([\w@][^\s'");]*)/g;
const STYLESHEET = /\.(?:css|scss|sass|less|styl)$/;
const MODULE_KEYWORD = /(?:\bfrom|\bimport|\brequire|[mM]ock|Actual)\s*\(?\s*\\?['"`]$/;
const COMMENT_LINE = /^\s*(?:\/\/(?!\/)|\/?\*|#\s)/;
// The start of a line is searched only this far back, so that a minified file takes linear time.
const LOOK_BEHIND = 200;
// Longer text is encoded data, and could be too long for the glob matcher.
const MAX_PATH_LENGTH = 1024;

export function findWrittenPaths(path: string, text: string): WrittenPath[] {
  const found: WrittenPath[] = [];
  for (const match of text.matchAll(RELATIVE_PATH)) {
    const before = text.slice(Math.max(0, match.index - LOOK_BEHIND), match.index);
    const lineStart = before.slice(before.lastIndexOf('\n') + 1);
    if (COMMENT_LINE.test(lineStart)) continue;
    found.push({ text: match[0], kind: MODULE_KEYWORD.test(lineStart) ? 'module' : 'relative' });
  }
  for (const [, written = ''] of text.matchAll(ROOT_PATH)) found.push({ text: written, kind: 'root' });
  for (const [, written = ''] of text.matchAll(PACKAGE_PATH)) found.push({ text: written, kind: 'package' });
  for (const [, variable = '', literals = ''] of text.matchAll(JOIN_CALL)) {
    const segments = [...literals.matchAll(/['"`]([^'"`]*)['"`]/g)].map(([, segment]) => segment);
    const isRelative = variable === '' || /dirname|cwd/.test(variable);
    found.push({ text: segments.join('/'), kind: isRelative ? 'relative' : 'joined' });
  }
  if (STYLESHEET.test(path)) {
    for (const [, written = ''] of text.matchAll(STYLESHEET_IMPORT))
      found.push({ text: written, kind: 'module' });
  }
  return found.filter((written) => written.text.length <= MAX_PATH_LENGTH);
}
