// cases.json has queries over site.log. Their rows were worked out from Log Parser's help by a separate interpreter.
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { logParserOn, SITE_LOG } from '../../harness/logparser';
import cases from './cases.json';

let log: Awaited<ReturnType<typeof logParserOn>>;
beforeAll(async () => void (log = await logParserOn(SITE_LOG)));
afterAll(() => log.close());
afterEach(() => void vi.unstubAllEnvs());

const near = (value: unknown) => (typeof value === 'number' && value % 1 !== 0 ? expect.closeTo(value, 5) : value);

test.each(cases)('$name', async ({ query, rows, zone = 'UTC' }) => {
  vi.stubEnv('TZ', zone);
  expect(await log.rows(query)).toEqual(rows.map((row) => row.map(near)));
});
