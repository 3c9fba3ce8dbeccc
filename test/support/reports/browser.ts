import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, type BrowserContextOptions, chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { makeFolder } from '../folder.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

const executablePath =
  process.env.CHROMIUM_PATH ??
  NAMES.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name))).find(
    (path) => existsSync(path),
  );

/** A developer may lack a browser. CI may not. */
export const skipsBrowser = executablePath === undefined && !process.env.CI;

export function launchBrowser() {
  if (!executablePath) throw new Error('No Chromium is on PATH. Install it, or set CHROMIUM_PATH.');
  // With no name resolving, neither the browser nor a broken page can reach a host.
  const args = ['--disable-background-networking', '--host-resolver-rules=MAP * ~NOTFOUND'];
  return chromium.launch({ executablePath, args, timeout: 120_000 });
}

/** Opens the text as a file. The running test fails if the page makes a request, logs an error or throws. */
export async function openPage(browser: Browser, html: string, options: BrowserContextOptions = {}) {
  const url = pathToFileURL(join(makeFolder({ 'report.html': html }), 'report.html')).href;
  const page = await browser.newPage({ offline: true, ...options });
  const errors: string[] = [];
  page.on('request', (request) => request.url() === url || errors.push(`request: ${request.url()}`));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.message));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.goto(url);
  return { page, errors };
}
