// The commands as a person in a hurry uses them. With IISLOG_MORE_LOGS, on logs that others published.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { formatCount } from '../../src/common/wording';
import { cli, cliJson } from '../harness/cli';
import { useWorkbench } from '../harness/e2e';
import { FIXTURES, folderOf, ROOT } from '../harness/engine';
import { expectedIn } from '../harness/expected';

const MORE = process.env.IISLOG_MORE_LOGS;
const PUBLISHED = MORE ? expectedIn(MORE).map(([name]) => name) : [];
const [SHOP, OTHER] = MORE
  ? [join(MORE, 'shop-iis8.log'), join(MORE, 'archive-iis7.log')]
  : [join(ROOT, 'media', 'sample.log'), join(FIXTURES, 'clean.log')];

const folder = folderOf({
  ...Object.fromEntries(PUBLISHED.map((name) => [name, readFileSync(join(MORE ?? '', name))])),
  'one.log': readFileSync(SHOP),
  'other.log.gz': gzipSync(readFileSync(OTHER)),
  'report.json': cli(['analyze', '--json', SHOP]).stdout,
});
const workbench = useWorkbench(folder);
const reportOf = (name: string, filter = '') => cliJson(['analyze', name, '--filter', filter], { cwd: folder });

test.runIf(MORE).each(PUBLISHED)('%s: from the dashboard to its first error', async (name) => {
  const code = workbench();
  const { entries, errorGroups } = reportOf(name);
  await code.open(name);
  await code.run('IIS Log: Analyze IIS Log');
  await expect.poll(() => code.figure('entries')).toBe(formatCount(entries));
  await code.settled();
  expect(await code.dashboard.locator('.bad').allInnerTexts()).toEqual([]);
  await code.screenshot(name);
  if (errorGroups.length === 0) return;
  await code.openFirstError();
  // A JSON document that holds its records on one line opens as an excerpt.
  const { line } = errorGroups[0].first;
  await expect
    .poll(async () => `${await code.cursor()} ${await code.activeTab()}`)
    .toMatch(new RegExp(`^Ln ${line},|at line ${line}$`));
});

test.each([
  ['Save Error Lines', 'out.log'],
  ['Export Report', 'out.html'],
  ['Export Requests Table', 'out.csv'],
])('%s, twice in a row', async (title, name) => {
  const code = workbench();
  const path = join(folder, name);
  await code.open('one.log');
  const save = async () => {
    await code.run(`IIS Log: ${title}`);
    await code.answerDialog(path);
    await expect.poll(() => existsSync(path)).toBe(true);
    const saved = readFileSync(path, 'utf8');
    rmSync(path);
    return saved;
  };
  const first = await save();
  expect(first.length).toBeGreaterThan(5000);
  expect(await save()).toBe(first);
  expect(await code.failures()).toEqual([]);
});

test('with two dashboards, a command takes the one in front and its filter, after a reload too', async () => {
  const code = workbench();
  const sides = { 'one.log': 'status:404', 'other.log.gz': 'status:4xx,5xx' };
  const path = join(folder, 'front.log');
  for (const [name, filter] of Object.entries(sides)) {
    await code.analyzeFromExplorer(name);
    await expect.poll(() => code.figure('entries')).toBe(formatCount(reportOf(name).entries));
    await code.filter(filter);
    await code.dashboard.locator('.chip').waitFor();
  }
  const saveFromEach = async () => {
    for (const [name, filter] of Object.entries(sides)) {
      await code.page.locator('.tab', { hasText: `Analysis: ${name}` }).click();
      await expect.poll(() => code.figure('entries')).toBe(formatCount(reportOf(name, filter).entries));
      await code.run('IIS Log: Save Error Lines');
      await code.answerDialog(path);
      await expect.poll(() => existsSync(path)).toBe(true);
      expect(readFileSync(path, 'utf8')).toBe(cli(['errors', name, '--filter', filter], { cwd: folder }).stdout);
      rmSync(path);
    }
  };
  await saveFromEach();
  await code.reload();
  await saveFromEach();
  expect(await code.failures()).toEqual([]);
});

test('a report, and a notebook that was made from an excerpt and never saved, work after a reload', async () => {
  const code = workbench();
  const { entries, errorGroups } = reportOf('other.log.gz');
  await code.run('IIS Log: Open Report');
  await code.answerDialog(join(folder, 'report.json'));
  await code.figure('entries');
  await code.analyzeFromExplorer('other.log.gz');
  await expect.poll(() => code.figure('entries')).toBe(formatCount(entries));
  await code.openFirstError();
  await expect.poll(() => code.selectedLine()).toContain(errorGroups[0].resource);
  await code.run('IIS Log: New Query Notebook');
  await code.page.locator('.notebook-editor .view-line', { hasText: 'other.log.gz' }).waitFor();
  await code.run('View: Join All Editor Groups');
  // The editor backs up unsaved work a second after the last change.
  await code.page.waitForTimeout(2500);
  await code.reload();

  await code.page.locator('.tab', { hasText: 'Report: report.json' }).click();
  await expect.poll(() => code.figure('entries')).toBe(formatCount(reportOf('one.log').entries));
  await code.page.locator('.tab', { hasText: 'Query-' }).click();
  await code.run('Notebook: Run All');
  await code.dashboard.locator('.iislog-result td', { hasText: 'other.log.gz' }).first().waitFor();
  expect(await code.failures()).toEqual([]);
});

// Last, since nothing shows when the second Open Sample Log is done, and it may yet open its tabs in a later test.
test.each([
  ['Analyze IIS Log', ['one.log', 'Analysis: one.log']],
  ['Show Schema', ['one.log', 'Schema of one.log (SQL)']],
  ['New Query Notebook', ['one.log', 'Query-1.iislog.sql', 'Query-2.iislog.sql']],
  ['Open Sample Log', ['one.log', 'sample.log', 'Analysis: sample.log']],
])('%s, twice in a row', async (title, tabs) => {
  const code = workbench();
  await code.open('one.log');
  await code.run(`IIS Log: ${title}`);
  await expect.poll(() => code.activeTab()).not.toBe('one.log');
  await code.run(`IIS Log: ${title}`);
  await code.quiet();
  await expect.poll(() => code.tabs()).toEqual(tabs);
  expect(await code.failures()).toEqual([]);
});
