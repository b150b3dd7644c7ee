// One log of each kind. `npm run bench:findings` measures the rates over many other seeds.
import { describe, expect, test } from 'vitest';
import { DEFAULT_RANKING } from '../../src/analysis/aggregates/ranking-options';
import { isIncident } from '../../src/common/findings';
import { ask, findingsOf, open } from '../harness/engine';
import { INCIDENTS, isFound, QUIET } from '../harness/scenarios/scenarios';

const SEED = 7;

const SAYS = {
  'a route times out': /most at a time-out of 30 s/,
  'sign-in fails for everyone': /across everything/,
  'an error page is served as 200': /status 200 with only about 420 bytes/,
  'a job stalls the site every half hour': /bursts, about every 30 min/,
  'one route drifts': /grew steadily/,
  'a run of reports starves the rest': /requests for \/v2\/statements .* of all request time/,
  'a scraper on many addresses': /a scraper/,
  'an app retries': /retries/,
  'one address guesses passwords': /password guessing/,
  'a redirect loop': /redirect loop/,
  'a video is hotlinked': /GB were sent/,
};

test.each(Object.keys(INCIDENTS))('%s: one finding for each cause, whose filter selects its requests', async (name) => {
  const { world, planted } = INCIDENTS[name](SEED);
  const engine = await open(world.log);
  const findings = (await findingsOf(engine)).filter(isIncident);
  const told = findings.map(({ summary }) => summary).join('\n');
  expect([findings.length, planted.every((each) => isFound(each, findings, planted.length))], told).toEqual([
    planted.length,
    true,
  ]);
  if (name in SAYS) expect(told).toMatch(SAYS[name]);
  for (const { filter, affected, kind } of findings) {
    const { entries } = await ask(engine, () => engine.summary({ filter }));
    expect(entries).toBeGreaterThanOrEqual(kind === 'drop' ? 1 : 0.9 * (affected?.requests ?? Infinity));
  }
});

test.each(Object.keys(QUIET))('%s: no incident', async (name) => {
  expect((await findingsOf(await open(QUIET[name](SEED).world.log))).filter(isIncident)).toEqual([]);
});

describe('a cause in a query', () => {
  const log = (rename = (text: string) => text) => rename(INCIDENTS['a small tenant fails'](SEED).world.log);

  test('is left out of the exported page, whatever its value holds', async () => {
    const engine = await open(log((text) => text.replaceAll('org=heron', 'org=a%20b%2FPRIVATE')));
    expect((await findingsOf(engine))[0].summary).toContain('query.org a b/PRIVATE');
    const page = [
      ...(await ask(engine, () => engine.produce({}, { kind: 'page', ranking: DEFAULT_RANKING }))).content,
    ].join('');
    expect(page).toContain('requests with query.org … failed');
    expect(page).not.toContain('PRIVATE');
  });

  test('is never a secret', async () => {
    const findings = await findingsOf(await open(log((text) => text.replaceAll('org=', 'token='))));
    expect(JSON.stringify(findings)).not.toContain('heron');
  });
});

test('the findings do not depend on how the log was cut or on the number of threads', async () => {
  const { log } = INCIDENTS['three routes share a slow database'](SEED).world;
  const cut = await open(log, { tuning: { threads: 2, pieceBytes: 50_000 } });
  expect(await findingsOf(cut)).toEqual(await findingsOf(await open(log)));
});
