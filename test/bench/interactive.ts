// What the editor feels: answers from the engine's thread, stalls of the thread that owns it, and cancelling.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { DEFAULT_RANKING } from '../../src/analysis/aggregates/ranking-options';
import { startEngine } from '../../src/engine/threads/start-engine';
import { SqlSession } from '../../src/sql/session';
import { DIST } from '../harness/engine';
import { median, row, times } from './measure';

const start = () => startEngine(DIST, { progress: () => undefined, loadStarted: () => undefined }, () => undefined);

async function ms(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export async function laterQueries(path: string): Promise<void> {
  const thread = start();
  await thread.remote.open({ sources: [{ kind: 'path', path }] });
  const session = new SqlSession(DIST, thread.remote, {});
  await session.schema();
  for (const key of ['resource', 'cs_user_agent', "date_trunc('hour', timestamp)"]) {
    const taken = await ms(() =>
      session.query(`SELECT ${key}, count(*), avg(duration_ms) FROM requests GROUP BY 1`).next(),
    );
    console.log(`| A later group-by of \`${key}\` | ${(taken / 1000).toFixed(2)} s | | |`);
  }
  await Promise.all([session.close(), thread.stop()]);
}

/** Each round has a new thread, so that nothing is loaded or compiled yet. */
export async function firstFilters(path: string): Promise<void> {
  const filters = ['referrer:*/api/*', 'query:*77*'];
  const rounds: number[][] = [];
  for (let round = 0; round < 7; round++) {
    const thread = start();
    const taken = [await ms(() => thread.remote.open({ sources: [{ kind: 'path', path }] }))];
    for (const filter of filters) taken.push(await ms(() => thread.remote.check({ filter })));
    rounds.push(taken);
    await thread.stop();
  }
  const [opening, ...firsts] = rounds[0].map((_, at) => median(rounds.map((taken) => taken[at])) / 1000);
  row('Start the thread and index', { seconds: opening });
  firsts.forEach((seconds, at) =>
    row(`First filter \`${filters[at]}\``, { seconds }, `${times(seconds, opening)} that`),
  );
}

/** The table of requests: each sort once, then the median of pages from all over the sorted list. */
export async function requestTable(paths: string[]): Promise<void> {
  const columns = ['time', 'status', 'ms', 'resource', 'client', 'query'];
  const results: Record<string, number[]> = {};
  for (const path of paths) {
    const thread = start();
    await thread.remote.open({ sources: [{ kind: 'path', path }] });
    const { total } = await thread.remote.requests({}, 'log', 0, 1);
    for (const by of [undefined, 'ms', 'resource', 'client']) {
      const page = (offset: number) =>
        ms(() => thread.remote.requests({}, by ? { by, descending: true } : 'log', offset, 190, columns));
      const first = await page(0);
      if (by) (results[`Sort by \`${by}\``] ??= []).push(first);
      const pages = [];
      for (let n = 1; n < 50; n++) pages.push(await page(Math.floor((total * n) / 50)));
      if (!by || by === 'ms') (results[`190 rows, ${by ? 'sorted' : 'in log order'}`] ??= []).push(median(pages));
    }
    await thread.stop();
  }
  console.log('\n| The table of requests | 4 million rows | 40 million rows | Ratio |\n|---|--:|--:|--:|');
  for (const [name, [few, many]] of Object.entries(results))
    console.log(`| ${name} | ${few.toFixed(1)} ms | ${many.toFixed(1)} ms | ${times(many, few)} |`);
}

export async function interactive(path: string): Promise<void> {
  const request = { sources: [{ kind: 'path' as const, path }] };
  const stalls = monitorEventLoopDelay({ resolution: 1 });
  stalls.enable();
  const thread = start();
  const engine = thread.remote;
  console.log('\n| In the engine thread | First time | Median of 5 more |\n|---|--:|--:|');
  console.log(`| Start the thread and index | ${(await ms(() => engine.open(request))).toFixed(0)} ms | |`);
  // Each round's filter is spelt anew, so that no remembered selection answers it.
  const filtered = (filter: string) => (round: number) =>
    engine.summary({ filter: `${filter} -win32:${round + 9000}` });
  const ranked = (options: object) => () => engine.ranking({}, { ...DEFAULT_RANKING, ...options });
  const cases: Record<string, (round: number) => Promise<unknown>> = {
    'Headline figures': () => engine.summary({}),
    'Heat map': () => engine.timeline({}, 'heat'),
    'Rank resources by mean': ranked({}),
    'Rank routes by p95': ranked({ by: 'route', metric: 'p95' }),
    'Break down by client': ranked({ by: 'client', metric: 'count', top: 100 }),
    'Break down by status': ranked({ by: 'status', metric: 'count', top: 100 }),
    'Error groups': () => engine.errorGroups({}, 0, 10),
    'List the fields': () => engine.fieldList({}),
    'Filter `status:5xx url:/api/* ms>100`': filtered('status:5xx url:/api/* ms>100'),
    'Filter `-agent:*bot* time>=00:05` (nearly all rows)': filtered('-agent:*bot* time>=00:05'),
    'Filter `client:10.1*`': filtered('client:10.1*'),
    'What is different about the slow tail': () => engine.explain({}, 'slow'),
    Findings: (round) => engine.findings({ filter: round ? `-win32:${round + 9000}` : '' }),
    'Excerpt at line 3,900,000': () => engine.excerpt({ file: path, line: 3_900_000 }, 150),
  };
  for (const [name, work] of Object.entries(cases)) {
    const taken = [];
    for (let round = 0; round < 6; round++) taken.push(await ms(() => work(round)));
    console.log(`| ${name} | ${taken[0].toFixed(0)} ms | ${median(taken.slice(1)).toFixed(0)} ms |`);
  }
  await thread.stop();

  const cancelled = start();
  cancelled.remote.open(request).catch(() => undefined);
  await sleep(250);
  console.log(`| Cancel while indexing | ${(await ms(() => cancelled.stop())).toFixed(0)} ms | |`);
  console.log(`| Longest stall of the calling thread | ${(stalls.max / 1e6).toFixed(0)} ms | |`);
}
