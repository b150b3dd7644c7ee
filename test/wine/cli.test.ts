import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { zipOf } from '../harness/archives';
import { cliJson } from '../harness/cli';
import { folderOf, iisLog, ROOT } from '../harness/engine';
import { startWine } from '../harness/wine';

const LOG = iisLog(['10:00:00 /a 200 1', '10:00:01 /café 500 2']);
const ERRORS = iisLog(['10:00:01 /café 500 2']);
const OTHER = iisLog(['11:00:00 /the-only-copy 200 1']);
const ODD = 'D:\\Protokolle für 日本 (x86)';
const folder = folderOf({
  'sample.log': readFileSync(join(ROOT, 'media', 'sample.log')),
  'logs/W3SVC1/u_ex240304.log': LOG,
  'logs/W3SVC1/u_ex240401.log': LOG,
  'logs/W3SVC2/u_ex240305.log': LOG,
  'Protokolle für 日本 (x86)/größe 1.log': LOG,
  'other.log': OTHER,
  'packed.log.gz': gzipSync(LOG),
  'packed.zip': await zipOf([['W3SVC1/inner.log', LOG]]),
});
const SOURCE = `${ODD}\\größe 1.log`;

let wine: Awaited<ReturnType<typeof startWine>>;
beforeAll(async () => void (wine = await startWine(folder)));
afterAll(() => wine?.stop());

const read = (path: string) => readFileSync(join(folder, ...path.split('\\').slice(1)), 'utf8');

function output(...args: string[]) {
  const { status, stdout, stderr } = wine.iislog(...args);
  expect(status, stderr).toBe(0);
  return stdout;
}

const json = (...args: string[]) => JSON.parse(output(...args, '--json'));

test('the sample gives the same report and findings as it does here, on two threads', () => {
  for (const command of ['analyze', 'findings'])
    expect(json(command, 'sample.log', '--threads', '2')).toEqual(cliJson([command, 'sample.log'], { cwd: folder }));
});

test.each([
  SOURCE,
  'logs\\W3SVC1\\u_ex240304.log',
  'd:/logs/W3SVC1/u_ex240304.log',
  'D:\\LOGS\\w3svc1\\U_EX240304.LOG',
  '\\\\?\\D:\\logs\\W3SVC1\\u_ex240304.log',
  '\\\\web01\\logs$\\logs\\W3SVC1\\u_ex240304.log',
])('the path %s', (path) => {
  expect(json('analyze', path)).toMatchObject({ entries: 2, errorGroups: [{ resource: '/café', first: { line: 4 } }] });
});

test.each([
  ['D:\\logs\\W3SVC*\\u_ex2403*.log', ['D:\\logs\\W3SVC1\\u_ex240304.log', 'D:\\logs\\W3SVC2\\u_ex240305.log']],
  ['logs\\**\\*0401.log', ['logs\\W3SVC1\\u_ex240401.log']],
  ['D:\\logs\\W3SVC1\\', ['D:\\logs\\W3SVC1\\u_ex240304.log', 'D:\\logs\\W3SVC1\\u_ex240401.log']],
  [`${ODD}\\grö*.log`, [SOURCE]],
  ['\\\\web01\\logs$\\logs\\W3SVC2\\*.log', ['\\\\web01\\logs$\\logs\\W3SVC2\\u_ex240305.log']],
])('the pattern or folder %s', (pattern, files) => {
  expect(json('analyze', pattern).files).toEqual(files);
});

test('a missing file is named in one line', () => {
  expect(wine.iislog('analyze', 'D:\\logs\\none.log')).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^iislog: .*logs\\none\.log: .+\n$/),
  });
});

test('SQL answers as it does here, and exports', () => {
  const query = 'SELECT route, count(*) AS n, sum(time_taken) AS ms FROM requests GROUP BY 1 ORDER BY 1';
  expect(json('sql', query, 'sample.log')).toEqual(cliJson(['sql', query, 'sample.log'], { cwd: folder }));
  output('sql', 'SELECT line, cs_uri_stem FROM errors', SOURCE, '-o', `${ODD}\\zeilen ü.csv`);
  expect(read(`${ODD}\\zeilen ü.csv`)).toMatch(/^\uFEFF"line","cs_uri_stem"\r?\n"?4"?,"\/café"\r?\n$/);
  output('sql', 'FROM requests', SOURCE, '-o', `${ODD}\\zeilen ü.parquet`);
  expect(read(`${ODD}\\zeilen ü.parquet`)).toMatch(/^PAR1[^]+PAR1$/);
});

test('the page and a table are exported', () => {
  const table = output('analyze', SOURCE, '--html', `${ODD}\\bericht ü.html`, '--csv', 'slowest');
  expect(table).toMatch(/\n"\/café",1,1,/);
  expect(read(`${ODD}\\bericht ü.html`)).toMatch(/^<!doctype html[^]+\/café/i);
});

test('saved lines replace an earlier output of their own', () => {
  output('errors', SOURCE, '-o', 'D:\\errors.log');
  expect(read('D:\\errors.log')).toBe(ERRORS);
  output('errors', SOURCE, '--all', '-o', 'D:\\errors.log');
  expect(read('D:\\errors.log')).toBe(LOG);
});

test('another log is replaced only with --overwrite, and the input never, however it is spelt', () => {
  const before = readdirSync(folder);
  const refusal = (cause: string) => ({ status: 1, stderr: expect.stringContaining(cause) });
  expect(wine.iislog('errors', SOURCE, '-o', 'D:\\other.log')).toMatchObject(refusal('add --overwrite'));
  expect(wine.iislog('errors', 'other.log', '-o', 'd:/OTHER.LOG', '--overwrite')).toMatchObject(refusal('being read'));
  expect(read('D:\\other.log')).toBe(OTHER);
  output('errors', SOURCE, '-o', 'D:\\other.log', '--overwrite');
  expect(read('D:\\other.log')).toBe(ERRORS);
  expect(readdirSync(folder)).toEqual(before);
});

test.each([
  [['analyze', 'packed.log.gz'], 0, '/café'],
  [['errors', 'D:\\packed.zip'], 0, ERRORS],
  [['sql', 'SELECT cs_uri_stem FROM errors', 'packed.log.gz', 'packed.zip'], 0, '/café'],
  [['sql', 'SELECT nope FROM errors', 'packed.zip'], 1, ''],
])('%j leaves no decoded copy', (args, status, printed) => {
  const changed = () => statSync(wine.temporary).mtimeMs;
  const before = changed();
  expect(wine.iislog(...args)).toMatchObject({ status, stdout: expect.stringContaining(printed) });
  // Or the copy was made somewhere else.
  expect(changed()).toBeGreaterThan(before);
  expect(readdirSync(wine.temporary).filter((name) => name.startsWith('iislog'))).toEqual([]);
});

test('Log Parser reads patterns and shares, and writes into new folders', () => {
  const from = 'D:\\LOGS\\U_EX2403*.log, \\\\web01\\logs$\\packed.zip';
  const query = `SELECT sc-status, LogFilename INTO D:\\by\\status\\*.csv FROM ${from} WHERE cs-uri-stem LIKE '%É'`;
  expect(output('logparser', '/q', '-recurse:1', '-headers:OFF', query)).toBe('');
  expect(read('D:\\by\\status\\500.csv').toLowerCase().split('\r\n')).toEqual([
    'd:\\logs\\w3svc1\\u_ex240304.log',
    'd:\\logs\\w3svc2\\u_ex240305.log',
    '\\\\web01\\logs$\\packed.zip\\w3svc1\\inner.log',
    '',
  ]);
  const subquery = `SELECT TOP 1 TO_UTCTIME(TO_LOCALTIME(TO_TIMESTAMP(date, time))) FROM '${SOURCE}' WHERE sc-status NOT IN (SELECT sc-status FROM packed.zip WHERE LogRow = 3)`;
  expect(output('logparser', '-q', subquery)).toBe('2024-03-04 10:00:01\r\n');
});
