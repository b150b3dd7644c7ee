// The log as a table.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useWorkbench } from '../harness/e2e';
import { appRequest, folderOf, iisLog, jsonLines } from '../harness/engine';
import { repeat } from '../harness/traffic';

const FIELDS = 'date time cs-uri-stem cs-uri-query sc-status sc-substatus time-taken c-ip';
const minute = (n: number) => `10:${String(n).padStart(2, '0')}:00`;
const row = (n: number) =>
  n === 30
    ? `${minute(n)} /pay item=red%20lamp 500 19 9000 10.0.0.0`
    : `${minute(n)} /p${n} - 200 0 ${n} 10.0.0.${n % 3}`;
/** Higher than a browser lets an element be. */
const MANY = 2_000_000;
const folder = folderOf({
  'site.log':
    iisLog(repeat(40, row), FIELDS) +
    iisLog(
      repeat(20, (n) => row(40 + n)),
      FIELDS,
    ),
  'live.log': iisLog(repeat(100, (n) => `10:00:00 /p${n} 200 ${n}`)),
  'flags.jsonl': jsonLines(appRequest({ Success: false }), appRequest({ ResultCode: '404' })),
  'no-status.log': iisLog(['10:00:00 /a 5', '12:00:00 /a 5'], 'date time cs-uri-stem time-taken'),
  'long.log': iisLog([]) + repeat(MANY, (n) => `2024-03-04 10:00:00 /a 200 ${n}\n`).join(''),
});
const workbench = useWorkbench(folder);

async function openTable(name: string) {
  const code = workbench();
  await code.open(name);
  await code.run('IIS Log: Analyze IIS Log');
  await code.show('Requests');
  await code.dashboard.locator('#row-0', { hasText: '10:00:00' }).waitFor();
  return code;
}

test('any column, sorted, walked by keyboard and copied', async () => {
  const code = await openTable('site.log');
  const { dashboard, page } = code;
  await dashboard.getByText('Columns…').click();
  for (const name of ['query.item', 'client']) await code.choose(name);
  await page.locator('.quick-input-action').getByText('OK').click();
  await dashboard.getByRole('button', { name: 'Duration', exact: true }).click();
  await expect.poll(async () => (await code.requests())[0]).toEqual(['10:30:00', '500.19', '9 s', '/pay', 'red lamp']);

  await dashboard.locator('#row-0').click();
  await page.keyboard.press('ArrowDown');
  await dashboard.locator('#details-title', { hasText: 'Line 64' }).waitFor();
  await page.keyboard.press('Shift+ArrowUp');
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.keyboard.press('Control+c');
  await expect
    .poll(async () => (await page.evaluate(() => navigator.clipboard.readText())).split(/\r?\n/))
    .toEqual([
      'time\tstatus\tms\tresource\tquery.item',
      '2024-03-04T10:30:00Z\t500\t9000\t/pay\tred lamp',
      '2024-03-04T10:59:00Z\t200\t59\t/p59\t',
      '',
    ]);
  await page.keyboard.press('Enter');
  await expect.poll(() => code.cursor()).toBe('Ln 33, Col 1');
});

test("a row shows its fields and its line, and leads to its client's other requests", async () => {
  const code = await openTable('site.log');
  const { dashboard } = code;
  await code.show('Overview');
  await dashboard.getByTitle('List 1 request').click();
  await expect.poll(() => code.requests()).toHaveLength(1);
  await dashboard.locator('#row-0').click();
  await expect
    .poll(() => dashboard.locator('#details').innerText())
    .toMatch(/500\.19 .*config[^]+query\.item\s+red lamp/);
  await code.page.locator('.line-numbers.active-line-number', { hasText: '33' }).waitFor();

  await dashboard.getByText('This client, around this time').click();
  await expect.poll(() => code.chips()).toEqual(['client:10.0.0.0', '2024-03-04 10:25 to 10:36 UTC']);
  await expect.poll(async () => (await code.requests()).map(([time]) => time)).toEqual([27, 30, 33].map(minute));
  await expect.poll(() => dashboard.locator('.grid [aria-selected=true]').textContent()).toContain('/pay');
});

test('under Follow the selection stays on its request, and a table at its end stays there', async () => {
  const code = await openTable('live.log');
  const { dashboard } = code;
  const append = (name: string) => appendFileSync(join(folder, 'live.log'), `2024-03-04 10:00:01 ${name} 200 5000\r\n`);
  const resources = async () => (await code.requests()).map((cells) => cells[3]);
  await dashboard.getByText('Follow', { exact: true }).click();
  await dashboard.locator('.grid').press('End');
  await dashboard.locator('#details-title', { hasText: 'Line 102' }).waitFor();
  for (const name of ['/x', '/y', '/z']) append(name);
  await expect.poll(async () => (await resources()).at(-1)).toBe('/z');

  await dashboard.getByRole('button', { name: 'Duration', exact: true }).click();
  await expect.poll(async () => (await resources())[0]).toBe('/x');
  append('/new');
  await expect.poll(async () => (await resources())[3]).toBe('/new');
  await expect.poll(() => dashboard.locator('.grid .active').textContent()).toContain('/p99');
});

test('what failed is marked by its flag and not its status, and a log without either says so', async () => {
  const code = await openTable('flags.jsonl');
  expect(await code.dashboard.locator('.grid .status:is(.client-error, .server-error)').allTextContents()).toEqual([
    '200 ERR',
  ]);
  await code.analyzeFromExplorer('no-status.log');
  await code.dashboard.getByText('Unknown: this log has no status.').waitFor();
  expect(await code.figure('errors')).toBe('?');
});

test('the timeline marks where the header repeats', async () => {
  const code = await openTable('site.log');
  await code.show('Overview');
  await code.dashboard.locator('#timeline .key', { hasText: 'restart' }).waitFor();
  const markAt = () =>
    code.dashboard.locator('#timeline canvas').evaluate((canvas: HTMLCanvasElement) => {
      const { data = [] } = canvas.getContext('2d')?.getImageData(0, 0, canvas.width, 15) ?? {};
      const purple = [...data].findIndex((red, at) => at % 4 === 0 && Math.min(red, data[at + 2]) > data[at + 1] + 30);
      return ((purple / 4) % canvas.width) / canvas.width;
    });
  await expect.poll(markAt).toBeCloseTo(0.71, 1);
});

test('in millions of rows, the keys, the wheel and the scrollbar reach every one', async () => {
  const code = await openTable('long.log');
  const { dashboard, page } = code;
  const grid = dashboard.locator('.grid');
  const topRow = () => grid.locator('[aria-selected] [title$=" ms"]').first().getAttribute('title');
  await grid.hover();
  await page.mouse.wheel(0, 66);
  await expect.poll(topRow).toBe('3.00 ms');
  await grid.evaluate((element) => (element.scrollTop = (element.scrollHeight - element.clientHeight) / 2));
  await expect.poll(topRow).toMatch(/^999,9\d\d\.00 ms$/);
  await grid.press('End');
  await dashboard.locator('#details-title', { hasText: 'Line 2,000,002' }).waitFor();
  await expect.poll(() => grid.locator('.active [title$=" ms"]').getAttribute('title')).toBe('1,999,999.00 ms');
  expect(await grid.locator('[role=row]').count()).toBeLessThan(50);
  await dashboard.getByRole('button', { name: 'Duration', exact: true }).click();
  await expect.poll(topRow).toBe('1,999,999.00 ms');
});
