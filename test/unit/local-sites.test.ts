import { appendFileSync, chmodSync, cpSync, mkdtempSync, rmSync, statSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, relative, sep } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { isWindows, localSites } from '../../src/sources/iis/local-sites';
import { logFilesIn } from '../../src/sources/iis/log-files';
import { CONFIG, hostConfig, hoursAgo, LOGS, site, windowsTree } from '../harness/windows-tree';

/** Each site as its name, its folder, and its number of files or its problem. */
async function found({ root, env }: { root: string; env: NodeJS.ProcessEnv }) {
  const { sites, note } = await localSites(env);
  const rows = sites.map(({ name, folder, files, problem }) => [
    name,
    relative(root, folder).replaceAll(sep, '/'),
    problem ?? files.length,
  ]);
  return note ? [...rows, note] : rows;
}

test('sites are found by name, each in the directory that it or the defaults give', async () => {
  const tree = windowsTree({
    [CONFIG]: hostConfig(`<sites>
      ${site(1, 'Caf&#233; &amp; Shop', '<logFile period="Hourly" />')}
      <!-- ${site(9, 'Commented out')} -->
      ${site(2, '007', String.raw`<logFile directory="%LOGDISK%\own\" />`, ['https', 'ftp'])}
      ${site(3, 'Off', '<logFile enabled="false" />')}
      ${site(4, 'Traced', '<logFile logTargetW3C="ETW" />')}
      ${site(5, 'Uploads', String.raw`<ftpServer><logFile directory="%SystemDrive%\ftp" /></ftpServer>`, ['ftp'])}
      <siteDefaults><logFile directory="%systemdrive%\\weblogs" /></siteDefaults></sites>`),
    'weblogs/W3SVC1/u_ex24030410.log': 2,
    'weblogs/W3SVC1/u_ex24030411_x.log': 1,
    'weblogs/W3SVC1/u_ex24030410.errors.log': 1,
    'weblogs/W3SVC1/u_ex2402.zip': 1,
    'd/own/W3SVC2/u_extend1.log': 1,
    'ftp/FTPSVC5/u_ex240304.log': 1,
    [`${LOGS}/W3SVC7/u_ex2301.log`]: 9000,
    'Windows/System32/LogFiles/HTTPERR/httperr1.log': 1,
    'Users/me/Documents/IISExpress/Logs/WebSite1/ex240304.log': 1,
  });
  expect(await found({ ...tree, env: { ...tree.env, LogDisk: join(tree.root, 'd') } })).toEqual([
    ['Café & Shop', 'weblogs/W3SVC1', 2],
    ['007', 'd/own/W3SVC2', 1],
    ['Off', 'weblogs/W3SVC3', 'its logging is turned off.'],
    ['Traced', 'weblogs/W3SVC4', 'it logs to ETW only.'],
    ['007 (FTP)', `${LOGS}/FTPSVC2`, 'it has no logs yet.'],
    ['Uploads (FTP)', 'ftp/FTPSVC5', 1],
    ['W3SVC7', `${LOGS}/W3SVC7`, 1],
    ['HTTPERR', 'Windows/System32/LogFiles/HTTPERR', 1],
    ['WebSite1 (IIS Express)', 'Users/me/Documents/IISExpress/Logs/WebSite1', 1],
  ]);
});

test.each([
  ['CentralW3C', ['All web sites', 'central/W3SVC', 1]],
  ['CentralBinary', ['All web sites', `${LOGS}/W3SVC`, 'IIS writes a binary log (.ibl), which is not read.']],
])('with %s logging, the sites share one folder', async (mode, expected) => {
  const tree = windowsTree({
    [CONFIG]: hostConfig(
      `<log centralLogFileMode="${mode}"><centralW3CLogFile directory="%SystemDrive%\\central" /></log><sites>${site(1, 'Shop')}</sites>`,
      '<system.ftpServer><log centralLogFileMode="Central" /></system.ftpServer>',
    ),
    'central/W3SVC/u_ex240304.log': 1,
    [`${LOGS}/FTPSVC/u_ex240304.log`]: 1,
  });
  expect(await found(tree)).toEqual([expected, ['All FTP sites', `${LOGS}/FTPSVC`, 1]]);
});

test("a web farm's shared configuration is followed", async () => {
  const tree = windowsTree({
    [CONFIG]: hostConfig(`<sites>${site(1, 'Local')}</sites>`),
    [CONFIG.replace('applicationHost', 'redirection')]:
      '<configuration><configurationRedirection enabled="true" path="%SystemDrive%\\farm" /></configuration>',
    'farm/applicationHost.config': hostConfig(`<sites>${site(1, 'Shared')}</sites>`),
    [`${LOGS}/W3SVC1/u_ex240304.log`]: 1,
  });
  expect(await found(tree)).toEqual([['Shared', `${LOGS}/W3SVC1`, 1]]);
});

test.skipIf(process.platform === 'win32')('without rights, sites go by number, and say what was denied', async () => {
  const tree = windowsTree({
    [CONFIG]: hostConfig(`<sites>${site(2, 'Shop')}</sites>`),
    [`${LOGS}/W3SVC2/u_ex240304.log`]: 1,
    [`${LOGS}/W3SVC10/u_ex240304.log`]: 1,
  });
  // Nothing is denied to root, and another user may not be able to reach the checkout.
  const root = mkdtempSync(join(tmpdir(), 'iislog sites '));
  cpSync(tree.root, root, { recursive: true });
  chmodSync(root, 0o755);
  onTestFinished(() => rmSync(root, { recursive: true }));
  const denying = async (...paths: string[]) => {
    const user = process.geteuid?.() ?? 0;
    for (const path of paths) chmodSync(join(root, path), 0);
    process.seteuid?.(user || 65534);
    try {
      return await found({ root, env: { SystemDrive: root, SystemRoot: join(root, 'Windows') } });
    } finally {
      process.seteuid?.(user);
      for (const path of paths) chmodSync(join(root, path), 0o755);
    }
  };
  const denied = 'permission was denied. Run VS Code as administrator, or have read access granted.';
  const note = expect.stringContaining('only administrators may read it');
  expect(await denying(CONFIG, `${LOGS}/W3SVC10`)).toEqual([
    ['W3SVC2', `${LOGS}/W3SVC2`, 1],
    ['W3SVC10', `${LOGS}/W3SVC10`, denied],
    note,
  ]);
  expect(await denying(CONFIG, LOGS)).toEqual([['IIS', LOGS, denied], note]);
});

test('a file that is held open counts as written when its last row was', async () => {
  const { root } = windowsTree({ 'u_ex2401.log': 1500, 'u_ex2402.log': 500, 'u_ex2403.log': [1, 501] });
  const open = join(root, 'u_ex2403.log');
  const { mtime } = statSync(open);
  appendFileSync(open, Buffer.alloc(64 << 10));
  utimesSync(open, mtime, mtime);
  const recent = (await logFilesIn(root)).filter(({ written }) => written > hoursAgo(2).getTime());
  expect(recent.map(({ path }) => basename(path))).toEqual(['u_ex2403.log']);
});

test('a machine without IIS has no sites, and only Windows has its variables', async () => {
  const tree = windowsTree({});
  expect(await found(tree)).toEqual([]);
  expect([tree.env, { SYSTEMROOT: 'C:\\Windows' }, { HOME: '/home/me' }].map(isWindows)).toEqual([true, true, false]);
});
