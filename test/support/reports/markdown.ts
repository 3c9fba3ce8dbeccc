import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';

/** Renders Markdown as GitHub does, but with no sanitiser that could hide an escaping bug. */
export function renderAsGitHub(markdown: string) {
  return micromark(markdown, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] });
}

export function findDiagrams(markdown: string) {
  return [...markdown.matchAll(/^```mermaid\n(.*?)\n```$/gms)].map(([, diagram]) => diagram as string);
}
