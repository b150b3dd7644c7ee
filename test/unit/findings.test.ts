import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findingsOf, open, ROOT } from '../harness/engine';
import { foundIt, randomSite } from '../harness/planted';
import { INCIDENT_KINDS, sampleLog, siteLog } from '../harness/site-log';
import { isMiddle, logOf, repeat } from '../harness/traffic';

// `npm run bench:findings` measures the rates over hundreds of other seeds.
test.each(INCIDENT_KINDS)('a planted %s is found with its cause', async (kind) => {
  const site = randomSite(100 + INCIDENT_KINDS.indexOf(kind), kind);
  const findings = await findingsOf(await open(siteLog(site)));
  expect(site.incident && foundIt(site.incident, findings), JSON.stringify(findings)).toBe(true);
});

test.each([1, 2, 3])('a quiet day with its rise and fall, handshakes and hang-ups yields none (%i)', async (seed) => {
  expect(await findingsOf(await open(siteLog(randomSite(seed))))).toEqual([]);
});

test("a finding's filter selects its requests, and its example is one of them", async () => {
  const engine = await open(sampleLog());
  const [{ filter, example }] = await findingsOf(engine);
  const { items } = engine.requests({ filter }, 'log', 0, 1000);
  expect(new Set(items.map(({ resource }) => resource))).toEqual(new Set(['/api/pay']));
  expect(items.map(({ line }) => line)).toContain(example?.line);
});

test('the worst comes first: failures, then slowness, then refusals, whenever they happened', async () => {
  const trouble = ['/refused 404 5', '/slow 200 9000', '/failed 500 5'];
  const rows = (minute: number) =>
    trouble.flatMap((row, n) =>
      repeat(10, () => (Math.floor(minute / 20) === 4 * (n + 1) ? row : row.replace(/ .*/, ' 200 5'))),
    );
  expect((await open(logOf(rows))).findings({}).map(({ from, causes }) => [from, causes[0].value])).toEqual([
    ['2024-03-04T04:00:00Z', '/failed'],
    ['2024-03-04T02:40:00Z', '/slow'],
    ['2024-03-04T01:20:00Z', '/refused'],
  ]);
});

describe('half an hour in which a third of the requests', () => {
  const FIELDS = 'cs-uri-stem sc-status sc-substatus sc-win32-status time-taken cs-username';
  test.each([
    [
      'are not found',
      '404 0 2 5',
      [/^300 requests for \/b failed with status 404: 50% of them, against 0% at other times/],
    ],
    ['are slow', '200 0 0 9000', [/^300 requests for \/b were slow \(typically 9 s, normally 5 ms\)/]],
    ['wait for clients that hung up', '200 0 64 9000', []],
    ['are WebSockets', '101 0 0 9000', []],
    ['have a wrong password', '401 1 1326 5', [/^300 requests for \/b failed with status 401.1/]],
    ['are handshakes', '401 2 5 5', []],
  ])('%s', async (_, codes, descriptions) => {
    const rows = (minute: number) =>
      repeat(10, () => [
        `/b ${isMiddle(minute) ? codes : '200 0 0 5'} -`,
        '/b 200 0 0 5 A\\b',
        '/a 200 0 0 5 -',
      ]).flat();
    expect((await open(logOf(rows, FIELDS))).findings({}).map(({ description }) => description)).toEqual(
      descriptions.map((pattern) => expect.stringMatching(pattern)),
    );
  });
});

test('a few minutes of slowness are a finding for many clients, and none for one visitor', async () => {
  const kinds = async (slowClient: (n: number) => string) => {
    const rows = (minute: number) => [
      ...repeat(20, (n) => `/a 10.0.0.${n} 200 5`),
      ...repeat(minute >= 180 && minute < 185 ? 20 : 0, (n) => `/a ${slowClient(n)} 200 9000`),
    ];
    const findings = (await open(logOf(rows, 'cs-uri-stem c-ip sc-status time-taken'))).findings({});
    return findings.map(({ description }) => /were slow/.test(description));
  };
  expect([(await kinds((n) => `10.0.0.${n}`)).includes(true), (await kinds(() => '10.9.9.9')).includes(true)]).toEqual([
    true,
    false,
  ]);
});

test('a small route that fails is found under a site that always fails now and then', async () => {
  const rows = (minute: number) => [
    ...repeat(100, (n) => `/big ${n < 20 + ((minute * 7) % 11) ? 500 : 200} 5`),
    `/small ${isMiddle(minute) ? 500 : 200} 5`,
  ];
  expect((await open(logOf(rows))).findings({}).map(({ kind, from, causes }) => [kind, from, causes[0].value])).toEqual(
    [
      ['standing', '2024-03-04T00:00:00Z', '500'],
      ['errors', '2024-03-04T03:00:00Z', '/small'],
    ],
  );
});

test('symptoms that share a cause are one finding, though each has another first cause', async () => {
  const rows = (minute: number) =>
    repeat(120, (n) => {
      const [route, server] = [`/${'abcdefgh'[n % 8]}`, `web${n % 3}`];
      const isHit = isMiddle(minute) && server === 'web0';
      return `${route} ${server} ${isHit && route !== '/a' ? 500 : 200} ${isHit && route === '/a' ? 9000 : 5}`;
    });
  expect((await open(logOf(rows, 'cs-uri-stem s-ip sc-status time-taken'))).findings({})).toMatchObject([
    { description: expect.stringMatching(/on server web0 failed.*; 150 requests for \/a on server web0 were slow/) },
  ]);
});

test('the bundled sample is what its generator writes', () => {
  expect(readFileSync(join(ROOT, 'media', 'sample.log'), 'utf8') === sampleLog()).toBe(true);
});
