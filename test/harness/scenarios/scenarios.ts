// Incidents of many kinds, and days on which something happens that is no incident.
import { isIncident } from '../../../src/common/findings';
import type { Finding } from '../../../src/analysis/findings/finding';
import { API, DAY, EPOCH, HOUR, MINUTE, NEWS, OFFICE, VILLAGE, World, type Profile, type Row } from './world';

export interface Planted {
  from: number;
  to: number;
  /** Each must be among the finding's causes. With none, the finding must blame no part of the traffic. */
  causes: string[];
}

type Scenario = (seed: number) => { world: World; planted: Planted[] };

const on =
  (profile: Profile, plant: (world: World) => Planted | Planted[] | undefined, days = 1, firstDay = 2): Scenario =>
  (seed) => {
    const world = new World(profile, seed, days, firstDay);
    return { world, planted: [plant(world) ?? []].flat() };
  };

/** Changes some of the application's requests for a while. */
const hit = (
  profile: Profile,
  causes: string[],
  test: (row: Row) => boolean,
  change: (row: Row, world: World) => Partial<Row> | false,
  minutes = [30, 90],
) =>
  on(profile, (world) => {
    const window = world.window([9, 15], minutes);
    for (const row of world.during(window, test)) Object.assign(row, change(row, world));
    return { ...window, causes };
  });

const fails =
  (share: number, codes = '500 0 0') =>
  (_: Row, { random }: World) =>
    random.chance(share) && { codes, bytes: 800 };
const slows =
  (factor: number, ms = 0) =>
  (row: Row, world: World) => ({ ms: row.ms * factor + (ms && world.spread(ms, 0.4)) });
const at =
  (...routes: string[]) =>
  (row: Row) =>
    routes.includes(row.route);
const always = () => true;

/** Adds requests for a while, so many a minute. */
const floods = (profile: Profile, causes: string[], perMinute: number[], add: (world: World) => (at: number) => void) =>
  on(profile, (world) => {
    const window = world.window([4, 19], [25, 80]);
    world.each(window.from, window.to, world.random.between(perMinute[0], perMinute[1]), add(world));
    return { ...window, causes };
  });

const loses = (profile: Profile, causes: string[], test: (row: Row) => boolean, minutes: number[], days = 1) =>
  on(
    profile,
    (world) => {
      const { from, to } = world.window([9, 14], minutes);
      world.rows = world.rows.filter((row) => row.at < from || row.at >= to || !test(row));
      return { from, to, causes };
    },
    days,
    0,
  );

export const INCIDENTS: Record<string, Scenario> = {
  'a shard fails, named in a custom field': hit(API, ['db-blue'], (row) => row.shard === 'db-blue', fails(0.3)),
  'a small tenant fails': hit(API, ['heron'], (row) => row.tenant === 'heron', fails(0.7)),
  'one route fails on one server': hit(
    API,
    ['/v2/labels', 'IIS2'],
    (row) => row.route === '/v2/labels' && row.server === 'IIS2',
    fails(0.9),
  ),
  'a port is slow': hit(NEWS, ['8443'], (row) => row.port === 8443, slows(2, 1500)),
  'one browser gets 400s': hit(NEWS, ['Firefox'], (row) => row.agent.includes('Firefox'), fails(0.8, '400 0 0')),
  "an office's network is slow": hit(
    OFFICE,
    ['10.4.3.'],
    (row) => row.ip.startsWith('10.4.3.'),
    slows(1, 3000),
    [60, 120],
  ),
  'three routes share a slow database': hit(
    NEWS,
    ['/find', '/my/saved', '/topics/sport'],
    at('/find', '/my/saved', '/topics/sport'),
    slows(8),
  ),
  'a route times out': hit(
    API,
    ['/v2/rates'],
    at('/v2/rates'),
    (_, { random }) => random.chance(0.3) && { ms: 30_000 + random.between(0, 90), codes: '500 0 0' },
  ),
  'sign-in fails for everyone': hit(
    OFFICE,
    [],
    always,
    (_, { random }) => random.chance(0.8) && { codes: '401 1 1311', user: '-', ms: 9 },
  ),
  'everything is throttled': hit(API, [], always, fails(0.3, '429 0 0'), [15, 40]),
  'a tenth of all requests stall': hit(
    API,
    [],
    always,
    (row, world) => world.random.chance(0.1) && slows(1, 8000)(row, world),
  ),
  'a route is slower for good': hit(NEWS, ['/story/{id}'], at('/story/{}'), slows(4, 200), [1440, 1440]),
  'an error page is served as 200': hit(NEWS, ['/story/{id}'], at('/story/{}'), () => ({ bytes: 420, ms: 8 })),
  'a script is missing after a deployment': on(NEWS, (world) => {
    const window = world.window([9, 15], [40, 120]);
    for (const row of world.rows)
      if (row.at >= window.from && row.at < window.to && row.route === '/assets/main.js') row.codes = '404 0 2';
    return { ...window, causes: ['/assets/main.js'] };
  }),
  'a job stalls the site every half hour': on(API, (world) => {
    const window = world.window([8, 10], [300, 400]);
    for (const row of world.during(window, (row) => (row.at - window.from) % (30 * MINUTE) < 3 * MINUTE))
      row.ms += world.spread(2500, 0.5);
    return { ...window, causes: [] };
  }),
  'one route drifts': on(API, (world) => {
    const window = world.window([5, 8], [1440, 1440]);
    for (const row of world.during(window, at('/v2/shipments')))
      row.ms *= 1 + (7 * (row.at - window.from)) / (window.to - window.from);
    return { ...window, causes: ['/v2/shipments'] };
  }),
  'a run of reports starves the rest': on(API, (world) => {
    const window = world.window([9, 15], [20, 50]);
    for (const row of world.during({ ...window, from: window.from + 2 * MINUTE })) row.ms += world.spread(1200, 0.6);
    world.each(window.from, window.to, 15, (when) =>
      world.request(when, world.page('/v2/statements'), world.person(), { ms: world.spread(20_000, 0.4) }),
    );
    return { ...window, causes: ['/v2/statements'] };
  }),
  'a slow route and a failing server at once': on(NEWS, (world) => {
    const first = world.window([15, 17], [60, 90]);
    const second = { from: first.from + 10 * MINUTE, to: first.to + 15 * MINUTE };
    for (const row of world.during(first, at('/find'))) row.ms *= 12;
    for (const row of world.during(second, (row) => row.server === 'IIS3'))
      Object.assign(row, fails(0.3, '503 0 0')(row, world));
    return [
      { ...first, causes: ['/find'] },
      { ...second, causes: ['IIS3'] },
    ];
  }),
  'a scraper on many addresses': floods(
    NEWS,
    ['Chrome/99'],
    [50, 150],
    (world) => (when) =>
      world.request(when, world.page('/story/{}'), { ...world.person(), agent: 'Mozilla/5.0+Chrome/99' }),
  ),
  'an app retries': floods(API, ['Courier/3.1'], [150, 400], (world) => {
    const phones = Array.from({ length: 30 }, () => ({ ...world.person(), agent: 'Courier/3.1' }));
    return (when) => world.request(when, world.page('/v2/heartbeat'), world.random.pick(phones));
  }),
  'one address guesses passwords': floods(NEWS, ['198.51.100.9'], [20, 60], (world) => {
    const guesser = { ...world.person(), ip: '198.51.100.9' };
    return (when) => world.request(when, world.page('/signin'), guesser, { codes: '401 0 0' });
  }),
  'a redirect loop': floods(NEWS, ['/my/saved'], [1, 3], (world) => (when) => {
    const person = world.person();
    for (let n = 0; n < 20; n++)
      world.request(when + n / 10, world.page('/my/saved'), person, { codes: '302 0 0', ms: 5, bytes: 300 });
  }),
  'a video is hotlinked': floods(
    NEWS,
    ['forum.example'],
    [3, 8],
    (world) => (when) =>
      world.request(when, [0, 'GET', '/media/clip.mp4', 10, 15_000], world.person(), {
        referrer: 'https://forum.example/t/1',
      }),
  ),
  'a server leaves the farm': loses(NEWS, ['IIS2'], (row) => row.server === 'IIS2', [30, 90]),
  'one site goes silent': loses(API, ['W3SVC2'], (row) => row.site === 'W3SVC2', [40, 90]),
  'an office is cut off on its third day': loses(OFFICE, [], always, [60, 120], 3),
  'a small site is down': loses(VILLAGE, [], always, [180, 280]),
};

const nothing = () => undefined;

export const QUIET: Record<string, Scenario> = {
  'a week of news': on(NEWS, nothing, 7, 0),
  'an office from Thursday to Monday': on(OFFICE, nothing, 5, 3),
  'an office on two days': on(OFFICE, nothing, 2),
  'an API from Friday to Sunday': on(API, nothing, 3, 4),
  'a week of a small site': on(VILLAGE, nothing, 7, 0),
  'a newsletter brings a rush': on(NEWS, (world) => {
    const { from } = world.window([9, 19], [1, 1]);
    for (let n = 0; n < 90; n++)
      world.each(from + n * MINUTE, from + (n + 1) * MINUTE, 50 * Math.exp(-n / 25), (when) =>
        world.visit(when, world.person(), world.page('/topics/sport')),
      );
    return undefined;
  }),
  'a job loads data at night': on(API, (world) => {
    const job = { ...world.person(), agent: 'Loader/1.0' };
    world.each(world.start + 2 * HOUR, world.start + 2.5 * HOUR, 200, (when) =>
      world.request(when, world.page('/v2/labels'), job),
    );
    return undefined;
  }),
  'an office has a holiday': on(
    OFFICE,
    (world) => {
      world.rows = world.rows.filter((row) => Math.floor(row.at / DAY) !== 2 || row.ip.endsWith('.7'));
      return undefined;
    },
    5,
    0,
  ),
};

/** Whether one of the first findings has half of its time in common with it, and names its cause. */
export function isFound({ from, to, causes }: Planted, findings: Finding[], among: number): boolean {
  return findings
    .filter(isIncident)
    .slice(0, among)
    .some((finding) => {
      const [start, end] = [finding.from, finding.to].map((iso) => Date.parse(iso) / 1000 - EPOCH);
      const shared = (Math.min(end, to) - Math.max(start, from)) / (Math.max(end, to) - Math.min(start, from));
      const named = finding.causes.filter(({ field }) => field !== 'status').map(({ value }) => value);
      const isNamed =
        causes.length === 0
          ? named.length === 0
          : causes.every((cause) => named.some((value) => value.includes(cause)));
      return shared >= 0.5 && isNamed;
    });
}
