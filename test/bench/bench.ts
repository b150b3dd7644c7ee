// `npm run bench [-- PART...]`. Prints the tables of docs/performance.md. The parts `huge` and `table`
// need 10 GB of disk and memory.
import assert from 'node:assert/strict';
import { mkdirSync, renameSync, statSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import type { Report } from '../../src/analysis/report';
import { FIXTURES, ROOT } from '../harness/engine';
import { bigLogRows, telemetryRows, writeLog } from './big-log';
import { firstFilters, interactive, laterQueries, requestTable } from './interactive';
import { logParser } from './logparser';
import { duckdb, iislog, input, race, row, times, type Measure } from './measure';

const ROWS = 4_000_000;
const oneGigabyte = () => input('1gb.log', (path) => writeLog(path, bigLogRows(ROWS), ROWS));
const analyze = (path: string, ...flags: string[]) => iislog('analyze', '--json', path, ...flags);
const reportOf = ({ output }: Measure): Report => JSON.parse(output);

function checkAgainstPeer(ours: Measure, peer: Measure): void {
  const report = reportOf(ours);
  const rows: { kind: string; name: string; n: number; mean: number }[] = JSON.parse(peer.output);
  const theirs = (kind: string) =>
    rows.filter((each) => each.kind === kind).map(({ name, n, mean }) => [name, n, mean.toFixed(6)]);
  assert.deepEqual(
    report.slowest.map(({ resource, count, avgMs }) => [resource, count, avgMs?.toFixed(6)]),
    theirs('slowest'),
  );
  assert.deepEqual(
    report.perMinute.map(({ minute, count, avgMs }) => [minute, count, avgMs?.toFixed(6)]),
    theirs('minute'),
  );
  assert.equal(
    report.entries,
    rows.reduce((total, { kind, n }) => total + (kind === 'minute' ? n : 0), 0),
  );
}

function writeMany(path: string): void {
  const lines = bigLogRows(ROWS);
  mkdirSync(`${path}.part`, { recursive: true });
  for (let n = 1000; n < 2000; n++) writeLog(join(`${path}.part`, `${n}.log`), lines, ROWS / 1000);
  renameSync(`${path}.part`, path);
}

const tenGigabytes = () => input('10gb.log', (path) => writeLog(path, bigLogRows(10 * ROWS), 10 * ROWS));

const PARTS: Record<string, () => unknown> = {
  peer() {
    const log = oneGigabyte();
    const { ours, peer } = race({ ours: analyze(log), peer: duckdb('report', log) });
    checkAgainstPeer(ours, peer);
    row(`DuckDB, ${(statSync(log).size / 1e9).toFixed(2)} GB`, peer);
    row('`iislog analyze --json`', ours, `${times(peer.seconds, ours.seconds)} as fast; answers equal`);
  },
  shapes() {
    const unique = input('unique-urls.log', (path) => writeLog(path, bigLogRows(ROWS, 5), ROWS));
    const { plain, many, varied } = race(
      { plain: analyze(oneGigabyte()), many: analyze(input('1000-files', writeMany)), varied: analyze(unique) },
      5,
    );
    assert.deepEqual(reportOf(many).perMinute, reportOf(plain).perMinute);
    checkAgainstPeer(varied, race({ peer: duckdb('report', unique) }, 1).peer);
    row('The log as one file', plain);
    row('The same rows in 1,000 files', many, `${times(many.seconds, plain.seconds)} the time of one file`);
    row('A unique URL in every fifth row', varied, `${times(varied.seconds, plain.seconds)} the time`);
  },
  small() {
    const commands = {
      node: ['-e', '0'],
      tiny: analyze(join(FIXTURES, 'clean.log')),
      sample: analyze(join(ROOT, 'media', 'sample.log')),
    };
    const { node, tiny, sample } = race(commands, 21);
    row('`node -e 0`', node);
    row('A log of 4 rows', tiny, `${times(tiny.seconds, node.seconds)} \`node -e 0\``);
    row('The sample, 2 MB', sample, `${times(sample.seconds, node.seconds)} \`node -e 0\``);
  },
  huge() {
    const log = tenGigabytes();
    const { one, ten } = race({ one: analyze(oneGigabyte()), ten: analyze(log) }, 3);
    assert.equal(reportOf(ten).entries, 10 * ROWS);
    // Saving checks each line that it reads back against the index, so this fails on any wrong offset.
    const { late } = race({ late: iislog('errors', log, '--filter', 'time>=2024-03-13T23:59') }, 1);
    assert.equal(late.output.match(/^2024-03-13 23:59/gm)?.length, reportOf(ten).perMinute.at(-1)?.errors);
    row('1 GB, 4 million rows', one);
    row(
      '10 GB, 40 million rows',
      ten,
      `per row, ${times(ten.seconds / 10, one.seconds)} the time and ${times(ten.megabytes / 10, one.megabytes)} the memory`,
    );
  },
  async sql() {
    const log = oneGigabyte();
    const count = iislog('sql', '--json', 'SELECT count(*) AS n FROM requests', log);
    const { ours, filtered, peer } = race(
      { ours: count, filtered: [...count, '--filter', '-status:304'], peer: duckdb('load', log) },
      3,
    );
    assert.deepEqual(JSON.parse(ours.output), [{ n: ROWS }]);
    row('DuckDB loads the 1 GB log into a table', peer);
    row('`iislog sql`, first query', { ...ours, megabytes: NaN }, `${times(ours.seconds, peer.seconds)} the time`);
    const share = Math.round((100 * JSON.parse(filtered.output)[0].n) / ROWS);
    row(
      `The same under a filter that keeps ${share}%`,
      { ...filtered, megabytes: NaN },
      `${times(filtered.seconds, ours.seconds)} the time without it`,
    );
    await laterQueries(log);
  },
  logparser: () => logParser(oneGigabyte()),
  json() {
    const log = input('telemetry.blob', (path) => writeLog(path, telemetryRows(ROWS / 10), ROWS / 10, ''));
    const sql = iislog('sql', 'SELECT count(*) FROM requests', log);
    const { ours, peer, first, load } = race(
      { ours: analyze(log), peer: duckdb('reportJson', log), first: sql, load: duckdb('loadJson', log) },
      3,
    );
    assert.deepEqual(
      reportOf(ours).slowest.map(({ avgMs }) => avgMs?.toFixed(6)),
      JSON.parse(peer.output).map(({ mean }: { mean: number }) => mean.toFixed(6)),
    );
    row(`DuckDB \`read_json\`, top 25 of ${(statSync(log).size / 1e6).toFixed(0)} MB of telemetry`, peer);
    row('`iislog analyze --json`', ours, `${times(ours.seconds, peer.seconds)} the time; answers equal`);
    row('DuckDB `read_json` into a table', load);
    row('`iislog sql`, first query', { ...first, megabytes: NaN }, `${times(first.seconds, load.seconds)} the time`);
  },
  async columns() {
    const log = oneGigabyte();
    const { plain, unique } = race({ plain: analyze(log), unique: analyze(log, '--by', 'query') }, 3);
    row('The report by resource', plain);
    row('The report by query, which is unique', unique, `${times(unique.megabytes, plain.megabytes)} the memory`);
    await firstFilters(log);
  },
  table: () => requestTable([oneGigabyte(), tenGigabytes()]),
  interactive: () => interactive(oneGigabyte()),
};

async function main() {
  const asked = process.argv.slice(2);
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}\n`);
  console.log('| Run | Time | Peak memory | Ratio |\n|---|--:|--:|---|');
  for (const name of asked.length > 0
    ? asked
    : Object.keys(PARTS).filter((part) => part !== 'huge' && part !== 'table'))
    await PARTS[name]();
}

void main();
