// Problems that last for a whole log, and what IIS itself tells of a pool.
import { describe, expect, test } from 'vitest';
import { isIncident } from '../../src/common/findings';
import { cli } from '../harness/cli';
import { ask, findingsOf, folderOf, iisLog, open, openPaths } from '../harness/engine';
import { API, EPOCH, HOUR, MINUTE, NEWS, VILLAGE, World } from '../harness/scenarios/world';
import { isMiddle, logOf, repeat } from '../harness/traffic';

async function findingsIn(profile: typeof API, change: (world: World) => void) {
  const world = new World(profile, 3);
  change(world);
  const engine = await open(world.log);
  const findings = await findingsOf(engine);
  const selected = async ({ filter }) => (await ask(engine, () => engine.summary({ filter }))).entries;
  return { findings, world, selected, texts: findings.map(({ kind, description }) => `${kind}: ${description}`) };
}

const whole = (world: World) => ({ from: world.start, to: world.end });

describe('standing problems', () => {
  test('a quiet day has none', async () => expect((await findingsIn(NEWS, () => undefined)).texts).toEqual([]));

  test('a route that always fails', async () => {
    const { findings, texts, selected } = await findingsIn(API, (world) => {
      for (const row of world.rows) if (row.route === '/v2/labels') row.codes = '500 19 0';
    });
    expect(texts).toEqual([
      expect.stringMatching(/^standing: [\d,]+ requests for \/v2\/labels failed with status 500.19: 100% of them/),
    ]);
    expect(await selected(findings[0])).toBe(findings[0].affected?.requests);
  });

  test('failures everywhere, at a steady rate', async () => {
    const { texts } = await findingsIn(API, (world) => {
      for (const row of world.rows) if (world.random.chance(0.08)) row.codes = '502 0 0';
    });
    expect(texts).toEqual([expect.stringMatching(/^standing: [\d,]+ requests failed with status 502: 8.\d% of all/)]);
  });

  test.each([
    [
      'https://own.example/about?token=SECRET',
      [expect.stringMatching(/^standing: \/old.png was not found .* own page \/about links to it\.$/)],
    ],
    ['https://elsewhere.example/about', []],
    ['-', []],
  ])('a missing file with the referrer %s', async (referrer, expected) => {
    const { texts } = await findingsIn(NEWS, (world) =>
      world.each(world.start, world.end, 0.2, (at) =>
        world.request(at, [0, 'GET', '/old.png', 2, 1], world.person(), { codes: '404 0 2', referrer }),
      ),
    );
    expect(texts).toEqual(expected);
  });

  test('a scanner is called one, and is no incident', async () => {
    const { texts, findings } = await findingsIn(NEWS, (world) => {
      const scanner = { ...world.person(), ip: '198.51.100.3' };
      for (let n = 0; n < 2000; n++)
        world.request(world.start + 3 * HOUR + n / 2, [0, 'GET', `/try-${n}.aspx`, 2, 1], scanner, {
          codes: '404 0 2',
        });
    });
    expect(texts).toEqual([
      'standing: A scanner (198.51.100.3) tried 2,000 paths in 2,000 requests, of which none succeeded.',
    ]);
    expect(findings[0].affected).toEqual({ requests: 2000, clients: 1 });
  });

  test('one file takes most of the bytes', async () => {
    const { texts } = await findingsIn(NEWS, (world) =>
      world.each(world.start, world.end, 0.3, (at) =>
        world.request(at, [0, 'GET', '/app.zip', 5, 30_000], world.person()),
      ),
    );
    expect(texts).toEqual([expect.stringMatching(/^standing: Requests for \/app.zip took \d\d% of all bytes sent/)]);
  });

  test('requests pile up at a time-out', async () => {
    const { texts, findings, selected } = await findingsIn(API, (world) => {
      for (const row of world.during(whole(world)))
        if (row.route === '/v2/rates' && world.random.chance(0.01)) row.ms = world.random.between(30_000, 30_100);
    });
    expect(texts).toEqual([
      expect.stringMatching(
        /^standing: \d+ requests ended after almost exactly 30 s.*100% of them were requests for \/v2\/rates/,
      ),
    ]);
    expect((await selected(findings[0])) / (findings[0].affected?.requests ?? 0)).toBeLessThan(1.1);
  });

  test.each([
    ['200 0 0', [expect.stringMatching(/^standing: 4 requests hung for 30 s or more, .* \(up to 7 min/)]],
    ['200 0 64', []],
  ])('rare hangs that end with %s', async (codes, expected) => {
    const { texts } = await findingsIn(API, (world) => {
      for (const n of [4, 5, 6, 7])
        world.request(world.start + 2 * n * HOUR, world.page('/v2/labels'), world.person(), { ms: n * 60_000, codes });
    });
    expect(texts).toEqual(expected);
  });

  test('are ranked with incidents by harm', async () => {
    const kinds = async (always: number) => {
      const rows = (minute: number) => [
        ...repeat(40, () => '/fine 200 5'),
        ...repeat(always, () => '/broken 500 5'),
        ...repeat(5, () => `/sometimes ${isMiddle(minute) ? 500 : 200} 5`),
      ];
      return (await open(logOf(rows))).findings({}).map(({ kind }) => kind);
    };
    expect([await kinds(1), await kinds(10)]).toEqual([
      ['errors', 'standing'],
      ['standing', 'errors'],
    ]);
  });
});

describe("IIS's own story", () => {
  test('slow requests after idling are cold starts', async () => {
    const { texts } = await findingsIn({ ...VILLAGE, visitsPerHour: 6 }, (world) => {
      const rows = world.rows.sort((a, b) => a.at - b.at);
      rows.forEach((row, n) => (row.ms += n > 0 && row.at - rows[n - 1].at > 21 * MINUTE ? 6000 : 0));
    });
    expect(texts).toEqual([
      expect.stringMatching(/^standing: There were at least \d+ cold starts: .* typically 6.\d s/),
    ]);
  });

  test.each([true, false])('slowness is put down to a restart only if the header repeats (%s)', async (repeats) => {
    const { texts } = await findingsIn(API, (world) => {
      const from = world.start + 13 * HOUR;
      if (repeats) world.restarts.push(from);
      for (const row of world.during({ from, to: from + 5 * MINUTE })) row.ms += 5000;
    });
    expect(
      texts.map((text) =>
        /^latency: .*across everything.*restart \(the header repeats at 13:00 UTC\), as a cold start/.test(text),
      ),
    ).toEqual([repeats]);
  });

  test('a log that falls silent and HTTPERR are one finding, about one machine', async () => {
    const world = new World(NEWS, 3);
    const outage = { from: world.start + 17 * HOUR, to: world.start + 17.5 * HOUR };
    const refused = world.during(outage).sort((a, b) => a.at - b.at);
    world.rows = world.rows.filter(({ at }) => at < outage.from || at >= outage.to);
    const lines = refused.map(
      ({ at, ip, path }) =>
        `${new Date((EPOCH + at) * 1000).toISOString().slice(0, 19).replace('T', ' ')} ${ip} 10.0.0.5 ${path} 503 AppOffline`,
    );
    const httperr = [
      '#Software: Microsoft HTTP API 2.0',
      '#Fields: date time c-ip s-ip cs-uri sc-status s-reason',
      ...lines,
      '',
    ].join('\n');
    expect(
      await findingsOf(await openPaths([folderOf({ 'site.log': world.log, 'httperr1.log': httperr })])),
    ).toMatchObject([
      {
        from: '2024-09-04T17:00:00Z',
        to: '2024-09-04T17:30:00Z',
        description: expect.stringMatching(
          /^The pool was offline, and HTTP.sys refused [\d,]+ requests \(AppOffline\); .* logged/,
        ),
        causes: [{ field: 'reason', value: 'AppOffline' }],
        affected: { requests: refused.length, clients: new Set(refused.map(({ ip }) => ip)).size },
      },
    ]);
  });

  test.each([
    ['1 ShopPool', /^The worker process of the pool ShopPool crashed/],
    ['- -', /^HTTP.sys dropped 30 requests .* on port 2869; they name no site or pool/],
  ])('abandoned requests of the site and pool "%s"', async (names, text) => {
    const rows = repeat(30, (n) => `10:00:${10 + n} 2869 /a - Connection_Abandoned_By_ReqQueue ${names}`);
    const engine = await open(iisLog(rows, 'date time s-port cs-uri sc-status s-reason s-siteid s-queuename'));
    expect((await findingsOf(engine)).map(({ description }) => description)).toEqual([expect.stringMatching(text)]);
  });

  test('a machine that calls itself is not a second server', async () => {
    const rows = (minute: number) => [
      ...repeat(10, () => `/a 10.0.0.5 ${isMiddle(minute) ? 500 : 200} 5`),
      ...repeat(3, () => '/a ::1 200 5'),
    ];
    const findings = (await open(logOf(rows, 'cs-uri-stem s-ip sc-status time-taken'))).findings({});
    expect(findings.filter(isIncident).map(({ causes }) => causes.map(({ field }) => field))).toEqual([['status']]);
  });
});

describe('--fail-on', () => {
  const incident = logOf((minute) => repeat(10, () => `/a ${isMiddle(minute) ? 500 : 200} 5`));
  const standing = logOf(() => ['/a 500 5', '/b 200 5']);

  test.each([
    [incident, [], 0],
    [incident, ['--fail-on', 'incident'], 3],
    [incident, ['--fail-on', 'latency,drop'], 0],
    [incident, ['--fail-on', 'errors', '--fail-on', 'drop', '--json'], 3],
    [standing, ['--fail-on', 'incident'], 0],
    [standing, ['--fail-on', 'any'], 3],
    [iisLog(['10:00:00 /a 200 1']), ['--fail-on', 'any'], 0],
    [incident, ['--fail-on', 'incidents!'], 2],
  ])('%#', (input, flags, status) => expect(cli(['findings', '-', ...flags], { input }).status).toBe(status));

  test('the text says who was affected and what to check', () => {
    expect(cli(['findings', '-'], { input: standing }).stdout).toMatch(
      /Standing problem\. From [^]*360 requests\. Read the application's exceptions/,
    );
  });
});
