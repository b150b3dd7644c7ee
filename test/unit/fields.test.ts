// Every field of a log, under each of its names, in every question.
import { describe, expect, test } from 'vitest';
import { botOf } from '../../src/analysis/columns/bots';
import { CATALOGUE } from '../../src/fields/catalogue';
import { isSecretName, maskSecrets } from '../../src/fields/secret-names';
import { cli, cliJson } from '../harness/cli';
import { appRequest, ask, countsBy, exported, folderOf, iisLog, jsonLines, open, openPaths } from '../harness/engine';
import { repeat } from '../harness/traffic';

const FIELDS =
  'date time cs-uri-stem cs-uri-query sc-status time-taken c-ip cs(Referer) cs-bytes s-port cs(Cookie) cs(User-Agent)';
const LOG =
  iisLog(
    [
      '10:00:00 /a tenant=acme&access_token=hunter2 404 5 10.1.2.3 https://x/menu 2000000 443 sid=hunter2 curl/8.1',
      '10:00:01 /b Tenant=b%C3%A9+ta 200 7 192.168.0.1 - 900 80 - Mozilla/5.0+Firefox/120',
      '10:00:02 /c - 404 5 2001:db8::7 https://x/?password=hunter2 - 443 - Googlebot/2.1',
    ],
    FIELDS,
  ) +
  iisLog(
    ['10:00:03 /d 200 ::ffff:10.9.9.9 blue -1.5', '10:00:04 /e 500 fe80::1%12 Green 20'],
    'date time cs-uri-stem sc-status c-ip X-Backend X-Wait',
  );

async function matching(filter: string, log = LOG) {
  const engine = await open(log);
  const { items } = await ask(engine, () => engine.requests({ filter }, 'log', 0, 9));
  return items.map(({ resource }) => resource?.slice(1)).join('');
}

test.each([
  ['referrer:*/menu', 'a'],
  ['cs(Referer):*/menu', 'a'],
  ['CS_REFERER:*/menu', 'a'],
  ['referrer:-', 'bde'],
  ['-referrer:*', 'bde'],
  ['port:443 status:404 -query:-', 'a'],
  ['port>80', 'ac'],
  ['port:1..443', 'b'],
  ['X-Backend:green', 'e'],
  ['x_backend:blue,green', 'de'],
  ['x-wait<0', 'd'],
  ['x-wait>-1.5', 'e'],
  ['x-wait<=-1.5', 'd'],
  ['cs-bytes>1mb', 'a'],
  ['received:900', 'b'],
  ['query.tenant:acme', 'a'],
  ['query.TENANT:"bé ta"', 'b'],
  ['query.access_token:hunter2', 'a'],
  ['cookie:sid=*', 'a'],
  ['sc-status:4xx time-taken:5', 'ac'],
  ['date>2024-03-03 date:2024-03-04', 'abcde'],
  ['client:10.0.0.0/8', 'ad'],
  ['client:192.168.0.1/32,fe80::/10', 'be'],
  ['-client:2001:db8::/32', 'abde'],
  ['client:::/0', 'cde'],
  ['bot:googlebot', 'c'],
  ['-bot:*', 'bde'],
])('%s', async (filter, resources) => expect(await matching(filter)).toBe(resources));

test('a network takes in any forwarded address, with or without a port', async () => {
  const rows = ['/a 8.8.8.8:5000,+10.0.0.1', '/b [2001:db8::1]:80', '/c unknown'].map(
    (row) => `10:00:00 ${row} 10.0.0.9`,
  );
  const log = iisLog(rows, 'date time cs-uri-stem X-Forwarded-For c-ip');
  const filters = ['client:8.0.0.0/8', 'client:10.0.0.0/8', 'forwarded:10.0.0.0/8,2001::/16', 'c-ip:10.0.0.0/8'];
  expect(await Promise.all(filters.map((filter) => matching(filter, log)))).toEqual(['a', '', 'ab', 'abc']);
});

test.each([
  ['referrrer:x', 'Did you mean referrer?'],
  ['backend:x', 'Did you mean X-Backend?'],
  ['qeury.tenant:x', 'Did you mean query.tenant?'],
  ['site:x', 'no field "site" in this log'],
  ['client:10.0.0.0/33', 'not a network'],
  ['x-backend>5', 'cannot be compared'],
  ['x-backend:10.0.0.0/33', 'not a network'],
  ['query.:1', 'Did you mean query?'],
  ['port>1kb', 'not a number'],
  ['cs-bytes:big', 'not a size'],
])('%s is refused', (filter, message) => expect(matching(filter)).rejects.toThrow(message));

test('a logged name and the date mean the same whatever else is read beside it', async () => {
  const files = {
    'a.log':
      '#Software: Apache Tomcat\n#Fields: date time cs-uri sc-status time-taken\n3/24/2024 10:00:00 /a 404 1.500\n',
    'b.json': jsonLines(appRequest({ time: '2024-03-24T23:00:00Z', DurationMs: 2000 })),
  };
  const engine = await openPaths([folderOf(files)]);
  const filters = [
    'time-taken>1s',
    '-sc-status:200',
    'date:2024-03-24',
    'date:2024-03-23..2024-03-25',
    'date>2024-03-24',
  ];
  expect(filters.map((filter) => engine.summary({ filter, zone: 'Asia/Tokyo' }).entries)).toEqual([2, 1, 2, 2, 0]);
});

test('a logged name that a short one has taken gets a number, and a note for whoever spells it that way', () => {
  const input = jsonLines(appRequest({ Url: 'https://x/a?q=john smith', line: 'own' }));
  const run = (...args: string[]) => cli(['analyze', '-', ...args], { input });
  expect(run('--filter', 'Url:*q=*').stderr).toContain("The log's own Url is named Url_2.");
  expect(run('--filter', 'url:/a').stderr).toBe('');
  expect(run('--csv', 'requests', '--columns', 'Url_2,line').stdout).toContain('"https://x/a?q=john smith","own"');
  expect(run('--csv', 'requests').stdout).toMatch(/"line",.*"Url_2",.*"line_2"/);
  expect(run('--by', 'Url_2', '--html', '-').stdout.match(/x\/a\?…|smith/g)).toEqual(['x/a?…']);
});

test('past the paths that are listed, the rest still work and a slip is still refused', async () => {
  const log = jsonLines(...repeat(2100, (n) => appRequest({ Url: `/${n}`, Properties: { [`k${n}`]: 1 } })));
  expect(await matching('Properties.k2099:1', log)).toBe('2099');
  await expect(matching('stauts:500', log)).rejects.toThrow('Did you mean status?');
});

test("the catalogue's names are all different, and only the index's own fields are durations or times", () => {
  const entries = Object.entries(CATALOGUE);
  const names = entries.flatMap(([id, { aliases = [] }]) => [id, ...aliases]);
  expect([...new Set(names)]).toEqual(names);
  expect(entries.filter(([, { type, held }]) => !held && ['duration', 'time'].includes(type))).toEqual([]);
});

test('secret names', () => {
  const secret = [
    'privateKey',
    'authCode',
    'user[pass]',
    'client_assertion',
    'X-AuthKey',
    'X-Auth-Header',
    'query.sig',
  ];
  const ordinary = ['keyword', 'author', 'passenger', 'design', 'shipping', 'zipCode', 'X-Backend'];
  expect([...secret, ...ordinary].filter(isSecretName)).toEqual(secret);
});

test.each([
  ['a=1&user%5Bpass%5D=x y&b=2', 'a=1&user%5Bpass%5D=…&b=2'],
  ['ReturnUrl=%2Fcb%3Faccess_token%3Dx&b=%2Fhome', 'ReturnUrl=…&b=%2Fhome'],
  ['https://x/cb#code=abc', 'https://x/cb#code=…'],
  ['https://bob:pw@x/a', 'https://…@x/a'],
  ['https://x:8080/(S(lit3py55t21z5v55vlm25s55))/a@b', 'https://x:8080/(S(…))/a@b'],
  ['{"user":"a","password":"b"}', '{"user":"a","password":"…"}'],
])('%s is masked', (value, masked) => expect(maskSecrets(value)).toBe(masked));

test("a comparison keeps the dashboard's filter, except for its time and file under any name", async () => {
  const engine = await open(LOG);
  const within = { filter: 'time-taken<6 timestamp>=11:00' };
  expect(engine.compare({ filter: 'time<10:00:02' }, { filter: 'time>=10:00:02' }, 'route', within)).toMatchObject({
    beforeEntries: 1,
    afterEntries: 1,
  });
});

test('a path in telemetry is a field, in any letter case', async () => {
  const log = jsonLines(
    exported({ urlData: { base: '/a' } }, {}, { location: { city: 'Lyon' } }),
    exported({ urlData: { base: '/b' } }, {}, { location: { city: 'Oslo' } }),
    appRequest({ Url: 'https://x/c?tenant=acme', Properties: { plan: 'paid', 'a.b': 7 } }),
  );
  const filters = ['context.location.city:Lyon', 'properties.PLAN:paid', 'Properties.a.b>6', 'query.tenant:acme'];
  expect(await Promise.all(filters.map((filter) => matching(filter, log)))).toEqual(['a', 'c', 'c', 'c']);
});

test.each([
  ['x-backend', { '-': 3, blue: 1, Green: 1 }],
  ['query.tenant', { '-': 3, acme: 1, 'bé ta': 1 }],
  ['bot', { '-': 3, curl: 1, Googlebot: 1 }],
  ['date', { '2024-03-04': 5 }],
  ['time-taken', { '-': 2, 5: 2, 7: 1 }],
])('a breakdown by %s', async (by, counts) => expect(await countsBy(await open(LOG), by)).toEqual(counts));

test("each term of a request's details selects it, and secrets have none", async () => {
  const engine = await open(LOG);
  const terms = (line: number) =>
    engine
      .request({ file: 'a.log', line })
      .details.flatMap((value) => [value, ...value.parts].flatMap(({ term }) => term ?? []));
  expect(terms(3)).toEqual(expect.arrayContaining(['query.tenant:"acme"', 'bot:"curl"', 'port:443', 'ms:5']));
  expect([3, 5].flatMap(terms).join()).not.toContain('hunter2');
  const filters = [3, 4, 5, 8, 9].map((line) => terms(line).join(' '));
  expect(await Promise.all(filters.map((filter) => matching(filter)))).toEqual([...'abcde']);
});

test('completion offers every field and its values, and nothing secret', async () => {
  const engine = await open(LOG);
  const offered = async (typed: string) => (await ask(engine, () => engine.complete(typed))).map(({ text }) => text);
  expect(await offered('')).toEqual(expect.arrayContaining(['url:', 'referrer:', 'X-Backend:', 'received>', 'is:']));
  expect(await offered('')).not.toContain('cookie:');
  expect(await offered('-back')).toEqual(['-X-Backend:']);
  expect(await offered('query.')).toEqual(['query.tenant:']);
  expect(await offered('query.tenant:a')).toEqual(['query.tenant:"acme"', 'query.tenant:"bé ta"']);
  expect(await offered('cs(referer):')).toEqual(['referrer:"https://x/menu"']);
  expect([await offered('cookie:'), await offered('query.access_token:')]).toEqual([[], []]);
});

describe('what is different', () => {
  const explained = async (odd: string, filter = '') => {
    const rows = repeat(
      5000,
      (n) => `10:00:00 /a ${n % 10 ? `200 id=${n}&tenant=t${n % 7} b${n % 3} - -` : `500 ${odd}`}`,
    );
    const engine = await open(
      iisLog(rows, 'date time cs-uri-stem sc-status cs-uri-query X-Backend cs(Cookie) cs(Referer)'),
    );
    const { differences } = await ask(engine, () => engine.explain({ filter }, filter ? 'selection' : 'errors'));
    return differences.map(({ term, inside, outside }) => [term, inside, outside]);
  };
  test.each([
    ['- b9 - -', [['X-Backend:"b9"', 1, 0]]],
    ['tenant=acme - - -', [['query.tenant:"acme"', 1, 0]]],
    ['- - - https://x/menu', [['referrer:"https://x/menu"', 1, 0]]],
    ['token=a - sid=a https://x/?sig=a', []],
  ])('about errors with %s', async (odd, differences) => expect(await explained(odd)).toEqual(differences));

  test('is never the field that made the selection', async () => {
    expect(await explained('- b9 - -', 'x_backend:b9')).toEqual([['status:500', 1, 0]]);
  });
});

test('compare takes any field, for its sides and for what it compares', () => {
  const rows = repeat(400, (n) => `10:00:00 /a 200 ${(n % 4 === 3 ? 900 : 100) + (n % 7)} v${n % 2} b${(n >> 1) % 2}`);
  const input = iisLog(rows, 'date time cs-uri-stem sc-status time-taken X-Release X-Backend');
  const args = ['compare', '-', '--before', 'x-release:v0', '--after', 'x-release:v1', '--by', 'x_backend'];
  expect(cliJson(args, { input })).toMatchObject({
    by: 'X-Backend',
    compared: 2,
    changes: [{ route: 'b1', verdicts: ['slower'] }],
  });
});

describe('the command line', () => {
  const run = (...args: string[]) => cli(['analyze', '-', ...args], { input: LOG });

  test('ranks any field under its own name', () => {
    const report = cliJson(['analyze', '-', '--by', 'cs(referer)', '--filter', 'query.tenant:acme'], { input: LOG });
    expect(report).toMatchObject({ slowestBy: { by: 'referrer' }, slowest: [{ resource: 'https://x/menu' }] });
    expect(run('--by', 'refer')).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean referer?') });
  });

  test('says when no entry has a parameter, which may be a slip', () => {
    expect(run('--filter', 'query.tenat:acme').stderr).toBe('Note: No entry has a value for query.tenat.\n');
  });

  test('writes every field of the requests, and a secret only on request', () => {
    const [titles, first, ...rest] = run('--csv', 'requests').stdout.split('\r\n');
    expect(titles).toMatch(/"file","line",.*"referrer","query","received","X-Backend","X-Wait"$/);
    expect(first).toMatch(/"https:\/\/x\/menu","tenant=acme&access_token=…",2000000,,$/);
    expect(rest.join()).not.toContain('hunter2');
    expect(run('--csv', 'requests', '--columns', 'line,url,cookie,query.tenant', '--filter', 'url:/a').stdout).toBe(
      '\uFEFF"line","url","cookie","query.tenant"\r\n3,"/a","sid=hunter2","acme"\r\n',
    );
  });

  test.each([
    ['--by', 'cookie'],
    ['--by', 'query.tenant'],
    ['--by', 'cs-uri-query'],
    ['--by', 'referrer'],
    ['--filter', 'referrer:*acme*'],
    ['--filter', 'referrer:"https://x/?q=john acme"'],
    ['--filter', 'query.tenant:acme cookie:*hunter2 query.access_token:hunter2'],
  ])('keeps secrets and queries out of the page with %s %s', (...args) => {
    const { status, stdout } = run('--html', '-', ...args);
    expect([status, stdout.match(/hunter2|acme/)]).toEqual([0, null]);
  });
});

test.each([
  ['Mozilla/5.0+(compatible;+bingbot/2.0;++http://www.bing.com/bingbot.htm)', 'bingbot'],
  ['Mozilla/5.0%20(compatible;%20Googlebot/2.1)', 'Googlebot'],
  ['python-requests/2.31.0', 'python-requests'],
  ['AlwaysOn', 'AlwaysOn'],
  ['Edge+Health+Probe', 'Edge Health Probe'],
  ['Mozilla/5.0+(compatible;+NeverHeardOfBot/1.0)', 'NeverHeardOfBot'],
  ['Mozilla/5.0+(Linux;+Android+10;+CUBOT+X30)+AppleWebKit/537.36+Chrome/90.0+Mobile+Safari/537.36', null],
  ['Mozilla/5.0+(Windows+NT+10.0;+Win64;+x64)+AppleWebKit/537.36+Chrome/120.0.0.0+Safari/537.36+Edg/120.0', null],
])('the bot of %s', (agent, bot) => expect(botOf(agent)).toBe(bot));
