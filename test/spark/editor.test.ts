import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { pythonTool } from '../../scripts/python';
import { packExtension } from '../../scripts/vsix';
import { installWebEditor } from '../../scripts/web-editor';
import { folderOf, ROOT } from '../harness/engine';
import { processesWith } from '../harness/processes';
import { sparkEnvironment } from '../harness/spark';
import { Workbench } from '../harness/workbench';

test("Analyze Logs on Spark can be cancelled, shows the report with its sample lines, and ignores a workspace's program", async () => {
  installWebEditor();
  Object.assign(process.env, sparkEnvironment());
  const folder = folderOf({
    'site.log': readFileSync(join(ROOT, 'media', 'sample.log')),
    '.vscode/settings.json': '{ "iisLog.spark.submit": "./not-this-one" }',
  });
  const settings = { 'iisLog.spark.submit': pythonTool('spark-submit'), 'iisLog.spark.master': 'local[2]' };
  // In a remote window, as this is, such settings are read from the machine's file alone.
  const profile = folderOf({ 'Machine/settings.json': JSON.stringify(settings) });
  const code = await Workbench.start(await packExtension(folderOf()), folder, {}, undefined, profile);
  onTestFinished(async () => {
    await code.screenshot('spark');
    await code.stop();
  });
  const start = async () => {
    await code.run('IIS Log: Analyze Logs on Spark');
    await code.answer('at a path that Spark can read', join(folder, 'site.log'));
  };
  const drivers = () => processesWith(folder, 'SparkSubmit');
  await start();
  await expect.poll(drivers).not.toEqual([]);
  await code.cancel('Spark');
  await expect.poll(drivers).toEqual([]);
  await code.quiet();
  expect(await code.failures()).toEqual([]);
  await start();
  await code.page.locator('.notification-list-item', { hasText: 'Reading the rows' }).waitFor({ timeout: 120_000 });
  await code.page.locator('.tab', { hasText: 'Report: Spark' }).waitFor({ timeout: 400_000 });
  await expect.poll(() => code.figure('entries')).toBe('15,568');
  await code.dashboard.locator('#errors button.link').first().click();
  expect(await code.dashboard.locator('.samples li').first().innerText()).toMatch(
    /site\.log:\d+\s+2024-03-04 .* \/api\/pay /,
  );
});
