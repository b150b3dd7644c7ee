// The benchmark's inputs, each made once and kept.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bigLogRows, writeLog } from './big-log';
import { input } from './measure';
import { PORTAL_HEADER, portalRows, telemetryRows, WIDE_HEADER, wideRows } from './other-logs';

export const ROWS = 4_000_000;

const log = (name: string, rows: number, lines: (rows: number) => Iterator<string>, header?: string) => () =>
  input(name, (path) => writeLog(path, lines(rows), rows, header));

export const oneGigabyte = log('1gb.log', ROWS, bigLogRows);
export const tenGigabytes = log('10gb.log', 10 * ROWS, bigLogRows);
export const uniqueUrls = log('unique-urls.log', ROWS, (rows) => bigLogRows(rows, 5));
export const wide = log('wide.log', 1_350_000, wideRows, WIDE_HEADER);
export const telemetry = log('insights.blob', 731_000, telemetryRows, '');
export const portal = log('portal.csv', 1_491_000, portalRows, PORTAL_HEADER);

const folder = (name: string, count: number, finish?: (path: string) => void) => () =>
  input(name, (path) => {
    const lines = bigLogRows(ROWS);
    mkdirSync(`${path}.part`, { recursive: true });
    for (let n = 1000; n < 1000 + count; n++) {
      const file = join(`${path}.part`, `${n}.log`);
      writeLog(file, lines, ROWS / count);
      finish?.(file);
    }
    renameSync(`${path}.part`, path);
  });

export const manyFiles = folder('1000-files', 1000);
export const gzipped = folder('32-gzipped', 32, (path) => {
  writeFileSync(`${path}.gz`, gzipSync(readFileSync(path)));
  rmSync(path);
});
