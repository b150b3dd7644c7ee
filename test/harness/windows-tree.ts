// The folders of an invented Windows machine with IIS.
import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf, IIS, SHORT_FIELDS } from './engine';

export const CONFIG = 'Windows/System32/inetsrv/config/applicationHost.config';
export const LOGS = 'inetpub/logs/LogFiles';

export const hostConfig = (host: string, rest = '') =>
  `\uFEFF<?xml version="1.0" encoding="UTF-8"?>\r\n<configuration><system.applicationHost>${host}</system.applicationHost>${rest}</configuration>`;

export const site = (id: number, name: string, inner = '', protocols = ['http']) =>
  `<site name="${name}" id="${id}"><bindings>${protocols.map((each) => `<binding protocol="${each}" />`).join('')}</bindings>${inner}</site>`;

export const hoursAgo = (hours: number) => new Date(Date.now() - hours * 3_600_000);

/** A number is a log whose one row is that many hours old, as is the file. A pair gives the row's age and the file's. */
export function windowsTree(files: Record<string, string | number | [number, number]>) {
  const logOf = (hours: number) => {
    const time = hoursAgo(hours).toISOString().slice(0, 19).replace('T', ' ');
    return `${IIS}\r\n#Fields: ${SHORT_FIELDS}\r\n${time} /a 500 1\r\n`;
  };
  const entries = Object.entries(files);
  const root = folderOf(
    Object.fromEntries(
      entries.map(([name, file]) => [name, typeof file === 'string' ? file : logOf([file].flat()[0])]),
    ),
  );
  for (const [name, file] of entries) {
    if (typeof file === 'string') continue;
    const written = hoursAgo(typeof file === 'number' ? file : file[1]);
    utimesSync(join(root, name), written, written);
  }
  return {
    root,
    env: { SystemDrive: root, SystemRoot: join(root, 'Windows'), USERPROFILE: join(root, 'Users', 'me') },
  };
}
