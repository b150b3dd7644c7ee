import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useWorkbench } from '../harness/e2e';
import { EXPORTS, folderOf } from '../harness/engine';

const copies = ['portal-requests.csv', 'query-tables.json', 'excel-quoted-rows.csv', 'serilog-text.txt'];
const folder = folderOf({
  ...Object.fromEntries(copies.map((name) => [name, readFileSync(join(EXPORTS, name))])),
  'pasted.csv': '',
  'eigene.csv':
    'Zeit;Seite;Antwort;Dauer;$(bug)\n14.03.2024 13:00:05;/a;200;0,25;x\n14.03.2024 13:00:06;/b;503;0,75;y\n',
});
const workbench = useWorkbench(folder);

const language = () => workbench().page.locator('#status\\.editor\\.mode').innerText();

test("from the portal's CSV to the line of its error, and to a CSV of the errors", async () => {
  const code = workbench();
  const { page, dashboard } = code;
  await code.open('portal-requests.csv');
  await page.locator('.statusbar-item', { hasText: '3 HTTP errors' }).waitFor();
  await page.locator('.squiggly-error').first().waitFor();
  expect(await language()).toContain('Plain Text');

  await code.analyzeFromExplorer('portal-requests.csv');
  await expect.poll(() => Promise.all(['entries', 'errors'].map((id) => code.figure(id)))).toEqual(['4', '3']);
  // Below a value that spans two lines.
  await dashboard.locator('#errors button.link', { hasText: '/cart' }).click();
  await expect.poll(() => code.cursor()).toBe('Ln 6, Col 1');
  expect(await code.activeTab()).toBe('portal-requests.csv');
  await code.screenshot('portal csv');

  await code.run('IIS Log: Save Error Lines');
  const saved = join(folder, 'portal-requests.errors.csv');
  await expect.poll(() => page.locator('.quick-input-box input').inputValue()).toBe(saved);
  await code.answerDialog(saved);
  const lines = readFileSync(join(folder, 'portal-requests.csv'), 'utf8').split('\r\n');
  await expect
    .poll(() => readFileSync(saved, 'utf8'))
    .toBe(lines.filter((line) => !line.includes('/search')).join('\r\n'));
});

test.each([
  ['query-tables.json', 'JSON', '3 HTTP errors'],
  ['excel-quoted-rows.csv', 'Plain Text', '2 HTTP errors'],
  ['serilog-text.txt', 'Plain Text', '2 HTTP errors'],
])('%s keeps its language, and a click lands in it', async (name, own, errors) => {
  const code = workbench();
  await code.open(name);
  await code.page.locator('.statusbar-item', { hasText: errors }).click();
  await code.openFirstError();
  await expect.poll(() => code.activeTab()).toBe(name);
  await expect.poll(() => code.selectedLine()).toMatch(name.endsWith('json') ? /^ +\[$/ : / 500 /);
  await code.page.locator('.squiggly-error').first().waitFor();
  expect(await language()).toContain(own);
});

test('a file that becomes an export is one from its next save', async () => {
  const code = workbench();
  await code.open('pasted.csv');
  // The tab is active before its editor takes keys.
  await code.page.locator('.monaco-editor.focused[data-uri$="pasted.csv"]').waitFor();
  await code.page.keyboard.insertText('Url,ResultCode\n/a,500\n/b,500\n/c,500\n/d,500\n');
  await code.page.keyboard.press('Control+S');
  await code.page.locator('.statusbar-item', { hasText: '4 HTTP errors' }).waitFor();
});

test('an unknown table is mapped from its refusal', async () => {
  const code = workbench();
  await code.analyzeFromExplorer('eigene.csv');
  await code.dashboard.getByText('Map columns…').click();
  for (const [question, column] of [
    ['time', 'Zeit'],
    ['URL', 'Seite'],
    ['status', 'Antwort'],
  ]) {
    await code.page.locator(`.quick-input-box input[placeholder*="${question}"]`).waitFor();
    await code.page.locator('.quick-input-list .monaco-list-row.focused', { hasText: column }).waitFor();
    if (question === 'URL') await code.screenshot('map columns');
    await code.page.keyboard.press('Enter');
  }
  await code.page.locator('.quick-input-box input[placeholder*="duration"]').waitFor();
  await code.page.locator('.quick-input-list-entry', { hasText: '$(bug)' }).waitFor();
  await code.choose('Dauer');
  await code.choose('Seconds');
  await expect.poll(() => Promise.all(['errors', 'p95'].map((id) => code.figure(id)))).toEqual(['1', '750 ms']);
});
