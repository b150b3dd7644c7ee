// Traffic is weighted, and evidence is counted in records.
import { describe, expect, test } from 'vitest';
import { appRequest, jsonLines, open } from '../harness/engine';
import { Random } from '../harness/random';
import { isMiddle, repeat, telemetryOf } from '../harness/traffic';

const FAILED = { Success: false, ResultCode: '500' };
const records = (count: number, ItemCount: number, values = {}) => repeat(count, () => ({ ItemCount, ...values }));
const engineOf = (...values: object[][]) => open(jsonLines(...values.flat().map(appRequest)));

describe('findings', () => {
  const found = async (inMinute: (minute: number) => object[]) =>
    (await open(telemetryOf(inMinute))).findings({}).map(({ description }) => description);
  const during = (middle: () => object[]) => found((minute) => (isMiddle(minute) ? middle() : records(60, 1)));

  test('steady traffic is none when sampling sets in, however unevenly its few records fall', async () => {
    const random = new Random(1);
    expect(await during(() => records(random.poisson(1.5), 40))).toEqual([]);
  });

  test('a surge shows in the weights alone, and a drop too', async () => {
    expect(await during(() => records(60, 50))).toEqual([
      expect.stringMatching(/rose to 90,000 .* against 1,800 in the 30 min/),
    ]);
    expect(await found((minute) => records(30, isMiddle(minute) ? 1 : 50))).toEqual([
      expect.stringMatching(/^Only 900 requests .* against 22,500 in the 15 min before/),
    ]);
  });

  test('records are evidence however little they weigh', async () => {
    const failures = (minute: number) => (minute >= 200 && minute < 205 ? records(15, 0.1, FAILED) : []);
    expect(await found((minute) => [...records(30, 0.1), ...failures(minute)])).toEqual([
      expect.stringContaining('failed with status 500'),
    ]);
  });

  test('one heavy record is neither a surge nor an outage', async () => {
    const heavy = (minute: number) => (minute === 200 ? records(1, 50_000, FAILED) : []);
    expect(await found((minute) => [...records(60, 1), ...heavy(minute)])).toEqual([]);
  });

  test('failures that are all kept, while the rest is sampled harder, are no outage', async () => {
    const successes = (minute: number) => (isMiddle(minute) ? records(3, 33) : records(99, 1));
    expect(await found((minute) => [...successes(minute), ...records(1, 1, FAILED)])).toEqual([]);
  });

  test('counts, shares and typical durations are those of the requests', async () => {
    const failures = [...records(4, 1, FAILED), ...records(2, 8, { ...FAILED, ResultCode: '503' })];
    expect(await during(() => [...records(40, 1), ...failures])).toEqual([
      expect.stringMatching(/^600 requests failed \(80% with status 503\)/),
    ]);
    expect(
      await during(() => [...records(10, 1, { DurationMs: 1000 }), ...records(5, 10, { DurationMs: 9000 })]),
    ).toEqual([expect.stringMatching(/^1,800 requests were slow \(typically 9 s/)]);
  });
});

describe('compare', () => {
  const LATER = { time: '2024-03-04T11:00:00Z' };
  const compared = async (before: object[], after: object[]) =>
    (
      await engineOf(
        before,
        after.map((values) => ({ ...values, ...LATER })),
      )
    ).compare({ filter: 'time<11:00' }, { filter: 'time>=11:00' });

  test('a few heavy records prove nothing', async () => {
    expect(await compared(records(19, 50), records(19, 50, FAILED))).toMatchObject({ compared: 0, tooFew: 1 });
    for (const odd of [FAILED, { DurationMs: 9000 }])
      expect((await compared(records(100, 1), [...records(99, 1), ...records(1, 500, odd)])).changes).toEqual([]);
  });

  test('shares and latency are those of the requests', async () => {
    for (const [odd, verdict] of [
      [FAILED, 'fails more'],
      [{ DurationMs: 9000 }, 'slower'],
    ] as const) {
      const side = (weight: number) => [...records(100, 1), ...records(50, weight, odd)];
      expect((await compared(side(1), side(50))).changes).toMatchObject([{ verdicts: [verdict] }]);
    }
  });
});

test('the histogram, error groups and completion count requests', async () => {
  const engine = await engineOf(records(2, 1, FAILED), records(1, 9, { ...FAILED, Url: '/b', DurationMs: 200 }));
  expect(engine.histogram({}).map(({ count }) => count)).toEqual([2, 9]);
  expect(engine.errorGroups({}, 0, 9).items).toMatchObject([
    { resource: '/b', count: 9 },
    { resource: '/a', count: 2 },
  ]);
  expect(engine.complete('url:').map(({ detail }) => detail)).toEqual(['9 requests', '2 requests']);
});

test('what is different gives shares of requests, and needs records for them', async () => {
  const on = (server: string) => ({ AppRoleInstance: server, ...FAILED });
  const healthy = records(200, 1, { AppRoleInstance: 'web1' });
  const explained = async (heavy: object[]) =>
    (await engineOf(healthy, records(20, 1, on('web1')), heavy)).explain({}, 'errors');
  expect(await explained(records(20, 9, on('web2')))).toMatchObject({
    insideRequests: 200,
    outsideRequests: 200,
    differences: [{ value: 'web2', inside: 0.9, outside: 0 }],
  });
  expect((await explained(records(1, 180, on('web2')))).differences).toEqual([]);
});
