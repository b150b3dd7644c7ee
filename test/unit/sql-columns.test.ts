// A query that names its columns gets just those, and answers as it does with the logs loaded whole.
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { compile, rowsOf } from '../../src/sql/logparser/compile';
import { parse } from '../../src/sql/logparser/syntax/parser';
import { cli } from '../harness/cli';
import { appRequest, EXPORTS, FIXTURES, folderOf, IIS, iisLog, jsonLines, open, openPaths } from '../harness/engine';
import { sqlOn } from '../harness/sql';

const LOG = `${IIS}
#Fields: date time cs-uri-stem cs-uri-query c-ip cs(Referer) sc-status sc-bytes time-taken X-Zone
2024-03-04 10:00:00 /a q=1 1.1.1.1 http://r/ 200 12.5 10 7
2024-03-04 10:01:00 /b - 2.2.2.2 - 500 300 30 8
#Fields: date time cs-uri-stem c-ip X-Forwarded-For sc-status sc-bytes time-taken
2024-03-04 10:02:00 /a 3.3.3.3 9.9.9.9 404 - 50
`;
const log = () => join(folderOf({ 'a.log': LOG }), 'a.log');

async function watched(paths: string[], filter = '') {
  const engine = await openPaths(paths);
  const stage = vi.spyOn(engine, 'stage');
  return { ...sqlOn(engine, filter), loadedWhole: () => stage.mock.calls.length > 0 };
}

const outcome = (rows: Promise<unknown>) => rows.catch((error: Error) => error.message);

describe('without a copy of the logs', () => {
  const QUERIES = [
    'SELECT count(*) FROM requests',
    'SELECT resource, count(*), avg(duration_ms) FROM requests GROUP BY 1 ORDER BY 1',
    'SELECT file, line, timestamp, route, status, weight, client, method FROM errors ORDER BY line',
    'SELECT Minutes, AverageTime.Minutes + 1 FROM AverageTime',
    'WITH t AS (SELECT r.status AS s FROM requests r) SELECT s FROM t JOIN (VALUES (500)) v(s) USING (s)',
    'SELECT * FROM (SELECT sum(duration_ms) AS total, max(line) FROM requests GROUP BY method) ORDER BY 1',
  ];
  const OF_W3C =
    'SELECT cs_uri_stem, c_ip, cs_referer, sc_status, sc_bytes, time_taken, typeof(sc_bytes), ms, bytes, url FROM requests ORDER BY line';

  test.each([
    ['a log of two layouts', () => [log()], '', [...QUERIES, OF_W3C]],
    ['a part of it', () => [log()], '-status:500', [...QUERIES, OF_W3C]],
    ['none of it', () => [log()], 'status:418', QUERIES],
    ['a table', () => [join(EXPORTS, 'portal-requests.csv')], '', QUERIES],
    ['JSON and a log', () => [join(EXPORTS, 'front-door.json'), join(FIXTURES, 'clean.log')], '', QUERIES],
  ])('%s gives the same answers', async (_, paths, filter, queries) => {
    const { session, rows, loadedWhole } = await watched(paths(), filter);
    const answers = async () => {
      const all = [];
      for (const sql of queries) all.push(await rows(sql));
      return all;
    };
    const quick = await answers();
    expect(loadedWhole()).toBe(false);
    await session.schema();
    expect(loadedWhole()).toBe(true);
    expect(quick).toEqual(await answers());
  });

  test('a Log Parser query runs too', async () => {
    const { session, loadedWhole } = await watched([log()]);
    const query = parse('SELECT cs-uri-stem, AVG(time-taken), MAX(time) FROM a.log GROUP BY cs-uri-stem');
    const compiled = await compile(query, session, { inputs: { paths: new Map() }, timeFormat: 'hh:mm' });
    expect((await rowsOf(session, compiled).next()).value).toEqual([
      ['/a', 30, '10:02'],
      ['/b', 30, '10:01'],
    ]);
    expect(loadedWhole()).toBe(false);
  });

  test('the database is locked all the same', async () => {
    const { rows } = await watched([log()]);
    const settings = "SELECT current_setting('enable_external_access'), current_setting('lock_configuration')";
    expect(await rows(settings)).toEqual([[false, true]]);
  });
});

test.each([
  'SELECT * FROM requests',
  "SELECT COLUMNS('^sc_') FROM requests",
  'SELECT (SELECT count(*) FROM (SELECT DISTINCT r.* FROM (SELECT 1), errors r))',
  'SELECT #13 FROM requests',
  'SELECT r FROM requests r',
  'SELECT to_json(errors) FROM errors',
  'SELECT m FROM requests r(a, b, c, d, e, f, g, h, i, j, k, l, m)',
  'SELECT count(*) FROM requests NATURAL JOIN (SELECT 7 AS z) t(x_zone)',
  'SELECT count(*) FROM requests JOIN (SELECT 7 AS z) t(x_zone) USING (x_zone)',
  'SELECT count(*) FROM (DESCRIBE requests)',
  'SELECT count(*) FROM requests PIVOT (count(*) FOR status IN (200))',
  "SELECT count(*) FROM duckdb_columns() WHERE table_name = 'requests'",
  "SELECT count(*) FROM information_schema.columns WHERE table_name = 'requests'",
  'SELECT status AS x_zone FROM requests WHERE x_zone = 7',
  'SELECT typeof(time) FROM requests',
  'SELECT x_zon FROM requests',
  "SELECT upper(route) AS resource FROM requests WHERE resource.starts_with('/a')",
  "SELECT 'x' AS cs_uri_query, cs_uri_query.upper() FROM requests",
  'SELECT errors.to_json() FROM errors',
])('%s sees every column', async (sql) => {
  const { session, rows } = await watched([log()]);
  const first = await outcome(rows(sql));
  await session.schema();
  expect(first).toEqual(await outcome(rows(sql)));
});

test.each([
  [
    'a NUL',
    iisLog(['10:00:00 /a a\0b', '10:00:00 /a a␀b'], 'date time cs-uri-stem cs(Referer)'),
    'cs_referer',
    ['a\0b', 'a␀b'],
  ],
  ['an empty member', jsonLines(appRequest({ agent: [] })), 'agent', [[]]],
])('%s is not lost', async (_, content, column, values) => {
  expect((await sqlOn(await open(content)).rows(`SELECT ${column} FROM requests`)).flat()).toEqual(values);
});

test('a code page is told of when a text that was put off needs it', () => {
  const input = Buffer.from(iisLog(['10:00:00 /a caf\xe9'], 'date time cs-uri-stem cs(User-Agent)'), 'latin1');
  const { stdout, stderr } = cli(['sql', 'FROM requests', '-'], { input });
  expect([stdout, stderr]).toEqual([expect.stringContaining('café'), expect.stringContaining('Windows-1252')]);
});
