import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isIncident } from '../../src/common/findings';
import { findingsOf, open, ROOT } from '../harness/engine';
import { foundIt, randomSite } from '../harness/planted';
import { INCIDENTS } from '../harness/scenarios/scenarios';
import { HOUR, NEWS, World } from '../harness/scenarios/world';
import { INCIDENT_KINDS, sampleLog, siteLog } from '../harness/site-log';
import { isMiddle, logOf, repeat } from '../harness/traffic';

const incidentsIn = async (world: World) =>
  (await findingsOf(await open(world.log))).filter(isIncident).map(({ description }) => description);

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

describe('behind a proxy', () => {
  const proxied = (world: World) => {
    for (const row of world.rows) if (row.route !== '/ping') row.ip = '10.0.0.2';
    return world;
  };

  test.each([1, 2, 3])('visitors on slow links are no incident (%i)', async (seed) => {
    expect(await incidentsIn(proxied(new World(NEWS, seed)))).toEqual([]);
  });

  test('an outage is of everything, not of the proxy', async () => {
    const { world } = INCIDENTS['everything is throttled'](1);
    expect(await incidentsIn(proxied(world))).toEqual([
      expect.stringMatching(/^\d+ requests failed with status 429, across everything/),
    ]);
  });
});

test('an outage is of everything though long polls go on', async () => {
  const { world } = INCIDENTS['sign-in fails for everyone'](1);
  const poll = (at: number) =>
    world.request(at, [0, 'POST', '/signalr/poll', 1, 0.2], world.person(), { ms: 110_000, codes: '200 0 0' });
  world.each(world.start - HOUR, world.end, 15, poll);
  expect(await incidentsIn(world)).toEqual([expect.stringMatching(/^[\d,]+ requests failed .*across everything/)]);
});

test('a route that another takes over from has not gone missing', async () => {
  const world = new World(NEWS, 1);
  for (const row of world.during({ from: world.start + 12 * HOUR, to: world.end }))
    if (row.route === '/') row.path = '/start';
  expect(await incidentsIn(world)).toEqual([]);
});

test('a secret within a cause is masked, and kept out of the filter', async () => {
  const rows = (minute: number) =>
    repeat(10, () => ['/a 200 5', `/b;jsessionid=SECRET ${isMiddle(minute) ? 500 : 200} 5`]).flat();
  const findings = await findingsOf(await open(logOf(rows)));
  expect([findings[0].causes[0].value, /secret/i.test(JSON.stringify(findings))]).toEqual(['/b;jsessionid=…', false]);
});

test('a few minutes that are all outage are an incident, and keep the filter that chose them', async () => {
  const engine = await open(logOf((minute) => repeat(10, (n) => `/a ${isMiddle(minute) && n < 4 ? 500 : 200} 5`)));
  const [{ kind, description, filter }] = await findingsOf(engine, 'time:03:05..03:20');
  expect([kind, description, engine.summary({ filter }).entries]).toEqual([
    'errors',
    '60 requests failed with status 500: 40% of all requests that match.',
    60,
  ]);
});
