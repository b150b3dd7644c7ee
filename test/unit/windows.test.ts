// What differs on Windows, as far as it can be shown anywhere.
import { closeSync, futimesSync, openSync, writeSync } from 'node:fs';
import { join, win32 } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { commonFolder, isPattern, splitPattern } from '../../src/sources/paths';
import { causeOf } from '../../src/sources/system-errors';
import { cliJson } from '../harness/cli';
import { folderOf, iisLog, openPaths, reportOf } from '../harness/engine';

const LOG = iisLog(['10:00:00 /a 200 1']);

test.each([
  ['D:\\inetpub\\logs\\W3SVC*\\u_ex*.log', 'D:\\inetpub\\logs', 'W3SVC*/u_ex*.log'],
  ['D:/logs/*.log', 'D:/logs', '*.log'],
  ['D:\\*.log', 'D:\\', '*.log'],
  ['\\\\web01\\logs$\\*.log', '\\\\web01\\logs$\\', '*.log'],
  ['\\\\?\\C:\\logs\\**\\a.log', '\\\\?\\C:\\logs', '**/a.log'],
  ['C:\\Program Files (x86)\\logs\\a (2)*', 'C:\\Program Files (x86)\\logs', 'a \\(2\\)*'],
])('the pattern %s starts in %s', (pattern, folder, glob) => {
  expect(splitPattern(pattern, () => false, win32)).toEqual({ folder, glob });
});

test('a long path is no pattern', () => {
  expect(isPattern('\\\\?\\C:\\logs\\a.log', win32)).toBe(false);
});

test('a pattern may start in a folder with spaces and brackets in its name, from another folder', () => {
  const folder = join(folderOf({ 'old [2024] (x86)/a.log': LOG, 'old [2024] (x86)/!b.log': LOG }), 'old [2024] (x86)');
  const files = (glob: string) => cliJson(['analyze', join(folder, glob)], { cwd: folderOf() }).files;
  expect(files('*.log')).toEqual([join(folder, '!b.log'), join(folder, 'a.log')]);
  expect(files('!*')).toEqual([join(folder, '!b.log')]);
});

test.each([
  [['c:\\logs\\W3SVC1\\a.log', 'c:\\logs\\W3SVC12\\a.log'], 'c:\\logs'],
  [['c:\\a.log', 'c:\\logs\\a.log'], 'c:\\'],
  [['c:\\logs\\a.log', 'd:\\logs\\a.log'], undefined],
  [['\\\\web01\\logs\\a.log', '\\\\web01\\logs\\old\\a.log'], '\\\\web01\\logs\\'],
  [['\\\\web01\\logs\\a.log', '\\\\web02\\logs\\a.log'], undefined],
])('the folder that holds %j is %s', (paths, folder) => {
  expect(commonFolder(paths, win32)).toBe(folder);
});

test('a share that the editor has not allowed names the setting', () => {
  const error = Object.assign(new Error('UNC host access is not allowed'), { code: 'ERR_UNC_HOST_NOT_ALLOWED' });
  expect(causeOf(error)).toContain('security.allowedUNCHosts');
});

test.each([true, false])(
  'a row in the padding of a file that is held open is found, though size and time stand still (following: %s)',
  async (follow) => {
    const path = join(folderOf({ 'a.log': LOG.padEnd(65536, '\0') }), 'a.log');
    const held = openSync(path, 'r+');
    onTestFinished(() => closeSync(held));
    futimesSync(held, 1e9, 1e9);
    const engine = await openPaths([path], { follow });
    expect(await engine.refresh(follow)).toBeNull();
    writeSync(held, '2024-03-04 10:00:01 /b 500 2\r\n', LOG.length);
    futimesSync(held, 1e9, 1e9);
    await engine.refresh(follow);
    expect(reportOf(engine)).toMatchObject({ entries: 2, errors: 1, skipped: 0 });
  },
);

test.each(['utf16le', 'utf8'] as const)('a notebook that was saved as %s with a mark runs', (encoding) => {
  const notebook = Buffer.from("\uFEFF-- source: a.log\r\nSELECT 'é' AS e, line FROM requests\r\n", encoding);
  const cwd = folderOf({ 'a.log': LOG, 'a.iislog.sql': notebook });
  expect(cliJson(['sql', 'a.iislog.sql'], { cwd })).toEqual([{ e: 'é', line: 3 }]);
});
