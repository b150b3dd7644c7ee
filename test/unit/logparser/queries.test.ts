// What cases.json leaves out of the language, and its errors.
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import type { Failure } from '../../../src/common/failure';
import { startDns } from '../../harness/dns';
import { EXPORTS, FIXTURES, folderOf } from '../../harness/engine';
import { LOGS, logParserOn } from '../../harness/logparser';

const IIS = '#Software: Microsoft Internet Information Services 10.0\r\n';
const FOLDER = folderOf({
  'a.log': `${IIS}#Fields: date time c-ip cs-username cs-uri-stem sc-status time-taken X-Tag
2024-03-04 10:00:01 192.0.2.1 ann /b 200 10 7
2024-03-04 10:00:02 192.0.2.2 - /a_% 404 - 8
#Fields: date time cs-uri-stem c-ip sc-status time-taken
2024-03-04 10:00:03 /c\\' 2001:db8::1 500 31
#Fields: date time c-ip cs-username cs-uri-stem sc-status time-taken X-Tag
2024-03-04 10:00:04 192.0.2.1 bob /b 404 20 -
`,
  'httperr1.log': `#Software: Microsoft HTTP API 2.0
#Fields: date time c-ip c-port s-ip s-port cs-version cs-method cs-uri streamid sc-status s-siteid s-reason s-queuename
2024-03-04 10:00:01 192.0.2.1 50001 192.0.2.9 443 HTTP/1.1 GET /a?b=1 - 503 2 QueueFull Shop
2024-03-04 10:00:02 192.0.2.1 50002 192.0.2.9 443 - - - - - - Timer_ConnectionIdle -
`,
  'comma.log': '192.0.2.1, -, 3/14/2024, 10:00:01, W3SVC1, WEB, 192.0.2.9, 15, 300, 4000, 200, 0, GET, /a, b=1,\r\n',
  'access.log': '192.0.2.1 - ann [04/Mar/2024:10:00:01 +0100] "GET /a?b=1 HTTP/1.1" 200 512 "-" "curl/8"\n',
  'seconds.log':
    '#Software: Tomcat\n#Fields: date time cs-uri sc-status time-taken\n2024-03-04 10:00:01 /a 200 0.250\n',
});

let log: Awaited<ReturnType<typeof logParserOn>>;
beforeAll(async () => void (log = await logParserOn(join(FOLDER, 'a.log'))));
afterAll(() => log.close());

async function other(path: string) {
  const own = await logParserOn(path);
  onTestFinished(own.close);
  return own;
}

const objects = ({ columns, rows }: Awaited<ReturnType<typeof log.run>>) =>
  rows.map((row) => Object.fromEntries(columns.flatMap(({ name }, at) => (row[at] === null ? [] : [[name, row[at]]]))));

test.each<[string, number[]]>([
  ["cs-username <> 'ann'", [2, 3, 4]],
  ["cs-username NOT IN ('ann'; 'bob')", [2, 3]],
  ["cs-username IN ('ann'; NULL)", [1, 2, 3]],
  ["cs-username NOT LIKE 'A%'", [2, 3, 4]],
  ['time-taken < 15', [1, 2]],
  ['time-taken >= NULL AND NOT time-taken < NULL', [1, 2, 3, 4]],
  ['time-taken NOT BETWEEN 10 AND 20', [2, 3]],
  ['time-taken > 10.5 AND sc-status != 500', [4]],
  ['sc-status IN (200, 500)', [1, 3]],
  ["(sc-status, cs-uri-stem) IN (404, '/b'; 200, '/b')", [1, 4]],
  ["(sc-status, cs-username) NOT IN (404, NULL; 200, 'ann')", [3, 4]],
  ['time-taken > ALL (10; 15) AND time-taken < ANY (5; 25)', [4]],
  ["((sc-status) = 200 OR (sc-status = 500 AND (c-ip LIKE '%:%')))", [1, 3]],
  ["cs-uri-stem LIKE '/_\\_\\%'", [2]],
  ["cs-uri-stem LIKE '%\\\\\\''", [3]],
  ["cs-uri-stem = '/c\\\\\\'' // a comment", [3]],
  ["cs-uri-stem = '\\') OR true --'", []],
  ["TO_TIMESTAMP(date, time) > '2024-03-04 10:00:02' AND time < date", [3, 4]],
  ['x-tag > 7', [2]],
  ["x-tag IN ('7'; 'c00') OR x-tag LIKE '8%' OR x-tag > '10'", [1, 2]],
  [`time-taken < ANY (SELECT time-taken FROM ${LOGS}) AND time-taken <= ALL (SELECT time-taken FROM ${LOGS})`, [2]],
  [`c-ip <> ANY (SELECT c-ip FROM ${LOGS} WHERE cs-uri-stem = '/b')`, [2, 3]],
  [`sc-status = ALL (SELECT sc-status FROM ${LOGS})`, []],
  [`sc-status = ALL (SELECT sc-status FROM ${LOGS} WHERE LogRow = 4)`, [2, 4]],
  [`sc-status < ALL (SELECT sc-status FROM ${LOGS} WHERE LogRow = 0)`, [1, 2, 3, 4]],
  [
    `URLUNESCAPE(EXTRACT_PREFIX(c-ip, 2, '.')) IN (SELECT EXTRACT_PREFIX(c-ip, -1, '.') FROM ${LOGS} WHERE LogRow = 3)`,
    [1, 2, 4],
  ],
  [`c-ip IN (SELECT c-ip FROM ${LOGS} WHERE sc-status = 200)`, [1, 4]],
  [`cs-username NOT IN (SELECT cs-username FROM ${LOGS} WHERE sc-status = 404)`, [1]],
  [`time-taken >= ALL (SELECT time-taken FROM ${LOGS})`, [3]],
  [`time-taken > ANY (SELECT time-taken FROM ${LOGS})`, [1, 3, 4]],
  [
    `(c-ip, time-taken) IN (SELECT TOP 2 c-ip, MAX(time-taken) AS Worst FROM ${LOGS} GROUP BY c-ip ORDER BY Worst)`,
    [2, 4],
  ],
  [`c-ip IN (SELECT c-ip FROM ${LOGS} WHERE sc-status IN (SELECT MIN(sc-status) FROM ${LOGS}))`, [1, 4]],
])('WHERE %s', async (condition, expected) => {
  expect((await log.rows(`SELECT IN_ROW_NUMBER() FROM ${LOGS} WHERE ${condition}`)).flat()).toEqual(expected);
});

test.each<[string, unknown[][]]>([
  ['SELECT LogRow// c\nFROM x', [[3], [4], [6], [8]]],
  [
    'SELECT cs-uri-stem, COUNT(*) FROM x GROUP BY cs-uri-stem',
    [
      ['/b', 2],
      ['/a_%', 1],
      ["/c\\'", 1],
    ],
  ],
  [
    'SELECT DISTINCT TOP 2 OUT_ROW_NUMBER(), sc-status FROM x ORDER BY sc-status DESC;',
    [
      [1, 500],
      [2, 404],
    ],
  ],
  ["SELECT MAX('a\nb'), MAX(HASHSEQ(STRCAT(c-ip, '\\u0000\n'))) FROM x", [['a\nb', 3]]],
  [
    'SELECT GROUPING(s-event), GROUPING(s-sitename) FROM x GROUP BY s-event, s-sitename WITH ROLLUP',
    [
      [1, 1],
      [0, 1],
      [0, 0],
    ],
  ],
  ['SELECT DISTINCT COUNT(*) FROM x GROUP BY c-ip', [[2], [1]]],
  [
    'SELECT TOP 2 TO_TIMESTAMP(OUT_ROW_NUMBER()) FROM x ORDER BY time-taken',
    [['0000-01-01 00:00:01'], ['0000-01-01 00:00:02']],
  ],
  [
    'SELECT HASHSEQ(c-ip), LogRow FROM x ORDER BY 2 DESC',
    [
      [1, 8],
      [3, 6],
      [2, 4],
      [1, 3],
    ],
  ],
  ["SELECT 1 AS One, 'all' AS Kind, COUNT(*) FROM x GROUP BY One, Kind ORDER BY One", [[1, 'all', 4]]],
  ['SELECT COUNT(*), SUM(time-taken), AVG(time-taken) FROM x WHERE sc-status = 1', [[0, null, null]]],
  [
    'SELECT sc-status, PROPCOUNT(*) FROM x GROUP BY 1 WITH ROLLUP HAVING COUNT(*) > 1',
    [
      [null, 1],
      [404, 0.5],
    ],
  ],
  ['SELECT Twice USING SUM(time-taken) AS Total, MUL(Total, 2) AS Twice FROM x', [[122]]],
  ['SELECT TO_UPPERCASE(Target) AS Target, COUNT(*) AS % FROM x GROUP BY Target HAVING % = 2', [['/B', 2]]],
  [
    'SELECT MAX(time-taken) AS Taken(ms), 1 AS End, 2 AS 5xx FROM x TO out.csv ORDER BY Taken(ms), End, 5xx',
    [[31, 1, 2]],
  ],
  ['SELECT COUNT (*) // c\nFROM /*c*/\n//old.log\na(1).log, /logs/*.log/*c*/ ; "C:\\a b\\*.log" -- all', [[4]]],
  [`SELECT c-ip FROM x GROUP BY c-ip HAVING COUNT(*) >= ALL (SELECT COUNT(*) FROM x GROUP BY c-ip)`, [['192.0.2.1']]],
])('%s', async (query, expected) => {
  expect(await log.rows(query)).toEqual(expected);
});

test("SELECT * has Log Parser's fields in its order, and a field that is not logged is NULL with a note", async () => {
  const all = await log.run('SELECT TOP 1 * FROM x');
  expect(all.columns.map(({ name }) => name).join(' ')).toMatch(
    /^LogFilename LogRow date time c-ip cs-username( \S+){25} s-stopped-procs$/,
  );
  const row = {
    date: '2024-03-04',
    time: '10:00:01',
    'c-ip': '192.0.2.1',
    'cs-username': 'ann',
    'cs-uri-stem': '/b',
    'sc-status': 200,
    'time-taken': 10,
  };
  const LogFilename = join(FOLDER, 'a.log');
  expect([objects(all), all.notes]).toEqual([[{ LogFilename, LogRow: 3, ...row }], []]);
  expect(objects(await log.run('SELECT TOP 1 * FROM x', { format: 'W3C' }))).toEqual([
    { LogFilename, RowNumber: 3, ...row, 'X-Tag': 7 },
  ]);
  expect(await log.rows('SELECT AVG(time-taken) FROM x', { format: 'W3C' })).toEqual([[20]]);
  const { rows, notes } = await log.run('SELECT SUM(sc-bytes) FROM x');
  expect([rows, notes]).toEqual([[[null]], ['sc-bytes is not in these logs, so it is NULL.']]);
});

test('the SQL stays true later: it lists no files and holds no time of day', async () => {
  const { sql } = await log.run('SELECT LogFilename, SYSTEM_DATE() FROM x', { nameBase: FOLDER });
  expect(sql).not.toMatch(/a\.log|ENUM|'20\d\d-/);
});

test('headings are written as Log Parser writes them', async () => {
  const { columns } = await log.run(
    'select C-IP, count(*), Sum(distinct time-taken), substr( c-ip,0 ), \'a"\', 1 as [a" b] from x group by c-ip',
  );
  expect(columns.map(({ name }) => name)).toEqual([
    'c-ip',
    'COUNT(ALL *)',
    'SUM(DISTINCT time-taken)',
    'SUBSTR(c-ip, 0)',
    "'a\"'",
    'a" b',
  ]);
});

test.each([
  [
    'httperr1.log',
    {
      date: '2024-03-04',
      time: '10:00:01',
      'c-ip': '192.0.2.1',
      'c-port': 50001,
      's-ip': '192.0.2.9',
      's-port': 443,
      'cs-version': 'HTTP/1.1',
      'cs-method': 'GET',
      'cs-uri': '/a?b=1',
      'sc-status': 503,
      's-siteid': 2,
      's-reason': 'QueueFull',
      's-queuename': 'Shop',
      LogRow: 3,
    },
  ],
  [
    'comma.log',
    {
      UserIP: '192.0.2.1',
      Date: '2024-03-14',
      Time: '10:00:01',
      ServiceInstance: 'W3SVC1',
      HostName: 'WEB',
      ServerIP: '192.0.2.9',
      TimeTaken: 15,
      BytesSent: 300,
      BytesReceived: 4000,
      StatusCode: 200,
      Win32StatusCode: 0,
      RequestType: 'GET',
      Target: '/a',
      Parameters: 'b=1',
      LogRow: 1,
    },
  ],
  [
    'access.log',
    {
      RemoteHostName: '192.0.2.1',
      UserName: 'ann',
      DateTime: '2024-03-04 09:00:01',
      Request: 'GET /a?b=1 HTTP/1.1',
      StatusCode: 200,
      BytesSent: 512,
      'User-Agent': 'curl/8',
      LogRow: 1,
    },
  ],
])('the format of %s is guessed, and IISW3C names work too', async (name, expected) => {
  const own = await other(join(FOLDER, name));
  expect(objects(await own.run('SELECT TOP 1 * FROM x'))).toEqual([{ LogFilename: join(FOLDER, name), ...expected }]);
  expect(await own.rows('SELECT TOP 1 cs-uri-stem, cs-uri-query FROM x')).toEqual([['/a', 'b=1']]);
});

test('time-taken is in milliseconds, except as W3C, where it is as logged', async () => {
  const own = await other(join(FOLDER, 'seconds.log'));
  expect(await own.rows('SELECT time-taken FROM x')).toEqual([[250]]);
  expect(await own.rows('SELECT time-taken FROM x', { format: 'W3C' })).toEqual([[0.25]]);
});

test.each([
  join(FIXTURES, 'app-requests.json'),
  join(EXPORTS, 'portal-appservice.csv'),
  join(EXPORTS, 'front-door.json'),
])('a saved query works on %s', async (path) => {
  const own = await other(path);
  const { report } = own;
  const rows = await own.rows(
    'SELECT cs-uri-stem AS Url, COUNT(sc-status), MAX(time-taken) FROM x GROUP BY Url ORDER BY Url',
  );
  const expected = report().slowest.map(({ resource, maxMs }) => [
    resource,
    expect.toSatisfy((count) => count > 0),
    Math.round(maxMs ?? NaN),
  ]);
  expect(rows).toEqual(expected.sort(([a], [b]) => (a < b ? -1 : 1)));
});

test('REVERSEDNS looks up nothing unless asked, and then only the rows that TOP keeps', async () => {
  const v6 = `1.${'0.'.repeat(23)}8.b.d.0.1.0.0.2.ip6.arpa`;
  const dns = await startDns({
    '1.2.0.192.in-addr.arpa': 'one.example',
    [v6]: 'six.example',
    '3.2.0.192.in-addr.arpa': null,
  });
  onTestFinished(dns.close);
  const query = (top: number) =>
    `SELECT TOP ${top} REVERSEDNS(c-ip), COUNT(*) AS Hits FROM x GROUP BY c-ip ORDER BY Hits DESC`;
  expect(await log.run(query(1))).toMatchObject({
    rows: [['192.0.2.1', 2]],
    notes: [expect.stringContaining('--reverse-dns')],
  });
  expect([await log.rows(query(1), { dns }), dns.asked]).toEqual([[['one.example', 2]], ['1.2.0.192.in-addr.arpa']]);
  expect(await log.run(query(9), { dns })).toMatchObject({
    rows: [
      ['one.example', 2],
      ['192.0.2.2', 1],
      ['six.example', 1],
    ],
    notes: [],
  });
  expect(await log.run("SELECT TOP 1 REVERSEDNS('192.0.2.3'), REVERSEDNS(cs-uri-stem) FROM x", { dns })).toMatchObject({
    rows: [['192.0.2.3', '/b']],
    notes: ['The DNS server gave no answer for 1 address.'],
  });
});

/** The place of each error is between « and ». */
test.each([
  ['«DELETE» FROM x', 'Expected SELECT, but found "DELETE"'],
  ['SELECT c-ip, «FROM» x', 'Expected a field or a value'],
  ['SELECT c-ip «Client» FROM x', 'Expected ",", AS or FROM'],
  ['SELECT c-ip FROM «WHERE» 1 = 1', 'Expected the logs to read'],
  ['SELECT c-ip FROM x WHERE c-ip« »', 'Expected a comparison, LIKE, IN, BETWEEN or IS NULL, but the query ends'],
  ['SELECT c-ip FROM x «JOIN» y', 'no JOIN or UNION'],
  ['SELECT c-ip FROM «(»SELECT c-ip FROM x)', 'cannot select from a subquery'],
  ['SELECT sc-bytes «/» 2 FROM x', 'no arithmetic signs'],
  ['SELECT «sc-bytes/2» FROM x', 'For arithmetic, use'],
  ['SELECT c-ip FROM x ORDER BY date DESC«,» time', 'one direction'],
  ['SELECT CASE «WHEN» 1 = 1 THEN 2 END FROM x', 'not CASE WHEN'],
  ["SELECT «'»C:\\' FROM x", 'no closing quote'],
  ['SELECT 1 FROM x «/»* open', 'no closing */'],
  ['SELECT «99999999999999999999» FROM x', 'does not fit in 64 bits'],
  ['SELECT 1 FROM x; «SELECT» 2 FROM x', 'one query at a time'],
  ['SELECT\n  «cs-uri-stme» FROM x', 'Did you mean cs-uri-stem?'],
  ['SELECT «TO_LOWER(c-ip)» FROM x', 'no function TO_LOWER'],
  ['SELECT «LEFT(c-ip, 3)» FROM x', 'no function LEFT'],
  ["SELECT «STRCAT('a', 'b', 'c')» FROM x", 'Expected STRCAT(a, b), but this has 3 arguments'],
  ['SELECT STRLEN(«sc-status») FROM x', 'Expected STRING, but this is INTEGER. Use TO_STRING.'],
  ['SELECT c-ip, sc-status FROM x WHERE c-ip = «sc-status»', 'Expected STRING, but this is INTEGER'],
  ["SELECT 1 FROM x WHERE date > «'3/4/2024'»", 'Expected a timestamp like'],
  ["SELECT TIMESTAMP(«'2024-02-30'», 'yyyy-MM-dd') FROM x", 'is no time in the format'],
  ['SELECT «c-ip», COUNT(*) FROM x', 'neither in GROUP BY nor inside an aggregate'],
  ['SELECT c-ip, MAX(time) FROM x GROUP BY c-ip ORDER BY «time»', 'neither in GROUP BY'],
  ['SELECT sc-status, STRLEN(«sc-status») FROM x', 'Expected STRING'],
  ['SELECT MAX(STRLEN(c-ip)), STRLEN(«c-ip») FROM x', 'neither in GROUP BY'],
  ["SELECT 'a', SQR(«'a'») FROM x", 'Expected a number'],
  ['SELECT COUNT(*) FROM x WHERE «COUNT(*)» > 1', 'use HAVING'],
  ['SELECT «COUNT(*)» AS Hits FROM x WHERE Hits > 1', 'use HAVING'],
  ['SELECT DISTINCT c-ip FROM x ORDER BY «time»', 'must be selected'],
  ['SELECT ADD(b, 1) AS a, «a» AS b FROM x', 'defined by itself'],
  ['SELECT 1 FROM x WHERE c-ip IN («SELECT» c-ip, time FROM x)', 'this subquery has 2'],
  ['SELECT PROPCOUNT(*) ON («date») FROM x GROUP BY c-ip', 'a key of GROUP BY'],
])('%s', async (marked, message) => {
  const failure = await log.run(marked.replace(/[«»]/g, '')).then(undefined, (error) => error as Failure);
  const { text, start, end } = (failure as Failure).range ?? { text: '', start: 0, end: 0 };
  expect([
    `${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end)}`,
    (failure as Failure).message,
  ]).toEqual([marked, expect.stringContaining(message)]);
});
