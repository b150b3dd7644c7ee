import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useWorkbench } from '../harness/e2e';
import { CONFIG, hostConfig, LOGS, site, windowsTree } from '../harness/windows-tree';

const { root, env } = windowsTree({
  [CONFIG]: hostConfig(`<sites>${site(1, 'Shop')}${site(2, 'Old')}${site(3, 'New')}</sites>`),
  [`${LOGS}/W3SVC1/u_ex1.log`]: 200,
  [`${LOGS}/W3SVC1/u_ex2.log`]: 100,
  [`${LOGS}/W3SVC1/u_ex3.log`]: [1, 99],
  [`${LOGS}/W3SVC2/u_ex1.log`]: 9000,
  'Windows/System32/LogFiles/HTTPERR/httperr1.log': 3,
});
const workbench = useWorkbench(root, { env });

test("this machine's sites open by name for a day or a week, or by number with the reason", async () => {
  const code = workbench();
  const { page } = code;
  const labels = () => page.locator('.quick-input-list-row:first-child .label-name').allTextContents();
  const start = () => code.run('IIS Log: Analyze IIS Sites on This Machine');
  const shows = async (name: string, period: string, title: string, entries: string) => {
    await code.choose(name);
    await code.choose(period);
    await expect.poll(() => code.activeTab()).toBe(`Analysis: ${title}`);
    await expect.poll(() => code.figure('entries')).toBe(entries);
  };
  await start();
  await expect.poll(labels).toEqual(['Shop', 'Old', 'New', 'HTTPERR', 'All web sites and HTTPERR']);
  await code.screenshot('local sites');
  await shows('Shop', 'Last day', 'Shop (1 log)', '1');
  const [, since] = (await code.chips())[0].split('time>=');
  expect((Date.now() - Date.parse(since)) / 3_600_000).toBeCloseTo(24, 0);
  await code.openFirstError();
  await expect.poll(() => code.activeTab()).toBe('u_ex3.log');
  await start();
  await shows('All web sites and HTTPERR', 'Last week', 'All web sites and HTTPERR (3 logs)', '3');

  writeFileSync(join(root, CONFIG), '<configuration><sites>');
  await start();
  await page.locator('.quick-input-box input[placeholder*="applicationHost.config: it is not well-formed"]').waitFor();
  await code.screenshot('local sites by number');
  await shows('W3SVC2', 'Newest log', 'W3SVC2 (1 log)', '1');
  expect(await code.failures()).toEqual([]);
});

test('the questions stay open when a dashboard takes the focus', async () => {
  const code = workbench();
  const start = () => code.run('IIS Log: Analyze IIS Sites on This Machine');
  await start();
  await code.choose('HTTPERR');
  await code.choose('Last day');
  await expect.poll(() => code.figure('entries')).toBe('1');
  await start();
  for (const label of ['All web sites and HTTPERR', 'Last week']) {
    await code.listEntry(label).waitFor();
    await code.dashboard.locator('#filter').focus();
    await code.choose(label);
  }
  await expect.poll(() => code.activeTab()).toBe('Analysis: All web sites and HTTPERR (3 logs)');
});
