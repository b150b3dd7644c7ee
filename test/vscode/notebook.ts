import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { exported, iisLog, jsonLines } from '../harness/logs';
import { sqlProcesses } from './processes';
import { slowFile } from './slow-file';
import { command, eventually, fileOf, tabLabels, test, uriOf } from './suite';

const blob = () => fileOf('export.blob', jsonLines(exported({}, {}, { location: { city: 'Lyon' } })));

async function firstCell(name: string, sql: string) {
  blob();
  const notebook = await vscode.workspace.openNotebookDocument(fileOf(name, `-- source: export.blob\n${sql}`));
  await vscode.window.showNotebookDocument(notebook);
  return notebook.cellAt(0).document;
}

test('column names complete, inside structures too', async () => {
  const { uri } = await firstCell('complete.iislog.sql', 'SELECT context.location.');
  const labels = async (character: number) =>
    (
      await command<vscode.CompletionList>(
        'vscode.executeCompletionItemProvider',
        uri,
        new vscode.Position(1, character),
      )
    ).items.map(({ label }) => (typeof label === 'string' ? label : label.label));
  await eventually(async () => assert.ok((await labels(7)).includes('duration_ms')));
  assert.deepEqual(await labels(24), ['city']);
});

test('an SQL error is underlined at its place', async () => {
  const document = await firstCell('mistake.iislog.sql', 'SELECT nope FROM requests');
  await command('notebook.execute');
  await eventually(() =>
    assert.equal(document.getText(vscode.languages.getDiagnostics(document.uri)[0].range), 'nope'),
  );
});

test('Show Schema and Export Requests Table work on a log', async () => {
  await command('iisLog.showSchema', blob());
  assert.match(vscode.window.activeTextEditor?.document.getText() ?? '', /city: VARCHAR/);
  await command('iisLog.exportTable', blob(), uriOf('table.jsonl'));
  assert.equal(JSON.parse(readFileSync(uriOf('table.jsonl').fsPath, 'utf8')).duration_ms, 100);
});

test('Show Schema can be run again from its own result', async () => {
  await command('iisLog.showSchema', blob());
  const first = vscode.window.activeTextEditor?.document.uri;
  await command('iisLog.showSchema');
  assert.notEqual(vscode.window.activeTextEditor?.document.uri.query, first?.query);
  assert.match(vscode.window.activeTextEditor?.document.getText() ?? '', /city: VARCHAR/);
  assert.deepEqual(tabLabels(), ['Schema of export.blob (SQL)']);
});

test('no SQL process outlives its notebook', async () => {
  if (process.platform !== 'linux') return;
  await firstCell('closed.iislog.sql', 'SELECT 1');
  await command('notebook.execute');
  await eventually(() => assert.ok(sqlProcesses() > 0));
  await command('workbench.action.closeAllEditors');
  await eventually(() => assert.equal(sqlProcesses(), 0));
});

test('nor does one start for a notebook that was closed while its log was being read', async () => {
  if (process.platform !== 'linux') return;
  const slow = slowFile(iisLog(['10:00:00 /a 500 1']));
  await command('iisLog.analyze', slow.folder);
  const file = fileOf('early.iislog.sql', `-- source: ${slow.folder}\nSELECT 1`);
  const { notebook } = await vscode.window.showNotebookDocument(await vscode.workspace.openNotebookDocument(file));
  void command('notebook.execute');
  await eventually(() => assert.ok(notebook.cellAt(0).executionSummary));
  await command('workbench.action.closeActiveEditor');
  await eventually(() => assert.deepEqual(tabLabels(), ['Analysis: linked']));
  slow.release();
  await command('iisLog.saveErrors', slow.folder, uriOf('linked-errors.log'));
  assert.match(readFileSync(uriOf('linked-errors.log').fsPath, 'utf8'), /\/a 500/);
  assert.equal(sqlProcesses(), 0);
  slow.dispose();
});

test("a cell in the editor's own SQL language runs too", async () => {
  const document = await firstCell('plain.iislog.sql', 'SELECT 1');
  await vscode.languages.setTextDocumentLanguage(document, 'sql');
  const cell = vscode.window.activeNotebookEditor?.notebook.cellAt(0);
  await eventually(() => assert.equal(cell?.document.languageId, 'sql'));
  await command('notebook.execute');
  await eventually(() => assert.equal(cell?.executionSummary?.success, true));
});
