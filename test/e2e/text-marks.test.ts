// The left edge of a log's text, the line that was jumped to, and excerpts.
import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { useWorkbench } from '../harness/e2e';
import { folderOf, iisLog } from '../harness/engine';

const LONG = 'x'.repeat(300);
const SPECIAL: Record<number, string> = {
  4: `/slow${LONG} 200 1000`,
  5: '/quick 200 999',
  6: '/lost 404 3',
  2000: '/pay 500 11300',
  2001: '/pay 500 7',
};
/** Its rows start on line 3. */
const logOf = (special = SPECIAL) =>
  iisLog(Array.from({ length: 3000 }, (_, n) => `10:00:00 ${special[n + 3] ?? `/${n}${LONG} 200 5`}`));
const folder = folderOf({
  '.vscode/settings.json': '{}',
  'site.log': logOf(),
  'packed.log.gz': gzipSync(logOf()),
  'hidden.log': iisLog(['10:00:00 /a 200 1']),
});
const workbench = useWorkbench(folder, {
  settings: { '[w3clog]': { 'editor.stickyScroll.enabled': true }, 'workbench.editor.enablePreview': false },
});

/** The lines in view, from the top: what is drawn before each, and where its text starts within the editor. */
const lines = () =>
  workbench()
    .page.locator('.editor-instance .view-lines > .view-line')
    .evaluateAll((all) =>
      all
        .map((line) => {
          const spans = [...line.querySelectorAll('span span')];
          const drawn = spans
            .map((span) => getComputedStyle(span, '::before').content)
            .filter((text) => text !== 'none');
          const text = document.createRange();
          text.selectNodeContents(spans.find((span) => span.textContent) ?? line);
          return {
            margin: drawn
              .join('')
              .replace(/["\s]+/g, ' ')
              .trim(),
            left: Math.round(text.getBoundingClientRect().left),
            top: Math.round(line.getBoundingClientRect().top),
            text: line.textContent,
          };
        })
        .filter(({ text }) => text)
        .sort((a, b) => a.top - b.top),
    );
const margins = async () => (await lines()).map(({ margin }) => margin).filter(Boolean);

/** The margins of the lines that have the highlight's border, and that nothing covers. */
async function highlighted() {
  const tops = await workbench()
    .page.locator('.editor-instance .view-overlays .cdr[class*=TextEditorDecorationType]')
    .evaluateAll((all) =>
      all
        .filter((each) => getComputedStyle(each).borderTopWidth === '1px')
        .map((each) => ({ top: each.getBoundingClientRect().top, editor: each.closest('.monaco-editor') }))
        .filter(
          ({ top, editor }) => top >= (editor?.querySelector('.sticky-widget')?.getBoundingClientRect().bottom ?? 0),
        )
        .map(({ top }) => Math.round(top)),
    );
  return (await lines()).filter(({ top }) => tops.includes(top)).map(({ margin }) => margin);
}

test('errors and slow requests are marked at the left edge, through scrolling, edits and the setting', async () => {
  const code = workbench();
  const { page } = code;
  await code.open('site.log');
  await expect.poll(margins).toEqual(['200 1 s', '404 3 ms']);
  expect(new Set((await lines()).map(({ left }) => left)).size).toBe(1);
  const [{ left }] = await lines();

  await page.keyboard.press('Control+g');
  await page.keyboard.type('2000\n');
  await expect.poll(margins).toEqual(['500 11.3 s', '500 7 ms']);
  await page.keyboard.press('ControlOrMeta+Shift+k');
  await expect.poll(margins).toEqual(['500 7 ms']);
  await code.run('File: Revert File');
  await expect.poll(margins).toHaveLength(2);

  // Scrolled to the right, with the error under sticky scroll.
  await code.run('IIS Log: Analyze IIS Log');
  await expect.poll(() => code.figure('entries')).toBe('3,000');
  await code.run('View: Focus First Editor Group');
  await page.keyboard.press('Control+g');
  await page.keyboard.type('2010:300\n');
  const sticky = await page.locator('.sticky-widget', { hasText: '#Software' }).boundingBox();
  const errorTop = async () => (await lines()).find(({ margin }) => margin === '500 11.3 s')?.top ?? 0;
  while ((await errorTop()) > (sticky?.y ?? 0) + 20) await page.keyboard.press('Control+ArrowDown', { delay: 30 });
  await code.openFirstError();
  await expect.poll(highlighted).toEqual(['500 11.3 s']);
  await expect.poll(async () => (await lines())[0].left).toBe(left);
  await page.locator('.tab', { hasText: 'Analysis: site.log' }).click();
  expect(await highlighted()).toEqual(['500 11.3 s']);
  await code.screenshot('marks');

  const settings = join(folder, '.vscode', 'settings.json');
  writeFileSync(settings, '{ "iisLog.lineMarks": false }');
  await expect.poll(margins).toEqual([]);
  writeFileSync(settings, '{}');
  await expect.poll(margins).toHaveLength(2);
});

test('an excerpt keeps one tab, and survives a reload beside a hidden dashboard, unless its log has changed', async () => {
  const code = workbench();
  const { page } = code;
  const lens = (title: string) => page.locator('.codelens-decoration a', { hasText: title });
  const text = async () => (await lines()).map((line) => line.text?.replace(/\s/g, ' ')).join(' ');
  const excerptTabs = async () => (await code.tabs()).filter((tab) => tab.includes('at line'));
  await code.analyzeFromExplorer('hidden.log');
  await expect.poll(() => code.figure('entries')).toBe('1');
  await code.analyzeFromExplorer('packed.log.gz');
  await expect.poll(() => code.figure('entries')).toBe('3,000');
  await code.openFirstError();
  await expect.poll(highlighted).toEqual(['2000 500 11.3 s']);
  await lens('Next error').click();
  await expect.poll(highlighted).toEqual(['2001 500 7 ms']);
  await expect.poll(excerptTabs).toEqual(['packed.log.gz at line 2001']);
  const before = await lines();

  appendFileSync(join(folder, 'packed.log.gz'), gzipSync('2024-03-04 10:00:01 /new 200 1\r\n'));
  await code.reload();
  await lens('Line 2,001 of 3,003').waitFor();
  await expect.poll(highlighted).toEqual(['2001 500 7 ms']);
  await expect
    .poll(async () => (await lines()).map(({ margin, text }) => [margin, text]))
    .toEqual(expect.arrayContaining(before.slice(3, -3).map(({ margin, text }) => [margin, text])));
  await code.screenshot('excerpt after a reload');
  await page.locator('.tab', { hasText: 'Analysis: hidden.log' }).click();
  await expect.poll(() => code.figure('entries')).toBe('1');

  // The next file in the excerpt's group has line numbers again.
  const numbers = page.locator('.editor-instance .margin-view-overlays .line-numbers');
  await page.locator('.tab', { hasText: 'at line' }).click();
  expect(await numbers.count()).toBe(0);
  await code.open('site.log');
  await numbers.first().waitFor();
  await page.locator('.tab', { hasText: 'at line' }).click();

  writeFileSync(join(folder, 'packed.log.gz'), gzipSync(logOf({ 2001: '/other 500 7' })));
  await code.reload();
  await expect.poll(text).toContain('packed.log.gz has changed since this excerpt was opened.');
  expect(await margins()).toEqual([]);
  rmSync(join(folder, 'packed.log.gz'));
  await code.reload();
  await expect.poll(text).toContain('packed.log.gz: there is no such file or folder.');
  await code.screenshot('excerpt of a log that is gone');
});
