// `npm run bench:spark`: the job on one executor and on two, beside the local engine. Prints docs/scale.md's table.
import assert from 'node:assert/strict';
import { rmSync, statSync } from 'node:fs';
import { pythonTool } from '../../scripts/python';
import { cliJson } from '../harness/cli';
import { FIXTURES, SCRATCH } from '../harness/engine';
import { sparkEnvironment } from '../harness/spark';
import { bigLogRows, writeLog } from './big-log';
import { input } from './measure';

const log = input('quarter.log', (path) => writeLog(path, bigLogRows(1_000_000), 1_000_000));
const megabytes = statSync(log).size / 1e6;
const env = { ...process.env, ...sparkEnvironment({ isForLongRuns: true }) };

function timed(...args: string[]) {
  const started = performance.now();
  const { entries, errors, p95Ms, slowest } = cliJson(args, { env });
  return { answer: [entries, errors, p95Ms, slowest[0].resource], seconds: (performance.now() - started) / 1000 };
}

const local = timed('analyze', log);
console.log(`| Local engine | ${local.seconds.toFixed(1)} s | | ${(megabytes / local.seconds).toFixed(0)} MB/s | 1× |`);
for (const executors of [1, 2]) {
  const spark = [
    'spark',
    '--spark-submit',
    pythonTool('spark-submit'),
    '--master',
    `local-cluster[${executors},1,1024]`,
  ];
  const fixed = timed(...spark, `${FIXTURES}/clean.log`).seconds;
  const { answer, seconds } = timed(...spark, log);
  assert.deepEqual(answer, local.answer);
  const rate = (megabytes / (seconds - fixed)).toFixed(1);
  console.log(
    `| Spark, ${executors} × 1 core | ${seconds.toFixed(0)} s | ${fixed.toFixed(0)} s | ${rate} MB/s | ${(seconds / local.seconds).toFixed(0)}× |`,
  );
}
rmSync(SCRATCH, { recursive: true });
