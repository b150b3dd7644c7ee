// `npm run bench:spark [-- ROUNDS]`: the job beside a plain PySpark job and the local engine. Prints docs/scale.md's table.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pythonTool } from '../../scripts/python';
import { DIST, folderOf, SCRATCH } from '../harness/engine';
import { expectLocalReport, sparkEnvironment } from '../harness/spark';
import { bigLogRows, writeLog } from './big-log';
import { input, median, times } from './measure';

const env = { ...process.env, ...sparkEnvironment({ isForLongRuns: true }) };
const submit = pythonTool('spark-submit');

function timed(program: string, ...args: string[]) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { env, encoding: 'utf8', maxBuffer: 1 << 30 });
  assert.equal(status, 0, stderr.slice(-2000));
  return { answer: JSON.parse(stdout.slice(stdout.search(/^[[{]/m))), seconds: (performance.now() - started) / 1000 };
}

const iislog = (...args: string[]) => timed(process.execPath, join(DIST, 'cli.js'), ...args, '--json');

/** In local mode the driver's heap holds the executor's work too, so this runs with an executor of its own. */
function driverMemory(log: string): string {
  const collections = join(folderOf(), 'gc.log');
  const options = `--conf=spark.driver.extraJavaOptions=-XX:+UseSerialGC -Xmn32m -Xlog:gc:file=${collections}`;
  const { answer } = iislog('spark', '--spark-submit', submit, '--master', 'local-cluster[1,2,1024]', options, log);
  const kept = [...readFileSync(collections, 'utf8').matchAll(/->(\d+)M/g)].map(([, megabytes]) => Number(megabytes));
  return `${Math.max(...kept)} MB of heap, for a report of ${(JSON.stringify(answer).length / 1e6).toFixed(1)} MB`;
}

console.log(
  "| Log | Local engine | Plain job | `iislog spark` | Ratio | The job's driver |\n|---|--:|--:|--:|--:|---|",
);
for (const rows of [1_000_000, 10_000_000]) {
  const log = input(`${rows}-rows.log`, (path) => writeLog(path, bigLogRows(rows), rows));
  const rounds = Array.from({ length: Number(process.argv[2] ?? 3) }, () => [
    iislog('analyze', log),
    timed(submit, '--master', 'local[2]', join(__dirname, 'plain_job.py'), log),
    iislog('spark', '--spark-submit', submit, '--master', 'local[2]', log),
  ]);
  const [, { answer: plain }, { answer: report }] = rounds[0];
  expectLocalReport(report, [log]);
  const counted = (all: object[]) => all.map((row) => Object.values(row).slice(0, 2));
  assert.deepEqual([report.slowest, report.perMinute].map(counted), plain.map(counted));
  const [local, peer, ours] = rounds[0].map((_, at) => median(rounds.map((round) => round[at].seconds)));
  const seconds = [local, peer, ours].map((each) => `${each.toFixed(1)} s`).join(' | ');
  console.log(
    `| ${(statSync(log).size / 1e6).toFixed(0)} MB | ${seconds} | ${times(ours, peer)} | ${driverMemory(log)} |`,
  );
}
rmSync(SCRATCH, { recursive: true });
