// Finds the log folders of this machine's IIS, HTTP.sys and IIS Express, from Windows's environment variables.
import { readdir, readFile } from 'node:fs/promises';
import { join, normalize, sep } from 'node:path';
import { textOf } from '../archives/containers';
import { causeOf, errorCode } from '../system-errors';
import { configuredLogs, DEFAULT_DIRECTORY, sharedConfigFolder, type ConfiguredLog } from './host-config';
import { logFilesIn, type LogFile } from './log-files';

export interface LocalSite {
  name: string;
  kind: 'web' | 'ftp' | 'httperr' | 'express';
  folder: string;
  /** Oldest first. */
  files: LogFile[];
  /** Why it has no files, worded to follow its name. */
  problem?: string;
}

export interface LocalSites {
  sites: LocalSite[];
  /** Why IIS's sites go by their numbers, if they do. */
  note?: string;
}

/** Before its folder is read. `problem` is for the case that it has no files. */
type Candidate = Omit<LocalSite, 'files'>;
type Expand = (path: string) => string;

const CONFIG_FOLDER = String.raw`%SystemRoot%\System32\inetsrv\config`;
const HTTPERR_FOLDER = String.raw`%SystemRoot%\System32\LogFiles\HTTPERR`;
/** Each solution has a configuration of its own, so only the defaults are known. OneDrive may hold Documents. */
const EXPRESS_DIRECTORIES = [
  String.raw`%USERPROFILE%\Documents\IISExpress\Logs`,
  String.raw`%OneDrive%\Documents\IISExpress\Logs`,
  String.raw`%AppData%\Microsoft\IISExpressLogs`,
];
const SITE_FOLDER = /^(W3|FTP)SVC\d*$/i;

const isMissing = (error: unknown): boolean => ['ENOENT', 'ENOTDIR'].includes(errorCode(error));
const isDenied = (error: unknown): boolean => ['EACCES', 'EPERM'].includes(errorCode(error));

const problemOf = (error: unknown): string =>
  isDenied(error) ? `${causeOf(error)} Run VS Code as administrator, or have read access granted.` : causeOf(error);

/** As on Windows, a variable's name ignores letter case, and one that is not set stays as it is. */
function expanderOf(env: NodeJS.ProcessEnv): Expand {
  const values = new Map(Object.entries(env).map(([name, value]) => [name.toLowerCase(), value]));
  const valueOf = (whole: string, name: string): string => values.get(name.toLowerCase()) ?? whole;
  return (path) => normalize(path.replace(/%([^%]+)%/g, valueOf).replaceAll('\\', sep));
}

export const isWindows = (env: NodeJS.ProcessEnv): boolean => !expanderOf(env)(CONFIG_FOLDER).startsWith('%');

async function readConfig(expand: Expand): Promise<{ logs: ConfiguredLog[]; note?: string }> {
  const read = async (folder: string, name: string): Promise<string> =>
    textOf(await readFile(join(expand(folder), name)));
  const shared = await read(CONFIG_FOLDER, 'redirection.config')
    .then(sharedConfigFolder)
    .catch(() => undefined);
  try {
    return { logs: configuredLogs(await read(shared ?? CONFIG_FOLDER, 'applicationHost.config')) };
  } catch (error) {
    // IIS is not installed.
    if (isMissing(error) && !shared) return { logs: [] };
    const cause = isDenied(error) && !shared ? 'only administrators may read it.' : causeOf(error);
    return { logs: [], note: `Names are missing. applicationHost.config: ${cause}` };
  }
}

/** A directory that cannot be listed is its own candidate, so that the user sees why. */
async function foldersIn(
  directory: string,
  whole: Pick<Candidate, 'name' | 'kind'>,
  describe: (name: string) => Pick<Candidate, 'name' | 'kind'> | undefined,
): Promise<Candidate[]> {
  try {
    const names = (await readdir(directory, { withFileTypes: true })).filter((each) => !each.isFile());
    return names
      .map(({ name }) => name)
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .flatMap((name) => {
        const site = describe(name);
        return site ? [{ ...site, folder: join(directory, name) }] : [];
      });
  } catch (error) {
    return isMissing(error) ? [] : [{ ...whole, folder: directory }];
  }
}

function numberedSite(folder: string): Pick<Candidate, 'name' | 'kind'> | undefined {
  const service = SITE_FOLDER.exec(folder)?.[1].toUpperCase();
  return service ? { name: folder, kind: service === 'FTP' ? 'ftp' : 'web' } : undefined;
}

/** Nothing for a folder that nobody configured and that holds no logs. */
async function withFiles({ problem, ...site }: Candidate): Promise<LocalSite[]> {
  try {
    const files = await logFilesIn(site.folder);
    if (files.length > 0) return [{ ...site, files }];
  } catch (error) {
    if (!isMissing(error)) return [{ ...site, files: [], problem: problemOf(error) }];
  }
  return problem ? [{ ...site, files: [], problem }] : [];
}

export async function localSites(env: NodeJS.ProcessEnv): Promise<LocalSites> {
  const expand = expanderOf(env);
  const { logs, note } = await readConfig(expand);
  const configured = logs.map(({ name, isFtp, directory, folder, whyNone = 'it has no logs yet.' }): Candidate => ({
    name,
    kind: isFtp ? 'ftp' : 'web',
    folder: join(expand(directory), folder),
    problem: whyNone,
  }));
  // All there is without the configuration. With it, these are the logs of sites that were removed or moved.
  const numbered = await foldersIn(expand(DEFAULT_DIRECTORY), { name: 'IIS', kind: 'web' }, numberedSite);
  const known = new Set(configured.map(({ folder }) => folder.toLowerCase()));
  const express = await Promise.all(
    EXPRESS_DIRECTORIES.map((directory) =>
      foldersIn(expand(directory), { name: 'IIS Express', kind: 'express' }, (name) => ({
        name: `${name} (IIS Express)`,
        kind: 'express',
      })),
    ),
  );
  const candidates: Candidate[] = [
    ...configured,
    ...numbered.filter(({ folder }) => !known.has(folder.toLowerCase())),
    { name: 'HTTPERR', kind: 'httperr', folder: expand(HTTPERR_FOLDER) },
    ...express.flat(),
  ];
  const sites: LocalSite[] = [];
  // One at a time, since a server may have hundreds of sites with years of files each.
  for (const candidate of candidates) sites.push(...(await withFiles(candidate)));
  return { sites, note };
}
