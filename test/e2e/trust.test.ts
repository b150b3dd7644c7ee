import { expect, test } from 'vitest';
import { useWorkbench } from '../harness/e2e';
import { folderOf, iisLog } from '../harness/engine';

const folder = folderOf({
  'a.log': iisLog(['10:00:00 /a 200 1']),
  'q.iislog.sql': '-- %% [logparser]\nSELECT * FROM missing/*.log\n',
});
const workbench = useWorkbench(folder, { settings: { 'security.workspace.trust.startupPrompt': 'never' }, args: [] });

test('in an untrusted workspace the dashboard works, and SQL, Azure and Spark say why they do not', async () => {
  const code = workbench();
  // The banner comes late, and moves the explorer down.
  await code.page.locator('.part.banner', { hasText: 'Restricted Mode' }).waitFor();
  await code.analyzeFromExplorer('a.log');
  await expect.poll(() => code.figure('entries')).toBe('1');
  for (const title of ['Show Schema', 'Analyze Logs in Azure Storage', 'Analyze Logs on Spark']) {
    await code.run(`IIS Log: ${title}`);
    await code.page.locator('.notification-toast', { hasText: 'only in a trusted workspace' }).waitFor();
    await code.run('Notifications: Clear All Notifications');
  }
});

test('nor does a Log Parser cell look for its logs', async () => {
  const code = workbench();
  await code.open('q.iislog.sql');
  await code.page.locator('.cell-status-item', { hasText: 'Show as SQL' }).click();
  await expect.poll(async () => (await code.failures()).join()).toContain('only in a trusted workspace');
});
