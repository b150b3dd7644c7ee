// From the command to the dashboard, in real VS Code in a browser, which shares the machine's cores with the engine.
import assert from 'node:assert/strict';
import { linkSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { packExtension } from '../../scripts/vsix';
import { startEditor } from '../harness/editor';
import { folderOf, iisLog, SCRATCH } from '../harness/engine';
import { Workbench } from '../harness/workbench';
import { ROWS } from './logs';
import { duckdb, median, race, row, times } from './measure';

/** Seconds until the figures, the chart, the errors and the slowest are shown, and until the findings are too. */
async function timeDashboard(code: Workbench, name: string, entries: number): Promise<number[]> {
  await code.analyzeFromExplorer(name);
  const started = performance.now();
  const taken = [];
  for (const sections of [['timeline', 'errors', 'slowest'], ['findings']]) {
    // Playwright's own waiting backs off to half a second.
    const shown = code.dashboard.locator(sections.map((id) => `#${id}[aria-busy=false]`).join());
    while ((await shown.count().catch(() => 0)) < sections.length) await code.page.waitForTimeout(50);
    taken.push((performance.now() - started) / 1000);
  }
  assert.equal(await code.figure('entries'), entries.toLocaleString('en'));
  await code.closeAll();
  return taken;
}

export async function firstScreen(log: string): Promise<void> {
  const folder = folderOf({ 'small.log': iisLog(['10:00:00 /a 500 1']) });
  linkSync(log, join(folder, 'large.log'));
  const { editor, stop } = await startEditor(await packExtension(folderOf()));
  const code = await Workbench.open(editor, folder);
  const rounds: number[][] = [];
  try {
    await timeDashboard(code, 'small.log', 1);
    for (let round = 0; round < 3; round++) {
      const { peer } = race({ peer: duckdb('report', 'w3c', log) }, 1);
      const [small] = await timeDashboard(code, 'small.log', 1);
      rounds.push([peer.seconds, small, ...(await timeDashboard(code, 'large.log', ROWS))]);
    }
  } finally {
    await code.close();
    await stop();
    rmSync(SCRATCH, { recursive: true });
  }
  const [peer, small, screen, findings] = rounds[0].map((_, at) => median(rounds.map((taken) => taken[at])));
  row('DuckDB, the 1 GB log', { seconds: peer });
  row('The first screen of a log of one row', { seconds: small });
  row('The first screen of the 1 GB log', { seconds: screen }, `${times(peer, screen)} as fast`);
  row('Its findings too', { seconds: findings }, `${times(peer, findings)} as fast`);
}
