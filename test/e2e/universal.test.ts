import { expect, onTestFinished, test } from 'vitest';
import { packExtension, UNIVERSAL } from '../../scripts/vsix';
import { startEditor } from '../harness/editor';
import { folderOf, iisLog } from '../harness/engine';
import { Workbench } from '../harness/workbench';

test('the universal package analyzes a log, and says why it has no SQL', async () => {
  const { editor, stop } = await startEditor(await packExtension(folderOf(), UNIVERSAL));
  onTestFinished(stop);
  const code = await Workbench.open(editor, folderOf({ 'a.log': iisLog(['10:00:00 /a 200 1', '10:00:01 /b 500 2']) }));
  onTestFinished(() => code.close());
  await code.analyzeFromExplorer('a.log');
  await expect.poll(() => code.figure('entries')).toBe('2');
  await code.openFirstError();
  await expect.poll(() => code.cursor()).toBe('Ln 4, Col 1');
  await code.run('IIS Log: Show Schema');
  await expect.poll(async () => (await code.failures()).join()).toMatch(/SQL is not available.*the universal package/);
  await code.screenshot('universal');
});
