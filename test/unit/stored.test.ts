// Files as a release wrote them. They never change: a new version of a format adds a file.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readStoredReport } from '../../src/analysis/stored-report';
import { chartOfMinutes } from '../../src/analysis/aggregates/timeline-chart';
import { bindingOf, holdsQuery, notebookText, parseNotebook } from '../../src/sql/notebook-file';
import { cliJson } from '../harness/cli';
import { FIXTURES, ROOT } from '../harness/engine';

const path = (name: string) => join(ROOT, 'test', 'stored', name);
const read = (name: string) => readFileSync(path(name), 'utf8');

test('a report of version 1 opens, and every field of it is still written', () => {
  const stored = JSON.parse(read('report-1.json'));
  const slowest = stored.slowest.map((row: object) => ({ ...row, slowestAt: null }));
  expect(readStoredReport(read('report-1.json'))).toMatchObject({ ...stored, slowest });
  expect(cliJson(['analyze', 'clean.log'], { cwd: FIXTURES })).toMatchObject(stored);
});

test('a notebook of version 1 runs, and saves unchanged', () => {
  const name = 'notebook-1.iislog.sql';
  expect(cliJson(['sql', path(name)])).toEqual([
    { line: 7, resource: '/b' },
    { line: 8, resource: '/c' },
  ]);
  expect(notebookText(parseNotebook(read(name)))).toBe(read(name));
});

test('a notebook with Log Parser cells opens, and saves unchanged', () => {
  const stored = read('notebook-2.iislog.sql');
  const cells = parseNotebook(stored);
  expect(cells.map((cell) => [cell.kind, holdsQuery(cell)])).toEqual([
    ['logparser', false],
    ['markdown', false],
    ['logparser', true],
    ['sql', true],
  ]);
  expect(bindingOf(cells)).toEqual({ sources: ['../fixtures/clean.log'], filter: 'ms>60' });
  expect(notebookText(cells)).toBe(stored);
});

test('other files, and reports of a later version, are refused by name', () => {
  for (const text of ['', '[]', '{"version":"1.0.0"}']) expect(() => readStoredReport(text)).toThrow('not a report');
  expect(() => readStoredReport('{"version":2,"entries":1}')).toThrow('version 2');
});

test("a report's values of the wrong type are missing", () => {
  const report = readStoredReport(
    '{"version":1,"entries":1,"notes":[{}],"slowest":[7,{"avgMs":"x"}],"perMinute":[{"minute":"soon"}]}',
  );
  expect(report).toMatchObject({ notes: [], slowest: [{ resource: null, avgMs: null }], perMinute: [] });
});

test("months of a report's minutes are merged into wider buckets, without a made-up p95", () => {
  const minute = (start: number, count: number, avgMs: number) => ({ start, count, errors: 1, avgMs, p95Ms: 9 });
  const { buckets } = chartOfMinutes([minute(0, 1, 10), minute(60, 3, 2), minute(9e6, 1, 1)]);
  expect(buckets[0]).toEqual({ start: 0, count: 4, errors: 2, avgMs: 4, p95Ms: null });
});
