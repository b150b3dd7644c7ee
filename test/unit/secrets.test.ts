// No credential reaches a message or a report, and the exported page holds no query, cookie or session id.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withoutSecrets } from '../../src/common/secrets';
import { cli, cliJson } from '../harness/cli';
import { appRequest, folderOf, iisLog, jsonLines, open } from '../harness/engine';
import { DEFAULT_RANKING } from '../../src/analysis/aggregates/ranking-options';

const LOG = iisLog(['10:00:00 /a 200 1']);
const KEY = `${'SECRET+/'.repeat(10)}abcdef==`;

const MISTYPED = [
  'shop.example/logs?sv=2022&sig=SECRET',
  'htps://shop.example/logs?code=SECRET',
  'https:/shop.example/logs&sp=rl&sig=SECRET',
  'shop.example/logs%3Fsv%3D2022%26sig%3DSECRET',
  'sv=2022&amp;SIG=SECRET',
  'AccountName=shop;AccountKey=a+/SECRET;EndpointSuffix=example',
  'ftp://ann:p@ss/SECRET@shop.example/a.log',
  'ann:SECRET@shop.example',
  KEY,
  'ftp://u:SECRET@h/x',
  'u:SECRET@h/y',
  'AccountKey: SECRET',
  'sig:SECRET',
  'x;Key=SECRET',
  'x&code=SECRET',
  'x/logs%2526sig%253DSECRET',
  'Bearer eyJ.SECRET.abc',
  "x;Password='a SECRET'",
];

test('mistyped sources are named as left out, in stderr, the JSON and the page, without their secrets', () => {
  const cwd = folderOf({ 'a.log': LOG });
  const { status, stdout, stderr } = cli(['analyze', 'a.log', ...MISTYPED, '--json', '--html', 'r.html'], { cwd });
  expect([status, JSON.parse(stdout).unreadFiles.length]).toEqual([0, MISTYPED.length]);
  expect(stderr).toContain('Left out shop.example/logs?…: ');
  expect(stdout + stderr + readFileSync(join(cwd, 'r.html'), 'utf8')).not.toContain('SECRET');
});

test.each([
  [[MISTYPED[0]]],
  [['analyze', MISTYPED[5]]],
  [['analyze', 'a.log', '--sas=SECRET']],
  [['analyze', 'a.log', '--from', MISTYPED[0]]],
  [['analyze', 'a.log', '--html', MISTYPED[0]]],
  [['analyze', 'https://shop.invalid/logs&sv=1&sig=SECRET']],
  [['analyze', 'http://ann:SECRET@shop.invalid/logs']],
  [['sql', MISTYPED[0], 'a.log']],
  [['spark', 'a.log', '--livy-session', '{"conf":{"fs.azure.account.key.shop":"SECRET"']],
])('nor does the message for %j hold one', (args) => {
  const { status, stderr } = cli(args, { cwd: folderOf({ 'a.log': LOG }) });
  expect([status === 0, stderr]).toEqual([false, expect.stringContaining('…')]);
  expect(stderr).not.toContain('SECRET');
});

test("a folder named like a setting leaves its files their names, and a URL's password is no part of its host", async () => {
  const engine = await open(jsonLines(appRequest({ Url: 'https://ann:SECRET@shop/a' })), {}, 'secretstore=x/a.json');
  expect(engine.summary({ filter: 'host:shop' }).entries).toBe(1);
  const cwd = folderOf({ 'secretstore=x/a.log': LOG });
  expect(cliJson(['analyze', '.', '--filter', 'file:*a.log'], { cwd }).entries).toBe(1);
});

test('a download that kept its SAS in its name is read', async () => {
  expect((await open(LOG, {}, 'a.log@sv=1&sig=SECRET')).describe().files).toEqual(['a.log@sv=1&sig=…']);
});

test.each([
  'C:\\logs\\ann@shop.example\\u_ex2403??.log',
  '\\\\?\\C:\\resourceId=\\y=2024\\m=0?\\PT1H.json',
  'wasbs://logs@shop.blob.core.windows.net/design=a',
  'insights-logs-apprequests/SUBSCRIPTIONS/RESOURCEGROUPS/PROVIDERS/COMPONENTS/SHOP/y=2024/m=03/PT1H.json',
  '/home/ann/downloads/production/westeurope/requests/resourceId=/SUBSCRIPTIONS',
  'token: it is empty.',
  '/wiki/Special:User@x',
])('%s holds none', (text) => expect(withoutSecrets(text)).toBe(text));

async function pageOf(content: string, filter = '') {
  const output = { kind: 'page', ranking: DEFAULT_RANKING } as const;
  return [...(await (await open(content)).produce({ filter }, output)).content].join('');
}

test.each([
  ['/a?SECRET', '/a?…'],
  ['/a;jsessionid=SECRET', '/a;jsessionid=…'],
  ['/img/w=SECRET/a.png', '/img/w=…/a.png'],
  ['/%28S%28SECRET%29%29/a', '/%28S%28…/a'],
  ['/a%3Fid%3DSECRET', '/a%3F…'],
  ['/(S(SECRET))/a.aspx', '/(S(…/a.aspx'],
])('the page shows %s as %s', async (path, shown) => {
  const page = await pageOf(iisLog([`10:00:00 ${path} 500 1`]));
  expect([page.includes(shown), page.includes('SECRET')]).toEqual([true, false]);
});

test("nor does the page hold a skipped line's value, the filter's query, or a query in a request's name", async () => {
  const skipped = await pageOf(iisLog(['10:00:00 /a 200 1', '10:00:00 /a SECRET 1']), '-url:*id=SECRET ms>=1');
  expect(skipped).toMatch(/id=… ms>=1[^]+A value is not a status/);
  const named = await pageOf(jsonLines(appRequest({ Url: '', Name: 'GET /find?q=a SECRET' })));
  expect(named).toContain('/find');
  expect(skipped + named).not.toContain('SECRET');
});

test("nor the end of a long path's query in a finding", async () => {
  const path = `/${'long'.repeat(15)}?${'secret'.repeat(20)}`;
  const rows = Array.from({ length: 3600 }, (_, n) => {
    const time = new Date(n * 2000).toISOString().slice(11, 19);
    return `${time} ${n > 1800 && n < 2100 && n % 2 ? `${path} 500` : '/a 200'} 1`;
  });
  const page = await pageOf(iisLog(rows));
  expect(page).toMatch(/requests for \/long/);
  expect(page).not.toContain('secret');
});
