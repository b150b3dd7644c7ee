import { expect, onTestFinished, test, vi } from 'vitest';
import { Detached, runOverLivy } from '../../src/spark/livy';
import { DIST } from '../harness/engine';
import { RESULT, startServer, type Fault } from '../harness/fake-livy';

const firstTimes =
  (count: number, when: (asked: string) => boolean, fault: Fault): Fault =>
  (asked, answer, act) =>
    when(asked) && count-- > 0 && fault(asked, answer, act);
const cut: Fault = (_, answer, act) =>
  answer.writeHead(200, { 'content-length': 1000 }).write(act().slice(0, 9), () => answer.destroy()) || true;

test.each<[string, Fault]>([
  ['502', (_, answer) => answer.writeHead(502).end('<h1>Bad Gateway</h1>')],
  ["a gateway's 404", (_, answer) => answer.writeHead(404).end('<h1>Not Found</h1>')],
  ["a gateway's 404 as JSON", (_, answer) => answer.writeHead(404).end('{"message": "Resource not found"}')],
  ['a reply that is cut off', cut],
  ['half of the JSON', (_, answer, act) => answer.end(act().slice(0, 9))],
  ['a lost connection', (_, answer) => answer.destroy()],
])('%s is ridden out, twelve times in a row', async (_, fault) => {
  const livy = await startServer(firstTimes(12, (asked) => asked === RESULT, fault));
  expect((await livy.run()).report.entries).toBe(7);
  expect([livy.asked.filter((asked) => asked === RESULT).length, livy.sessions]).toEqual([13, []]);
});

test("Livy's own 404 is not tried again", async () => {
  const gone: Fault = (asked, answer) => asked === RESULT && answer.writeHead(404).end(`"Session '4' not found."`);
  const livy = await startServer(gone);
  await expect(livy.run()).rejects.toThrow(`Livy answered 404: "Session '4' not found."`);
  expect(livy.asked.filter((asked) => asked === RESULT)).toHaveLength(1);
});

test('429 waits for as long as Retry-After says', async () => {
  const busy: Fault = (_, answer) => answer.writeHead(429, { 'retry-after': '1' }).end();
  const livy = await startServer(firstTimes(1, (asked) => asked === RESULT, busy));
  await livy.run();
  const at = livy.asked.indexOf(RESULT);
  expect(livy.times[at + 1] - livy.times[at]).toBeGreaterThan(900);
});

test.each<[string, Fault]>([
  ['504', (_, answer, act) => act() && answer.writeHead(504).end()],
  ['nothing', (_, answer, act) => act() && answer.destroy()],
])('a session or a statement that was made and answered with %s is not made twice', async (_, fault) => {
  const livy = await startServer(firstTimes(2, (asked) => asked.startsWith('POST'), fault));
  expect((await livy.run()).report.entries).toBe(7);
  expect(livy.asked.filter((asked) => asked.startsWith('POST'))).toEqual([
    'POST /sessions',
    'POST /sessions/4/statements',
  ]);
});

test.each<[string, Fault]>([
  ['refused the credentials (401)', (_, answer) => answer.writeHead(401).end()],
  ['as to a sign-in', (_, answer) => answer.writeHead(302, { location: '/login' }).end()],
  ['cannot be reached', (_, answer) => answer.destroy()],
])('"%s" leaves the job running, to be taken up', async (cause, fault) => {
  let isBroken = true;
  const livy = await startServer((asked, answer, act) => isBroken && asked === RESULT && fault(asked, answer, act));
  const error = await livy.run().catch((each) => each);
  expect([error instanceof Detached, error.session, error.message]).toEqual([
    true,
    '4',
    expect.stringContaining(cause),
  ]);
  expect(livy.sessions).toEqual([expect.not.objectContaining({ heartbeatTimeoutInSecond: expect.anything() })]);
  isBroken = false;
  expect((await livy.run({ attach: '4' })).report.entries).toBe(7);
  expect([livy.statements, livy.sessions]).toEqual([1, []]);
});

test('a session is not taken up for another job', async () => {
  const livy = await startServer((asked, answer) => asked === RESULT && answer.writeHead(401).end());
  await expect(livy.run()).rejects.toThrow(Detached);
  const control = { assets: DIST, signal: new AbortController().signal, onProgress: () => undefined };
  await expect(
    runOverLivy({ sources: ['a.log'], filter: 'status:404' }, { url: livy.url, attach: '4' }, control),
  ).rejects.toThrow('other sources or options');
  expect(livy.sessions).toHaveLength(1);
});

test("someone else's session is neither used nor deleted", async () => {
  const livy = await startServer(() => false);
  livy.sessions.push({ id: 4, name: 'notebook' });
  await expect(livy.run({ attach: '4' })).rejects.toThrow('was not started by IIS Log Analyzer');
  expect([livy.statements, livy.sessions.length]).toEqual([0, 1]);
});

test('cancelling ends a wait, and the session', async () => {
  const controller = new AbortController();
  const livy = await startServer((asked, answer) => {
    if (asked !== RESULT) return false;
    controller.abort(new Error('Cancelled.'));
    return answer.writeHead(503, { 'retry-after': '3600' }).end();
  });
  await expect(livy.run({}, controller.signal)).rejects.toThrow('Cancelled.');
  expect(livy.sessions).toEqual([]);
});

test('Synapse is asked for the details of its error', async () => {
  const livy = await startServer(() => false, { errorInfo: [{ message: 'The pool has no cores left.' }] });
  await expect(livy.run()).rejects.toThrow('The Livy session is dead: The pool has no cores left.');
});

test("requests go through the environment's proxy", async () => {
  const proxy = await startServer(() => false);
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const name of ['no_proxy', 'NO_PROXY', 'npm_config_no_proxy']) vi.stubEnv(name, '');
  for (const name of ['http_proxy', 'npm_config_http_proxy']) vi.stubEnv(name, proxy.url);
  expect((await proxy.run({ url: 'http://livy.test' })).report.entries).toBe(7);
});
