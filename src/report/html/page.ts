import { createHash } from 'node:crypto';
import { SCRIPT, STYLE } from '#generated/page-assets';
import type { Review } from '../../analysis/gates/review.js';
import { escapeLogLine } from '../../common/wording.js';
import { buildPageData, type PageContext } from './page-data.js';

/** Returns one file that makes no request. Names from the repository are stored as JSON and only ever drawn as text. */
export function renderHtml(review: Review, context: PageContext): string {
  const data = buildPageData(review, context);
  const headline = escapeHtml(data.verdict.headline);
  const policy = [
    "default-src 'none'",
    `script-src ${hashForPolicy(SCRIPT)}`,
    `style-src ${hashForPolicy(STYLE)}`,
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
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

function hashForPolicy(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

function escapeHtml(text: string): string {
  return escapeLogLine(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}
