import { createHash } from 'node:crypto';
import { SCRIPT, STYLE } from '#generated/page-assets';
import type { Review } from '../../analysis/gates/review.js';
import { escapeLogLine } from '../../common/wording.js';
import { type PageContext, pageData } from './page-data.js';

/** One file that makes no request. Names from the repository travel as JSON and are only ever drawn as text. */
export function renderHtml(review: Review, context: PageContext): string {
  const data = pageData(review, context);
  const headline = escapeHtml(data.verdict.headline);
  const policy = `default-src 'none'; script-src ${hashOf(SCRIPT)}; style-src ${hashOf(STYLE)}; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>buildplan: ${headline}</title>
<style>${STYLE}</style>
</head>
<body>
<noscript><main><h1>${headline}</h1><p>The rest of this report needs JavaScript.</p></main></noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${SCRIPT}</script>
</body>
</html>`;
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

function escapeHtml(text: string): string {
  return escapeLogLine(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}
