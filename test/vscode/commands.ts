import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { iisLog } from '../harness/logs';
import { sqlProcesses, threads } from './processes';
import { command, eventually, fileOf, show, tabLabels, test, uriOf } from './suite';

const LOG = iisLog(['10:00:00 /a 200 1', '10:00:01 /b 500 2']);
const read = (name: string) => readFileSync(uriOf(name).fsPath, 'utf8');

test('Analyze opens one dashboard beside the log, however often it is run', async () => {
  const { uri } = await show('once.log', LOG);
  await command('iisLog.analyze');
  await command('iisLog.analyze', uri);
  await eventually(() => assert.deepEqual(tabLabels(), ['once.log', 'Analysis: once.log']));
  assert.equal(vscode.window.tabGroups.all.length, 2);
});

test('Open Sample Log opens it with its dashboard', async () => {
  await command('iisLog.openSample');
  await eventually(() => assert.deepEqual(tabLabels(), ['sample.log', 'Analysis: sample.log']));
});

test('Save Error Lines writes a valid log, and never over its input', async () => {
  const log = fileOf('save.log', LOG);
  await command('iisLog.saveErrors', log, uriOf('saved.log'));
  assert.equal(read('saved.log'), iisLog(['10:00:01 /b 500 2']));
  await command('iisLog.saveErrors', log, log);
  assert.equal(read('save.log'), LOG);
});

test('Open Report shows a file once, however often it is run', async () => {
  const report = fileOf('report.json', '{"version":1,"entries":1}');
  await command('iisLog.openReport', report);
  await command('iisLog.openReport', report);
  await eventually(() => assert.deepEqual(tabLabels(), ['Report: report.json']));
});

test('Export Report covers unsaved edits', async () => {
  const { uri } = await show('export.log', LOG);
  await vscode.window.activeTextEditor?.edit((edit) =>
    edit.insert(new vscode.Position(4, 0), '2024-03-04 10:00:02 /typed 200 9'),
  );
  await command('iisLog.exportReport', uri, uriOf('report.html'));
  assert.match(read('report.html'), /\/typed/);
});

test('a document of another file system is read through the editor', async () => {
  const provider = vscode.workspace.registerTextDocumentContentProvider('elsewhere', {
    provideTextDocumentContent: () => LOG,
  });
  const uri = vscode.Uri.parse('elsewhere:/far.log');
  await vscode.window.showTextDocument(uri);
  await command('iisLog.saveErrors', uri, uriOf('far-errors.log'));
  assert.match(read('far-errors.log'), /\/b 500/);
  provider.dispose();
});

test('opening and closing a large log ten times leaves no thread, no process, and none of its memory', async () => {
  if (process.platform !== 'linux') return;
  const log = fileOf('large.log', iisLog([]) + '2024-03-04 10:00:00 /a 200 1\n'.repeat(2_000_000));
  const cycle = async () => {
    await command('iisLog.analyze', log);
    await command('iisLog.saveErrors', log, uriOf('none.log'));
    await command('iisLog.showSchema', log);
    await command('workbench.action.closeAllEditors');
  };
  await cycle();
  const before = { threads: threads(), memory: process.memoryUsage.rss() };
  for (let n = 0; n < 10; n++) await cycle();
  await eventually(() => assert.ok(threads() <= before.threads, `${threads()} threads after ${before.threads}`));
  await eventually(() => assert.equal(sqlProcesses(), 0));
  // One table takes 70 MB, so ten that were kept would take 700.
  await eventually(() => assert.ok(process.memoryUsage.rss() - before.memory < 100 << 20));
});
