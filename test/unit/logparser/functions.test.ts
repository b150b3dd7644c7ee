import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { FUNCTIONS } from '../../../src/sql/logparser/functions/functions';
import { LOGS, logParserOn, SITE_LOG } from '../../harness/logparser';

let log: Awaited<ReturnType<typeof logParserOn>>;
beforeAll(async () => void (log = await logParserOn(SITE_LOG)));
afterAll(() => log.close());
afterEach(() => void vi.unstubAllEnvs());

const valuesOf = async (list: string) => (await log.rows(`SELECT TOP 1 ${list} FROM ${LOGS}`))[0];
const AT = "TIMESTAMP('2024-03-04 15:06:07', 'yyyy-MM-dd hh:mm:ss')";

/** Over the first row of the log. */
const VALUES: [string, ...unknown[]][] = [
  ["ADD(2147483647, 1), ADD(1, 0.5), ADD('a', 'b'), ADD(1, NULL), SUB(1, -2)", 2147483648, 1.5, 'ab', null, 3],
  ["SUB('/shop/a', '/shoe'), SUB('ab', 'abc'), SUB('ab', ''), SUB('ab', NULL)", 'p/a', '', 'ab', null],
  ['MUL(100000, 100000), MUL(3, 1.5), MUL(1.5, 3), SQR(-3), SQR(1.5)', 1e10, 4, 4.5, 9, 2.25],
  [
    'DIV(7, 2), DIV(-7, 2), DIV(7, 2.0), DIV(7.0, 2), DIV(7, 0), DIV(7.0, 0), DIV(7, 0.5)',
    3,
    -3,
    3,
    3.5,
    null,
    null,
    14,
  ],
  ['MOD(7, 3), MOD(7.5, 2), MOD(7, 0), MOD(7.5, 0)', 1, 1.5, null, null],
  [
    'QUANTIZE(17, 5), QUANTIZE(-17, 5), QUANTIZE(1.7, 0.5), QUANTIZE(17, 0), QUANTIZE(NULL, 5)',
    15,
    -20,
    1.5,
    null,
    null,
  ],
  [
    `QUANTIZE(${AT}, 3600), QUANTIZE(TO_TIME(${AT}), 900), QUANTIZE(TO_DATE(${AT}), 86400)`,
    '2024-03-04 15:00:00',
    '15:00:00',
    '2024-03-04',
  ],
  [
    'QNTFLOOR_TO_DIGIT(1789, 2), QNTROUND_TO_DIGIT(1789, 2), QNTROUND_TO_DIGIT(7, 3), QNTFLOOR_TO_DIGIT(0.0178, 2), QNTROUND_TO_DIGIT(0.0, 1)',
    1700,
    1800,
    7,
    0.017,
    0,
  ],
  [
    'FLOOR(-1.5), ROUND(2.5), SQRROOT(9), SQRROOT(-1), EXP(0), EXP10(2), LOG(1), LOG(0), LOG10(1000)',
    -2,
    3,
    3,
    null,
    1,
    100,
    0,
    null,
    3,
  ],
  ['DIV(FLOOR(7), 2), DIV(ROUND(7), 2)', 3.5, 3.5],
  [
    'BIT_AND(6, 3), BIT_OR(6, 3), BIT_XOR(6, 3), BIT_NOT(-1), BIT_SHL(1, 40), BIT_SHR(256, 4), BIT_SHL(1, 64)',
    2,
    7,
    5,
    0,
    2 ** 40,
    16,
    0,
  ],
  ['BIT_SHL(1, 63), 0xFFFFFFFFFFFFFFFF, -9223372036854775808', '-9223372036854775808', -1, '-9223372036854775808'],
  [
    "TO_INT(2.5), TO_INT('0x1F'), TO_INT(' -12 '), TO_INT('1_000'), TO_INT('x'), TO_INT(NULL)",
    3,
    31,
    -12,
    null,
    null,
    null,
  ],
  [
    `TO_INT(TO_TIME(${AT})), TO_INT(TIMESTAMP('0000-01-02', 'yyyy-MM-dd')), TO_REAL(TIMESTAMP('1.500', 's.ll'))`,
    54367,
    86400,
    1.5,
  ],
  [
    "TO_REAL('1.5'), TO_REAL('inf'), TO_STRING(1.5), TO_STRING(12), TO_STRING('a'), TO_STRING(NULL)",
    1.5,
    null,
    '1.500000',
    '12',
    'a',
    null,
  ],
  [
    "TO_HEX(255), TO_HEX(0x100000000), TO_HEX(-1), TO_HEX('A')",
    '0x000000FF',
    '0x0000000100000000',
    '0xFFFFFFFFFFFFFFFF',
    '0x0041',
  ],
  [
    `TO_STRING(${AT}, 'ddd dddd d dp MMM MMMM MP y yy yyy'), TO_STRING(${AT}, 'h:mm?tt.ll'), TO_STRING(${AT}, '%d\\'')`,
    'Mon Monday 4  4 Mar March  3 4 24 024',
    '3:06 PM.000',
    "%4'",
  ],
  [
    "TO_STRING(date, 'yyyy-MM-dd hh:00'), TO_STRING(time, 'hh:00'), TO_STRING(TO_DATE(NULL), 'yyyy')",
    '2025-02-28',
    '00:00',
    null,
  ],
  [
    "TO_TIMESTAMP('04/Mar/24 3:06 PM', 'dd/MMM/yy h:mm tt'), TIMESTAMP('04/Mar/24 3:06 PM', 'dd/MMM/yy h:mm tt')",
    '2024-03-04 15:06:00',
    '2024-03-04 15:06:00',
  ],
  [
    "TO_TIMESTAMP('20240304', 'yyyyMMdd'), TO_TIMESTAMP('12x05', 'hh?mm'), TO_TIMESTAMP(86401), TO_TIMESTAMP(time, date)",
    '2024-03-04',
    '12:05:00',
    '0000-01-02 00:00:01',
    '2025-02-28 00:00:00',
  ],
  [
    "TO_TIMESTAMP('2024-02-30', 'yyyy-MM-dd'), TO_TIMESTAMP('24', 'hh'), TO_TIMESTAMP('x', 'hh'), TO_TIMESTAMP(cs-uri-query, 'hh')",
    null,
    null,
    null,
    null,
  ],
  [
    `SUB(${AT}, TIMESTAMP('2024-03-03', 'yyyy-MM-dd')), ADD(TO_TIME(${AT}), TIMESTAMP('10', 'hh')), ADD(date, TO_TIME(${AT}))`,
    '0000-01-02 15:06:07',
    '01:06:07',
    '2025-02-28 15:06:07',
  ],
  [
    "STRCAT('a', NULL), STRCAT(NULL, 'b'), STRCAT(NULL, NULL), STRLEN('é'), STRREV('abc'), STRREPEAT('ab', 2)",
    'a',
    'b',
    null,
    1,
    'cba',
    'abab',
  ],
  [
    "TO_TIMESTAMP('1 Marble', 'd MMMM'), TO_TIMESTAMP('1 march', 'd MMMM'), SUB(date, TIMESTAMP('2025-03-01', 'yyyy-MM-dd'))",
    null,
    '0000-03-01',
    '-1-12-31',
  ],
  ["REPLACE_CHR('a', NULL, 'b')", null],
  ["STRCNT('a.b.c', '.'), STRCNT('abc', ''), STRCNT(NULL, '.'), STRCNT('a', NULL)", 2, 0, null, null],
  [
    "SUBSTR('abc', 1), SUBSTR('abc', 0, 2), SUBSTR('abc', 9999999999), SUBSTR('abc', -1), SUBSTR('abc', NULL)",
    'bc',
    'ab',
    '',
    null,
    null,
  ],
  [
    "TRIM(' a\\u0009'), LTRIM(' a '), RTRIM(' a '), TO_LOWERCASE('É'), TO_UPPERCASE('é'), ROT13('Az-n')",
    'a',
    'a ',
    ' a',
    'é',
    'É',
    'Nm-a',
  ],
  [
    "REPLACE_STR('a+b', '+', ' '), REPLACE_CHR('a.b,c', '.,', ',.'), REPLACE_CHR('a.b', '.', ''), REPLACE_CHR('ab', '', 'x')",
    'a b',
    'a,.b,.c',
    'ab',
    'ab',
  ],
  ["INDEX_OF('abab', 'b'), LAST_INDEX_OF('abab', 'ab'), INDEX_OF('a', 'A'), LAST_INDEX_OF('a', 'x')", 1, 2, null, null],
  [
    "EXTRACT_TOKEN('a,b,c', 1), EXTRACT_TOKEN('a::b', -1, '::'), EXTRACT_TOKEN('a,b', 2), EXTRACT_TOKEN('ab', 0, '')",
    'b',
    'b',
    null,
    'ab',
  ],
  [
    "EXTRACT_PREFIX('/a/b', 0, '/'), EXTRACT_PREFIX('/a/b', -1, '/'), EXTRACT_PREFIX('/a/b', -3, '/'), EXTRACT_PREFIX('a', NULL, '/')",
    '',
    '/a',
    '/a/b',
    null,
  ],
  [
    "EXTRACT_SUFFIX('a/b/', 0, '/'), EXTRACT_SUFFIX('a/b/c', 1, '/'), EXTRACT_SUFFIX('a/b/c', -2, '/'), EXTRACT_SUFFIX('a/b', 1, '/')",
    '',
    'b/c',
    'c',
    'a/b',
  ],
  ["EXTRACT_VALUE('xid=1&id=2=3', 'id'), EXTRACT_VALUE('id=', 'id'), EXTRACT_VALUE('ID=1', 'id')", '2=3', '', null],
  [
    "EXTRACT_EXTENSION('/a.b/c'), EXTRACT_FILENAME('C:\\\\a\\\\b.log'), EXTRACT_PATH('C:\\\\a\\\\b.log'), EXTRACT_PATH('a')",
    '',
    'b.log',
    'C:\\a',
    '',
  ],
  [
    "URLESCAPE('/a b?c=é&d=%2F'), URLUNESCAPE('a%20b+%C3%A9%zz'), URLUNESCAPE('%E9%80'), URLUNESCAPE('%C3%A9', 1252)",
    '/a%20b?c=%C3%A9&d=%252F',
    'a b+é%zz',
    'é€',
    'Ã©',
  ],
  [
    "IPV4_TO_INT('192.0.2.1'), IPV4_TO_INT('::1'), IPV4_TO_INT('1.2.3.256'), INT_TO_IPV4(3221225985)",
    3221225985,
    null,
    null,
    '192.0.2.1',
  ],
  [
    "HEX_TO_INT('0x1f'), HEX_TO_INT('FFFFFFFFFFFFFFFF'), HEX_TO_INT('g'), HEX_TO_ASC('4100E9'), HEX_TO_PRINT('4100E9'), HEX_TO_ASC('4')",
    31,
    -1,
    null,
    'A..',
    'A.é',
    null,
  ],
  [
    "HEX_TO_HEX8('0a1b'), HEX_TO_HEX16('0A1B2C3D'), HEX_TO_HEX32('0A1B2C3D'), HEX_TO_HEX32('0A1B2C3D', 1)",
    '0A 1B',
    '1B0A 3D2C',
    '3D2C1B0A',
    '0A1B2C3D',
  ],
  [
    "CASE cs-uri-query WHEN NULL THEN 'none' END, CASE 1 WHEN 2 THEN 'a' END, CASE sc-status WHEN '401' THEN 1 ELSE 0.5 END",
    'none',
    null,
    1,
  ],
  ["COALESCE(NULL, cs-uri-query, 'c'), REPLACE_IF_NOT_NULL(1, 'b'), REPLACE_IF_NOT_NULL(NULL, 'b')", 'c', 'b', null],
  [
    'IN_ROW_NUMBER(), OUT_ROW_NUMBER(), SEQUENCE(), SEQUENCE(5), HASHSEQ(c-ip), HASHSEQ(cs-uri-query)',
    1,
    1,
    0,
    5,
    1,
    null,
  ],
  [
    "WIN32_ERROR_DESCRIPTION(sc-win32-status), WIN32_ERROR_DESCRIPTION(99999), COMPUTER_NAME(), RESOLVE_SID('S-1-5'), REVERSEDNS(c-ip)",
    'Access was denied.',
    'Windows error 99999.',
    hostname(),
    'S-1-5',
    '198.51.100.140',
  ],
  [
    `HASHMD5_FILE(LogFilename), HASHMD5_FILE('${__filename.replaceAll('\\', '\\\\')}')`,
    createHash('md5').update(readFileSync(SITE_LOG)).digest('hex').toUpperCase(),
    null,
  ],
  ["'a\\u0000b', 'C:\\logs', STRLEN('\\ud800')", 'a\0b', 'C:\\logs', 1],
  [
    'COUNT(cs-uri-query, cs-username), COUNT(DISTINCT cs-method), COUNT(DISTINCT cs-method, s-port), SUM(DISTINCT s-port), AVG(DISTINCT s-port)',
    269,
    4,
    8,
    523,
    261,
  ],
];

test.each(VALUES)('%s', async (list, ...expected) => {
  expect(await valuesOf(list)).toEqual(expected);
});

test('local time follows daylight saving, and a time alone takes the offset of today', async () => {
  vi.stubEnv('TZ', 'Europe/Paris');
  const summer = "TIMESTAMP('2024-07-01 23:30', 'yyyy-MM-dd hh:mm')";
  expect(await valuesOf(`TO_LOCALTIME(${AT}), TO_LOCALTIME(${summer}), TO_UTCTIME(${summer})`)).toEqual([
    '2024-03-04 16:06:07',
    '2024-07-02 01:30:00',
    '2024-07-01 21:30:00',
  ]);
  vi.stubEnv('TZ', 'America/Phoenix');
  expect(await valuesOf('TO_LOCALTIME(time), TO_UTCTIME(time), SYSTEM_UTCOFFSET()')).toEqual([
    '17:00:00',
    '07:00:00',
    '07:00:00',
  ]);
  vi.stubEnv('TZ', 'Etc/GMT-3');
  expect(await valuesOf(`TO_LOCALTIME(${AT})`)).toEqual(['2024-03-04 18:06:07']);
});

test('the system clock is in UTC, and stands still for a query', async () => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  const before = Date.now() - 1000;
  const [now, date, time] = await valuesOf('SYSTEM_TIMESTAMP(), SYSTEM_DATE(), SYSTEM_TIME()');
  expect(now).toBe(`${date} ${time}`);
  expect(Date.parse(`${now}Z`)).toSatisfy((at: number) => at >= before && at <= Date.now());
});

test('every function is tried here or in cases.json', () => {
  const tests = [__filename, SITE_LOG.replace('site.log', 'cases.json')]
    .map((path) => readFileSync(path, 'utf8'))
    .join();
  expect([...FUNCTIONS.keys()].filter((name) => !new RegExp(`\\b${name}[ (]`).test(tests))).toEqual([]);
});
