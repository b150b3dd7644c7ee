import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { zipOf } from '../harness/archives';
import { useWorkbench } from '../harness/e2e';
import { FIXTURES, folderOf, iisLog } from '../harness/engine';

const MARKUP = '/<img/src=x/onerror=alert(1)>';
const FILLER = '2024-03-04 10:00:00 /a/path/that/makes/the/line/long/enough/to/matter 200 15\r\n';
const rows = Array.from({ length: 300 }, (_, n) =>
  n === 247
    ? '10:24:07 /pay 500 9000'
    : `10:${String(Math.floor(n / 10)).padStart(2, '0')}:00 /p${n % 3} 200 ${10 * (n % 3)}`,
);
const folder = folderOf({
  'site.log': iisLog([...rows, 'torn']),
  'huge.log': `${iisLog([])}${FILLER.repeat(800_000)}2024-03-04 10:01:00 /needle 503 1\r\n${FILLER.repeat(500)}`,
  'live.log': iisLog(['10:00:00 /a 200 1']),
  'markup.log': readFileSync(join(FIXTURES, 'markup-in-url.log')),
  'notes.txt': 'Not a log.',
  'packed.zip': await zipOf([['inner.log', iisLog(['10:00:00 /a 200 1', '10:00:01 /zipped 500 1'])]]),
});
const workbench = useWorkbench(folder);

test('from site.log to the line of its error', async () => {
  const code = workbench();
  const { page, dashboard } = code;
  await code.open('site.log');
  await page.locator('#status\\.editor\\.mode', { hasText: 'W3C Log' }).waitFor();
  const colours = () =>
    page
      .locator('.view-line span span')
      .evaluateAll((spans) => new Set(spans.map((span) => getComputedStyle(span).color)).size);
  await expect.poll(colours).toBeGreaterThan(3);
  await page.locator('.statusbar-item', { hasText: '1 HTTP error' }).waitFor();

  await code.run('IIS Log: Analyze IIS Log');
  await expect
    .poll(() => Promise.all(['entries', 'errors', 'skipped', 'p95'].map((id) => code.figure(id))))
    .toEqual(['300', '1', '1', '20 ms']);
  await expect
    .poll(async () => (await code.rows('slowest'))[0])
    .toEqual(['/payfew samples', '1', '1', '9 s', '9 s', '9 s']);
  await expect.poll(() => code.inkedPixels(dashboard.locator('#timeline canvas'))).toBeGreaterThan(500);

  await dashboard.locator('#errors button.link', { hasText: '/pay' }).click();
  await expect.poll(() => code.cursor()).toBe('Ln 250, Col 1');
  await dashboard.locator('#figure-skipped').click();
  await dashboard.locator('#skipped button.link').first().click();
  await expect.poll(() => code.cursor()).toBe('Ln 303, Col 1');
  await code.show('Slowest');
  await dashboard.locator('#slowest button.link', { hasText: '/p2' }).click();
  await expect.poll(() => code.cursor()).toBe('Ln 5, Col 1');
  await code.run('Go to Next Problem (Error, Warning, Info)');
  await expect.poll(() => code.cursor()).toMatch(/^Ln 250,/);
});

test('a file over 50 MB, from a tab that the editor has not loaded', async () => {
  const code = workbench();
  await code.open('huge.log');
  await code.run('IIS Log: Analyze IIS Log');
  await expect.poll(() => code.figure('entries')).toBe('800,501');
  await code.openFirstError();
  await code.page.locator('.tab.active', { hasText: 'huge.log at line 800003' }).waitFor();
  await code.page.locator('.codelens-decoration', { hasText: 'Line 800,003 of 800,503' }).waitFor();
  await expect.poll(() => code.selectedLine()).toContain('/needle 503');
  await code.screenshot('excerpt');
});

test('a line inside an archive, from the Explorer with several files selected', async () => {
  const code = workbench();
  await code.analyzeFromExplorer('packed.zip', 'live.log');
  await expect.poll(() => code.figure('entries')).toBe('3');
  await code.openFirstError();
  await expect.poll(() => code.selectedLine()).toContain('/zipped 500');
});

test('Follow updates the dashboard in place', async () => {
  const code = workbench();
  await code.analyzeFromExplorer('live.log');
  await code.dashboard.getByText('Follow', { exact: true }).click();
  appendFileSync(join(folder, 'live.log'), '2024-03-04 10:00:01 /b 500 1\r\n2024-03-04 10:0');
  await expect.poll(() => Promise.all(['errors', 'skipped'].map((id) => code.figure(id)))).toEqual(['1', '0']);
  writeFileSync(join(folder, 'live.log'), iisLog(['11:00:00 /a 200 1']));
  await expect.poll(() => code.figure('entries')).toBe('1');
});

test('markup in a log stays text', async () => {
  const code = workbench();
  await code.analyzeFromExplorer('markup.log');
  await expect.poll(() => code.dashboard.locator('#slowest button.link').first().textContent()).toBe(MARKUP);
  for (const tab of ['Overview', 'Requests', 'Fields']) {
    await code.show(tab);
    await expect.poll(() => code.dashboard.locator('#panels').textContent()).toContain(MARKUP);
    expect(await code.dashboard.locator('img').count()).toBe(0);
  }
});

test('the wrong kind of file is named as that', async () => {
  const code = workbench();
  await code.analyzeFromExplorer('notes.txt');
  await expect.poll(() => code.dashboard.getByRole('alert').innerText()).toContain('notes.txt: it is not a web log');
});

test('a worker that dies gives a message and a retry', async () => {
  const code = workbench();
  const extensions = join(code.editor.profile, 'extensions');
  const installed = readdirSync(extensions).find((name) => name.includes('iis-log-analyzer')) ?? '';
  const script = join(extensions, installed, 'dist', 'engine-thread.js');
  const kept = readFileSync(script);
  const restore = () => writeFileSync(script, kept);
  // The other files' tests share this copy of the extension.
  onTestFinished(restore);
  writeFileSync(script, 'setTimeout(() => process.exit(7), 200);');
  await code.analyzeFromExplorer('markup.log');
  await expect.poll(() => code.dashboard.getByRole('alert').innerText()).toContain('stopped unexpectedly');
  restore();
  await code.dashboard.getByText('Retry').click();
  await expect.poll(() => code.figure('entries')).toBe('4');
});
