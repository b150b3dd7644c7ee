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

const chips = () => workbench().chips();

/** Whether all of an element shows, without scrolling the page or a section. */
const isInView = (selector: string) =>
  workbench()
    .dashboard.locator(selector)
    .first()
    .evaluate(
      (element) =>
        new Promise((resolve) =>
          new IntersectionObserver(([seen]) => resolve(seen.intersectionRatio > 0.99), { root: document }).observe(
            element,
          ),
        ),
    );

test('half a window shows the headline, the finding, the timeline, and five each of errors and slow resources', async () => {
  const code = workbench();
  await code.settled();
  const parts = [
    '#headline',
    '.finding',
    '#timeline canvas',
    '#errors tr.item:nth-child(5)',
    '#slowest tr.item:nth-child(5)',
  ];
  for (const part of parts) expect(await isInView(part), part).toBe(true);
  const page = await code.dashboard
    .locator('html')
    .evaluate((html) => [html.clientWidth, html.scrollHeight - html.clientHeight]);
  expect(page[0]).toBeLessThan(800);
  expect(page[1]).toBe(0);
  expect(
    (await code.dashboard.locator('#errors').innerText()).match(/The application or a module failed/g),
  ).toHaveLength(1);

  await code.run('View: Join All Editor Groups');
  const top = async (section: string) => (await code.dashboard.locator(section).boundingBox())?.y;
  await expect.poll(async () => (await top('#errors')) === (await top('#slowest'))).toBe(true);
  expect(await isInView('#slowest tr.item:nth-child(10)')).toBe(true);
});

test('Slowest marks hang-ups, and ranks by total time and by route in a click each', async () => {
  const code = workbench();
  const names = async () => (await code.rows('slowest')).map(([name]) => name);
  await expect.poll(async () => (await names())[0]).toBe('/downloads/catalogue.pdf9 hang-ups: 90% of the time');
  await code.dashboard.getByRole('button', { name: 'by total time' }).click();
  await code.dashboard.getByRole('button', { name: 'by route' }).click();
  const { slowest } = cliJson(['analyze', SAMPLE, '--by', 'route', '--rank', 'total']);
  await expect
    .poll(() => code.dashboard.locator('#slowest button.link').allTextContents())
    .toEqual(slowest.map(({ resource }: { resource: string }) => resource));
});

test("a field's value is kept or excluded, chips go one by one, and Back and Forward retrace that", async () => {
  const code = workbench();
  const { dashboard } = code;
  const press = (name: string) => dashboard.getByRole('button', { name, exact: true }).first().click();
  await code.show('Fields');
  await press('Keep only server:10.0.1.13');
  await press('Exclude status:200');
  const both = ['server:10.0.1.13', '-status:200'];
  await expect.poll(chips).toEqual(both);
  const { entries } = cliJson(['analyze', SAMPLE, '--filter', both.join(' ')]);
  await expect.poll(() => code.figure('entries')).toBe(formatCount(entries));
  await expect
    .poll(() => dashboard.locator('.field', { hasText: /^server/ }).textContent())
    .toBe('server10.0.1.13100%');
  await press('Remove server:10.0.1.13');
  await expect.poll(chips).toEqual(['-status:200']);
  await dashboard.locator('vscode-button[title^=Back]').click();
  await expect.poll(chips).toEqual(both);
  await code.page.keyboard.press('Alt+ArrowLeft');
  await expect.poll(chips).toEqual(['server:10.0.1.13']);
  await dashboard.locator('vscode-button[title^=Forward]').click();
  await expect.poll(chips).toEqual(both);

  // A chip that is being edited stays until its new text is applied.
  for (const chip of await dashboard.getByTitle('Edit').all()) await chip.click();
  await code.filter('status:404');
  await expect.poll(chips).toEqual(['server:10.0.1.13', 'status:404']);
});

test('from the finding to a causing line in two clicks', async () => {
  const code = workbench();
  const { dashboard } = code;
  await dashboard.locator('#findings .finding').click();
  await dashboard.locator('#errors[aria-busy=false] button.link', { hasText: '/api/pay' }).first().click();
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
  const { dashboard } = code;
  await expect.poll(() => code.inkedPixels(dashboard.locator('#timeline canvas'))).toBeGreaterThan(500);
  await code.drag([0.6, 0.4], [0.7, 0.4]);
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
  await expect.poll(() => column('errors', 3)).toEqual(counts(report.errorGroups));
  await code.show('Fields');
  await expect.poll(() => column('breakdown', 1)).toEqual(counts(byStatus));
  await code.show('Requests');
  await expect.poll(async () => (await code.requests())[0]?.[0]).toBe(report.from.slice(11, 19));
  await code.show('What is different?');
  await expect
    .poll(() => dashboard.locator('#differences').innerText())
    .toContain(`${formatCount(report.entries)} selected`);
});

test('a box round the slow cells becomes a filter, and names what is different', async () => {
  const code = workbench();
  await code.settled();
  await code.drag([0.62, 0.05], [0.68, 0.22]);
  await expect
    .poll(chips)
    .toEqual([expect.stringMatching(/^2024-03-04 13:\d0 to 15:\d0 UTC$/), expect.stringMatching(/ s to 2 min$/)]);
  await expect.poll(async () => (await code.rows('differences'))[0]?.slice(0, 2)).toEqual(['route', '/api/pay']);
});

test('buckets follow the zoom down to seconds, and the lines are one switch away', async () => {
  const code = workbench();
  const title = () => code.dashboard.locator('#timeline .section-head').textContent();
  await expect.poll(title).toMatch(/^Latency per 10 minmean per minute/);
  await code.dashboard.getByRole('button', { name: 'Lines', exact: true }).click();
  await expect.poll(title).toMatch(/^Latency per minutemeanp95/);
  await code.dashboard.getByRole('button', { name: 'Heat map' }).click();
  await code.filter('time:2024-03-04T14:00..2024-03-04T14:10');
  await expect.poll(title).toMatch(/^Latency per 5 s/);
  await code.drag([0.35, 0.85], [0.45, 0.85]);
  await expect.poll(title).toMatch(/^Latency per second/);
  await expect.poll(chips).toEqual([expect.stringMatching(/ 14:02:\d\d to 14:03:\d\d UTC$/)]);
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
  await expect.poll(() => code.selectedLine()).toContain('/api/pay');
});

test('the view survives hiding the panel and reloading the window', async () => {
  const code = workbench();
  await code.filter('url:/search');
  await code.dashboard.getByText('Local time', { exact: true }).click();
  await code.show('Requests');
  await code.dashboard.getByRole('button', { name: 'Duration', exact: true }).click();
  const view = async () => [
    await chips(),
    await code.dashboard.locator('#time-span').innerText({ timeout: 2000 }),
    (await code.requests())[0]?.[2],
  ];
  const expected = [['url:/search'], expect.stringMatching(/^2024-03-04 05:34 .* local/), '1.7 s'];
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
  await code.filter('-url:/robots.txt');
  const main = code.dashboard.locator('main');
  const frame = await (await main.elementHandle())?.ownerFrame();
  await frame?.evaluate(axe.source);
  for (const tab of await code.dashboard.getByRole('tab').allTextContents()) {
    await code.show(tab);
    if (tab === 'Requests') {
      await code.dashboard.locator('#row-2').click();
      await code.dashboard.locator('#details .fields').waitFor();
    }
    await code.settled();
    const { violations, passes } = (await frame?.evaluate('axe.run("main")')) as axe.AxeResults;
    const failures = violations.flatMap(({ id, nodes }) =>
      nodes.slice(0, 4).map((node) => `${id} ${node.html} ${node.failureSummary}`),
    );
    expect.soft(failures, tab).toEqual([]);
    expect(passes.length).toBeGreaterThan(15);
    await code.screenshot(`${theme} ${tab.replace('?', '')}`);
  }
});
