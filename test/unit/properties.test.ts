import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { textDimension } from '../../src/analysis/columns/dimensions';
import { latencyOf } from '../../src/analysis/aggregates/latency';
import { oneGroup } from '../../src/analysis/aggregates/groups';
import { DEFAULT_RANKING } from '../../src/analysis/aggregates/ranking-options';
import { loadColumns } from '../../src/engine/indexing/column-loader';
import { DataSet } from '../../src/engine/indexing/data-set';
import { OpenLog } from '../../src/engine/open-log';
import type { LocalEngine } from '../../src/engine/engine';
import type { Tuning } from '../../src/engine/indexing/piece-pool';
import { CATALOGUE, FIELD_IDS } from '../../src/fields/catalogue';
import { MissingColumns } from '../../src/table/column-store';
import { damagedLog, generatedLog, RUNS } from '../harness/arbitrary-logs';
import { folderOf, newHost, openPaths, reportOf, savedErrors } from '../harness/engine';
import { sqlOn } from '../harness/sql';
import { viewOfDurations } from '../harness/views';

vi.setConfig({ testTimeout: 60_000 + RUNS.numRuns * 1000 });

async function read<Result>(bytes: Buffer, tuning: Tuning, ask: (engine: LocalEngine) => Result): Promise<Result> {
  const folder = folderOf({ 'a.log': bytes });
  const answer = await ask(await openPaths([join(folder, 'a.log')], { tuning }));
  rmSync(folder, { recursive: true });
  return answer;
}

const rowsOf = (engine: LocalEngine, filter = '') => engine.requests({ filter }, 'log', 0, 1e6).items;

/** Every column of the table shows in one of these. */
const everything = (engine: LocalEngine) => ({
  report: reportOf(engine),
  rows: rowsOf(engine),
  small: rowsOf(engine, 'bytes<500').length,
  dimensions: FIELD_IDS.filter((id) => CATALOGUE[id].held).map((by) =>
    engine.ranking({}, { ...DEFAULT_RANKING, by, metric: 'count', top: 1000 }),
  ),
  outline: engine.outline('a.log'),
  lines: rowsOf(engine).map((place) => engine.excerpt(place, 0).lines[0]),
});

const nearestRank = (values: number[], percent: number) =>
  values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1];

test("a generated log reads back to the generator's answers", () =>
  fc.assert(
    fc.asyncProperty(generatedLog, async ({ bytes, requests }) => {
      const { rows, report } = await read(bytes, {}, everything);
      expect(
        rows.map(({ line, resource, status, ms, time }) => [line, resource, status, ms, Date.parse(time ?? '')]),
      ).toEqual(requests.map(({ line, resource, status, ms, second }) => [line, resource, status, ms, second * 1000]));
      expect([report.errors, report.skipped]).toEqual([
        requests.filter(({ status }) => (status ?? 0) >= 400).length,
        0,
      ]);
      const timed = requests.filter(({ ms }) => ms !== null);
      expect(report.slowest).toHaveLength(new Set(timed.map(({ resource }) => resource)).size);
      for (const { resource, avgMs, p95Ms } of report.slowest) {
        const durations = timed.filter((each) => each.resource === resource).map(({ ms }) => ms ?? 0);
        expect([avgMs, p95Ms]).toEqual([
          durations.reduce((a, b) => a + b) / durations.length,
          nearestRank(durations, 95),
        ]);
      }
      for (const { minute, count } of report.perMinute) {
        expect(count).toBe(
          requests.filter(({ second }) => second - (second % 60) === Date.parse(minute) / 1000).length,
        );
      }
    }),
    RUNS,
  ));

test('every line of damaged bytes is an entry, a directive, blank or skipped', () =>
  fc.assert(
    fc.asyncProperty(damagedLog, async (bytes) => {
      const { entries, directives, blank, skipped, problems } = await read(bytes, {}, reportOf);
      const lines = bytes.toString('latin1').split(/\r\n|\r|\n/);
      expect(entries + directives + blank + skipped).toBe(lines.length - Number(lines.at(-1) === ''));
      expect(problems).toHaveLength(skipped);
    }),
    RUNS,
  ));

test('the scanner and the plain reader agree', () =>
  fc.assert(
    fc.asyncProperty(damagedLog, async (bytes) => {
      expect(await read(bytes, {}, everything)).toEqual(await read(bytes, { useScanner: false }, everything));
    }),
    RUNS,
  ));

test('no answer depends on the size of pieces or the number of threads', () =>
  fc.assert(
    fc.asyncProperty(
      damagedLog,
      fc.integer({ min: 3, max: 900 }),
      fc.constantFrom(1, 1, 1, 2, 3),
      async (bytes, pieceBytes, threads) => {
        expect(await read(bytes, { pieceBytes, threads }, everything)).toEqual(await read(bytes, {}, everything));
      },
    ),
    RUNS,
  ));

test('a column that is loaded later holds what the plain reader finds in each line, whatever the cuts and threads', () =>
  fc.assert(
    fc.asyncProperty(
      damagedLog,
      fc.record({
        pieceBytes: fc.integer({ min: 3, max: 3000 }),
        threads: fc.constantFrom(1, 1, 1, 2, 3),
        useScanner: fc.constantFrom(true, true, false),
      }),
      async (bytes, tuning) => {
        const path = join(folderOf({ 'a.log': bytes }), 'a.log');
        const data = new DataSet({ sources: [{ kind: 'path', path }], tuning }, newHost());
        await data.load();
        const { view } = new OpenLog(data);
        const fields = [...view.fields.all.filter(({ source }) => source), view.fields.parameter('a') ?? []].flat();
        expect(() => view.require(fields)).toThrow(MissingColumns);
        await loadColumns(data.index, data.poolSetup, fields, { onProgress: () => undefined });
        const columns = fields.map((field) => textDimension(view.table.store.columnOf(field)));
        expect(Array.from(view.allRows, (row) => columns.map(({ keys, label }) => label(keys[row])))).toEqual(
          Array.from(view.readBack(view.allRows), (line) => fields.map(({ source }) => source && line.text(source))),
        );
      },
    ),
    RUNS,
  ));

test('saved error lines read back as exactly those errors', () =>
  fc.assert(
    fc.asyncProperty(damagedLog, async (bytes) => {
      const placeless = (engine: LocalEngine, filter = '') =>
        rowsOf(engine, filter).map((row) => ({ ...row, line: 0, falseAlarm: null }));
      const [errors, saved] = await read(
        bytes,
        {},
        async (engine) => [placeless(engine, 'is:error'), await savedErrors(engine)] as const,
      );
      fc.pre(errors.length > 0);
      expect(await read(saved, {}, (engine) => [placeless(engine), reportOf(engine).skipped])).toEqual([errors, 0]);
    }),
    RUNS,
  ));

test('SQL holds the same rows as the index, each with the values of its own line', () =>
  fc.assert(
    fc.asyncProperty(damagedLog, (bytes) =>
      read(bytes, {}, async (engine) => {
        const { session, rows } = sqlOn(engine);
        const columns = (await session.schema())[0].children.map(({ name }) => name);
        const text = (name: string) => (columns.includes(name) ? `${name}::VARCHAR` : 'NULL');
        const found = await rows(`SELECT line, status, duration_ms, ${text('custom')} FROM requests ORDER BY line`);
        await session.close();
        const custom = (line: number) =>
          engine.request({ file: 'a.log', line }).details.find(({ field }) => /^custom$/i.test(field))?.text ?? null;
        expect(found).toEqual(rowsOf(engine).map(({ line, status, ms }) => [line, status, ms, custom(line)]));
      }),
    ),
    { ...RUNS, numRuns: RUNS.numRuns / 5 },
  ));

test('percentiles equal those of a sorted list', () => {
  const whole = fc.oneof(fc.nat(50), fc.nat(1e6), fc.integer({ min: 65_530, max: 65_540 }));
  const durations = [whole, fc.oneof(whole, fc.double({ min: 0, max: 1e5, noNaN: true }))].map((duration) =>
    fc.array(duration, { minLength: 1, maxLength: 6000, size: 'max' }),
  );
  fc.assert(
    fc.property(fc.oneof(...durations), (values) => {
      const percents = [1, 50, 95, 99, 100];
      const view = viewOfDurations(values);
      const rows = view.allRows;
      const expected = percents.map((percent) => nearestRank(values, percent));
      const { mean, ...figures } = latencyOf(view, rows, percents);
      expect(figures).toEqual({ percentiles: expected, max: Math.max(...values) });
      expect(mean).toBe(values.reduce((sum, ms) => sum + ms) / values.length);
      expect(oneGroup(view, rows).percentiles([0], percents)).toEqual([expected]);
      expect(oneGroup(view, rows).percentiles([0], [95])).toEqual([[expected[2]]]);
    }),
    RUNS,
  );
});
