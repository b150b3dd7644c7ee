// A label needs evidence: "handshake", "outage" and "normal".
import { describe, expect, test } from 'vitest';
import { cli } from '../harness/cli';
import { SIGN_INS, signInLog } from '../harness/sign-ins';
import { iisLog, open } from '../harness/engine';
import { isMiddle, logOf, repeat, telemetryOf } from '../harness/traffic';

describe('handshakes', () => {
  test.each(Object.entries(SIGN_INS))('%s', async (_, rows) => {
    const { items } = (await open(signInLog(rows))).requests({}, 'log', 0, 99);
    expect(items.map(({ falseAlarm }) => falseAlarm === 'handshake')).toEqual(rows.map((row) => row.endsWith('*')));
  });

  test("NTLM's code is evidence enough in a log without users", async () => {
    const rows = ['401 2 5', '401 1 2148074254', '200 0 0'].map((codes) => `10:00:00 /a ${codes}`);
    const engine = await open(iisLog(rows, 'date time cs-uri-stem sc-status sc-substatus sc-win32-status'));
    expect(engine.summary({}).handshakes).toBe(2);
  });

  test("telemetry's 401s are none, whoever is let in at the same masked address", async () => {
    const refused = { ResultCode: '401', Success: false };
    const values = (minute: number, n: number) =>
      isMiddle(minute) && n % 2 ? refused : { UserAuthenticatedId: 'A\\b' };
    const engine = await open(
      telemetryOf((minute) => repeat(20, (n) => ({ ClientIP: '0.0.0.0', ...values(minute, n) }))),
    );
    expect(engine.summary({}).handshakes).toBe(0);
    expect(engine.findings({})).toMatchObject([{ kind: 'errors', description: expect.stringMatching(/^300 .* 401/) }]);
  });
});

test('behind a proxy, 401s that set in are an outage though others are let in, and steady handshakes are none', async () => {
  const found = async (isRefused: (minute: number) => boolean) => {
    const rows = (minute: number) =>
      repeat(15, (n) => [...(isRefused(minute) ? ['/a - 401 2 5'] : []), `/a CORP\\u${n} 200 0 0`]).flat();
    const engine = await open(logOf(rows, 'cs-uri-stem cs-username sc-status sc-substatus sc-win32-status'));
    return engine.findings({}).map(({ description }) => description);
  };
  expect([await found(isMiddle), await found(() => true)]).toEqual([[expect.stringMatching(/^450 .* 401.2/)], []]);
});

test('a route that shows only in a burst was not missing for the rest of the log, and one that stops is', async () => {
  const drops = async (isAsked: (minute: number) => boolean) => {
    const engine = await open(
      logOf((minute) => repeat(isAsked(minute) ? 60 : 30, (n) => `/${n < 30 ? 'a' : 'b'} 200 5`)),
    );
    return engine.findings({}).flatMap(({ kind, from }) => (kind === 'drop' ? from : []));
  };
  expect([await drops(isMiddle), await drops((minute) => minute < 300)]).toEqual([[], ['2024-03-04T05:00:00Z']]);
});

describe('a filter makes no outage', () => {
  const rows = (minute: number) =>
    repeat(30, (n) => (isMiddle(minute) ? `/a web${n % 2} 500 9000` : `/a web${n % 2} 200 5`));
  const log = () => open(logOf(rows, 'cs-uri-stem s-ip sc-status time-taken'));

  test.each(['-time:01:00..02:00', 'time:00:00..01:00,02:00..06:00', 'status:200', '-is:error', 'ms<1s server:web1'])(
    '%s',
    async (filter) => {
      expect((await log()).findings({ filter }).map(({ kind }) => kind)).not.toContain('drop');
    },
  );

  test('nor hides a rise in what it selects', async () => {
    const engine = await open(
      logOf((minute) => repeat(40, (n) => `/a ${n < (isMiddle(minute) ? 30 : 1) ? 500 : 200} 5`)),
    );
    expect(engine.findings({ filter: 'status:5xx' })[0].description).toMatch(/^Matching traffic rose to 900 /);
  });

  test('and hides none, nor says of a part that the site was down', async () => {
    const engine = await open(
      logOf((minute) => repeat(isMiddle(minute) ? 0 : 30, (n) => `/${n % 2 ? 'a' : 'b'} 200 5`)),
    );
    expect(engine.findings({})[0].description).toContain('the site was down');
    for (const filter of ['url:/a', '-time:01:00..02:00'])
      expect(engine.findings({ filter })).toMatchObject([
        {
          from: '2024-03-04T03:00:00Z',
          description: expect.stringMatching(/^No matching requests .* min after\.$/),
        },
      ]);
  });
});

describe('what cannot be judged is not called normal', () => {
  const steady = (row: string, fields?: string) => logOf(() => [row], fields);

  test.each([
    ['#Fields: cs-uri-stem sc-status\n/a 200\n', 'No period could be judged: the entries have no time.'],
    [iisLog([]), 'No period could be judged: there are no entries.'],
    [iisLog(['10:00:00 /a 200 1', '11:00:00 /a 200 1']), 'No period could be judged: there are too few entries.'],
    [iisLog(repeat(99, () => '10:00:00 /a 200 1')), 'No period could be judged: the entries cover too short a time.'],
    [steady('/a 200 1'), 'No period stands out from the rest.'],
    [steady('/a 503 1'), 'No period stands out from the rest. The server failed 100% of the requests.'],
    [steady('/a 200 -'), 'No period stands out from the rest. Latency was not judged: no entry has a duration.'],
    [steady('/a - 1'), 'No period stands out from the rest. Errors were not judged: no entry has a status.'],
  ])('%#', async (content, text) => expect((await open(content)).verdict({}).text).toBe(text));

  test('by a comparison', async () => {
    const remarks = async (row: string) =>
      (await open(steady(row))).compare({ filter: 'time<03:00' }, { filter: 'time>=03:00' }).remarks.join(' ');
    expect(await remarks('/a 200 -')).toMatch(/^None changed.* Latency was not judged/);
    expect(await remarks('/a - -')).toMatch(/^Errors were not judged.* Latency was not judged/);
  });

  test('by any command', () => {
    const run = (...args: string[]) => cli([...args, '-'], { input: iisLog(['10:00:00 /a 200 1']) });
    for (const said of [run('findings').stdout, run('findings', '--json').stderr, run('analyze', '--html', '-').stdout])
      expect(said).toContain('too few entries');
    expect(run('compare', '--before', 'ms<1', '--after', 'ms>=1').stdout).not.toContain('chance');
  });
});
