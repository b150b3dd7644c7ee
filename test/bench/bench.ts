// `npm run bench [-- PART...]`. Prints the tables of docs/performance.md. The parts `huge` and `table`
// need 10 GB of disk and memory, and `screen` what the browser tests need.
import assert from 'node:assert/strict';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { FIXTURES, ROOT } from '../harness/engine';
import { firstScreen } from './first-screen';
import { actions, firstFilters, laterQueries, requestTable } from './interactive';
import { logParser } from './logparser';
import { gzipped, manyFiles, oneGigabyte, portal, ROWS, telemetry, tenGigabytes, uniqueUrls, wide } from './logs';
import { analyze, duckdb, iislog, race, row, times } from './measure';
import { archives, checkAgainstPeer, records, reportOf, w3c } from './peers';

const PARTS: Record<string, () => unknown> = {
  peer: () => w3c('w3c', oneGigabyte()),
  wide: () => w3c('wide', wide()),
  json: () => records('json', telemetry()),
  csv: () => records('csv', portal()),
  archives: () => archives(gzipped()),
  screen: () => firstScreen(oneGigabyte()),
  cores() {
    const { one, two } = race({
      one: analyze(oneGigabyte(), '--threads', '1'),
      two: analyze(oneGigabyte(), '--threads', '2'),
    });
    row('`--threads 1`', one);
    // Amdahl's law.
    row('`--threads 2`', two, `a serial share of ${(100 * ((2 * two.seconds) / one.seconds - 1)).toFixed(0)}%`);
  },
  shapes() {
    const unique = uniqueUrls();
    const { plain, many, varied } = race(
      { plain: analyze(oneGigabyte()), many: analyze(manyFiles()), varied: analyze(unique) },
      5,
    );
    assert.deepEqual(reportOf(many).perMinute, reportOf(plain).perMinute);
    checkAgainstPeer(varied, race({ peer: duckdb('report', 'w3c', unique) }, 1).peer);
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
    const whole = iislog('sql', '--json', 'SELECT count(cs_uri_query) AS n FROM requests', log);
    const { ours, peer } = race({ ours: whole, peer: duckdb('load', 'w3c', log) }, 3);
    assert.deepEqual(JSON.parse(ours.output), [{ n: ROWS }]);
    row('DuckDB loads the 1 GB log into a table', peer);
    row(
      '`sql`, a first query that needs it whole',
      { seconds: ours.seconds },
      `${times(peer.seconds, ours.seconds)} as fast`,
    );
    await laterQueries(log);
  },
  logparser: () => logParser(oneGigabyte()),
  async columns() {
    const log = oneGigabyte();
    const { plain, unique } = race({ plain: analyze(log), unique: analyze(log, '--by', 'query') }, 3);
    row('The report by resource', plain);
    row('The report by query, which is unique', unique, `${times(unique.megabytes, plain.megabytes)} the memory`);
    await firstFilters(log);
  },
  table: () => requestTable([oneGigabyte(), tenGigabytes()]),
  actions: () => actions(oneGigabyte()),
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
