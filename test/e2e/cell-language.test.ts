import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useWorkbench } from '../harness/e2e';
import { FIXTURES, folderOf, ROOT } from '../harness/engine';

const STORED = readFileSync(join(ROOT, 'test', 'stored', 'notebook-1.iislog.sql'), 'utf8');
const folder = folderOf({
  'stored/old.iislog.sql': STORED,
  'fixtures/clean.log': readFileSync(join(FIXTURES, 'clean.log')),
});
const workbench = useWorkbench(join(folder, 'stored'));

test('the cells of a stored notebook are DuckDB SQL, with colours and comments, and save as they were', async () => {
  const code = workbench();
  const { page } = code;
  const saved = async () => {
    await page.locator('.tab.active.dirty').waitFor();
    await code.run('File: Save');
    await page.locator('.tab.active:not(.dirty)').waitFor();
    return readFileSync(join(folder, 'stored', 'old.iislog.sql'), 'utf8');
  };
  // Before extensions have registered, the file would open as text.
  await code.run('IIS Log: Open Report');
  await page.locator('.quick-input-title:visible').waitFor();
  await page.keyboard.press('Escape');
  await code.open('old.iislog.sql');
  const query = page.locator('.notebook-editor .view-line', { hasText: 'SELECT' });
  await query.click();
  await expect
    .poll(() => page.locator('.notebook-editor .cell-status-item', { hasText: 'SQL' }).allTextContents())
    .toEqual(['DuckDB SQL', 'DuckDB SQL']);
  const colours = () =>
    query.locator('span span').evaluateAll((spans) => new Set(spans.map((span) => getComputedStyle(span).color)).size);
  await expect.poll(colours).toBeGreaterThan(1);
  await code.screenshot('cell language');
  await page.keyboard.press('ControlOrMeta+/');
  expect(await saved()).toBe(STORED.replace('SELECT', '-- SELECT'));
  await query.click();
  await page.keyboard.press('ControlOrMeta+/');
  expect(await saved()).toBe(STORED);
});
