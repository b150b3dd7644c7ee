// `npm run bench:spark [-- ROUNDS]`: the job beside a plain PySpark job and the local engine. Prints docs/scale.md's tables.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pythonTool } from '../../scripts/python';
import { formatCount } from '../../src/common/wording';
import { CLI } from '../harness/cli';
import { folderOf, SCRATCH } from '../harness/engine';
import { expectLocalReport, sparkEnvironment } from '../harness/spark';
import { bigLogRows, writeLog } from './big-log';
import { input, median, times } from './measure';

const env = { ...process.env, ...sparkEnvironment({ isForLongRuns: true }) };
const submit = pythonTool('spark-submit');

function timed(program: string, args: string[], variables = {}) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    env: { ...env, ...variables },
    encoding: 'utf8',
    maxBuffer: 1 << 30,
  });
  assert.equal(status, 0, stderr.slice(-2000));
  return { answer: JSON.parse(stdout.slice(stdout.search(/^[[{]/m))), seconds: (performance.now() - started) / 1000 };
}

const iislog = (...args: string[]) => timed(process.execPath, [CLI, ...args, '--json']);

const PEAK_OF_PYTHON = `import atexit, os
atexit.register(lambda: open(os.path.dirname(__file__) + "/status", "w").write(open("/proc/self/status").read()))`;

/** In local mode the driver's heap holds the executor's work too, so this runs with an executor of its own. */
function driverMemory(source: string): string {
  const folder = folderOf({ 'sitecustomize.py': PEAK_OF_PYTHON });
  const settings = [
    `driver.extraJavaOptions=-XX:+UseSerialGC -Xlog:gc:file=${join(folder, 'gc.log')}`,
    // Only a full collection shows what is still in use.
    'cleaner.periodicGC.interval=1s',
  ].map((setting) => `--conf=spark.${setting}`);
  const args = ['spark', '--json', '--spark-submit', submit, '--master', 'local-cluster[1,2,1024]', ...settings];
  const { answer } = timed(process.execPath, [CLI, ...args, source], { PYTHONPATH: folder });
  const most = (name: string, pattern: RegExp) =>
    Math.max(...[...readFileSync(join(folder, name), 'utf8').matchAll(pattern)].map(([, size]) => Number(size)));
  const [heap, python] = [most('gc.log', /Pause Full.*->(\d+)M/g), most('status', /VmHWM:\s*(\d+)/g) >> 10];
  const counts = [answer.entries, answer.perMinute.length, answer.errorGroups.length].map(formatCount);
  return `| ${counts.join(' | ')} | ${heap} MB | ${python} MB |`;
}

const logOf = (rows: number) => input(`${rows}-rows.log`, (path) => writeLog(path, bigLogRows(rows), rows));
const [small, large] = [1_000_000, 10_000_000].map(logOf);

console.log(
  '| Log | Local engine | Plain job | `iislog spark` | Ratio | In single rounds |\n|---|--:|--:|--:|--:|--:|',
);
for (const log of [small, large]) {
  // Short runs vary more.
  const rounds = Array.from({ length: Number(process.argv[2] ?? (log === small ? 15 : 3)) }, () => [
    iislog('analyze', log),
    timed(submit, ['--master', 'local[2]', join(__dirname, 'plain_job.py'), log]),
    iislog('spark', '--spark-submit', submit, '--master', 'local[2]', log),
  ]);
  const [, { answer: plain }, { answer: report }] = rounds[0];
  expectLocalReport(report, [log]);
  const counted = (all: object[]) => all.map((row) => Object.values(row).slice(0, 2));
  assert.deepEqual([report.slowest, report.perMinute].map(counted), plain.map(counted));
  const [local, peer, ours] = rounds[0].map((_, at) => median(rounds.map((round) => round[at].seconds)));
  const seconds = [local, peer, ours].map((each) => `${each.toFixed(1)} s`).join(' | ');
  const ratios = rounds.map(([, plain, job]) => job.seconds / plain.seconds);
  const range = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => times(ratio, 1)).join(' to ');
  console.log(`| ${(statSync(log).size / 1e6).toFixed(0)} MB | ${seconds} | ${times(ours, peer)} | ${range} |`);
}

// Copies add rows, and nothing to the report.
const copies = folderOf();
for (let n = 0; n < 10; n++) symlinkSync(small, join(copies, `${n}.log`));
console.log("\n| Rows | Minutes | Error groups | Driver's heap | Driver's Python |\n|--:|--:|--:|--:|--:|");
for (const source of [small, copies, large]) console.log(driverMemory(source));
rmSync(SCRATCH, { recursive: true });
