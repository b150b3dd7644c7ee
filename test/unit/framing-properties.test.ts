import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Failure } from '../../src/common/failure';
import type { LocalEngine } from '../../src/engine/engine';
import { damaged, RUNS } from '../harness/arbitrary-logs';
import { countsBy, open, reportOf, savedErrors } from '../harness/engine';
import { FRAMINGS, requests, styles, type Request } from '../harness/framings';
import { sqlOn } from '../harness/sql';

vi.setConfig({ testTimeout: 60_000 + RUNS.numRuns * 1000 });

/** There are many framings, so each gets a share of the runs, and cases of its own. */
const runsFor = (name: string) => ({ seed: RUNS.seed + crc32(name), numRuns: Math.ceil(RUNS.numRuns / 30) });

const cuts = fc.record({ pieceBytes: fc.integer({ min: 20, max: 900 }), threads: fc.constantFrom(1, 1, 1, 1, 1, 2) });

const rowsOf = (engine: LocalEngine) => engine.requests({}, 'log', 0, 1e6).items;

const sorted = (rows: unknown[][]) => rows.map((row) => JSON.stringify(row)).sort();
const found = (engine: LocalEngine) =>
  sorted(
    rowsOf(engine).map(({ time, method, resource, status, ms }) => [
      Date.parse(time ?? '') / 1000,
      method,
      resource,
      status,
      ms,
    ]),
  );
const written = (all: Request[]) =>
  sorted(all.map(({ second, path, status, ms }) => [second, 'GET', path, status, ms]));

function figures(engine: LocalEngine) {
  const { entries, errors, skipped, from, to, avgMs, p95Ms, perMinute, slowest, errorGroups } = reportOf(engine);
  return {
    ...{ entries, errors, skipped, from, to, avgMs, p95Ms, perMinute },
    slowest: slowest.map((row) => ({ ...row, slowestAt: null })),
    errorGroups: errorGroups.map(({ status, resource, count }) => [status, resource, count]),
  };
}

describe.each(Object.entries(FRAMINGS))('%s', (name, { write, options, anonymous }) => {
  test('gives the report of the same requests in a W3C log, whatever the cuts', () =>
    fc.assert(
      fc.asyncProperty(requests, styles, cuts, async (all, style, tuning) => {
        const text = write(all, style);
        const engine = await open(text, { options, tuning });
        const log = await open(FRAMINGS['a W3C log'].write(all, style));
        expect(found(engine)).toEqual(written(all));
        expect(figures(engine)).toEqual(figures(log));
        for (const field of anonymous ? ['query'] : ['query', 'client'])
          expect(await countsBy(engine, field)).toEqual(await countsBy(log, field));

        const errors = all.filter(({ status }) => status >= 400);
        if (errors.length > 0)
          expect(found(await open(await savedErrors(engine), { options }))).toEqual(written(errors));
        const lines = text.replace('\uFEFF', '').split(/\r\n|\r|\n/);
        for (const { markedLine, start, end, status } of engine.errorMarks(99).marks)
          expect(lines[markedLine - 1].slice(start, end || undefined)).toMatch(
            end ? new RegExp(`^${status}$`) : /[[{]/,
          );
      }),
      runsFor(name),
    ));

  test('when damaged, accounts for every line whatever the cuts, or is refused', () =>
    fc.assert(
      fc.asyncProperty(
        damaged(
          fc.tuple(requests, styles).map(([all, style]) => Buffer.from(write(all, style))),
          8,
        ),
        cuts,
        async (bytes, tuning) => {
          const read = (cut = {}) =>
            open(bytes, { options, tuning: cut }).then(
              async (engine) => ({
                report: reportOf(engine),
                details: rowsOf(engine).map((place) => [
                  place,
                  engine.request(place).details,
                  engine.excerpt(place, 0).lines,
                ]),
                routes: await countsBy(engine, engine.describe().fields.at(-1) ?? ''),
                saved: String(await savedErrors(engine)),
              }),
              (error) => (error instanceof Failure ? error.message : Promise.reject(error)),
            );
          const whole = await read();
          expect(await read(tuning)).toEqual(whole);
          if (typeof whole === 'string') return;
          const { entries, directives, blank, skipped, otherTelemetry, continued, lines } = whole.report;
          expect(entries + directives + blank + skipped + otherTelemetry + continued).toBe(lines);
        },
      ),
      runsFor(name),
    ));
});

test('SQL holds the rows of any framing, damaged or not', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...Object.values(FRAMINGS)).chain(({ write, options }) =>
        fc.tuple(
          damaged(
            fc.tuple(requests, styles).map(([all, style]) => Buffer.from(write(all, style))),
            3,
          ),
          fc.constant(options),
        ),
      ),
      async ([bytes, options]) => {
        const engine = await open(bytes, { options }).catch(() => undefined);
        fc.pre(engine !== undefined);
        const { session, rows } = sqlOn(engine);
        const held = await rows('SELECT line, status, duration_ms FROM (SELECT * FROM requests) ORDER BY line');
        await session.close();
        expect(held).toEqual(rowsOf(engine).map(({ line, status, ms }) => [line, status, ms]));
      },
    ),
    { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 10) },
  ));
