import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync, inflateSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { jobArguments, outcomeOf } from '../../src/spark/job';
import { cliJson } from '../harness/cli';
import { setMachineSettings, useWorkbench } from '../harness/e2e';
import { DIST, FIXTURES, folderOf, ROOT } from '../harness/engine';
import { RESULT, startServer } from '../harness/fake-livy';

const folder = folderOf({ 'report.json': '' });
const workbench = useWorkbench(folder);

test("a drag fetches its period with the report's filter and zone, and Attach Again takes up a job whose token expired", async () => {
  const code = workbench();
  const job = { sources: ['abfss://logs@example/site'], filter: 'time:06:00..12:00', zone: 'America/New_York' };
  const printed = [
    `iislog-sample: ${gzipSync('[]\n').toString('base64')}`,
    JSON.stringify(cliJson(['analyze', join(ROOT, 'media', 'sample.log')])),
  ];
  writeFileSync(join(folder, 'report.json'), JSON.stringify((await outcomeOf(job, printed, DIST))?.report));
  const lines = gzipSync(readFileSync(join(FIXTURES, 'clean.log'))).toString('base64');
  const output = { data: { 'text/plain': `iislog-lines: ${lines}\n{"version": 1, "entries": 4}` } };
  const livy = await startServer((asked, answer) => {
    if (asked !== RESULT) return false;
    if (answer.req.headers.authorization !== 'Bearer renewed') return answer.writeHead(401).end();
    return answer.end(JSON.stringify({ id: 0, state: 'available', output }));
  });
  onTestFinished(setMachineSettings({ 'iisLog.spark.livy': livy.url }));
  await code.reload();

  await code.run('IIS Log: Open Report');
  await code.answerDialog(join(folder, 'report.json'));
  await expect.poll(() => code.dashboard.locator('#findings').innerText()).toContain('No period could be judged');
  await expect.poll(() => code.inkedPixels(code.dashboard.locator('#timeline canvas'))).toBeGreaterThan(500);
  await code.drag([0.6, 0.4], [0.7, 0.4]);
  const dialog = code.page.locator('.monaco-dialog-box');
  const [filter] = /time:06:00\.\.12:00 time:2024\S+Z/.exec(await dialog.innerText()) ?? expect.unreachable();
  await dialog.getByRole('button', { name: 'Fetch' }).click();
  await code.page.getByRole('button', { name: 'Attach Again' }).click();
  await code.answer('an access token', 'renewed');
  await expect.poll(() => code.figure('entries')).toBe('4');

  const [, packed] = /json\.loads\(zlib\.decompress\(base64\.b64decode\(\\"([^\\]+)/.exec(livy.bodies.join()) ?? [];
  expect(JSON.parse(inflateSync(Buffer.from(packed, 'base64')).toString())).toEqual(
    jobArguments({ ...job, filter, top: 25, fetches: true }),
  );
  expect([livy.statements, livy.sessions]).toEqual([1, []]);
  await code.run('IIS Log: Forget Stored Credentials');
});
