import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { project } from '../helpers/project.js';

const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
  .find(existsSync);
if (!executablePath) process.stderr.write('Skipped: the browser tests of the HTML report need chromium on the PATH.\n');

describe.skipIf(!executablePath)('the HTML report in a browser', () => {
  let browser;
  beforeAll(async () => {
    // Chromium's sandbox does not start for root.
    browser = await chromium.launch({ executablePath, chromiumSandbox: process.getuid?.() !== 0 });
  });
  afterAll(() => browser?.close());

  /** The test fails if the page logs an error, opens a dialog or asks for anything but itself. */
  async function show(repo, options) {
    const file = join(repo.home, 'report.html');
    repo.forge('health', '--format', 'html', '--output', file);
    const page = await browser.newPage(options);
    const events = [];
    for (const name of ['pageerror', 'console', 'dialog', 'request']) page.on(name, () => events.push(name));
    onTestFinished(async () => {
      await page.close();
      expect(events).toEqual(['request']);
    });
    await page.goto(pathToFileURL(file).href);
    return page;
  }

  const listed = (page) => page.locator('.place code:first-child').allTextContents();

  function shop() {
    return project({
      'api/pay.js': "import '../web/cart.js';\neval(card);\nlog(1);\n",
      'web/cart.js': "import '../api/pay.js';\nlog('Total');\n",
      'webhooks/ping.js': 'log(3);\n',
    })
      .plugin({ id: 'no-eval', pattern: 'eval($X)', description: 'Runs text.', suggestion: 'Parse it.' })
      .plugin({ id: 'no-log', severity: 'P3', pattern: 'log($X)', url: 'https://example.com/log' });
  }

  test('shows the score, and each finding with its code, reason and remedy', async () => {
    const repo = shop();
    const page = await show(repo);
    expect(await page.innerText('#score')).toContain(`Score ${repo.health().summary.score}/100`);
    expect(await page.innerText('.finding')).toMatch(/P1.*api\/pay.js:2:1.*no-eval.*Runs text\..*Parse it\./s);
    expect(await page.innerText('.finding mark')).toBe('eval(card)');
    expect(await page.getAttribute('.finding a', 'href')).toBe('https://example.com/log');
    expect(await page.innerText('#worst-files li')).toMatch(/api\/pay.js\s+3/);
  });

  test('filters by severity, rule, folder, file and text', async () => {
    const page = await show(shop());
    await page.getByRole('button', { name: 'P1 error' }).click();
    await page.getByRole('button', { name: 'P2 warning' }).click();
    expect(await listed(page)).toEqual(['api/pay.js:2:1', 'api/pay.js:1:1']);
    await page.click('#clear');
    await page.selectOption('#rule', 'no-log');
    await page.selectOption('#folder', 'web');
    expect(await listed(page)).toEqual(['web/cart.js:2:1']);
    await page.click('#clear');
    await page.getByRole('button', { name: 'ping.js' }).click();
    expect([await listed(page), await page.inputValue('#folder')]).toEqual([
      ['webhooks/ping.js:1:1'],
      'webhooks/ping.js',
    ]);
    await page.fill('#query', 'eval');
    expect(await page.innerText('#list')).toBe('No finding passes these filters.');
  });

  test('marks cycles, and works by keyboard', async () => {
    const page = await show(shop());
    expect(await page.locator('.box.cycle title').allTextContents()).toEqual([
      'api: 1 file · cycle',
      'web: 1 file · cycle',
    ]);
    expect(await page.locator('.arrow.cycle').count()).toBe(2);
    await page.keyboard.press('/');
    await page.keyboard.type('total LOG');
    expect(await listed(page)).toEqual(['web/cart.js:2:1']);
    await page.locator('#top-rules button').last().focus();
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    expect(await listed(page)).toEqual(['api/pay.js:2:1', 'api/pay.js:1:1', 'api/pay.js:3:1']);
  });

  test('follows the colour scheme, and fits a phone', async () => {
    const page = await show(shop(), { colorScheme: 'dark', viewport: { width: 360, height: 700 } });
    const red = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await red()).toBeLessThan(50);
    await page.click('#theme');
    expect(await red()).toBeGreaterThan(200);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test('text stays text, and only a web address is a link', async () => {
    const markup = '</script></pre><img src=x onerror=alert(1)>';
    const rule = { pattern: 'f($X)', message: markup, description: markup, url: 'javascript:alert(1)' };
    const page = await show(project({ '<img src=x>/a.js': `f('${markup}\u202e');\n` }).plugin(rule));
    expect(await page.innerText('.finding h3')).toContain(markup);
    expect(await page.innerText('mark')).toBe(`f('${markup}\\u202e')`);
    expect(await page.locator('img, main a').count()).toBe(0);
  });

  test('holds one page of 20,000 findings at a time, and searches all', async () => {
    const code = (from) => Array.from({ length: 1000 }, (_, at) => `f(${from + at});\n`).join('');
    const files = Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`${at + 10}.js`, code(at * 1000)]));
    const page = await show(project(files).plugin({ regex: '^f.*', include: '*.js' }));
    expect(await page.innerText('#page')).toBe('Page 1 of 800');
    await page.click('#next');
    expect(await listed(page)).toEqual(Array.from({ length: 25 }, (_, at) => `10.js:${at + 26}:1`));
    await page.fill('#query', 'f(19999)');
    expect(await listed(page)).toEqual(['29.js:1000:1']);
  });

  test('says so when there is nothing to report, and what was not checked', async () => {
    const page = await show(project({ 'a.js': 'let = (' }));
    expect(await page.innerText('#list')).toBe('Nothing to report.');
    expect(await page.innerText('#notices')).toMatch(/1 notice.*a\.js It has a syntax error/s);
  });
});
