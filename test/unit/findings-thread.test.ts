// Findings in a thread of their own, over the engine's table.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startEngine } from '../../src/engine/threads/start-engine';
import { writeLog } from '../bench/big-log';
import { WIDE_HEADER, wideRows } from '../bench/other-logs';
import { DIST, findingsOf, folderOf, iisLog, openPaths, ROOT } from '../harness/engine';

const SAMPLE = join(ROOT, 'media', 'sample.log');

async function opened(path: string) {
  const loads: true[] = [];
  const owner = { progress: () => undefined, loadStarted: () => void loads.push(true) };
  const thread = startEngine(DIST, owner, () => expect.unreachable());
  onTestFinished(() => thread.stop());
  await thread.remote.open({ sources: [{ kind: 'path', path }], tuning: { threads: 2 } });
  return { engine: thread.remote, loads };
}

const inThisThread = async (path: string, filter = '') =>
  findingsOf(await openPaths([path], { nameBase: undefined }), filter);

test.each(['', 'time>=12:00 -referrer:*bing*'])('they are those of the engine itself, under "%s"', async (filter) => {
  const found = await (await opened(SAMPLE)).engine.findings({ filter });
  expect(found.length).toBeGreaterThan(0);
  expect(found).toEqual(await inThisThread(SAMPLE, filter));
});

test.each([
  ['cs-version', 'protocol', 0],
  ['custom', 'custom', 1],
])('the column of %s is there for them, as %s, after %i more passes', async (name, field, passes) => {
  const path = join(folderOf(), 'wide.log');
  const rows = Array.from(wideRows(12_000), (row, n) => {
    const time = new Date(n * 1000).toISOString().slice(11, 19);
    const fails = n > 6000 && n < 7000 && row.includes(' HTTP/1.1 ');
    return row.replace(/\d\d:\d\d:\d\d/, time).replace(/ 200 0 0 /, fails ? ' 500 0 0 ' : '$&');
  });
  writeLog(path, rows.values(), rows.length, WIDE_HEADER.replace('cs-version', name));
  const { engine, loads } = await opened(path);
  const found = await engine.findings({});
  expect([loads.length, found[0].causes[0]]).toMatchObject([passes, { field, value: 'HTTP/1.1' }]);
  expect(found).toEqual(await inThisThread(path));
});

test('a later question does not wait for them', async () => {
  const { engine } = await opened(SAMPLE);
  const answered: string[] = [];
  await Promise.all([
    engine.findings({}).then(() => answered.push('findings')),
    engine.request({ file: SAMPLE, line: 8573 }).then(() => answered.push('request')),
  ]);
  expect(answered).toEqual(['request', 'findings']);
});

test('a newer filter cancels an older one, and the same filter shares its search', async () => {
  const { engine } = await opened(SAMPLE);
  const filters = ['status:500', 'url:/api/*', 'url:/api/*'];
  const [older, newer, same] = await Promise.allSettled(filters.map((filter) => engine.findings({ filter })));
  expect(older).toMatchObject({ status: 'rejected', reason: { message: expect.stringContaining('newer filter') } });
  expect([newer, same]).toEqual(Array(2).fill({ status: 'fulfilled', value: await inThisThread(SAMPLE, filters[1]) }));
});

test('a log that is replaced meanwhile gives the findings of the new one', async () => {
  const path = join(folderOf({ 'a.log': readFileSync(SAMPLE) }), 'a.log');
  const { engine } = await opened(path);
  writeFileSync(path, iisLog(['10:00:00 /a 200 1']));
  const [found] = await Promise.all([engine.findings({}), engine.refresh(false)]);
  expect(found).toEqual([]);
});
