import { describe, expect, test } from 'vitest';
import { DEFAULT_RANKING } from '../../src/analysis/aggregates/ranking-options';
import { timeTicks } from '../../src/common/time-ticks';
import { zoneOffsets } from '../../src/common/zones';
import { appRequest, ask, iisLog, jsonLines, open } from '../harness/engine';
import { repeat } from '../harness/traffic';

const seconds = (iso: string) => Date.parse(`${iso}Z`) / 1000;
const DAY = iisLog([
  '00:00:00 /a 200 4',
  '10:00:00 /a 200 1000',
  '10:09:59 /b 500 1499',
  '10:00:07 /a 200 -',
  '23:59:59 /a 200 1500',
]);

describe('the heat map', () => {
  test('counts each request in the cell whose filter selects it', async () => {
    const engine = await open(DAY);
    const { heat, period, bucketSeconds, buckets } = engine.timeline({}, 'heat');
    const cells = heat?.columns.flatMap((column, index) =>
      column.flatMap((count, row) => (count ? [[index, heat.edgesMs[row], heat.edgesMs[row + 1], count]] : [])),
    );
    expect([period.from, bucketSeconds]).toEqual([seconds('2024-03-04T00:00'), 600]);
    expect(cells).toEqual([
      [0, 3, 5, 1],
      [60, 1000, 1500, 2],
      [143, 1500, 2000, 1],
    ]);
    expect(engine.summary({ filter: 'time:10:00..10:10 ms:1000..1500' }).entries).toBe(2);
    expect(buckets[1]).toMatchObject({ count: 3, errors: 1 });
    expect(heat?.means.buckets.map(({ avgMs }) => avgMs)).toEqual([4, 1000, 1499, 1500]);
  });

  test('weighs sampled telemetry, and holds the longest duration', async () => {
    const engine = await open(jsonLines(appRequest({ DurationMs: 1e12, ItemCount: 10 })));
    expect(engine.timeline({}, 'heat').heat?.columns).toEqual([[10]]);
  });

  test('is left out without durations', async () => {
    const chart = (await open(iisLog(['10:00:00 /a 500 -']))).timeline({}, 'heat');
    expect([chart.heat, chart.buckets[0].errors]).toEqual([undefined, 1]);
  });
});

test.each([
  ['', 600, '00:00:00', '00:00:00'],
  ['status:500', 600, '00:00:00', '00:00:00'],
  ['time:2024-03-04T09:00..2024-03-04T11:00', 60, '09:00:00', '11:00:00'],
  ['time:2024-03-04T10:00..2024-03-04T10:01', 1, '10:00:00', '10:01:00'],
  ['time:2024-03-04T12:00..2024-03-04T12:10', 5, '12:00:00', '12:10:00'],
  ['time>=2024-03-04T23:00', 30, '23:00:00', '00:00:00'],
  ['time:09:00..11:00', 5, '10:00:00', '10:10:00'],
])('under "%s" buckets are %i s, from %s to %s', async (filter, ...expected) => {
  const { bucketSeconds, period } = (await open(DAY)).timeline({ filter }, 'heat');
  const clock = (at: number) => new Date(at * 1000).toISOString().slice(11, 19);
  expect([bucketSeconds, clock(period.from), clock(period.to)]).toEqual(expected);
});

test('a period outside the log has no buckets', async () => {
  expect((await open(DAY)).timeline({ filter: 'time:2025-01-01' }, 'heat').buckets).toEqual([]);
});

test('a repeated header is a restart, whatever else the filter leaves out', async () => {
  const engine = await open(iisLog(['10:00:00 /a 500 1']) + iisLog(['11:30:20 /a 200 1', '12:00:00 /a 200 1']));
  expect(engine.timeline({ filter: 'status:500' }, 'heat').restarts).toEqual([seconds('2024-03-04T11:30')]);
  expect(engine.timeline({ filter: 'time<2024-03-04T11:00' }, 'heat').restarts).toEqual([]);
});

test('a box is set against all that is outside it', async () => {
  const row = (n: number) =>
    `10:${String(n % 60).padStart(2, '0')}:00 ${n % 60 < 5 && n < 300 ? '/pay 200 9000' : '/a 200 5'}`;
  const engine = await open(iisLog(repeat(900, row)));
  const box = await ask(engine, () => engine.explain({ filter: 'time:10:00..10:05 ms:7000..10000' }, 'selection'));
  expect(box).toMatchObject({ insideRequests: 25, outsideRequests: 875, differences: [{ value: '/pay' }] });
});

describe('ticks are round', () => {
  test.each([
    ['2024-03-04T10:00:03', '2024-03-04T10:00:22', '10:00:05 10:00:10 10:00:15 10:00:20'],
    ['2024-03-04T09:47', '2024-03-04T10:41', '09:50 10:00 10:10 10:20 10:30 10:40'],
    ['2024-03-04T13:01', '2024-03-05T11:00', '18:00 03-05 06:00'],
    ['2024-03-01T05:00', '2024-03-29T00:00', '03-04 03-11 03-18 03-25'],
    ['2023-11-17T00:00', '2024-03-20T00:00', '2023-12 2024-01 2024-02 2024-03'],
    ['2023-02-17T00:00', '2024-03-20T00:00', '2023-04 2023-07 2023-10 2024-01'],
    ['1970-01-01T00:01', '2024-03-20T00:00', '1980 1990 2000 2010 2020'],
  ])('from %s to %s', (from, to, labels) => {
    const ticks = timeTicks({ from: seconds(from), to: seconds(to) }, 6);
    expect(ticks.map(({ label }) => label).join(' ')).toBe(labels);
  });

  test('on the local clock, across its change', () => {
    const period = { from: seconds('2024-03-30T12:00'), to: seconds('2024-04-02T12:00') };
    expect(timeTicks(period, 4, zoneOffsets('Europe/Paris')).map(({ value }) => value)).toEqual(
      ['2024-03-30T23:00', '2024-03-31T22:00', '2024-04-01T22:00'].map(seconds),
    );
  });

  test('in the exported page', async () => {
    const engine = await open(iisLog(['09:47:00 /a 200 1', '10:41:00 /a 200 1']));
    const { content } = await ask(engine, () => engine.produce({}, { kind: 'page', ranking: DEFAULT_RANKING }));
    const labels = [...content].join('').match(/(?<=>)[\d -]*\d\d:\d\d(?=<\/text>)/g);
    expect([...new Set(labels)]).toEqual(['09:50', '10:00', '10:10', '10:20', '10:30', '10:40']);
  });
});
