import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readStoredReport } from '../../src/analysis/stored-report';
import { conditionsOf } from '../../src/spark/conditions';
import { generatedLog } from '../harness/arbitrary-logs';
import { cliJson } from '../harness/cli';
import { DIST, exported, FIXTURES, folderOf, iisLog, jsonLines, ROOT } from '../harness/engine';
import { expectedIn } from '../harness/expected';
import { SIGN_INS, signInLog } from '../harness/sign-ins';
import { expectLocalReport, startCluster } from '../harness/spark';

const SAMPLE = join(ROOT, 'media', 'sample.log');
const HEADLESS = 'rows with no #Fields line';
const DOCUMENT = 'a JSON document of records';
const REFUSED = {
  'no-header.log': HEADLESS,
  'not-a-web-log.log': HEADLESS,
  'iis-comma-format.log': "IIS's comma format",
  'windows-1252.log': 'text that is not UTF-8',
  'utf16-from-powershell.log': 'UTF-16 text',
  'two-days.zip': 'a zip archive',
  'exports/az-rows.json': DOCUMENT,
  'exports/query-tables.json': DOCUMENT,
  'exports/fields-commas.log': 'rows with spaces under a header with separators',
  'exports/grep-prefix.txt': 'what grep or findstr printed',
  'exports/headerless-forwarded.log': HEADLESS,
  'exports/headerless-two-extra.log': HEADLESS,
  'exports/serilog-text.txt': HEADLESS,
  'exports/ncsa-vhost.log': 'the NCSA format',
  'exports/nginx-duration.log': 'the NCSA format',
  'exports/portal-not-requests.csv': 'a table whose columns do not plainly show requests',
  'exports/portal-requests.csv': 'values that span lines',
  'exports/tarball.tar.gz': 'a tar archive',
};
const READ = ['', 'exports/']
  .flatMap((folder) => expectedIn(join(FIXTURES, folder)).map(([name]) => folder + name))
  .flatMap((name) => (name in REFUSED ? [] : join(FIXTURES, name)));
// .ci/run names the published logs here. The one that ends in .json is a document.
const MORE = process.env.IISLOG_MORE_LOGS;
const PUBLISHED = MORE ? expectedIn(MORE).flatMap(([name]) => (name.endsWith('.json') ? [] : join(MORE, name))) : [];

let cluster: ReturnType<typeof startCluster>;
beforeAll(() => void (cluster = startCluster()));
afterAll(() => cluster.stop());

const expectSame = async (sources: string[], more = {}) =>
  expectLocalReport(await cluster.report(sources, more), sources);

/** One job for all, since a job's cost is nearly all fixed. Only if that differs does each log get its own. */
async function expectSameTogether(paths: string[], more = {}) {
  try {
    await expectSame(['--top=100000', ...paths], more);
  } catch (error) {
    const differing: string[] = [];
    for (const path of paths) await expectSame(['--top=100000', path], more).catch(() => differing.push(path));
    throw new Error(`Logs that also differ alone: ${differing.join(', ') || 'none'}`, { cause: error });
  }
}

test('the same report as the local engine, for every log that the job reads', () =>
  expectSameTogether([...READ, ...PUBLISHED]));

// In company, other logs would supply what these lack.
test.each([
  ['W3C rows', 'a.blob', readFileSync(join(FIXTURES, 'continuous-export.blob'))],
  ['dates, durations or users', 'a.log', '#Fields: time cs-uri-stem sc-status\n10:00:00 /a 401\n10:00:01 /a 200\n'],
  ['errors', 'a.log', iisLog(['10:00:00 /a 200 1'])],
  ['whole durations', 'a.log', iisLog(['1', '2.5', '3', '2.25', '40'].map((ms) => `10:00:00 /a 200 ${ms}`))],
  ['a directive in its first line', 'a.log', `\r\n${iisLog(['10:00:00 /a 200 1'])}`],
])('the same report for a log without %s', (_, name, content) =>
  expectSame([join(folderOf({ [name]: content }), name)]),
);

test('percentiles of whole durations are exact, within a band and at its edges', () => {
  const rows = Array.from({ length: 5000 }, (_, n) => `10:0${n % 7}:00 /${n % 11} 200 ${n % 13 ? (n * n) % 67 : '-'}`);
  return expectSame([folderOf({ 'a.log': iisLog(rows) })], { splitBytes: 50_000 });
});

// A count that spilt into its neighbour's bits would be made good by a third job.
test('the report takes two Spark jobs, even if nearly every line has one duration', async () => {
  const folder = folderOf({ 'a.log': iisLog(Array(58).fill('10:00:00 /a 200 8')) });
  const { printed } = await cluster.ask({
    code: `
import iislog_spark as job
count = spark.sparkContext._jsc.sc().dagScheduler().numTotalJobs
before = count()
print(job.main([${JSON.stringify(folder)}], spark), count() - before)`,
  });
  expect(printed).toMatch(/"p99Ms": 8\.0.*\n0 2\s*$/);
});

test.each([
  ['more lines', `open(path, "w").write(text.replace("/a 200 1", "a\\nb\\nc\\nde"))`],
  ['other splits', `spark.conf.set("spark.sql.files.maxPartitionBytes", 100)`],
])('a log that has %s after the scan is refused', async (_, change) => {
  const path = join(folderOf({ 'a.log': iisLog(Array(20).fill('10:00:00 /a 200 1')) }), 'a.log');
  const { printed } = await cluster.ask({
    code: `
import iislog_spark as job
path = ${JSON.stringify(path)}
text, found = open(path).read(), job.survey(spark, [path])
${change}
print(found.placed_lines().collect())`,
  });
  expect(printed).toContain('changed while they were read');
});

test('a log of only other telemetry is refused', async () => {
  const call = { Type: 'AppDependencies', TimeGenerated: '2024-03-04T10:00:00Z', ResultCode: '200', DurationMs: 7 };
  const folder = folderOf({ '0.log': iisLog([]), 'a.json': jsonLines(call) });
  expect(() => cliJson(['analyze', folder])).toThrow('holds telemetry, but no requests');
  await expect(cluster.report([folder])).rejects.toThrow('a.json: it holds telemetry, but no requests');
});

test('a directive that a spreadsheet quoted is a directive', () => {
  const lines = [
    '#Software: Microsoft Internet Information Services 10.0',
    '#Fields: date time c-ip cs-uri-stem sc-status time-taken',
    '2024-03-04 10:00:00 10.0.0.1 /a 200 15',
    '#Fields: date time cs-uri-stem sc-status time-taken',
    '2024-03-04 10:00:01 /b 500 20',
    '#Remark: moved',
    '#fields: date time cs-uri-stem time-taken sc-status',
    '2024-03-04 10:00:02 /c 503 200',
  ];
  return expectSame([folderOf({ 'a.log': lines.map((line) => `"${line}",,\r\n`).join('') })]);
});

test('a split within one long line counts toward the bytes', async () => {
  const log = iisLog([`10:00:00 /${'a'.repeat(5000)} 200 1`, '10:00:01 /b 200 2']);
  expect((await cluster.report([folderOf({ 'a.log': log })], { splitBytes: 1000 })).bytes).toBe(log.length);
});

test('a damaged clock is no time, and a dash before a tab is no value', () => {
  const rows = ['12:34:56', '12:34:5:', '12:34::5', '12:3::45', '12:34:5\t', '-\t'].map((time) => `${time} /a 200 7`);
  return expectSame([folderOf({ 'a.log': iisLog([...rows, '12:34:56 /b -\t 7']) })]);
});

test("a cluster's setting to write NULL in JSON changes nothing", async ({ onTestFinished }) => {
  const name = "'spark.sql.jsonGenerator.ignoreNullFields'";
  await cluster.ask({ code: `spark.conf.set(${name}, 'false')` });
  onTestFinished(async () => void (await cluster.ask({ code: `spark.conf.unset(${name})` })));
  await expectSame([folderOf({ 'a.log': iisLog(['12:34:56 /a 200 7', '- /b 500 -']) })]);
});

test.each(Object.entries(REFUSED))('%s is refused as %s', async (name, kind) => {
  await expect(cluster.report([join(FIXTURES, name)])).rejects.toThrow(`${name}: the Spark job does not read ${kind}`);
});

// Each framing in a job adds a task for every split.
describe.each([
  ['JSON', /\.(\w*json\w*|blob|clef)$/],
  ['tables', /\.csv$|exchange-proxy|cloudfront/],
  ['W3C', /(?<!exchange-proxy|cloudfront)\.(log|txt)$/],
])('%s', (_, pattern) => {
  const own = (paths: string[]) => paths.filter((path) => pattern.test(path) && !path.includes('nul-'));
  test('all fixtures together, in splits smaller than a header', () =>
    expectSameTogether(own(READ), { splitBytes: 100 }));
  test.runIf(MORE)('the published logs together, in small splits', () =>
    expectSameTogether(own(PUBLISHED), { splitBytes: 20_000 }),
  );
});

test("a header change at a split's edge, and a byte to either side", async () => {
  const first = (shift: number) => iisLog(['10:00:00 /a 200 1', `10:00:01 /${'b'.repeat(2 + shift)} 500 2`]);
  const second = '#Fields: sc-status time-taken cs-uri-stem date time\r\n404 7 /c 2024-03-04 10:01:00\r\n';
  const paths = [-1, 0, 1].map((shift) =>
    join(folderOf({ [`${shift}.log`]: first(shift) + second.repeat(3) }), `${shift}.log`),
  );
  await expectSameTogether(paths, { splitBytes: first(0).length });
});

test('generated logs, joined logs, gzip, damage and sampled telemetry in one tree', async () => {
  const generated = fc.sample(generatedLog, { numRuns: 30, seed: 7 }).map(({ bytes }, n) => [`made/${n}.log`, bytes]);
  const rows = [
    '10:00:00 /a#Fields:x 500 1',
    '10:00:00 /a OK 1',
    '25:00:00 /a 200 1',
    '10:00:00 /a 200 x',
    '10:00:00  "/b c" 200 1',
    '"10:00:00" "/quoted" "500" "7"',
    `10:00:00 "/say ""a"" and ''b''" 500 7`,
    `"10:00:00" /it''s""so '500' 7`,
    `10:00:00 '/it''s ''''' 500 7`,
    '10:00:00\t/tabs\t500\t7',
    '"10:00:00 /cell 500 7",,;',
    '10:00:00 /nul\0x 500 1',
    '10:00:00 /a 200 0X1p3',
    '10:00:00 /a 200 1d',
    '10:00:00 /a +200 1',
    '10:00 /a 200 1e2',
    '10:00:00.25 /a 200 .5',
  ];
  const folder = folderOf({
    ...Object.fromEntries(generated),
    'joined.log.gz': gzipSync(iisLog(rows).trimEnd() + iisLog(['/c 404 10:00:02'], 'date cs-uri-stem sc-status time')),
    'x y/a.blob': `${jsonLines(exported({ count: 9 }), exported({ count: undefined, success: false }, { samplingRate: 20 }))}{"cut\n`,
    'marks.log': `${iisLog(['10:00:00 /a 200 1']).trimEnd()}\uFEFF${iisLog(['10:00:01 /a 200 1'])}2024-03-1T 10:00:00 /a 200 1\n`,
    'readme.txt': 'Not a log.',
    'manifest.json': JSON.stringify({ blobs: [{ name: 'a.blob', size: 1 }] }, null, 2),
    'checkpoint.json': '{"offset": 12}',
  });
  await expectSame([folder], { splitBytes: 3000 });
});

test('handshakes, HTTPERR rows without a status and midnights are judged as the engine does', async () => {
  // NTLM's code anywhere in a data set changes how the others are judged, so it gets a job of its own.
  const signIns = (withNtlm: boolean) =>
    Object.values(SIGN_INS)
      .filter((rows) => rows.join().includes('2148074254') === withNtlm)
      .map((rows, n) => signInLog(rows, `10.0.0.${n}`))
      .join('');
  await expectSame([folderOf({ 'a.log': signIns(false) })]);

  const reasons = ['Connection_Abandoned_By_ReqQueue', 'timer_apppool', 'Timer_ConnectionIdle', 'Client_Reset'];
  const times = ['00:00:05', '23:59:58', '00:00:01', '23:59:59', '00:00:02', '17:00:00', '16:30:00', '09:00:00'];
  const undated = times.map((time, n) => `${time} /night ${n % 2 ? 500 : 200}\n`).join('');
  const folder = folderOf({
    'sign-ins.log': signIns(true),
    'httperr.log': iisLog(
      reasons.map((reason) => `10:00:00 /a - ${reason}`),
      'date time cs-uri sc-status s-reason',
    ),
    'undated.log': `#Date: 2024-03-04 00:00:05\n#Fields: time cs-uri-stem sc-status\n${undated}`.repeat(2),
  });
  const out = join(folderOf(), 'errors');
  expectLocalReport(await cluster.report([`--errors=${out}`, folder], { splitBytes: 100 }), [folder]);
  const errorMinutes = (source: string) => cliJson(['analyze', '--filter', 'is:error', source]).perMinute;
  expect(errorMinutes(`${out}/part*`)).toEqual(errorMinutes(folder));
});

test.each([
  [
    'a.csv',
    'timestamp;url;resultCode;duration\n2024-03-04T10:00:00Z;/a;200;1,5\n',
    'durations with a unit, a decimal comma',
  ],
  ['a.csv', 'timestamp,url,resultCode,duration\n"04/03/2024, 10:00:00.123",/a,200,1\n', 'times in a local spelling'],
  ['a.csv', '#TYPE Row\ntimestamp,url,resultCode,duration\n2024-03-04T10:00:00Z,/a,200,1\n', 'a header row or JSON'],
  ['a[1].blob', `1}]}\n${jsonLines(exported({}))}`, 'a header row or JSON records below other lines'],
  ['a.log', '200 1\n2024-03-04 10:00:00 /a 200 1\n', HEADLESS],
  ['a.csv', 'timestamp;url;resultCode;itemCount\n2024-03-04T10:00:00Z;/a;200;2,5\n', 'counts with a decimal comma'],
  [
    'a.log',
    `${iisLog(Array(1100).fill('10:00:00'))}1.2.3.4 - - [04/Mar/2024:10:00:00 +0000] "GET / HTTP/1.1" 200 1\n`,
    'the NCSA format',
  ],
  ['a.csv', 'name,timestamp,resultCode,duration\n"a\nb",2024-03-04T10:00:00Z,200,1\n', 'values that span lines'],
  ['a.log', `${iisLog(['10:00:00 /a 200 1'])}04.03.2024 10:00:00 /a 200 1\n`, 'dates in a local spelling'],
  [
    'a.json',
    jsonLines({ timestamp: '2024-03-04T10:00:00Z', resultCode: '200', duration: 1 }),
    "the rows of a query's result",
  ],
])('what the local engine would read otherwise is refused, not skipped: %s, case %#', (name, content, kind) =>
  expect(cluster.report([folderOf({ [name]: content })])).rejects.toThrow(`the Spark job does not read ${kind}`),
);

test('a filter selects what it does locally', async () => {
  const filters = [
    ...[
      'status:5xx',
      'status>=400 -status:404',
      'status:500.0,404.-',
      'status:-',
      'is:error',
      'is:hang-up',
      'sc-status:200',
    ],
    ...['ms>1s', 'ms:100..200', 'ms:-', 'bytes>=10kb', 'pay', '"/api"', 'url:/API/*', 'url:*a*y', 'url:"/api/pay"'],
    ...[
      'route:/products/{id}',
      'method:post',
      'client:203.0.113.0/25',
      '-agent:*bot*',
      'user:-',
      'port:443',
      'win32>0',
    ],
    ...['time:14:00..14:30', 'time:23:00..01:00', 'time>=2024-03-04T14:02Z', 'time<15:00+02:00', 'date:2024-03-14'],
    ...['file:*.blob', 'query.q:red', 'query:*=*', 'host:shop.example*', 'cs(Referer):*', 'context.location.city:lyon'],
    `url:"'${'${env:HOME}'}\\"`,
  ];
  const sources = [
    SAMPLE,
    ...['continuous-export.blob', 'forwarded-for.log', 'exports/portal-appservice.csv', 'exports/front-door.json'].map(
      (name) => join(FIXTURES, name),
    ),
  ];
  const zone = 'America/New_York';
  const all = JSON.stringify(JSON.stringify(filters.map((filter) => conditionsOf({ filter, zone }))));
  const { printed } = await cluster.ask({
    code: `
import json, iislog_spark as job
found = job.survey(spark, ${JSON.stringify(sources)})
tests = lambda parsed: [f"int(kind = 0 AND {job.filter_of(found, parsed, each)}) AS f{n}" for n, each in enumerate(json.loads(${all}))]
print(list(job.parse(found, lambda parsed: parsed.lines.selectExpr(*tests(parsed))).groupBy().sum().first()))`,
  });
  const counts: number[] = JSON.parse(printed);
  const local = (filter: string) => cliJson(['analyze', `--filter=${filter}`, '--zone', zone, ...sources]).entries;
  expect(filters.map((filter, n) => [filter, counts[n]])).toEqual(filters.map((filter) => [filter, local(filter)]));
  expect(counts.filter((count) => count > 0).length).toBeGreaterThan(28);
  await expect(cluster.outcome({ sources: [SAMPLE], filter: 'tenant:1' })).rejects.toThrow('no field "tenant"');
});

test("a finding's filter fetches its lines, as a log that gives the same report", async () => {
  const [finding] = (await cluster.outcome({ sources: [SAMPLE] }))?.report.findings ?? [];
  expect(finding.causes[0]).toMatchObject({ field: 'route', value: '/api/pay' });
  const { filter } = finding;
  const { report, lines = '' } =
    (await cluster.outcome({ sources: [SAMPLE], filter, fetches: true })) ?? expect.unreachable();
  expectLocalReport(report, ['--filter', filter, SAMPLE]);
  const { entries, skipped, slowest, perMinute } = cliJson(['analyze', folderOf({ 'a.log': lines })]);
  expect([entries, skipped, slowest.length, perMinute]).toEqual([report.entries, 0, 1, report.perMinute]);
});

test("fetched lines keep their own unit below another log's #Start-Date", async () => {
  const log = (ms: string) => `#Fields: date time cs-uri-stem time-taken\n2024-03-04 10:00:00 /a ${ms}\n`;
  const folder = folderOf({ 'a.log': `#Start-Date: 2024-03-04 00:00:00\n${log('7')}`, 'b.log': log('1.5') });
  const { lines = '' } = (await cluster.outcome({ sources: [folder], fetches: true })) ?? expect.unreachable();
  expect(cliJson(['analyze', folderOf({ 'a.log': lines })])).toMatchObject({ entries: 2, skipped: 0, maxMs: 1500 });
});

test('a sample shows 150 failures among 200,000 requests, and says that it is one', async () => {
  const rows = Array.from({ length: 200_000 }, (_, n) => {
    const route = (n * 7) % 20;
    const fails = route === 3 && n >= 100_000 && n < 103_000;
    const time = new Date(Math.floor(n / 5) * 1000).toISOString().slice(11, 19);
    return `${time} /page${route} ${fails ? 500 : 200} ${20 + (n % 30)} 10.0.${n % 199}.${n % 101}`;
  });
  const log = folderOf({ 'a.log': iisLog(rows, 'date time cs-uri-stem sc-status time-taken c-ip') });
  const { findings, notes } = (await cluster.outcome({ sources: [log] }))?.report ?? expect.unreachable();
  expect(findings).toMatchObject([
    {
      kind: 'errors',
      from: '2024-03-04T05:33:00Z',
      summary: expect.stringMatching(/150 requests for \/page3 failed.*estimates/),
    },
  ]);
  expect(notes).toEqual([expect.stringMatching(/^Findings come from a sample of 1\d,\d{3} entries/)]);
});

test("read_requests has SQL's columns and types", async () => {
  const custom = iisLog(['10:00:00 /a 200 7 1.5 007'], 'date time cs-uri-stem sc-status x-count x-share x-code');
  const logs = [
    folderOf({ 'a.log': custom }),
    SAMPLE,
    ...['exports/portal-apprequests.csv', 'app-requests.json'].map((name) => join(FIXTURES, name)),
  ];
  const { printed } = await cluster.ask({
    code: `import json, iislog_spark\nprint(json.dumps([dict(iislog_spark.read_requests(spark, log).dtypes) for log in ${JSON.stringify(logs)}]))`,
  });
  const inSpark: Record<string, string> = { VARCHAR: 'string', TIME: 'string', INTEGER: 'int' };
  const typesOf = (log: string) =>
    cliJson(['sql', 'DESCRIBE SELECT * FROM requests', log]).map(
      ({ column_name: name, column_type: type }: Record<string, string>) => [name, inSpark[type] ?? type.toLowerCase()],
    );
  expect(JSON.parse(printed)).toEqual(logs.map((log) => Object.fromEntries(typesOf(log))));
});

test('past 10,000 error groups, the rest are counted', async () => {
  const rows = Array.from({ length: 10_002 }, (_, n) => `10:00:00 /${n} 404 1`);
  const { errorGroups, errorGroupCount, notes } = await cluster.report([folderOf({ 'a.log': iisLog(rows) })]);
  expect([errorGroups.length, errorGroupCount, notes]).toEqual([1e4, 10_002, [expect.stringContaining('of 10,002')]]);
});

test.each([
  ['_b.log', 'whose name starts with _'],
  ['b[1].log', 'b?1?.log'],
])('%s is not dropped or swapped for another file', async (name, advice) => {
  const folder = folderOf({ [name]: iisLog(['10:00:00 /a 200 1']), 'b1.log': iisLog(['10:00:00 /b 200 1']) });
  await expect(cluster.report([SAMPLE, join(folder, name)])).rejects.toThrow(advice);
});

test('a .gz file that is cut short is named as the cause', () =>
  expect(cluster.report([folderOf({ 'a.log.gz': gzipSync(readFileSync(SAMPLE)).subarray(0, 5000) })])).rejects.toThrow(
    'is cut short',
  ));

test('a source with a credential is refused without it', async () => {
  await expect(cluster.report(['/logs?sv=1&sig=hidden'])).rejects.toThrow(/^(?!.*hidden).*holds a SAS/);
});

test('an executor is killed mid-run', async () => {
  const { printed, killed } = await cluster.ask({ args: [SAMPLE], splitBytes: 40_000, kill: true });
  expect(killed).toBe(true);
  expectLocalReport(readStoredReport(printed), [SAMPLE]);
});

test('error lines, Parquet and a table are written, and replaced only when told', async () => {
  const out = folderOf();
  const sources = [join(FIXTURES, 'fields-change.log'), SAMPLE];
  const outputs = [`--errors=${out}/errors`, `--parquet=${out}/bi`, '--table=web'];
  const report = await cluster.report([...outputs, ...sources]);
  expect(report.errorGroups[0].samples?.[0].text).toContain(' /api/pay ');
  const parts = readdirSync(`${out}/errors`).flatMap((name) =>
    name.startsWith('part') ? `${out}/errors/${name}` : [],
  );
  expect(cliJson(['analyze', ...parts])).toMatchObject({
    entries: report.errors,
    errors: report.errors,
    skipped: 0,
    unreadFiles: [],
  });

  const duck = await (await DuckDBInstance.create()).connect();
  const read = async (sql: string) => (await duck.runAndReadAll(sql)).getRowObjectsJS();
  const summary =
    'SELECT route, count(*)::INT n, max(line)::INT l, max(cs_user_agent) a, sum(time_taken) t, max(epoch(timestamp)) e';
  expect(await read(`${summary} FROM '${out}/bi/requests/*.parquet' GROUP BY 1 ORDER BY 1`)).toEqual(
    cliJson(['sql', `${summary} FROM requests GROUP BY 1 ORDER BY 1`, ...sources]),
  );
  expect(await read(`FROM '${out}/bi/AverageTime/*.parquet'`)).toEqual(
    cliJson(['sql', 'FROM AverageTime', ...sources]),
  );
  const counted = await cluster.ask({ code: 'print(spark.table("web").count(), spark.table("AverageTime").count())' });
  expect(counted.printed).toBe(`${report.entries} 60\n`);

  for (const output of outputs)
    await expect(cluster.report([output, SAMPLE])).rejects.toThrow('it exists. Add --overwrite');
  await expect(cluster.report([`--errors=${out}`, '--overwrite', parts[0]])).rejects.toThrow(
    'it holds logs that are being read',
  );
  for (const [output, foreign] of [
    [outputs[0], `${out}/errors/part-1.log`],
    [outputs[1], `${out}/bi/AverageTime/notes.txt`],
  ]) {
    writeFileSync(foreign, 'Mine.');
    await expect(cluster.report([output, '--overwrite', sources[0]])).rejects.toThrow(
      `it holds ${basename(foreign)}, which Spark did not write`,
    );
    expect(readFileSync(foreign, 'utf8')).toBe('Mine.');
    rmSync(foreign);
  }
  await cluster.report([outputs[0], outputs[1], '--overwrite', sources[0]]);
  expect(cliJson(['analyze', `${out}/errors/part*`]).entries).toBe(2);
});

test("the docs' example of the library runs", async () => {
  const [, example] = /```python\n([^]+?)```/.exec(readFileSync(join(ROOT, 'docs', 'scale.md'), 'utf8')) ?? [];
  const code = example
    .replace(/"[^"]*iislog_spark\.py"/, `"${DIST}/iislog_spark.py"`)
    .replace(/"abfss:[^"]*Requests[^"]*"/, `"${FIXTURES}/continuous-export.blob"`);
  expect((await cluster.ask({ code })).printed).toMatch(/Lyon\|\s+4\|[^]+0\|200\.0[^]+1\|475\.0/);
});
