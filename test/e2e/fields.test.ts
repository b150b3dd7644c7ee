// Fields that the index does not hold, in the dashboard.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useWorkbench } from '../harness/e2e';
import { appRequest, exported, folderOf, iisLog, jsonLines } from '../harness/engine';
import { repeat } from '../harness/traffic';

const FIELDS = 'date time cs-uri-stem sc-status time-taken cs(Referer) cs-uri-query cs-bytes c-ip cs(User-Agent)';
const row = (n: number) =>
  [
    `10:${String(Math.floor(n / 10)).padStart(2, '0')}:00`,
    n % 10 ? '/a 200 5 https://shop.example/' : `/old/${'abcdefghijkl'[(n / 10) % 12]} 404 5 https://shop.example/menu`,
    `tenant=${n % 3 ? 'other' : 'acme'}&token=secret`,
    n < 7 ? 2e6 : 500,
    n % 4 ? '192.0.2.1 Firefox/120' : `10.0.0.${n % 200} Googlebot/2.1`,
  ].join(' ');
const later = repeat(100, (n) => `11:00:00 /a 200 ${n % 2 ? `${n < 50 ? 9 : 900} blue` : '9 green'}`);
const folder = folderOf({
  'site.log': iisLog(repeat(600, row), FIELDS) + iisLog(later, 'date time cs-uri-stem sc-status time-taken X-Backend'),
  'telemetry.json': jsonLines(
    ...['Lyon', 'Lyon', 'Oslo'].map((city) => exported({}, {}, { location: { city } })),
    appRequest({ Properties: { plan: 'paid' } }),
  ),
});
const workbench = useWorkbench(folder);

async function expectEntries(filters: Record<string, string>) {
  const code = workbench();
  for (const [filter, entries] of Object.entries(filters)) {
    await code.filter(filter);
    await expect.poll(() => code.figure('entries'), { message: filter }).toBe(entries);
    await code.dashboard.locator('.chips').getByText('Clear').click();
  }
}

const firstTwo = async (section: string) => (await workbench().rows(section)).map((cells) => cells.slice(0, 2));

test('which page links to these 404s', async () => {
  const code = workbench();
  await code.analyzeFromExplorer('site.log');
  await code.show('What is different?');
  await expect.poll(() => firstTwo('differences')).toEqual([['referrer', 'https://shop.example/menu']]);
  await code.filter('status:404');
  await code.show('Fields');
  await code.select('Break down by', 'by referrer');
  await expect.poll(() => firstTwo('breakdown')).toEqual([['https://shop.example/menu', '60']]);
  await code.select('Break down by', 'by query.tenant');
  await expect
    .poll(() => firstTwo('breakdown'))
    .toEqual([
      ['other', '40'],
      ['acme', '20'],
    ]);
  expect(await code.dashboard.locator('#panels').textContent()).not.toContain('token');
  await code.screenshot('breakdown by a parameter');
  await code.show('Requests');
  await code.dashboard.locator('#row-0').click();
  await code.dashboard.locator('.fields').waitFor();
  await code.screenshot('details');
  await code.dashboard.locator('#details').getByRole('button', { name: 'Keep only bot:"Googlebot"' }).click();
  await expect.poll(() => code.figure('entries')).toBe('30');
});

test('filters, completion and compare take any field, and follow the file', async () => {
  const code = workbench();
  const { dashboard } = code;
  await code.analyzeFromExplorer('site.log');
  await expectEntries({ 'query.tenant:acme': '200', 'cs-bytes>1mb': '7', 'client:10.0.0.0/8': '150', '-bot:*': '550' });
  await code.filter('x-bakend:blue');
  await dashboard.locator('#filter-mistake', { hasText: 'Did you mean X-Backend?' }).waitFor();
  await code.filter('query.tenat:acme');
  await dashboard.locator('.filter-bar', { hasText: 'No entry has a value for query.tenat.' }).waitFor();
  await code.screenshot('a parameter that no entry has');
  await dashboard.locator('.chips').getByText('Clear').click();

  await code.show('Compare');
  for (const [side, filter] of [
    ['Before', 'x-backend:green,blue ms<10'],
    ['After', 'x-backend:*'],
  ]) {
    await dashboard.getByRole('textbox', { name: side }).fill(filter);
    await code.page.keyboard.press('Tab');
  }
  await code.select('What to compare', 'by X-Backend');
  await expect.poll(async () => (await code.rows('compare')).map(([name]) => name)).toEqual(['blueslower']);
  await code.screenshot('compare by a custom field');

  await dashboard.locator('#filter').fill('x_backend:b');
  await dashboard.locator('#completions li', { hasText: 'X-Backend:"blue"' }).click();
  await expect.poll(() => code.figure('entries')).toBe('50');
  await dashboard.getByText('Follow', { exact: true }).click();
  appendFileSync(join(folder, 'site.log'), '2024-03-04 11:00:01 /a 200 9 blue\r\n');
  await expect.poll(() => code.figure('entries')).toBe('51');
});

test('a path in telemetry', async () => {
  await workbench().open('telemetry.json');
  await workbench().run('IIS Log: Analyze IIS Log');
  await expectEntries({ 'context.location.city:Lyon': '2', 'Properties.plan:paid': '1' });
});
