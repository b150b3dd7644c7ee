// The benchmark's requests as other producers write them.
import { Random } from '../harness/random';
import { bigLogRows, headerOf } from './big-log';

function* requests(rows: number) {
  for (const row of bigLogRows(rows)) {
    const [date, time, server, method, path, query, , , client, agent, referrer, status, , win32, sent, received, ms] =
      row.trimEnd().split(' ');
    yield { date, time, server, method, path, query, client, agent, referrer, status, win32, sent, received, ms };
  }
}

const hex = (random: Random, words: number) =>
  Array.from({ length: words }, () => random.whole(2 ** 28, 2 ** 32 - 1).toString(16)).join('');

export const WIDE_HEADER = headerOf(
  'date time s-sitename s-computername s-ip cs-method cs-uri-stem cs-uri-query s-port cs-username c-ip cs-version cs(User-Agent) cs(Cookie) cs(Referer) cs-host sc-status sc-substatus sc-win32-status sc-bytes cs-bytes time-taken',
);

/** Every standard field, with cookies of up to 1 kB, signed-in users, and one server that fails for 20 minutes. */
export function* wideRows(rows: number): Generator<string> {
  const random = new Random(2);
  const cookies = Array.from(
    { length: 5000 },
    () => `ARRAffinity=${hex(random, 8)};+.AspNetCore.Cookies=${hex(random, random.whole(4, 110))}`,
  );
  for (const { date, time, server, method, path, query, client, agent, referrer, ...result } of requests(rows)) {
    const visitor = Number(client.split('.').slice(2).join('')) % 5000;
    const isDown = server.endsWith('3') && time >= '04:10' && time < '04:30' && random.next() < 0.5;
    const status = isDown ? '503' : random.next() < 0.01 ? '401' : result.status;
    const user = visitor % 3 === 0 && status !== '401' ? `SHOP\\user${visitor}` : '-';
    const cookie = visitor % 7 === 0 ? '-' : cookies[visitor];
    const version = visitor % 4 === 0 ? 'HTTP/1.1' : 'HTTP/2';
    const host = path.startsWith('/api') ? 'api.shop.example' : 'shop.example';
    yield `${date} ${time} W3SVC1 WEB0${server.at(-1)} ${server} ${method} ${path} ${query} 443 ${user} ${client} ${version} ${agent} ${cookie} ${referrer} ${host} ${status} ${status === '401' ? 2 : 0} ${result.win32} ${result.sent} ${result.received} ${result.ms}\r\n`;
  }
}

/** Application Insights' continuous export. Members come and go, as they do there, and some texts have escapes. */
export function* telemetryRows(rows: number): Generator<string> {
  const random = new Random(3);
  for (const { date, time, server, method, path, query, client, agent, status, ms } of requests(rows)) {
    const request = {
      name: `${method} ${path}`,
      count: 1,
      responseCode: Number(status),
      success: status < '400',
      url: `https://shop.example${path}?${query}`,
      urlData: { base: path, host: 'shop.example' },
      durationMetric: { value: Number(ms) * 1e4 + random.whole(0, 9999), count: 1 },
    };
    const dimensions = [{ Tenant: `t${random.zipf(20)}` }, { Note: 'a "quoted" word' }].slice(0, random.whole(0, 2));
    const context = {
      data: { eventTime: `${date}T${time}.${random.whole(1e6, 9999999)}Z`, samplingRate: 100 },
      device: { type: 'PC', browser: agent, roleInstance: server },
      location: { clientip: client, country: 'France', ...(random.next() < 0.8 && { city: 'Orléans' }) },
      ...(random.next() < 0.3 && { user: { authId: `user${random.zipf(2000)}`, isAuthenticated: true } }),
      operation: { id: hex(random, 2) },
      custom: { dimensions },
    };
    yield `${JSON.stringify({ request: [request], context })}\n`;
  }
}

export const PORTAL_HEADER =
  '\uFEFF"timestamp [UTC]",id,source,name,url,success,resultCode,duration,performanceBucket,itemType,customDimensions,"operation_Name","client_IP","client_City","client_Browser","cloud_RoleName","cloud_RoleInstance",itemCount\r\n';

/** The table `requests` as the Azure portal exports it in English. One value in 500 spans two lines. */
export function* portalRows(rows: number): Generator<string> {
  const random = new Random(4);
  for (const { time, server, method, path, query, client, agent, status, ms } of requests(rows)) {
    const hour = Number(time.slice(0, 2));
    const moment = `3/4/2024, ${hour % 12 || 12}${time.slice(2)}.${random.whole(100, 999)} ${hour < 12 ? 'AM' : 'PM'}`;
    const dimensions = `{""_MS.ProcessedByMetricExtractors"":""(Name:'Requests', Ver:'1.1')"",${random.next() < 0.002 ? '\n' : ''}""Tenant"":""t${random.zipf(20)}""}`;
    const browser = /Chrome\/\d+/.exec(agent)?.[0].replace('/', ' ');
    yield `"${moment}",${hex(random, 2)},,"${method} ${path}","https://shop.example${path}?${query}",${status < '400' ? 'True' : 'False'},${status},"${ms}.${random.whole(1000, 9999)}","${Number(ms) < 250 ? '<250ms' : '250ms-500ms'}",request,"${dimensions}","${method} ${path}","${client}",Lyon,"${browser}",shop,"${server}",1\r\n`;
  }
}
