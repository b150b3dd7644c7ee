// The real engine, in this thread, with the built scanner and parsing threads.
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { DEFAULT_RANKING } from '../../src/analysis/aggregates/ranking-options';
import type { OpenRequest } from '../../src/engine/indexing/open-request';
import { createEngine, type LocalEngine } from '../../src/engine/engine';
import { whenLoaded } from '../../src/engine/when-loaded';
import { Cache } from '../../src/sources/cache';

export const ROOT = resolve(__dirname, '../..');
export const DIST = join(ROOT, 'dist');
export const FIXTURES = join(ROOT, 'test', 'fixtures');
export const EXPORTS = join(FIXTURES, 'exports');
/** One for each run of the tests, whose workers inherit it, and removed after it. */
export const SCRATCH = (process.env.IISLOG_SCRATCH ??= join(ROOT, '.cache', 'scratch', String(process.pid)));

// The product's records of its outputs stay in the clone.
process.env.IISLOG_CACHE_DIR ??= join(SCRATCH, 'user-cache');

export type Content = string | Uint8Array;

/** A new folder that holds the given files. */
export function folderOf(files: Record<string, Content> = {}): string {
  mkdirSync(SCRATCH, { recursive: true });
  const folder = mkdtempSync(join(SCRATCH, 't-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const newHost = () => ({
  assets: DIST,
  cache: new Cache(join(folderOf(), 'cache')),
  onProgress: () => undefined,
});

export const newEngine = () => createEngine(newHost());

export async function openPaths(paths: string[], request: Partial<OpenRequest> = {}) {
  const engine = newEngine();
  await engine.open({
    sources: paths.map((path) => ({ kind: 'path', path })),
    nameBase: dirname(paths[0]),
    ...request,
  });
  return engine;
}

export function open(content: Content, request: Partial<OpenRequest> = {}, name = 'a.log') {
  return openPaths([join(folderOf({ [name]: content }), name)], request);
}

/** Asks with the columns that the question needs. */
export const ask = <Answer>(engine: LocalEngine, question: (engine: LocalEngine) => Answer) =>
  whenLoaded(
    (fields) => engine.loadColumns(fields),
    () => question(engine),
  );

export const findingsOf = (engine: LocalEngine, filter = '') => ask(engine, () => engine.findings({ filter }));

/** How many requests have each value of a field. */
export async function countsBy(engine: LocalEngine, by: string, filter = '') {
  const { groups } = await ask(engine, () =>
    engine.ranking({ filter }, { by, metric: 'count', top: 1e6, minCount: 1 }),
  );
  return Object.fromEntries(groups.map(({ value, count }) => [value ?? '-', count]));
}

export const reportOf = (engine: ReturnType<typeof newEngine>, filter = '') =>
  engine.report({ filter }, { ...DEFAULT_RANKING, top: 1000 });

export const analyze = async (...args: Parameters<typeof open>) => reportOf(await open(...args));

export async function savedErrors(engine: ReturnType<typeof newEngine>, filter = ''): Promise<Buffer> {
  const { content } = await engine.produce({ filter }, { kind: 'lines', onlyErrors: true });
  return Buffer.concat([...content].map((chunk) => Buffer.from(chunk)));
}

export * from './logs';
