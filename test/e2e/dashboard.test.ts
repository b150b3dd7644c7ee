import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import { beforeEach, expect, test } from 'vitest';
import { formatCount } from '../../src/common/wording';
import { cliJson } from '../harness/cli';
import { useWorkbench } from '../harness/e2e';
import { folderOf, ROOT } from '../harness/engine';

const SAMPLE = join(ROOT, 'media', 'sample.log');
const workbench = useWorkbench(folderOf({ 'empty.txt': '' }));

beforeEach(async () => {
  await workbench().run('IIS Log: Open Sample Log');
  await workbench().dashboard.locator('#findings .finding').waitFor();
});

const chips = () => workbench().dashboard.locator('.chip').allTextContents();

test('from the finding to a causing line in three clicks', async () => {
  const code = workbench();
  const { dashboard } = code;
  await dashboard.locator('#findings .finding').click();
  await dashboard.locator('#errors[aria-busy=false] button.link', { hasText: '/api/pay' }).first().click();
  await dashboard.locator('#errors .request-list button.link').first().click();
  await expect.poll(() => code.cursor()).not.toMatch(/^(Ln 1,|$)/);
  const line = Number(/\d+/.exec(await code.cursor()));
  expect(readFileSync(SAMPLE, 'utf8').split('\n')[line - 1]).toMatch(/^2024-03-04 14:.* \/api\/pay .* 500 /);
});

test('a finding says who was affected and what to check', async () => {
  const followUp = await workbench().dashboard.locator('#findings .follow-up').first().textContent();
  expect(followUp).toMatch(/^\d+ requests from \d+ clients\. \w.*\.$/);
});

test('every table follows a dragged range', async () => {
  const code = workbench();
  const { dashboard, page } = code;
  await expect.poll(() => code.inkedPixels(dashboard.locator('#timeline canvas'))).toBeGreaterThan(500);
  const { x = 0, y = 0, width = 0, height = 0 } = (await dashboard.locator('#timeline canvas').boundingBox()) ?? {};
  await page.mouse.move(x + width * 0.6, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.7, y + height / 2, { steps: 5 });
  await page.mouse.up();
  await expect.poll(chips).toHaveLength(1);
  const [from, to] = (await chips())[0].match(/\d\d:\d\d/g) ?? [];
  const filter = ['--filter', `time:${from}..${to}`];
  const report = cliJson(['analyze', SAMPLE, ...filter]);
  const byStatus = cliJson(['analyze', SAMPLE, ...filter, '--by', 'status', '--rank', 'count']).slowest;
  expect(report.entries).toBeLessThan(5000);
  const column = async (section: string, index: number) => (await code.rows(section)).map((cells) => cells[index]);
  const counts = (items: { count: number }[]) => items.map(({ count }) => formatCount(count));
  await expect.poll(() => code.figure('entries')).toBe(formatCount(report.entries));
  await expect.poll(() => column('slowest', 1)).toEqual(counts(report.slowest));
  await expect.poll(() => column('errors', 1)).toEqual(counts(report.errorGroups.slice(0, 10)));
  await expect.poll(() => column('breakdown', 1)).toEqual(counts(byStatus));
  await expect.poll(async () => (await column('requests', 1))[0]).toBe(report.from.slice(11, 19));
  await expect
    .poll(() => dashboard.locator('#differences').innerText())
    .toContain(`${formatCount(report.entries)} selected`);
});

test('it works by keyboard alone', async () => {
  const code = workbench();
  const { keyboard } = code.page;
  const tabTo = async (selector: string) => {
    for (let n = 0; n < 200 && (await code.dashboard.locator(`${selector}:focus`).count()) === 0; n++)
      await keyboard.press('Tab');
  };
  await tabTo('#filter');
  await keyboard.type('status:5xx ms>soon\n');
  await expect.poll(() => code.dashboard.locator('#filter-mistake').innerText()).toContain('is not a duration');
  // The mistake is selected, so typing replaces it.
  await keyboard.type('1000\n');
  await expect.poll(chips).toEqual(['status:5xx', 'ms>1000']);
  await code.settled();
  await tabTo('#timeline canvas');
  for (const key of ['Home', 'Shift+End', 'Enter']) await keyboard.press(key);
  await expect.poll(chips).toHaveLength(3);
  await code.settled();
  await tabTo('#errors button.link');
  await keyboard.press('Enter');
  await code.dashboard.locator('#errors .request-list').waitFor();
  for (const key of ['ArrowDown', 'Enter']) await keyboard.press(key);
  await expect.poll(() => code.selectedLine()).toContain('/api/pay');
});

test('the view survives hiding the panel and reloading the window', async () => {
  const code = workbench();
  await code.filter('url:/search');
  await code.dashboard.getByText('Local time', { exact: true }).click();
  const view = async () => [await chips(), await code.dashboard.locator('#time-span').innerText({ timeout: 2000 })];
  const expected = [['url:/search'], expect.stringMatching(/^2024-03-04 05:34 .* local/)];
  await expect.poll(view).toEqual(expected);
  await code.open('empty.txt');
  await code.page.locator('.tab', { hasText: 'Analysis' }).click();
  await expect.poll(view).toEqual(expected);
  await code.reload();
  await expect.poll(view, { timeout: 90_000 }).toEqual(expected);
});

test.each(['Dark Modern', 'Dark High Contrast', 'Light Modern'])('it passes axe-core in %s', async (theme) => {
  const code = workbench();
  await code.setTheme(theme);
  await code.dashboard.locator('#errors button.link').first().click();
  await code.filter('-url:/robots.txt');
  await code.settled();
  const main = code.dashboard.locator('main');
  const frame = await (await main.elementHandle())?.ownerFrame();
  await frame?.evaluate(axe.source);
  const { violations, passes } = (await frame?.evaluate('axe.run("main")')) as axe.AxeResults;
  expect(
    violations.flatMap(({ id, nodes }) => nodes.slice(0, 4).map((node) => `${id} ${node.html} ${node.failureSummary}`)),
  ).toEqual([]);
  expect(passes.length).toBeGreaterThan(15);
  await code.screenshot(theme);
});
