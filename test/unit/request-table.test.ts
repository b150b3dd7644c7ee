// The list of requests, and the list of fields beside it.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_RANKING } from '../../src/analysis/aggregates/ranking-options';
import { tabSeparated } from '../../src/export/clipboard';
import { appRequest, ask, iisLog, jsonLines, open } from '../harness/engine';
import { repeat } from '../harness/traffic';

const FIELDS = 'date time cs-uri-stem sc-status time-taken c-ip cs-bytes cs-uri-query cs(Cookie)';
const LOG = iisLog(
  [
    '10:00:02 /b 200 30 10.0.0.10 900 q=a%20b&token=t1 id=1',
    '10:00:01 /C 500 - ::1 - - -',
    '10:00:03 /a 404 70000 10.0.0.9 1000 q=z -',
    '10:00:00 /b 200 30 - 80 q=z -',
  ],
  FIELDS,
);

test('a page has any columns, without loading them', async () => {
  const columns = ['time', 'date', 'ms', 'route', 'cs-bytes', 'query.q', 'file'];
  expect((await open(LOG)).requests({}, 'log', 0, 2, columns).items.map(({ values }) => values)).toEqual([
    ['2024-03-04T10:00:02Z', '2024-03-04', '30', '/b', '900', 'a b', 'a.log'],
    ['2024-03-04T10:00:01Z', '2024-03-04', null, '/c', null, null, 'a.log'],
  ]);
});

test.each([
  ['time', [6, 4, 3, 5], [5, 3, 4, 6]],
  ['ms', [3, 6, 5, 4], [5, 3, 6, 4]],
  ['url', [5, 3, 6, 4], [4, 3, 6, 5]],
  ['status', [3, 6, 5, 4], [4, 5, 3, 6]],
  ['client', [5, 3, 4, 6], [4, 3, 5, 6]],
  ['cs-bytes', [6, 3, 5, 4], [5, 3, 6, 4]],
  ['query.q', [3, 5, 6, 4], [5, 6, 3, 4]],
])('sorted by %s, ties keep their order and the missing come last', async (by, up, down) => {
  const engine = await open(LOG);
  const lines = async (descending: boolean) =>
    (await ask(engine, () => engine.requests({}, { by, descending }, 0, 9))).items.map(({ line }) => line);
  expect([await lines(false), await lines(true)]).toEqual([up, down]);
  expect(engine.indexOf({}, { by, descending: true }, { file: 'a.log', line: 5 })).toBe(down.indexOf(5));
});

test('any durations sort as numbers do', async () => {
  const duration = fc.oneof(
    fc.nat(70_000),
    fc.double({ min: 0, max: 1e9, noNaN: true }).map((ms) => Number(ms.toFixed(4))),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(duration, { minLength: 1 }), async (durations) => {
      const engine = await open(jsonLines(...durations.map((DurationMs) => appRequest({ DurationMs }))));
      const { items } = engine.requests({}, { by: 'ms', descending: true }, 0, 99);
      expect(items.map(({ ms }) => ms)).toEqual(durations.toSorted((a, b) => b - a));
    }),
    { numRuns: 25 },
  );
});

test('a sorted list follows the filter', async () => {
  const engine = await open(LOG);
  const order = { by: 'time', descending: false };
  expect(engine.requests({}, order, 1, 2).items.map(({ line }) => line)).toEqual([4, 3]);
  expect(engine.requests({ filter: 'url:/b' }, order, 0, 9).items.map(({ line }) => line)).toEqual([6, 3]);
  expect(engine.indexOf({ filter: 'url:/b' }, order, { file: 'a.log', line: 4 })).toBe(-1);
  expect(engine.indexOf({}, order, { file: 'a.log', line: 99 })).toBe(-1);
});

test('copied rows stay text in a spreadsheet', () => {
  expect(tabSeparated([['=1+1', 'a\tb\n=2', null, '"x', '/a']])).toBe(`'=1+1\ta\\x09b\\x0a=2\t\t"""x"\t/a\r\n`);
});

test("a request's codes are explained in JSON too, and a success is no failure", async () => {
  const records = [{ ResultCode: '503', Success: false }, { Success: false }, { Success: true }];
  const engine = await open(jsonLines(...records.map(appRequest)));
  expect([1, 2, 3].map((line) => engine.request({ file: 'a.log', line }).explanation)).toEqual(
    [/unavailable/, /marked it as failed/, /succeeded/].map((pattern) => expect.stringMatching(pattern)),
  );
});

test('the list of fields has their commonest values under the filter, and no secret', async () => {
  const { fields, remarks } = (await open(LOG)).fieldList({ filter: '-status:404' });
  const valuesOf = (name: string) =>
    fields.find((field) => field.name === name)?.values.map(({ value, share }) => [value, share * 3]);
  expect(valuesOf('resource')).toEqual([
    ['/b', 2],
    ['/C', 1],
  ]);
  expect(valuesOf('query.q')).toEqual([
    ['a b', 1],
    ['z', 1],
    [null, 1],
  ]);
  expect(valuesOf('ms')).toEqual([]);
  expect(JSON.stringify(fields)).not.toMatch(/token|t1|cookie|id=1/i);
  expect(remarks).toEqual([]);
});

test('in a long log, shares of fields that are not loaded are marked as estimates', async () => {
  const rows = repeat(12_000, (n) => `10:00:00 /a 200 1 10.0.0.1 1 q=${n % 4 ? 'x' : 'y'} -`);
  const { fields } = (await open(iisLog(rows, FIELDS))).fieldList({});
  expect(fields.find(({ name }) => name === 'query.q')).toMatchObject({
    isEstimate: true,
    values: [{ value: 'x', share: expect.closeTo(0.75, 1) }, { value: 'y' }],
  });
  expect(fields.find(({ name }) => name === 'client')?.isEstimate).toBe(false);
});

test("a ranking says how much of a resource's time is hang-ups, and a report keeps its fields", async () => {
  const rows = ['10:00:00 /a 200 9000 64', '10:00:00 /a 200 10 0', '10:00:00 /a 200 30 0', '10:00:00 /b 200 1 0'];
  const engine = await open(iisLog(rows, 'date time cs-uri-stem sc-status time-taken sc-win32-status'));
  expect(engine.ranking({}, DEFAULT_RANKING).groups.map(({ hangUps }) => hangUps)).toEqual([
    { count: 1, totalMs: 9000, othersAvgMs: 20 },
    undefined,
  ]);
  expect(engine.report({}, DEFAULT_RANKING).slowest[0]).not.toHaveProperty('hangUps');
});

test('errors are counted by status over all pages, the gravest first', async () => {
  const engine = await open(iisLog(['/a 404', '/b 404', '/c 500'].map((row) => `10:00:00 ${row} 1`)));
  expect(engine.errorGroups({}, 0, 1).statuses).toEqual([
    { status: 500, count: 1 },
    { status: 404, count: 2 },
  ]);
});
