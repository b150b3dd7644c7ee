import { describe, expect, test } from 'vitest';
import { DEFAULT_RANKING, type RankingOptions } from '../../src/analysis/aggregates/ranking-options';
import { routeOf } from '../../src/analysis/columns/routes';
import { analyze, iisLog, open, SHORT_FIELDS } from '../harness/engine';

const times = (count: number, row: (n: number) => string) => Array.from({ length: count }, (_, n) => row(n));

test('percentiles are by nearest rank, and a missing duration takes no part', async () => {
  const report = await analyze(iisLog([...times(20, (n) => `10:00:00 /a 200 ${20 - n}`), '10:00:00 /a 200 -']));
  expect(report.slowest[0]).toMatchObject({ count: 21, avgMs: 10.5, p50Ms: 10, p95Ms: 19, p99Ms: 20, totalMs: 210 });
});

test('a percentile among fractions of a millisecond is exact', async () => {
  const engine = await open(iisLog(['5.75', '6.5', '5.25', '4.5'].map((ms) => `10:00:00 /a 200 ${ms}`)));
  expect(engine.summary({})).toMatchObject({ p50Ms: 5.25, p95Ms: 6.5 });
});

test('entries without a status are a group of their own', async () => {
  const engine = await open(iisLog(['10:00:00 /a - 9', '10:00:00 /a 200 1']));
  expect(engine.ranking({}, { ...DEFAULT_RANKING, by: 'status' }).groups).toMatchObject([
    { value: null, count: 1, avgMs: 9 },
    { value: '200', count: 1, avgMs: 1 },
  ]);
});

test('minutes are in order, and only those that have entries', async () => {
  const report = await analyze(iisLog(['10:07:59 /a 500 4', '10:00:00 /a 200 -', '10:07:00 /a 200 2']));
  expect(report.perMinute).toEqual([
    { minute: '2024-03-04T10:00:00Z', count: 1, errors: 0, avgMs: null, p95Ms: null },
    { minute: '2024-03-04T10:07:00Z', count: 2, errors: 1, avgMs: 3, p95Ms: 4 },
  ]);
});

test('minute of the hour folds the hours together', async () => {
  const { buckets } = (await open(iisLog(['10:05:00 /a 200 2', '11:05:59 /a 200 4']))).timeline({}, 'minuteOfHour');
  expect(buckets).toMatchObject([{ start: 300, count: 2, avgMs: 3 }]);
});

test('the timeline widens over months, and returns to minutes within a range', async () => {
  const engine = await open(`${iisLog(['10:00:00 /a 200 1'])}2024-06-04 10:00:00 /a 200 1\n`);
  expect(engine.timeline({}, 'lines').bucketSeconds).toBe(3 * 3600);
  expect(engine.timeline({ filter: 'time:2024-06-04' }, 'lines').bucketSeconds).toBe(60);
});

describe('ranking', () => {
  const rows = ['/a 200 50', '/A 200 50', '/o/1 500 10', '/o/1 200 80', '/o/2 200 40', '/o/2 200 40', '/o/2 200 40'];
  test.each<[Partial<RankingOptions>, string[]]>([
    [{}, ['/A', '/a', '/o/1', '/o/2']],
    [{ metric: 'p95', top: 1 }, ['/o/1']],
    [{ metric: 'max', top: 2 }, ['/o/1', '/A']],
    [{ metric: 'total', top: 1 }, ['/o/2']],
    [{ metric: 'count', top: 2 }, ['/o/2', '/o/1']],
    [{ metric: 'errors' }, ['/o/1']],
    [{ minCount: 3 }, ['/o/2']],
    [{ by: 'route' }, ['/a', '/o/{id}']],
    [{ by: 'status', metric: 'count' }, ['200', '500']],
  ])('%j', async (options, values) => {
    const engine = await open(iisLog(rows.map((row) => `10:00:00 ${row}`)));
    expect(engine.ranking({}, { ...DEFAULT_RANKING, ...options }).groups.map(({ value }) => value)).toEqual(values);
  });
});

test.each([
  ['/Orders/17/Items', '/orders/{id}/items'],
  ['/u/3F2504E0-4F89-11D3-9A0C-0305E82C3301.png', '/u/{id}.png'],
  ['/(S(lit3py55t21z5v55vlm25s55))/a.aspx', '/{id}/a.aspx'],
  ['/api/v2/oauth2', '/api/v2/oauth2'],
])('the route of %s', (resource, route) => expect(routeOf(resource)).toBe(route));

test('error groups put 5xx first, explain their codes, and page through every line', async () => {
  const rows = [...times(2500, () => '10:00:00 /big 404 1 13 0'), '10:00:00 /a 500 1 19 5', '10:00:00 /b 401 1 3 5'];
  const engine = await open(iisLog(rows, `${SHORT_FIELDS} sc-substatus sc-win32-status`));
  expect(engine.errorGroups({}, 0, 9).items).toMatchObject([
    { status: 500, substatus: 19, explanation: expect.stringMatching(/config.*Win32 5: .*denied/i) },
    { status: 404, substatus: 13, count: 2500, explanation: expect.stringMatching(/large/) },
    { status: 401, substatus: 3, explanation: expect.stringMatching(/permission/i) },
  ]);
  expect(engine.requests({ filter: 'status:404' }, 'log', 2499, 10)).toMatchObject({ items: [{ line: 2502 }] });
  const { marks, total } = engine.errorMarks(2);
  expect([marks.map(({ status }) => status), total]).toEqual([[404, 500], 2502]);
});

test('handshakes and hang-ups are labelled and counted, and real failures are not taken for them', async () => {
  const rows = [
    ['1.1.1.1 - 401 2 5', 'handshake'],
    ['1.1.1.1 - 401 1 2148074254', 'handshake'],
    ['1.1.1.1 ann 200 0 0', null],
    ['2.2.2.2 - 401 2 5', null],
    ['1.1.1.1 - 401 1 1326', null],
    ['1.1.1.1 ann 200 0 64', 'hang-up'],
    ['1.1.1.1 ann 500 0 64', null],
  ];
  const fields = 'date time cs-uri-stem c-ip cs-username sc-status sc-substatus sc-win32-status';
  const engine = await open(
    iisLog(
      rows.map(([row]) => `10:00:00 /a ${row}`),
      fields,
    ),
  );
  expect(engine.requests({}, 'log', 0, 9).items.map(({ falseAlarm }) => falseAlarm)).toEqual(rows.map(([, is]) => is));
  expect(engine.summary({})).toMatchObject({ errors: 5, handshakes: 2, hangUps: 1 });
  expect(engine.summary({ filter: '-is:false-alarm' })).toMatchObject({ entries: 4, errors: 3 });
});

test('what is different gives shares inside and outside, and drops a value that only repeats another', async () => {
  const row = (n: number) => {
    const request = n % 10 === 0 ? 'POST /pay' : `GET /p${'abc'[n % 3]}`;
    return `10:00:00 ${request} ${n % 20 === 0 ? 500 : 200}`;
  };
  const engine = await open(iisLog(times(1000, row), 'date time cs-method cs-uri-stem sc-status'));
  expect(engine.explain({}, 'errors').differences).toEqual([
    { field: 'route', value: '/pay', inside: 1, outside: 50 / 950, term: 'route:"/pay"' },
  ]);
});

test('compare names the routes that changed, and not those with too few requests or mere noise', async () => {
  const side = (hour: number, slow: number, failing: number) => [
    ...times(100, (n) => `${hour}:00:00 /slower 200 ${slow + n}`),
    ...times(100, (n) => `${hour}:00:00 /failing ${n < failing ? 500 : 200} 10`),
    ...times(100, (n) => `${hour}:00:00 /same 200 ${hour + n}`),
    ...times(3, () => `${hour}:00:00 /rare 200 ${slow}`),
  ];
  const engine = await open(iisLog([...side(10, 100, 1), ...side(11, 900, 30)]));
  expect(engine.compare({ filter: 'time<11:00' }, { filter: 'time>=11:00' })).toMatchObject({
    compared: 3,
    tooFew: 1,
    changes: [
      { route: '/failing', verdicts: ['fails more'] },
      { route: '/slower', verdicts: ['slower'] },
    ],
  });
});

test.each([
  ['slower', 'faster', (n: number, isOdd: boolean) => `200 ${10 * 2 ** (n % 8) * (isOdd ? 2 : 1)}`],
  ['fails more', 'fails less', (n: number, isOdd: boolean) => `${n % 8 < (isOdd ? 2 : 1) ? 500 : 200} 10`],
])('twice the figure is chance in 24 requests, and "%s" in 2,400', async (worse, better, row) => {
  const verdicts = async (count: number) => {
    const sides = [10, 11].flatMap((hour) => times(count, (n) => `${hour}:00:00 /a ${row(n, hour === 11)}`));
    const [engine, early, late] = [await open(iisLog(sides)), { filter: 'time<11:00' }, { filter: 'time>=11:00' }];
    const both = [engine.compare(early, late), engine.compare(late, early)];
    return both.flatMap(({ changes }) => changes.flatMap((change) => change.verdicts));
  };
  expect([await verdicts(24), await verdicts(2400)]).toEqual([[], [worse, better]]);
});
