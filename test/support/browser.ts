import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

function findChromium() {
  const places = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const found = process.env.CHROMIUM ?? places.find((place) => existsSync(place));
  if (!found) throw new Error('These tests need `chromium` on PATH, or its path in CHROMIUM.');
  return found;
}

/**
 * One Chromium for a test file. Gives a function that opens the console in a fresh profile. A test fails if its
 * page breaks the content security policy, throws, opens an alert, or asks any other origin for anything.
 */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ['--disable-gpu', '--disable-quic'],
    });
  });
  afterAll(() => browser?.close());

  /**
   * @param user a client, signed in to the console if it has a token
   * @param options.mayAsk other origins that the page may ask
   */
  return async function open(user, { project = undefined, path = '/', mayAsk = [], ...options } = {}) {
    const { origin } = new URL(user.url);
    const stored = { 'keel.token': user.token, 'keel.project': project?.id };
    const localStorage = Object.entries(stored).flatMap(([name, value]) => (value ? [{ name, value }] : []));
    const context = await browser.newContext({
      baseURL: user.url,
      viewport: { width: 1360, height: 900 },
      // Playwright fills the storage from a blank page at the origin's root, which can ask for /favicon.ico.
      storageState: { cookies: [], origins: localStorage.length > 0 ? [{ origin, localStorage }] : [] },
      ...options,
    });
    context.setDefaultTimeout(60_000);
    const faults = [];
    await context.exposeFunction('reportViolation', (violation) => faults.push(violation));
    await context.addInitScript(
      `addEventListener('securitypolicyviolation', (event) => reportViolation(event.violatedDirective + ' ' + event.blockedURI))`,
    );
    context.on('weberror', (error) => faults.push(error.error().stack));
    context.on('dialog', (dialog) => faults.push(`A dialog said ${dialog.message()}`) && dialog.dismiss());
    context.on('request', (request) => {
      if (![origin, ...mayAsk].includes(new URL(request.url()).origin))
        faults.push(`It asked for ${request.url()}`);
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    const page = await context.newPage();
    await page.goto(path);
    return page;
  };
}

export const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();

export const follow = (scope, name) => scope.getByRole('link', { name }).first().click();

export async function fill(scope, values) {
  for (const [label, value] of Object.entries(values))
    await scope.getByLabel(label, { exact: true }).fill(value);
}

/** What a field suggests. */
export const offered = (scope, label) =>
  scope
    .getByLabel(label, { exact: true })
    .evaluate(({ list }) => [...list.options].map(({ value }) => value));

/** Waits for `text` to be shown, and gives all the text of its element. */
export const shown = (scope, text) => scope.getByText(text).first().innerText();

/** Waits until a view has a heading and has loaded everything. */
export const settled = (page) =>
  page.waitForFunction(
    () => document.querySelector('h1') && !document.querySelector('[aria-label="Loading"]'),
  );

/** What axe finds to be serious or critical in the view as it stands. */
export async function seriousViolations(page) {
  await settled(page);
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() =>
    window.axe.run({ resultTypes: ['violations'], preload: false }),
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}

/** Presses a button, and gives the file that it downloads, as `setInputFiles` takes it. */
export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
  const buffer = Buffer.concat(await (await file.createReadStream()).toArray());
  return { name: file.suggestedFilename(), mimeType: 'application/octet-stream', buffer };
}
