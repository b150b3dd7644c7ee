import { expect, test } from 'vitest';
import { contributes } from '../../package.json';
import { useWorkbench } from '../harness/e2e';
import { folderOf, iisLog } from '../harness/engine';

const folder = folderOf({ 'notes.txt': 'Not a log.', 'a.log': iisLog(['10:00:00 /a 200 1']) });
const trusted = useWorkbench(folder);

test('with no editor open, every command that shows asks for what it needs or says what it did', async () => {
  const code = trusted();
  const titles = contributes.commands.map(({ title }) => title).filter((title) => !/Sample|Ready|as SQL/.test(title));
  for (const title of titles) {
    await code.run(`IIS Log: ${title}`);
    const asked = code.page.locator(
      '.quick-input-widget:visible .quick-input-title:visible, .quick-input-message:visible',
    );
    await asked.or(code.page.locator('.notification-toast .codicon-info')).first().waitFor();
    await code.page.keyboard.press('Escape');
    await code.page.keyboard.press('Escape');
    expect(await code.failures(), title).toEqual([]);
    await code.run('Notifications: Clear All Notifications');
  }
});

test.each(['Save Error Lines', 'Export Report', 'Show Schema', 'Export Requests Table'])(
  '%s names the wrong kind of file',
  async (title) => {
    const code = trusted();
    await code.open('notes.txt');
    await code.run(`IIS Log: ${title}`);
    await expect.poll(async () => (await code.failures()).join()).toContain('notes.txt: it is not a web log');
    await code.run('Notifications: Clear All Notifications');
  },
);
