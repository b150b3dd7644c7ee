// Work that is put off or done side by side gives the answers of the plain way.
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Groups } from '../../src/analysis/aggregates/groups';
import { countByDuration } from '../../src/analysis/aggregates/duration-bins';
import { commonRows } from '../../src/analysis/rows';
import { inRuns, rekeyed, runsOf } from '../../src/analysis/runs';
import { RUNS } from '../harness/arbitrary-logs';
import { ask, folderOf, iisLog, open, openPaths, reportOf } from '../harness/engine';
import { Random } from '../harness/random';
import { repeat } from '../harness/traffic';
import { viewOfDurations } from '../harness/views';

const SIGN_IN = ['10:00:00 /a 401 2 5 - 1.1.1.1', '10:00:00 /a 200 0 0 D\\ann 1.1.1.1'];
const ANONYMOUS = repeat(3000, () => '10:00:00 /b 200 0 0 - 2.2.2.2');

test.each([
  ['no sign-in', ANONYMOUS, 0, 0],
  ['a sign-in at its start', [...SIGN_IN, ...ANONYMOUS], 1, 0],
  ['a sign-in at its end', [...ANONYMOUS, ...SIGN_IN], 1, 1],
])('a log with %s is opened for a report alone', async (_, rows, handshakes, passes) => {
  const log = iisLog(rows, 'date time cs-uri-stem sc-status sc-substatus sc-win32-status cs-username c-ip');
  const engine = await open(log, { question: '' });
  const load = vi.spyOn(engine, 'loadColumns');
  const report = await ask(engine, reportOf);
  expect([report.handshakes, load.mock.calls.length]).toEqual([handshakes, passes]);
  expect(report).toEqual(reportOf(await open(log)));
  expect((await ask(engine, () => engine.summary({ filter: 'client:2.* method:-' }))).entries).toBe(3000);
  expect(load).toHaveBeenCalledOnce();
});

test.each([true, false])('any page of a long list is in order of duration, descending: %s', async (descending) => {
  const random = new Random(1);
  // Thousands of the first kind share their first digit.
  const kinds = [() => random.whole(1_000_000, 1_000_500), () => random.whole(0, 3000), () => '-'];
  const durations = repeat(9000, (n) => kinds[n % 3]());
  const engine = await open(iisLog(durations.map((ms) => `10:00:00 /a 200 ${ms}`)));
  const rank = (ms: number | string) => (ms === '-' ? 1e9 : (descending ? -1 : 1) * Number(ms));
  const lines = [...durations.keys()].sort((a, b) => rank(durations[a]) - rank(durations[b])).map((row) => row + 3);
  const order = { by: 'ms', descending };
  for (const at of [4500, 1500]) expect(engine.indexOf({}, order, { file: 'a.log', line: lines[at] })).toBe(at);
  for (const at of [5950, 0, 2950, 8900])
    expect(engine.requests({}, order, at, 100).items.map(({ line }) => line)).toEqual(lines.slice(at, at + 100));
});

const duration = fc.oneof(fc.nat(99), fc.constantFrom(NaN, 5000, 65_533, 65_534, 65_535, 70_000, 200_000));
/** Rows in runs of four keys, and a choice of them. */
const keyedRows = fc
  .constantFrom(duration, fc.oneof(duration, fc.constant(0.5)))
  .chain((ms) => fc.array(fc.tuple(fc.nat(3), fc.array(fc.tuple(ms, fc.nat(4)), { maxLength: 40 })), { minLength: 1 }))
  .map((runs) => {
    const all = runs.flatMap(([key, own]) => own.map(([ms, choice]) => ({ key, ms, isChosen: choice > 0 })));
    const keys = Uint32Array.from(all, ({ key }) => key);
    const rows = Uint32Array.from(keys.keys()).filter((row) => all[row].isChosen);
    return { keys, rows, view: viewOfDurations(all.map(({ ms }) => ms)) };
  });

test('groups have the same figures whether their keys are given for each row or for each run', () => {
  fc.assert(
    fc.property(keyedRows, ({ keys, rows, view }) => {
      const { duration } = view.table;
      for (const by of [{ keys }, runsOf(keys)]) {
        const groups = new Groups(view, rows, { ...by, size: 4 });
        const percentiles = groups.percentiles([0, 1, 2, 3], [95]);
        for (const key of [0, 1, 2, 3]) {
          const own = [...rows].filter((row) => keys[row] === key);
          const timed = own.map((row) => duration[row]).filter((ms) => ms >= 0);
          expect([groups.count(key), groups.errors(key), groups.total(key), groups.slowestRow(key)]).toEqual([
            own.length,
            timed.filter((ms) => ms & 1).length,
            timed.length > 0 ? timed.reduce((sum, ms) => sum + ms) : null,
            own.find((row) => duration[row] === Math.max(...timed)) ?? null,
          ]);
          const at = (share: number) => timed.toSorted((a, b) => a - b)[Math.ceil(share * timed.length) - 1] ?? null;
          expect(percentiles[key]).toEqual([at(0.95)]);
          expect(groups.percentiles([key], [25, 50])).toEqual([[at(0.25), at(0.5)]]);
        }
      }
    }),
    RUNS,
  );
});

test('each duration is counted in its bin and its run, however long it is', () => {
  const edges = [0, 50, 60_000, 65_535, 100_000, 1e9];
  fc.assert(
    fc.property(keyedRows, ({ keys, rows, view }) => {
      const { duration } = view.table;
      const count = (key: number, bin: number) =>
        rows.filter((row) => keys[row] === key && duration[row] >= edges[bin] && duration[row] < edges[bin + 1]).length;
      expect(countByDuration(view, rows, edges, { ...runsOf(keys), size: 4 })).toEqual(
        repeat(4, (key) => edges.map((_, bin) => count(key, bin))),
      );
    }),
    RUNS,
  );
});

test('going through runs meets each row once, with its own key', () => {
  fc.assert(
    fc.property(keyedRows, ({ keys, rows }) => {
      const met: number[] = [];
      const halved = rekeyed(runsOf(keys), (key) => key >> 1);
      inRuns(rows, halved, (key, from, to) => met.push(...repeat(to - from, () => key)));
      expect(met).toEqual([...rows].map((row) => keys[row] >> 1));
    }),
    RUNS,
  );
});

test('two lists of rows have those in common that are in both', () => {
  const rows = fc.uniqueArray(fc.nat(300), { maxLength: 300, size: 'max' }).map((all) => Uint32Array.from(all).sort());
  fc.assert(
    fc.property(rows, rows, (a, b) => {
      expect(commonRows(a, b)).toEqual(a.filter((row) => b.includes(row)));
    }),
    RUNS,
  );
});

test('archives keep their order, though a later one is unpacked sooner', async () => {
  const packed = (rows: number) => gzipSync(iisLog(repeat(rows, (n) => `10:00:00 /${n} 200 1`)));
  const folder = folderOf({ 'logs/1.gz': packed(100_000), 'logs/2.gz': packed(1), 'logs/3.gz': packed(1) });
  const { files, entries } = reportOf(await openPaths([join(folder, 'logs')]));
  expect([files, entries]).toEqual([['logs/1.gz', 'logs/2.gz', 'logs/3.gz'], 100_002]);
});

test('a line that is too long is skipped in the middle of a piece as at its end', async () => {
  const line = (bytes: number) => `10:00:00 /${'a'.repeat(bytes)} 200 1`;
  const short = repeat(500, (n) => `10:00:00 /${n} 500 1`);
  const log = iisLog([...short, line((2 << 20) - 40), ...short, line(2 << 20), ...short, line(3 << 20), ...short]);
  const engine = await open(log, { question: '' });
  const report = reportOf(engine);
  expect([report.entries, report.problems.map(({ line }) => line)]).toEqual([2001, [1004, 1505]]);
  expect(report).toEqual(reportOf(await open(log, { tuning: { pieceBytes: 1 << 20 } })));
  expect(engine.excerpt({ file: 'a.log', line: 1507 }, 1).lines).toEqual(repeat(3, (n) => `2024-03-04 ${short[n]}`));
  expect((await ask(engine, () => engine.summary({ filter: 'method:-' }))).entries).toBe(2001);
});
