// Logs and reports that are not files of the workspace.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { sasOf, startAzurite } from '../harness/azurite';
import { useWorkbench } from '../harness/e2e';
import { folderOf, iisLog, ROOT } from '../harness/engine';

const folder = folderOf({ 'report.json': readFileSync(join(ROOT, 'test', 'stored', 'report-1.json')) });
const workbench = useWorkbench(folder);

test('blobs: from an address with a SAS to a line, and to a notebook that does not hold the SAS', async () => {
  const azure = await startAzurite();
  onTestFinished(() => azure.stop());
  const log = iisLog(['10:00:00 /a 200 1', '10:00:01 /in-azure 500 2']);
  const container = await azure.container('logs', { 'site/2024/03/04/a.log': log, 'site/2024/03/05/a.log': log });
  const code = workbench();
  await code.run('IIS Log: Analyze Logs in Azure Storage');
  await code.answer('A blob or a prefix', `${container.url}/site${await sasOf(container)}`);
  await code.answer('Days to read', '2024-03-04');
  await expect.poll(() => code.figure('entries')).toBe('2');
  await code.openFirstError();
  await expect.poll(() => code.selectedLine()).toContain('/in-azure 500');
  await code.run('IIS Log: New Query Notebook');
  const source = code.page.locator('.notebook-editor .view-line', { hasText: 'source:' });
  expect(await source.textContent()).toMatch(/\/shop\/logs\/site#2024-03-04$/);
});

test('a stored report opens in the dashboard, without the controls that need an index', async () => {
  const code = workbench();
  await code.run('IIS Log: Open Report');
  await code.answerDialog(join(folder, 'report.json'));
  await expect.poll(() => code.figure('entries')).toBe('4');
  await expect
    .poll(async () => (await code.rows('slowest'))[0])
    .toEqual(['/cfew samples', '1', '1', '900 ms', '900 ms', '900 ms']);
  await expect.poll(() => code.inkedPixels(code.dashboard.locator('#timeline canvas'))).toBeGreaterThan(500);
  await code.dashboard.locator('#errors button.link').first().click();
  expect(await code.dashboard.locator('.samples').innerText()).toContain('clean.log:8');
  expect(
    await code.dashboard.locator('#filter, .keep-or-exclude, vscode-dropdown, #slowest button, [role=alert]').count(),
  ).toBe(0);
});
