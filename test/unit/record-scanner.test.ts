// The scanner and the plain reader agree on JSON records and delimited rows, however odd their values.
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Failure } from '../../src/common/failure';
import { DataSet } from '../../src/engine/indexing/data-set';
import { loadColumns } from '../../src/engine/indexing/column-loader';
import type { Tuning } from '../../src/engine/indexing/piece-pool';
import { INDEXED_TEXTS } from '../../src/fields/catalogue';
import { LineReader } from '../../src/formats/line-reader';
import { NUMBER_COLUMNS } from '../../src/table/batch';
import type { TextColumn } from '../../src/table/text-column';
import { PORTAL_HEADER, portalRows, telemetryRows } from '../bench/other-logs';
import { damaged, RUNS } from '../harness/arbitrary-logs';
import { analyze, newHost } from '../harness/engine';
import { jsonLog, tableLog } from '../harness/odd-records';

vi.setConfig({ testTimeout: 60_000 + RUNS.numRuns * 1000 });

/** All that the index and its columns hold. */
async function indexOf(bytes: Buffer, tuning: Tuning) {
  const host = newHost();
  const data = new DataSet({ sources: [{ kind: 'bytes', name: 'a.log', chunks: [bytes] }], tuning }, host);
  await data.load();
  const { table, counts, problems, notes, files } = data.index;
  const fields = data.index.logFields();
  const lazy = [...fields.all.filter(({ source }) => source), fields.parameter('a') ?? []].flat();
  await loadColumns(data.index, data.poolSetup, lazy, { onProgress: () => undefined }).catch((error) => {
    if (!(error instanceof Failure)) throw error;
  });
  host.cache.clear();
  const rows = Array.from({ length: table.rows }, (_, row) => row);
  const texts = ({ ids, dictionary }: TextColumn) => [dictionary.size, rows.map((row) => dictionary.text(ids[row]))];
  return {
    ...{ counts, problems, notes: [...notes], fields: fields.all, runs: files.map(({ runs }) => runs) },
    numbers: rows.map((row) => [
      ...NUMBER_COLUMNS.map((name) => table[name][row]),
      ...[table.weight?.[row], table.placeOf(row).line, table.dialectOf(row)],
    ]),
    texts: [...INDEXED_TEXTS.map((name) => table.column(name)), ...lazy.map((f) => table.store.columnOf(f))].map(texts),
  };
}

describe.each([
  ['JSON', jsonLog],
  ['a table', tableLog],
])('%s', (_, log) => {
  test('is read by the scanner as by the plain reader', () =>
    fc.assert(
      fc.asyncProperty(damaged(log, 4), fc.constantFrom(700, 5000, 1e6), async (bytes, pieceBytes) => {
        expect(await indexOf(bytes, { pieceBytes })).toEqual(await indexOf(bytes, { pieceBytes, useScanner: false }));
      }),
      RUNS,
    ));
});

test.each([
  ['telemetry', (rows: number) => [...telemetryRows(rows)].join('')],
  ['an export of the portal', (rows: number) => PORTAL_HEADER + [...portalRows(rows)].join('')],
])('the plain reader is asked about few more records of %s that is longer', async (_, make) => {
  const asked = [];
  for (const rows of [5000, 10_000]) {
    const read = vi.spyOn(LineReader.prototype, 'read');
    const { entries } = await analyze(make(rows));
    asked.push(read.mock.calls.length);
    read.mockRestore();
    expect(entries).toBe(rows);
  }
  expect(asked[1] - asked[0]).toBeLessThan(100);
});

test.each([
  ['"count":1', '"count":01'],
  ['"count":1', '"count":1.'],
  ['"count":1', '"count":1e'],
  ['"count":1', '"count":1,'],
  ['"success":true', '"success":truth'],
  ['"type":"PC"', '"type":"P\tC"'],
  ['"type":"PC"', '"type":"P\\C"'],
  ['"type":"PC"', '"type":"P\\u12G4"'],
  ['"type":"PC"', '"type":"P"C"'],
  ['\n', '}\n'],
])('a record of a known shape is skipped if %s is %s', async (sound, broken) => {
  const [line] = [...telemetryRows(20)].filter((each) => each.includes(sound));
  const { entries, problems } = await analyze(line + line + line.replace(sound, broken) + line);
  expect([entries, problems]).toEqual([3, [{ file: 'a.log', line: 3, message: 'It is not valid JSON.' }]]);
});

test.each(['\\u002d', '\\u002D', '\\u007b}'])(
  'a value that is written %s teaches nothing about other records',
  async (odd) => {
    const line = (time: string, status: number) =>
      `{"@timestamp":"${time}","http":{"response":{"status_code":${status}}},"url":{"path":"/${status}"}}\n`;
    const [first, last] = [line('2024-03-14T13:00:00Z', 200), line('2024-03-14T15:00:00Z', 500)];
    for (const lines of [
      first + line(odd, 200) + first + last,
      first.replace('url', 'uri') + line(odd, 200) + first + last,
    ]) {
      const { entries, errors, to } = await analyze(lines);
      expect([entries, errors, to]).toEqual([3, 1, '2024-03-14T15:00:00Z']);
    }
  },
);

test('records that each have keys of their own are all read', async () => {
  const lines = [...telemetryRows(3000)].map((line, n) => line.replace('"custom"', `"${'k'.repeat(2000)}${n}"`));
  const bytes = Buffer.from(lines.join(''));
  const [scanned, plain] = [await analyze(bytes), await analyze(bytes, { tuning: { useScanner: false } })];
  expect(scanned.entries).toBe(3000);
  expect(scanned).toEqual(plain);
});
