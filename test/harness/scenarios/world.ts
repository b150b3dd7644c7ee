// Visits to four kinds of site, as rows that a scenario can then change. Unlike site-log.ts, it has people who stay for
// a while, links of their own speed, response sizes, tenants and a custom field.
import { Random } from '../random';

export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86400;
/** A Monday. */
export const EPOCH = Date.UTC(2024, 8, 2) / 1000;

export interface Person {
  ip: string;
  agent: string;
  user: string;
  tenant: string;
  site: string;
  port: number;
  /** Bytes in a millisecond. */
  link: number;
}

export interface Row extends Person {
  /** When it began, in seconds from the epoch. */
  at: number;
  method: string;
  route: string;
  path: string;
  query: string;
  referrer: string;
  server: string;
  shard: string;
  codes: string;
  bytes: number;
  received: number;
  ms: number;
  isFile: boolean;
}

/** Weight, method, path, median milliseconds, kilobytes. */
type Page = [number, string, string, number, number];

export interface Profile {
  pages: Page[];
  files: string[];
  visitsPerHour: number;
  pagesPerVisit: number;
  /** The load at an hour of the day, from 0 to 1, and what is left of it at the weekend. */
  rhythm: (hour: number) => number;
  weekend: number;
  probeSeconds?: number;
  tenants?: string[];
  isIntranet?: boolean;
}

const bell = (hour: number, peak: number, width: number) =>
  Math.exp(-((Math.min(Math.abs(hour - peak), 24 - Math.abs(hour - peak)) / width) ** 2));

export const NEWS: Profile = {
  pages: [
    [20, 'GET', '/', 40, 70],
    [35, 'GET', '/story/{}', 95, 55],
    [10, 'GET', '/topics/sport', 120, 60],
    [7, 'GET', '/find', 300, 30],
    [12, 'GET', '/api/comments/{}', 55, 4],
    [5, 'POST', '/api/vote', 35, 0.3],
    [4, 'POST', '/signin', 210, 0.5],
    [4, 'GET', '/my/saved', 160, 20],
    [2, 'POST', '/subscribe', 800, 1],
  ],
  files: ['/assets/main.css', '/assets/main.js', '/assets/logo.png', '/assets/serif.woff2'],
  visitsPerHour: 420,
  pagesPerVisit: 4,
  rhythm: (hour) => 0.08 + 0.7 * bell(hour, 9, 2.5) + 0.9 * bell(hour, 18, 4.5),
  weekend: 0.7,
  probeSeconds: 30,
};

export const API: Profile = {
  pages: [
    [25, 'GET', '/v2/shipments', 140, 18],
    [25, 'GET', '/v2/shipments/{}', 35, 2],
    [12, 'POST', '/v2/labels', 260, 9],
    [14, 'GET', '/v2/rates', 330, 3],
    [12, 'GET', '/v2/tracking/{}', 60, 1],
    [7, 'POST', '/v2/heartbeat', 15, 0.2],
    [4, 'POST', '/connect/token', 90, 1],
    [1, 'GET', '/v2/statements', 5000, 300],
  ],
  files: [],
  visitsPerHour: 260,
  pagesPerVisit: 12,
  rhythm: (hour) => 0.1 + 0.9 * bell(hour, 13, 4.5),
  weekend: 0.2,
  probeSeconds: 20,
  tenants: [
    'acme',
    'acme',
    'acme',
    'borealis',
    'borealis',
    'cobalt',
    'cobalt',
    'dune',
    'ember',
    'fjord',
    'gale',
    'heron',
  ],
};

export const OFFICE: Profile = {
  pages: [
    [25, 'GET', '/home.aspx', 110, 40],
    [25, 'GET', '/claims/open.aspx', 220, 80],
    [15, 'POST', '/claims/save.aspx', 340, 60],
    [15, 'GET', '/staff/list.aspx', 180, 35],
    [12, 'GET', '/files/download.ashx', 90, 700],
    [3, 'GET', '/stats/year.aspx', 9000, 400],
  ],
  files: ['/app_themes/blue.css', '/scripts/forms.js'],
  visitsPerHour: 90,
  pagesPerVisit: 8,
  rhythm: (hour) => (hour < 6.5 || hour > 19 ? 0 : Math.min(1, bell(hour, 10, 1.8) + 0.9 * bell(hour, 15, 2))),
  weekend: 0.01,
  isIntranet: true,
};

export const VILLAGE: Profile = {
  pages: [
    [40, 'GET', '/', 70, 25],
    [25, 'GET', '/events/{}', 90, 20],
    [20, 'GET', '/opening-hours', 45, 10],
    [15, 'POST', '/enquiry', 500, 3],
  ],
  files: ['/style.css', '/photo.jpg', '/menu.js'],
  visitsPerHour: 24,
  pagesPerVisit: 3,
  rhythm: (hour) => 0.1 + 0.9 * bell(hour, 15, 5.5),
  weekend: 0.8,
};

const AGENTS = [
  'Chrome/128',
  'Chrome/128',
  'Chrome/127',
  'Edg/128',
  'iPhone+Safari/17',
  'iPhone+Safari/17',
  'Firefox/130',
];
const FIELDS =
  'date time s-sitename s-computername cs-method cs-uri-stem cs-uri-query s-port cs-username c-ip cs(User-Agent) cs(Referer) sc-status sc-substatus sc-win32-status sc-bytes cs-bytes time-taken X-Shard';
const HEADER = `#Software: Microsoft Internet Information Services 10.0\n#Fields: ${FIELDS}`;

export class World {
  rows: Row[] = [];
  /** When IIS wrote its header again. */
  readonly restarts: number[] = [];
  readonly random: Random;
  readonly start: number;
  readonly end: number;

  constructor(
    readonly profile: Profile,
    seed: number,
    readonly days = 1,
    firstDay = 2,
  ) {
    const random = (this.random = new Random(seed));
    [this.start, this.end] = [firstDay * DAY, (firstDay + days) * DAY];
    for (let at = this.start - HOUR, mood = 0; at < this.end; at += MINUTE) {
      mood = 0.97 * mood + 0.035 * random.normal();
      const load = profile.rhythm((at / HOUR) % 24) * (Math.floor(at / DAY) % 7 > 4 ? profile.weekend : 1);
      this.each(at, at + MINUTE, (profile.visitsPerHour / 60) * load * Math.exp(mood), (when) => this.visit(when));
    }
    const probe = { ...this.person(), ip: '10.9.0.2', agent: 'Edge+Health+Probe', user: '-', tenant: '' };
    for (let at = this.start; profile.probeSeconds && at < this.end; at += profile.probeSeconds)
      this.request(at, [0, 'GET', '/ping', 3, 0.1], probe, { codes: '200 0 0' });
  }

  /** At random moments, so many a minute. */
  each(from: number, to: number, perMinute: number, act: (at: number) => void) {
    const wait = () => (-Math.log(1 - this.random.next()) * MINUTE) / perMinute;
    for (let at = from + wait(); at < to; at += wait()) act(at);
  }

  spread(median: number, sigma: number) {
    return median * Math.exp(sigma * this.random.normal());
  }

  person(): Person {
    const { random, profile } = this;
    const desk = random.whole(1, 200);
    const outside = `${random.whole(20, 99)}.${random.whole(0, 255)}.${random.whole(0, 255)}.${desk}`;
    return {
      ip: profile.isIntranet ? `10.4.${desk % 5}.${desk}` : outside,
      agent: `Mozilla/5.0+${profile.isIntranet ? AGENTS[desk % 4] : random.pick(AGENTS)}`,
      user: profile.isIntranet ? `HQ\\u${desk}` : '-',
      tenant: profile.tenants ? random.pick(profile.tenants) : '',
      site: random.chance(0.75) ? 'W3SVC1' : 'W3SVC2',
      port: random.chance(0.85) ? 443 : 8443,
      link: profile.isIntranet ? 9000 : this.spread(random.chance(0.1) ? 120 : 3000, 0.6),
    };
  }

  page(path: string) {
    return this.profile.pages.find((page) => page[2] === path) as Page;
  }

  request(at: number, [, method, route, ms, kilobytes]: Page, person: Person, changes: Partial<Row> = {}) {
    const { random } = this;
    const bytes = Math.round(this.spread(kilobytes * 1024, 0.25));
    const isFile = this.profile.files.includes(route);
    const isOdd = !isFile && random.chance(0.002);
    const row: Row = {
      ...person,
      at,
      method,
      route,
      path: route.replace('{}', String(100 + random.zipf(3000))),
      query: person.tenant ? `org=${person.tenant}` : route === '/find' ? `text=w${random.whole(1, 9999)}` : '-',
      referrer: isFile ? 'https://own.example/' : '-',
      server: `IIS${random.whole(1, 3)}`,
      shard: `db-${random.pick(['red', 'green', 'blue', 'grey'])}`,
      codes: isOdd ? '500 0 0' : route.includes('{}') && random.chance(0.01) ? '404 0 0' : '200 0 0',
      bytes,
      received: random.whole(300, 900),
      ms: this.spread(ms, 0.5) * (random.chance(0.01) ? random.between(3, 15) : 1) + bytes / person.link,
      isFile,
      ...changes,
    };
    this.rows.push(row);
    return row;
  }

  visit(at: number, person = this.person(), first?: Page) {
    const { random, profile } = this;
    const total = profile.pages.reduce((sum, [weight]) => sum + weight, 0);
    for (let n = 0, count = Math.ceil(this.spread(0.7 * profile.pagesPerVisit, 0.8)); n < count; n++) {
      let left = random.next() * total;
      const page = (n === 0 && first) || (profile.pages.find(([weight]) => (left -= weight) < 0) as Page);
      for (const codes of profile.isIntranet && n % 3 === 0 ? ['401 2 5', '401 1 2148074254'] : [])
        this.request(at - 1, page, person, { codes, user: '-', ms: 2, bytes: 900, isFile: true });
      at += this.request(at, page, person).ms / 1000;
      for (const file of n === 0 ? profile.files : []) this.request(at + 0.3, [0, 'GET', file, 3, 35], person);
      at += this.spread(18, 1);
    }
  }

  /** The application's rows that began in a period. */
  during({ from, to }: { from: number; to: number }, test: (row: Row) => boolean = () => true) {
    return this.rows.filter(
      (row) => row.at >= from && row.at < to && !row.isFile && row.route !== '/ping' && test(row),
    );
  }

  /** Begins between two hours of the last day, and lasts between two numbers of minutes. */
  window([early, late]: number[], [shortest, longest]: number[]) {
    const from = Math.round(this.end - DAY + this.random.between(early, late) * HOUR);
    return { from, to: Math.min(this.end, Math.round(from + this.random.between(shortest, longest) * MINUTE)) };
  }

  get log() {
    const endOf = (row: Row) => Math.floor(row.at + row.ms / 1000);
    const rows = this.rows.filter((row) => endOf(row) >= this.start && endOf(row) < this.end);
    const restarts = [0, ...this.restarts];
    const lines = rows
      .sort((a, b) => endOf(a) - endOf(b))
      .flatMap((row) => {
        const time = new Date((EPOCH + endOf(row)) * 1000).toISOString().slice(0, 19).replace('T', ' ');
        const { site, server, method, path, query, port, user, ip, agent, referrer, codes, bytes, received } = row;
        const values = [site, server, method, path, query, port, user, ip, agent, referrer, codes, bytes, received];
        const line = `${time} ${values.join(' ')} ${Math.round(row.ms)} ${row.shard}`;
        return endOf(row) >= restarts[0] && restarts.shift() !== undefined ? [HEADER, line] : line;
      });
    return `${lines.join('\n')}\n`;
  }
}
