// What a user waits for, beside DuckDB reading the same file.
import assert from 'node:assert/strict';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../../src/analysis/report';
import { analyze, duckdb, iislog, race, row, times, type Measure } from './measure';

const BY_RESOURCE = `SELECT resource, count(*) AS n, avg(duration_ms) AS mean FROM requests
  GROUP BY 1 ORDER BY mean DESC, resource LIMIT 25`;

export const reportOf = ({ output }: Measure): Report => JSON.parse(output);

/** Sums in another order differ in their last digits. */
function assertSame(ours: unknown[][], theirs: unknown[][]): void {
  assert.equal(ours.length, theirs.length);
  ours.forEach(([name, count, mean], index) => {
    assert.deepEqual([name, count], theirs[index].slice(0, 2));
    assert.ok(Math.abs(Number(mean) / Number(theirs[index][2]) - 1) < 1e-9, `The mean of ${name} differs.`);
  });
}

export function checkAgainstPeer(ours: Measure, peer: Measure): void {
  const { slowest, perMinute, entries } = reportOf(ours);
  const rows: { kind: string; name: string; n: number; mean: number }[] = JSON.parse(peer.output);
  const theirs = (kind: string) =>
    rows.filter((each) => each.kind === kind).map(({ name, n, mean }) => [name, n, mean]);
  assertSame(
    slowest.map(({ resource, count, avgMs }) => [resource, count, avgMs]),
    theirs('slowest'),
  );
  assertSame(
    perMinute.map(({ minute, count, avgMs }) => [minute, count, avgMs]),
    theirs('minute'),
  );
  assert.equal(
    entries,
    rows.reduce((total, { kind, n }) => total + (kind === 'minute' ? n : 0), 0),
  );
}

const sizeOf = (path: string) => `${(statSync(path).size / 1e6).toFixed(0)} MB`;
const beside = (peer: Measure, ours: Measure) => `${times(peer.seconds, ours.seconds)} as fast; answers equal`;

export function w3c(format: 'w3c' | 'wide', log: string): void {
  const { peer, json, text, peerSql, sql } = race(
    {
      peer: duckdb('report', format, log),
      json: analyze(log),
      text: iislog('analyze', log),
      peerSql: duckdb('byResource', format, log),
      sql: iislog('sql', '--json', BY_RESOURCE, log),
    },
    5,
  );
  checkAgainstPeer(json, peer);
  const { entries, slowest } = reportOf(json);
  const ranked = text.output.split('Slowest resources')[1].match(/\/\S+$/gm);
  assert.ok(text.output.includes(`${entries.toLocaleString('en')} entries`));
  assert.deepEqual(
    ranked?.slice(0, slowest.length),
    slowest.map(({ resource }) => resource),
  );
  const [ours, theirs] = [sql, peerSql].map(({ output }) => JSON.parse(output).map(Object.values));
  assertSame(ours, theirs);
  row(`DuckDB, ${sizeOf(log)} of ${format === 'wide' ? 22 : 17} fields`, peer);
  row('`analyze --json`', json, beside(peer, json));
  row('`analyze`, with findings', text, beside(peer, text));
  row('DuckDB, by resource only', peerSql);
  row('`sql`, the same as a first query', { seconds: sql.seconds }, beside(peerSql, sql));
}

export function records(format: 'json' | 'csv', log: string): void {
  const { peer, ours } = race({ peer: duckdb('report', format, log), ours: analyze(log) }, 5);
  checkAgainstPeer(ours, peer);
  row(`DuckDB, ${sizeOf(log)} of ${format === 'json' ? 'Application Insights JSON' : 'portal CSV'}`, peer);
  row('`analyze --json`', ours, beside(peer, ours));
}

export function archives(folder: string): void {
  const { peer, ours } = race({ peer: duckdb('report', 'w3c', join(folder, '*.gz')), ours: analyze(folder) }, 3);
  checkAgainstPeer(ours, peer);
  row(`DuckDB, the 1 GB log as ${readdirSync(folder).length} \`.gz\` files`, peer);
  row('`analyze --json`', ours, beside(peer, ours));
}
