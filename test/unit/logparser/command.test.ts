// `iislog logparser`, as a batch file would call it.
import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { XMLValidator } from 'fast-xml-parser';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startCli } from '../../harness/cli';
import { startDns } from '../../harness/dns';
import { folderOf, iisLog, type Content } from '../../harness/engine';
import { CONFIG, hostConfig, LOGS, site, windowsTree } from '../../harness/windows-tree';

const A = iisLog(['10:00:00 /a 200 10', '10:00:01 /b,c 500 25', '10:00:02 /a 200 -']);
const B = iisLog(['11:00:00 /z 404 1']);
const HITS = (into = '') => `SELECT cs-uri-stem AS Url, COUNT(*) AS Hits ${into} FROM a.log GROUP BY Url`;

function inFolder(files: Record<string, Content> = {}, env: NodeJS.ProcessEnv = {}) {
  const cwd = folderOf({ 'a.log': A, ...files });
  const run = (...args: string[]) => startCli(['logparser', ...args], env, cwd);
  const out = async (...args: string[]) => {
    const { status, stdout, stderr } = await run('-stats:OFF', ...args);
    return status === 0 ? stdout : `${status} ${stderr}`;
  };
  const words = async (...args: string[]) => (await out('-q', ...args)).trim().split(/\s+/).join(' ');
  return { cwd, run, out, words, read: (name: string) => readFileSync(join(cwd, name), 'utf8') };
}

describe('outputs', () => {
  test('the table and the statistics', async () => {
    const { status, stdout, stderr } = await inFolder().run(HITS());
    expect([status, stderr, stdout.replace(/\d+\.\d\d seconds/, 'T')]).toEqual([
      0,
      '',
      'Url  Hits\n---- ----\n/a   2\n/b,c 1\n\nStatistics:\n-----------\nElements processed: 3\nElements output:    2\nExecution time:     T\n\n',
    ]);
  });

  const ROW = "SELECT TOP 1 TO_TIMESTAMP(date, time) AS At, 'a b' AS [a b], 1.5 AS R, cs-username FROM a.log";
  test.each([
    [['-q', HITS()], '/a 2\n/b,c 1\n'],
    [
      ['/Q:on', '-headers:ON', '-spaceCol:ON', '-rAlign', '-colSep:|', HITS()],
      ' Url|Hits\n----|----\n  /a|   2\n/b,c|   1\n',
    ],
    [['-rtp:1', HITS()], 'Url Hits\n--- ----\n/a  2\n\nUrl  Hits\n---- ----\n/b,c 1\n'],
    [['-rtp:1', '-View:ON', HITS('INTO DATAGRID')], 'Url  Hits\n---- ----\n/a   2\n/b,c 1\n'],
    [['-q', '-colSep:', HITS()], '/a2\n/b,c1\n'],
    [['-chartTitle:', HITS('INTO c.svg')], ''],
    [['-headers:OFF', '-oTsFormat:d/M hh', ROW], '4/3 10 a b 1.500000 -\n'],
    [['-o:DATAGRID', '-q', HITS()], 'Url  Hits\n---- ----\n/a   2\n/b,c 1\n'],
    [['-o:csv', HITS('INTO STDOUT')], 'Url,Hits\r\n/a,2\r\n"/b,c",1\r\n'],
    [['-o', 'CSV', '-oDQuotes:ON', '-tabs:ON', '-head:OFF', ROW], '"2024-03-04 10:00:00",\t"a b",\t1.500000,\t\r\n'],
    [['-o:TSV', HITS()], 'Url\tHits\n/a\t2\n/b,c\t1\n'],
    [['-o:TSV', '-oSeparator:space', '-headers:OFF', ROW], '"2024-03-04 10:00:00" "a b" 1.500000 \n'],
    [
      ['-o:W3C', ROW],
      expect.stringMatching(
        /^#Software: .*\n#Version: 1.0\n#Date: .*\n#Fields: At a\+b R cs-username\n"2024-03-04 10:00:00" "a b" 1.500000 -\n$/,
      ),
    ],
    [['-o:W3C', '-encodeDelim:ON', ROW], expect.stringContaining('\n2024-03-04+10:00:00 a+b 1.500000 -\n')],
    [
      ['--json', 'SELECT TOP 1 date, time, 1.5 AS x, 0x7FFFFFFFFFFFFFFF AS 404, NULL AS X INTO o.xml FROM a.log'],
      '[\n{"date":"2024-03-04","time":"10:00:00","x":1.5,"404":9223372036854775807,"X_2":null}\n]\n',
    ],
    [['--json', 'SELECT date FROM a.log WHERE 1 = 2'], '[]\n'],
  ])('%j', async (args, expected) => {
    expect(await inFolder().out(...args)).toEqual(expected);
  });

  test.each(['-consolidateLogs:ON', '-config:chart.js', '-oCodepage:1252'])(
    '%s is ignored, with a note',
    async (arg) => {
      const { status, stderr } = await inFolder().run(arg, HITS());
      expect([status, stderr]).toEqual([0, expect.stringContaining(`${arg.split(':')[0]} is ignored`)]);
    },
  );

  test('-queryInfo prints SQL that gives the same rows', async () => {
    const { cwd, out } = inFolder();
    const { stdout } = await startCli(['sql', await out('-queryInfo', HITS()), 'a.log', '--json'], {}, cwd);
    expect(JSON.parse(stdout)).toEqual([
      { Url: '/a', Hits: 2 },
      { Url: '/b,c', Hits: 1 },
    ]);
  });

  test('-fileMode appends without a second heading, keeps, or overwrites, even with no rows', async () => {
    const { out, read } = inFolder();
    const [query, file] = ['SELECT TOP 1 time INTO out\\hits.csv FROM a.log', 'out/hits.csv'];
    for (const mode of [0, 0, 2]) expect(await out(`-fileMode:${mode}`, query)).toBe('');
    expect(read(file)).toBe('time\r\n10:00:00\r\n10:00:00\r\n');
    await out(`${query} WHERE 1 = 2`);
    expect(read(file)).toBe('time\r\n');
  });

  test('appending ends the last line, and leaves UTF-16 alone', async () => {
    const { out, read } = inFolder({ 'a.csv': 'Url,Hits\r\n/old,1', 'b.csv': Buffer.from('\uFEFFUrl', 'utf16le') });
    await out('-fileMode:0', HITS('INTO [OUTFILEPATH]\\a.csv'));
    expect(read('a.csv')).toContain('/old,1\r\n/a,2');
    expect(await out('-fileMode:0', '--overwrite', HITS('INTO b.csv'))).toMatch(/^1 .*not UTF-8/);
  });

  test('a W3C file is a log again', async () => {
    const { out, words } = inFolder();
    await out('SELECT date, time, cs-uri-stem, sc-status INTO errors.log FROM a.log WHERE sc-status = 500');
    await out('SELECT LogFilename, date, time, cs-uri-stem INTO all.w3c FROM a.log');
    expect(await words('-i:W3C', 'SELECT TOP 1 * FROM all.w3c')).toMatch(/all\.w3c 5 .*a\.log/);
    expect(await words('SELECT time, cs-uri-stem FROM errors.log')).toBe('10:00:01 /b,c');
    expect(await words('SELECT COUNT(*) FROM *.log WHERE cs-uri-stem IN (SELECT cs-uri-stem FROM errors.log)')).toBe(
      '1',
    );
  });

  test('each * takes a column, which cannot leave the folder or replace a file of another program', async () => {
    const rows = ['../up', 'NUL', 'Web.config', 'web.CONFIG'].map((path) => `10:00:00 ${path} 200 1`);
    const { cwd, out, read } = inFolder({ 'b.log': iisLog(rows), 'o/200/Web.config': 'mine' });
    const query = 'SELECT sc-status, cs-uri-stem, LogRow INTO o/*/* FROM b.log';
    expect([await out('-q', query), readdirSync(join(cwd, 'o/200'))]).toEqual([
      expect.stringMatching(/^1 .*--overwrite/),
      ['Web.config'],
    ]);
    expect([await out('-q', '--overwrite', query), await out('-q', query)]).toEqual(['', '']);
    expect(readdirSync(join(cwd, 'o/200')).sort()).toEqual(['Web.config', '_._up', '_NUL']);
    expect(read('o/200/Web.config').trim().split('\n')).toHaveLength(2);
  });

  test('no output replaces a log or the query', async () => {
    const { out, read } = inFolder({ 'b.log': B, 'q.sql': HITS('INTO q.sql') });
    expect(await out('--overwrite', HITS('INTO a.log'))).toMatch(/^1 .*one of the logs being read/);
    expect(await out('-fileMode:0', HITS('INTO b.log'))).toMatch(/^1 .*holds a log/);
    expect(await out('file:q.sql')).toMatch(/^1 .*Cannot write/);
    expect([read('a.log'), read('b.log')]).toEqual([A, B]);
  });

  test('text stays text', async () => {
    const paths = ['=cmd|x!A0', '#Fields:\x1b[2J', '</text><script>é'];
    const { out, read } = inFolder({ 'a.log': iisLog(paths.map((path) => `10:00:00 ${path} 200 1`)) });
    await Promise.all(['o.csv', 'o.txt', 'o.w3c', 'o.gif'].map((name) => out(HITS(`INTO ${name}`))));
    expect(read('o.csv')).toBe("\uFEFFUrl,Hits\r\n'=cmd|x!A0,1\r\n#Fields:\\x1b[2J,1\r\n</text><script>é,1\r\n");
    expect(read('o.txt')).toContain('#Fields:\\x1b[2J');
    expect(read('o.w3c')).toContain('\n"#Fields:\\x1b[2J" 1');
    expect([XMLValidator.validate(read('o.svg')), read('o.svg').includes('<script')]).toEqual([true, false]);
  });

  test('a chart is an SVG image or a page, and says so', async () => {
    const { cwd, run, out, read } = inFolder({ 'logo.svg': 'mine' });
    expect([await out(HITS('INTO logo.gif')), read('logo.svg')]).toEqual([
      expect.stringMatching(/^1 .*--overwrite/),
      'mine',
    ]);
    const { stderr } = await run(
      '-q',
      '-chartType:PieExploded3D',
      '-chartTitle:By URL',
      '-groupSize',
      '800x300',
      HITS('INTO c.gif'),
    );
    expect([stderr, existsSync(join(cwd, 'c.gif'))]).toEqual(['Note: The chart is an SVG image: c.svg\n', false]);
    expect(read('c.svg')).toMatch(/width="800" height="300".*By URL.*66\.7% \/a/);
    await out('-o:CHART', '-categories:ON', 'SELECT sc-status, COUNT(*) INTO c.html FROM a.log GROUP BY sc-status');
    expect(read('c.html')).toMatch(/^<!doctype html>.*<svg.*>500</s);
    expect(await out('SELECT date, time INTO c.gif FROM a.log')).toMatch(/^1 .*A chart needs numbers/);
  });

  test.each([
    ['-categories:OFF', HITS('INTO c.svg'), '66.7% /a'],
    ['-categories:AUTO', 'SELECT sc-status, COUNT(*) INTO c.svg FROM a.log GROUP BY sc-status', '66.7% 200'],
    ['-categories:OFF', 'SELECT sc-status, COUNT(*) INTO c.svg FROM a.log GROUP BY sc-status', '66.7% 200'],
    ['-categories:AUTO', 'SELECT COUNT(*) INTO c.svg FROM a.log GROUP BY sc-status', '66.7% 1'],
  ])('the first of several columns names the slices of a pie: %s %s', async (categories, query, key) => {
    const { out, read } = inFolder();
    expect(await out('-chartType:Pie', categories, query)).toBe('');
    expect(read('c.svg')).toContain(key);
  });

  test('a first column of text is never plotted', async () => {
    expect(await inFolder().out('-chartType:Bar', '-categories:OFF', HITS('INTO c.svg'))).toBe('');
  });
});

describe('inputs', () => {
  const names = (from: string) => `SELECT DISTINCT EXTRACT_FILENAME(LogFilename) FROM ${from}`;
  const FILES = { 'x/[1] B.LOG': B, 'x/y/c.log': B, 'x/y/z/d.log': B, 'x/notes.txt': 'no log' };

  test.each([
    [[names("'x\\[1] b.log', a.log")], '[1] B.LOG a.log'],
    [[names('x\\*.log; none*.log; ?.log')], '[1] B.LOG a.log'],
    [['-recurse', '1', names('x/*.log')], '[1] B.LOG c.log'],
    [['-recurse', names('d.log')], 'd.log'],
    [[names('*/*/*.log')], 'c.log'],
    [[names("'[LOGFILEPATH]'"), 'x/y'], 'c.log d.log'],
    [[names('C:\\elsewhere\\*.log'), 'a.log'], 'a.log'],
    [['SELECT COUNT(*) FROM none.log WHERE sc-status NOT IN (SELECT sc-status FROM x/y)', 'a.log'], '3'],
    [['--filter', '-status:200', 'SELECT time FROM a.log'], '10:00:01'],
    [
      ['-i:iis', '-- a comment\nSELECT TOP 1 * FROM a.log'],
      expect.stringMatching(/a.log \d - - 2024-03-04 10:00:00 - - - 10 - - 200 - - \/a -$/),
    ],
    [
      ['-i:NCSA', 'SELECT TOP 1 * FROM a.log'],
      expect.stringMatching(/a.log \d - - - 2024-03-04 10:00:00 - 200 - - - -$/),
    ],
    [
      ['-i:HTTPERR', 'SELECT TOP 1 * FROM a.log'],
      expect.stringMatching(/a.log \d 2024-03-04 10:00:00( -){12} 200 - - 10 - - -$/),
    ],
    [['SELECT COUNT(*) FROM a.log WHERE sc-status < ALL (SELECT sc-status FROM x/y)'], '2'],
  ])('%j', async (args, expected) => {
    expect(await inFolder(FILES).words(...args)).toEqual(expected);
  });

  test("another log changes neither a log's fields nor what it lacks", async () => {
    const { words } = inFolder({
      'ip.log': iisLog(['10:00:00 192.0.2.9 /a'], 'date time s-ip cs-uri-stem'),
      'httperr1.log': '#Fields: date time cs-uri s-reason\n2024-03-04 10:00:00 /new QueueFull\n',
      'tomcat.log': '#Software: Tomcat\n#Fields: date time cs-uri\n2024-03-04 10:00:00 /a\n',
    });
    expect(await words('SELECT COUNT(s-computername), COUNT(*) FROM ip.log, tomcat.log')).toBe('0 2');
    expect(await words('SELECT * FROM httperr1.log WHERE cs-uri NOT IN (SELECT cs-uri-stem FROM a.log)')).toContain(
      'QueueFull',
    );
  });

  test('a pattern of absurd length is refused', async () => {
    expect(await inFolder().out(names(`x${'/*y'.repeat(5000)}`))).toMatch(/^1 iislog: This path is longer than/);
  });

  test('a pattern of many wildcards is matched at once', async () => {
    const { words } = inFolder({ [`${'x'.repeat(60)}.log`]: iisLog(['10:00:00 /long 200 1']) });
    expect(await words(names(`${'*?'.repeat(25)}q`))).toMatch(/^1 .*No file matches/);
    expect(await words(`SELECT cs-uri-stem FROM ${'*?'.repeat(25)}G`)).toBe('/long');
  });

  test('an error in a very long line shows only its surroundings', async () => {
    const { out } = inFolder({ 'q.sql': `SELECT ${'1, '.repeat(9000)}= ${'x '.repeat(9000)}FROM a.log` });
    expect(await out('file:q.sql')).toMatch(/\n {2}…[1, ]{100}= [x ]{90,110}…\n {103}\^\n?$/);
  });

  test('a saved query may end in the mark that COPY leaves', async () => {
    expect(await inFolder({ 'q.sql': 'SELECT TOP 1 7 FROM a.log\r\n\x1a' }).words('file:q.sql')).toBe('7');
  });

  test('-minDateMod, -iCodepage and -e', async () => {
    const cyrillic = Buffer.from(iisLog(['10:00:00 /\xe6 200 1', 'broken']), 'latin1');
    const { cwd, words } = inFolder({ 'b.log': cyrillic });
    utimesSync(join(cwd, 'a.log'), new Date('2020-01-01'), new Date('2020-01-01'));
    const query = 'SELECT cs-uri-stem FROM *.log';
    expect(await words('-minDateMod:2021-01-01 00:00:00', '-iCodepage:1251', '-e:1', query)).toBe('/ж');
    expect(await words('-e:0', query)).toMatch(/^1 .*1 line could not be read, and -e allows 0/);
  });

  test('sites and HTTPERR are those of this machine', async () => {
    const { env } = windowsTree({
      [CONFIG]: hostConfig(`<sites>${site(1, 'Default Web Site')}${site(12, 'Shop')}</sites>`),
      [`${LOGS}/W3SVC1/u_ex1.log`]: 1,
      [`${LOGS}/W3SVC12/u_ex12.log`]: 1,
      'Windows/System32/LogFiles/HTTPERR/httperr3.log': 1,
    });
    const { words } = inFolder({}, env);
    const from = ['<1>', '<shop, //localhost/W3SVC/1>', "'<default web site>'", 'HTTPERR', '<2>', '<//other/W3SVC/1>'];
    expect(await Promise.all(from.map((each) => words(names(each))))).toEqual([
      'u_ex1.log',
      'u_ex12.log u_ex1.log',
      'u_ex1.log',
      'httperr3.log',
      expect.stringContaining('no logs of a site 2. Its sites are Default Web Site, Shop.'),
      expect.stringContaining('another machine'),
    ]);
  });

  test('a file takes parameters, then the environment, and an error points at what was written', async () => {
    const text = "-- été\r\nSELECT '%Who% %WHERE_TO% %20%3C%none% é' FROM %log% WHERE sc-status = %status%";
    const { words, run } = inFolder({ 'q.sql': Buffer.from(text, 'latin1') }, { WHERE_TO: 'env', log: 'none' });
    expect(await words('file:q.sql?who=a+b+log=a.log+status=500')).toBe('a+b env %20%3C%none% é');
    const [message, line, carets] = (await run('file:q.sql?who=longer+log=a.log+status=nothing')).stderr.split('\n');
    expect([message, line.slice(carets.indexOf('^'), carets.length)]).toEqual([
      expect.stringContaining('"nothing"'),
      '%status%',
    ]);
  });

  test('any name can be a parameter, and even -q tells of what may have changed the answer', async () => {
    const { run } = inFolder(
      { 'q.sql': "SELECT '%1%%größe%' FROM a.log WHERE cs-uri-stem LIKE '%shop%'" },
      { shop: '/b,c' },
    );
    expect(await run('-q', 'file:q.sql?1=a+GRÖßE=b+typo=c')).toMatchObject({
      stdout: 'ab\n',
      stderr: expect.stringMatching(/variable shop.*has no %typo%/s),
    });
  });

  test('a name that is left in INTO is told of', async () => {
    expect((await inFolder().run('-q', HITS('INTO %none%.csv'))).stderr).toContain('Nothing was given for %none%');
  });

  test('--dns-server turns look-ups on', async () => {
    const dns = await startDns({ '1.2.0.192.in-addr.arpa': 'one.example' });
    onTestFinished(dns.close);
    expect(await inFolder().words('--dns-server', dns.server, "SELECT TOP 1 REVERSEDNS('192.0.2.1') FROM a.log")).toBe(
      'one.example',
    );
  });

  test.each([
    [['-i:EVT', 'SELECT * FROM System'], /^2 .*-i:EVT \(the event log\) is not supported/],
    [['SELECT * FROM System'], /^1 .*the event log, which is not supported/],
    [['SELECT * FROM \\HKLM\\Software'], /^1 .*the registry/],
    [['-o:SQL', '-server:db', HITS('INTO Hits')], /^2 .*SQL Server\) is not supported/],
    [[HITS('INTO o.xml')], /^2 .*XML is not supported/],
    [['-iCheckpoint:a.lpc', HITS()], /^2 .*-iCheckpoint is not supported/],
    [['-iCodepage:437', '-nSkipLines:4', HITS()], /^2 .*-iCodepage:437 is not supported/],
    [['-c', '-i:IISW3C', '-o:W3C', HITS()], /^2 .*-c is not supported/],
    [['-saveDefaults', HITS()], /^2 .*-saveDefaults is not supported/],
    [['-restoreDefaults', HITS()], /^2 .*-restoreDefaults is not supported/],
    [['-what:1', HITS()], /^2 .*-what is not a switch/],
    [['-rtp:many', HITS()], /^2 .*whole number/],
    [["SELECT * FROM '[LOGFILEPATH]'"], /^1 .*Name the logs/],
    [['SELECT * FROM a.log, b.log'], /^1 .*b\.log: /],
    [['SELECT * FROM a.log WHERE 1 NOT IN (SELECT 1 FROM q.txt)'], /No log was read under this name/],
    [['SELECT * FROM a.log/*.log'], /^1 iislog: \S+a\.log\/: /],
    [['SELECT * FROM b*.log'], /^1 .*No file matches/],
    [['-q'], /^2 .*Give a query/],
  ])('%j is refused', async (args, message) => {
    expect(await inFolder({ 'q.txt': 'no log' }).out(...args)).toMatch(message);
  });
});

test("iislog sql runs a notebook's Log Parser cells, which write nothing and read no variable or other machine", async () => {
  const cell = (query: string) => `-- %% [logparser]\n${query}\n`;
  const notebook = `-- source: a.log\n-- filter: status:200\nSELECT 1 AS one\n${cell("SELECT '%PATH%' AS v, COUNT(*) AS n INTO o.csv FROM '[LOGFILEPATH]'")}${cell('SELECT cs-uri-stem FROM b.log')}`;
  const { cwd } = inFolder({ 'b.log': B, 'n.iislog.sql': notebook });
  const run = () => startCli(['sql', join(cwd, 'n.iislog.sql'), '--json']);
  const { stdout, stderr } = await run();
  expect(stdout.replaceAll('\n', '')).toBe('[{"one":1}][{"v":"%PATH%","n":2}][{"cs-uri-stem":"/z"}]');
  expect([stderr, readdirSync(cwd).sort()]).toEqual([
    expect.stringContaining('INTO writes nothing'),
    ['a.log', 'b.log', 'n.iislog.sql'],
  ]);
  writeFileSync(join(cwd, 'n.iislog.sql'), cell("-- source: a.log\nSELECT 1 FROM a.log WHERE c-ip = '%ip%'"));
  expect((await run()).stderr).toContain('so %ip% is taken as it stands');
  writeFileSync(join(cwd, 'n.iislog.sql'), cell('-- source: a.log\nSELECT 1 FROM u_ex*.log'));
  expect((await run()).stderr).toContain(`${join(cwd, 'u_ex*.log')}. To read the logs that are already chosen`);
  writeFileSync(
    join(cwd, 'n.iislog.sql'),
    cell('SELECT 1 FROM a.log WHERE 1 IN (SELECT 1 FROM \\\\host.invalid\\a.log)'),
  );
  expect(await run()).toMatchObject({ status: 2, stderr: expect.stringContaining('on another machine') });
});
