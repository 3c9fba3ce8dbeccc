import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { escapeLogLine } from '../../src/common/wording.js';
import { renderMermaid } from '../../src/report/diagrams/mermaid.js';
import { launchBrowser, openPage, skipsBrowser } from '../support/reports/browser.js';
import { HOSTILE_PIECES, hostileName } from '../support/reports/hostile.js';
import { findDiagrams } from '../support/reports/markdown.js';

const COMMENTS = new URL('snapshots/comments/', import.meta.url);

describe.skipIf(skipsBrowser)('Mermaid itself', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  async function openMermaid() {
    const { page } = await openPage(browser, '<!doctype html><meta charset="utf-8"><main></main>');
    await page.addScriptTag({ path: createRequire(import.meta.url).resolve('mermaid/dist/mermaid.min.js') });
    return {
      parse: (text: string) =>
        page.evaluate(async (source) => (await mermaid.parse(source)).diagramType, text),
      draw: (text: string) =>
        page.evaluate(async (source) => {
          const main = document.querySelector('main');
          main.innerHTML = '';
          main.innerHTML = (await mermaid.render('drawn', source)).svg;
          const all = (selector: string) => [...main.querySelectorAll(selector)];
          return {
            labels: all('.node .nodeLabel').map((label) => label.textContent.trim()),
            markup: all('.nodeLabel *:not(p), a').map((element) => element.outerHTML),
            edges: all('path.flowchart-link').length,
          };
        }, text),
    };
  }

  it('parses every diagram of the comment snapshots', async () => {
    const { parse } = await openMermaid();
    const diagrams = readdirSync(COMMENTS).flatMap((name) =>
      findDiagrams(readFileSync(new URL(name, COMMENTS), 'utf8')),
    );
    expect(diagrams.length).toBeGreaterThan(10);
    for (const diagram of diagrams) expect(await parse(diagram)).toMatch(/^flowchart/);
    await expect(parse('flowchart LR\n  a["x"]"] --> b')).rejects.toThrow(/Parse error/);
  });

  it('draws hostile names as their own text', async () => {
    const { draw } = await openMermaid();
    const names = [...new Set([...HOSTILE_PIECES, ...fc.sample(hostileName, 130)])].filter(
      (name) => escapeLogLine(name).length < 80,
    );
    const edges = [{ from: names[0], to: names[1], label: '"|x', mark: 'added' } as const];
    const drawn = await draw(renderMermaid({ nodes: names.map((name) => ({ name })), edges }));
    expect(drawn).toEqual({ labels: names.map((name) => escapeLogLine(name).trim()), markup: [], edges: 1 });
  });

  it('takes what is left of a huge graph, which counts the rest', async () => {
    const { parse } = await openMermaid();
    for (const prefix of ['', '😀'.repeat(300)]) {
      const nodes = Array.from({ length: 3000 }, (_, index) => ({
        name: `${prefix}${index}`,
        mark: 'cycle' as const,
      }));
      const edges = nodes.flatMap((from) =>
        nodes.slice(0, 5).map((to) => ({ from: from.name, to: to.name, mark: 'cycle' as const })),
      );
      const diagram = renderMermaid({ nodes, edges });
      const [, hiddenNodes, hiddenEdges] = diagram
        .match(/rest\["([\d,]+) nodes and ([\d,]+) edges/)
        .map((digits) => Number(digits.replace(',', '')));
      expect(diagram.match(/^ {2}n\d+\[/gm).length + hiddenNodes).toBe(3000);
      expect(diagram.match(/-->/g).length + hiddenEdges).toBe(15_000);
      expect(diagram.length).toBeLessThan(50_000);
      expect(await parse(diagram)).toMatch(/^flowchart/);
    }
  });
});
