// The benchmark's log: 17 fields, 5,000 URLs and 50,000 clients with a long tail, and a unique query in every row.
import { closeSync, openSync, renameSync, writeSync } from 'node:fs';
import { Random } from '../harness/random';

const FIELDS =
  'date time s-ip cs-method cs-uri-stem cs-uri-query s-port cs-username c-ip cs(User-Agent) cs(Referer) sc-status sc-substatus sc-win32-status sc-bytes cs-bytes time-taken';
export const headerOf = (fields: string) =>
  `#Software: Microsoft Internet Information Services 10.0\r\n#Version: 1.0\r\n#Date: 2024-03-04 00:00:00\r\n#Fields: ${fields}\r\n`;
const ROWS_PER_DAY = 4_000_000;

export function* bigLogRows(rows: number, uniqueEvery = 0): Generator<string> {
  const random = new Random(1);
  const areas = ['api/v2', 'shop', 'content/img', 'account', 'blog', 'search', 'static/js'];
  const urls = Array.from(
    { length: 5000 },
    (_, n) => `/${areas[n % areas.length]}/${random.whole(1e3, 1e9).toString(36)}-${n.toString(36)}`,
  );
  const medians = urls.map(() => 10 * Math.exp(random.between(0, 4)));
  const clients = Array.from({ length: 50_000 }, (_, n) => `10.${random.whole(0, 255)}.${n >> 8}.${n & 255}`);
  const systems = [
    'Windows+NT+10.0;+Win64;+x64',
    'Macintosh;+Intel+Mac+OS+X',
    'Linux;+Android+14',
    'X11;+Linux+x86_64',
  ];
  const agents = Array.from(
    { length: 400 },
    (_, n) =>
      `Mozilla/5.0+(${systems[n % 4]})+AppleWebKit/537.36+(KHTML,+like+Gecko)+Chrome/${100 + (n >> 4)}.0.${n}.0+Safari/537`,
  );
  let [second, time] = [-1, ''];
  for (let row = 0; row < rows; row++) {
    const now = Math.floor((row * 86400) / ROWS_PER_DAY);
    if (now !== second)
      time = new Date(Date.UTC(2024, 2, 4, 0, 0, (second = now))).toISOString().slice(0, 19).replace('T', ' ');
    const [url, client, luck] = [random.zipf(5000), random.zipf(50_000), random.next()];
    const path = uniqueEvery && row % uniqueEvery === 0 ? `/orders/${(1e9 + row).toString()}/items` : urls[url];
    const outcome = luck < 0.004 ? '500 0 0' : luck < 0.024 ? '404 0 2' : luck < 0.15 ? '304 0 0' : '200 0 0';
    const query = `id=${row}&s=${random.whole(1e9, 4e9).toString(16)}`;
    const ms = Math.round(medians[url] * Math.exp(0.8 * random.normal()));
    yield `${time} 10.0.0.${1 + (row & 3)} ${luck > 0.9 ? 'POST' : 'GET'} ${path} ${query} 443 - ${clients[client]} ${agents[client % 400]} https://shop.example${urls[random.zipf(5000)]} ${outcome} ${random.whole(200, 90_000)} ${random.whole(300, 1500)} ${ms}\r\n`;
  }
}

/** Writes the next `count` lines under a header. */
export function writeLog(path: string, lines: Iterator<string>, count: number, header = headerOf(FIELDS)): void {
  const file = openSync(`${path}.part`, 'w');
  let text = header;
  for (let n = 0; n < count; n++) {
    text += lines.next().value;
    if (text.length < 1 << 18) continue;
    writeSync(file, text);
    text = '';
  }
  writeSync(file, text);
  closeSync(file);
  renameSync(`${path}.part`, path);
}
