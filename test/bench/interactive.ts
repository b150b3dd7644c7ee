// What the editor feels: answers from the engine's thread, and cancelling.
import { setTimeout as sleep } from 'node:timers/promises';
import { DEFAULT_RANKING } from '../../src/analysis/aggregates/ranking-options';
import { startEngine } from '../../src/engine/threads/start-engine';
import { SqlSession } from '../../src/sql/session';
import { DIST } from '../harness/engine';
import { duckdb, median, race, row, times } from './measure';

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
  await session.query('SELECT 1').next();
  for (const key of ['resource', 'cs_user_agent', "date_trunc('hour', timestamp)"]) {
    const query = () => session.query(`SELECT ${key}, count(*), avg(duration_ms) FROM requests GROUP BY 1`).next();
    const [first, again] = [await ms(query), await ms(query)];
    row(`A later group-by of \`${key}\``, { seconds: first / 1000 }, `${(again / 1000).toFixed(2)} s the second time`);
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

type Engine = ReturnType<typeof start>['remote'];

const filtered = (filter: string) => (engine: Engine) => engine.summary({ filter });
const ranked = (options: object) => (engine: Engine) => engine.ranking({}, { ...DEFAULT_RANKING, ...options });
const sorted = (by: string) => (engine: Engine) => engine.requests({}, { by, descending: true }, 0, 190, [by]);

/** In the order in which they are done, the first screen's first. */
const ACTIONS: Record<string, (engine: Engine) => Promise<unknown>> = {
  'Headline figures': (engine) => engine.summary({}),
  'Heat map': (engine) => engine.timeline({}, 'heat'),
  'Error groups': (engine) => engine.errorGroups({}, 0, 10),
  'Rank resources by mean': ranked({}),
  'Lines of mean and p95': (engine) => engine.timeline({}, 'lines'),
  'Distribution of durations': (engine) => engine.histogram({}),
  'Rank routes by p95': ranked({ by: 'route', metric: 'p95' }),
  'Break down by client': ranked({ by: 'client', metric: 'count', top: 100 }),
  'Break down by status': ranked({ by: 'status', metric: 'count', top: 100 }),
  'Filter `status:5xx url:/api/* ms>100`': filtered('status:5xx url:/api/* ms>100'),
  'Filter `-agent:*bot* time>=00:05`': filtered('-agent:*bot* time>=00:05'),
  'Filter `client:10.1*`': filtered('client:10.1*'),
  'Sort by `ms`': sorted('ms'),
  'Sort by `client`': sorted('client'),
  'List the fields': (engine) => engine.fieldList({}),
  'What is different about the slow tail': (engine) => engine.explain({}, 'slow'),
  'Compare two halves of the day': (engine) => engine.compare({ filter: 'time<12:00' }, { filter: 'time>=12:00' }),
};

/** Each round has a new thread, so that each action is done for the first time. */
export async function actions(path: string): Promise<void> {
  const request = { sources: [{ kind: 'path' as const, path }] };
  const taken: Record<string, number[]> = {};
  const time = async (name: string, work: () => Promise<unknown>) => (taken[name] ??= []).push(await ms(work));
  for (let round = 0; round < 5; round++) {
    (taken.DuckDB ??= []).push(1000 * race({ peer: duckdb('report', 'w3c', path) }, 1).peer.seconds);
    const thread = start();
    const engine = thread.remote;
    await time('Start the thread and index', () => engine.open(request));
    for (const [name, action] of Object.entries(ACTIONS)) await time(name, () => action(engine));
    const findings = time('Findings', () => engine.findings({}));
    await sleep(300);
    await time('Open line 3,900,000 meanwhile', () => engine.excerpt({ file: path, line: 3_900_000 }, 150));
    await findings;
    await thread.stop();

    const cancelled = start();
    cancelled.remote.open(request).catch(() => undefined);
    await sleep(250);
    await time('Cancel while indexing', () => cancelled.stop());
  }
  const peer = median(taken.DuckDB);
  console.log("\n| In the engine thread | Time | Of DuckDB's |\n|---|--:|--:|");
  for (const [name, all] of Object.entries(taken))
    console.log(`| ${name} | ${median(all).toFixed(0)} ms | ${((100 * median(all)) / peer).toFixed(1)}% |`);
}
