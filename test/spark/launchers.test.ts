import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { pythonTool } from '../../scripts/python';
import { startCli } from '../harness/cli';
import { FIXTURES, folderOf } from '../harness/engine';
import { startLivy } from '../harness/livy';
import { freePort, processesWith } from '../harness/processes';
import { expectLocalReport, sparkEnvironment, TWO_EXECUTORS } from '../harness/spark';

const NAME = `a "b" $(c) 'd'.log`;
const LOG = join(folderOf({ [NAME]: readFileSync(join(FIXTURES, 'clean.log')) }), NAME);

async function expectReport(run: ReturnType<typeof startCli>) {
  const { status, stdout, stderr } = await run;
  expect(status, stderr).toBe(0);
  expectLocalReport(JSON.parse(stdout), [LOG]);
}

async function expectFailure(run: ReturnType<typeof startCli>, cause: RegExp) {
  expect(await run).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(cause) });
}

describe('spark-submit', () => {
  const submit = (...args: string[]) =>
    startCli(['spark', '--json', '--spark-submit', pythonTool('spark-submit'), ...args], sparkEnvironment());

  test('gives the report, whatever the path holds', () => expectReport(submit('--master', TWO_EXECUTORS, LOG)));

  test("gives the cluster's own error", async () => {
    await expectFailure(submit('--master', 'local', `${LOG}.missing`), /^iislog: .*Path does not exist.*\n$/);
    await expectFailure(submit('--master', 'nonsense', LOG), /^iislog: .*Master must either be.*\n$/);
    await expectFailure(submit('--spark-submit', join(folderOf(), 'none'), LOG), /could not be started/);
  });

  test('leaves nothing running when it is cancelled', async () => {
    const marker = `--conf=spark.test.marker=${Date.now()}`;
    const running = () => processesWith(marker.slice(7), 'SparkSubmit');
    const run = submit('--master', 'local', marker, LOG);
    await expect.poll(running).not.toEqual([]);
    run.child.kill('SIGINT');
    expect(await run).toMatchObject({ status: 130, stdout: '' });
    expect(running()).toEqual([]);
  });
});

describe('Livy', () => {
  let livy: Awaited<ReturnType<typeof startLivy>>;
  beforeAll(async () => void (livy = await startLivy()));
  afterAll(() => livy.stop());
  const over = (...args: string[]) => startCli(['spark', '--json', '--livy', livy.url, ...args]);

  test('gives the report, and leaves no session', async () => {
    await expectReport(over(LOG));
    expect(await livy.sessions()).toEqual([]);
  });

  test("gives the job's error or the session's, and leaves no session", async () => {
    await expectFailure(over(join(FIXTURES, 'two-days.zip')), /does not read a zip archive/);
    await expectFailure(over('--livy-session', '{"driverMemory":"plenty"}', LOG), /session is (dead|error): .*plenty/);
    expect(await livy.sessions()).toEqual([]);
  });

  test('leaves no session when it is cancelled', async () => {
    const run = over(LOG);
    await expect.poll(async () => (await livy.sessions()).at(0)?.state).toBe('idle');
    run.child.kill('SIGINT');
    expect((await run).status).toBe(130);
    expect(await livy.sessions()).toEqual([]);
  });

  test('sends a password or a token as hosted clusters want them, and says when it is refused', async () => {
    const sent: unknown[] = [];
    const gateway = createServer(({ headers }, answer) =>
      answer.writeHead(401).end(String(sent.push(headers.authorization))),
    );
    await once(gateway.listen(0, '127.0.0.1'), 'listening');
    const args = ['spark', '--livy', `http://127.0.0.1:${(gateway.address() as AddressInfo).port}/livy`, LOG];
    for (const credential of ['admin:pass', 'a.b.c'])
      await expectFailure(
        startCli(args, { IISLOG_LIVY_CREDENTIAL: credential }),
        /^iislog: Livy refused the credentials \(401\)\.\n$/,
      );
    gateway.close();
    expect(sent).toEqual([`Basic ${btoa('admin:pass')}`, 'Bearer a.b.c']);
    await expectFailure(
      startCli(['spark', '--livy', `http://127.0.0.1:${await freePort()}`, LOG]),
      /cannot be reached/,
    );
  });
});
