import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { NO_SUCH_SESSION } from '../../src/spark/livy-client';
import { pythonTool } from '../../scripts/python';
import { cliJson, startCli } from '../harness/cli';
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

  test('gives the report, whatever the path holds, and fetches its lines over no other log', async () => {
    const fetched = join(folderOf(), 'fetched.log');
    await expectReport(submit('--master', TWO_EXECUTORS, '--fetch', fetched, LOG));
    expect(cliJson(['analyze', fetched]).perMinute).toEqual(cliJson(['analyze', LOG]).perMinute);
    await expectFailure(submit('--fetch', LOG, LOG), /it holds a log/);
  });

  test("gives the cluster's own error", async () => {
    await expectFailure(submit('--master', 'local', `${LOG}.missing`), /^iislog: .*Path does not exist.*\n$/);
    await expectFailure(submit('--master', 'nonsense', LOG), /^iislog: .*Master must either be.*\n$/);
    await expectFailure(submit('--spark-submit', join(folderOf(), 'none'), LOG), /could not be started/);
  });

  test.each([
    [[], '16m'],
    [['--conf=spark.task.maxDirectResultSize=2m'], '2m'],
  ])("keeps the user's options for the JVM, and with %j takes results of up to %s directly", async (conf, size) => {
    const events = folderOf();
    const own = ['enabled=true', `dir=${events}`, 'compress=false', 'rolling.enabled=false'];
    const env = { ...sparkEnvironment(), SPARK_SUBMIT_OPTS: own.map((each) => `-Dspark.eventLog.${each}`).join(' ') };
    await startCli(['spark', '--spark-submit', pythonTool('spark-submit'), ...conf, `${LOG}.missing`], env);
    const [name] = readdirSync(events).filter((each) => each.startsWith('local-'));
    expect(readFileSync(join(events, name), 'utf8')).toContain(`"spark.task.maxDirectResultSize":"${size}"`);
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

  test("has the words for a missing session by which the client tells its 404 from a gateway's", async () => {
    const answer = await fetch(`${livy.url}/sessions/999`);
    expect([answer.status, await answer.text()]).toEqual([404, expect.stringMatching(NO_SUCH_SESSION)]);
  });

  test('a job that outlives its token is left running, and taken up again', async () => {
    let hasStatement = false;
    const gateway = createServer((asked, answer) => {
      if (hasStatement) return void answer.writeHead(401).end();
      const { method, headers, url } = asked;
      hasStatement = method === 'POST' && url?.endsWith('/statements') === true;
      asked.pipe(
        request(livy.url + url, { method, headers }, (own) => own.pipe(answer.writeHead(own.statusCode ?? 502))),
      );
    });
    await once(gateway.listen(0, '127.0.0.1'), 'listening');
    const { stderr } = await startCli([
      'spark',
      '--livy',
      `http://127.0.0.1:${(gateway.address() as AddressInfo).port}`,
      LOG,
    ]);
    gateway.close();
    const [, id] =
      /refused the credentials \(401\).*left running.* --attach (\d+)\.\n$/.exec(stderr) ?? expect.unreachable(stderr);
    await expectReport(over('--attach', id, LOG));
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
