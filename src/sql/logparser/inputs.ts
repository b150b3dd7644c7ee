// Finds the logs that FROM names. Log Parser runs on Windows, so a path may hold backslashes.
import { existsSync, statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { formatCount } from '../../common/wording';
import { isBlobUrl } from '../../sources/blobs/address';
import { Listing } from '../../sources/listing';
import { extractsAmong } from '../../sources/own-outputs';
import { causeOf } from '../../sources/system-errors';
import { matches, WILDCARD } from './wildcards';
import { siteFiles } from './sites';
import { fail, withSubqueries, type Entity, type Query } from './syntax/tree';

export interface InputOptions {
  /** What '[LOGFILEPATH]' stands for. */
  sources: string[];
  /** Where a relative path starts. */
  folder: string;
  /** Whether `sources` also take the place of FROM, in a query without '[LOGFILEPATH]'. */
  replacesFrom?: boolean;
  /** How many levels of subfolders a pattern reaches. */
  recurse?: number;
  /** Files that were last written before this are left out. */
  since?: Date;
}

export interface Inputs {
  /** For the engine to open. */
  sources: string[];
  /** The files of each query, where a subquery reads others than the query around it. */
  paths: Map<Query, Set<string>>;
  notes: string[];
}

const OTHER_INPUTS: [RegExp, string][] = [
  [/^(\\\\[^\\]+\\)?(system|application|security)$|\.evtx?$/i, 'the event log'],
  [/^(\\\\[^\\]+)?\\?(HKLM|HKCU|HKCR|HKCC|HKU)(\\|$)/i, 'the registry'],
  [/^(IIS|LDAP|WinNT):\/\//i, 'a directory service'],
  [/\.(etl|cap)$/i, 'a trace or a capture'],
  [/\.ibl$/i, "IIS's binary log"],
];

export const isChosenLogs = ({ text }: Entity): boolean => /^\[LOGFILEPATH\]$/i.test(text);

/** The items of FROM that are read as they are written. A subquery's other logs always are. */
export function ownEntities(query: Query, replacesFrom = false): Entity[] {
  const all = withSubqueries(query).flatMap(({ from }) => from);
  if (!replacesFrom || all.some(isChosenLogs)) return all.filter((entity) => !isChosenLogs(entity));
  return all.filter(({ text }) => !query.from.some((outer) => outer.text.toLowerCase() === text.toLowerCase()));
}

export const nativePath = (path: string): string => path.replaceAll('\\', sep);

const STDIN = '-';
/** Far longer than any real one, and it is tried on every name in a folder. */
const MAX_PATTERN = 1000;

const adviceFor = ({ sources }: InputOptions): string =>
  sources.length > 0 ? " To read the logs that are already chosen, write FROM '[LOGFILEPATH]'." : '';

async function pathsOf(entity: Entity, options: InputOptions, notes: string[]): Promise<string[]> {
  const [{ text, at, site }, { folder, recurse = 0 }] = [entity, options];
  if (/^STDIN$/i.test(text)) return [STDIN];
  if (isBlobUrl(text)) return [text];
  const path = resolve(folder, nativePath(text.trim()));
  if (site || (/^HTTPERR$/i.test(text) && !existsSync(path))) return siteFiles(entity, notes);
  const other = OTHER_INPUTS.find(([sign]) => sign.test(text))?.[1];
  if (other) fail(at, `This names ${other}, which is not supported: only web logs are read.`);
  const exists = existsSync(path);
  if (exists && (recurse === 0 || !statSync(path).isFile())) return [path];
  if (text.length > MAX_PATTERN) fail(at, `This path is longer than ${formatCount(MAX_PATTERN)} characters.`);
  const { found, unread } = await matches(path, recurse);
  if (found.length === 0 && unread.length > 0) fail(at, unread[0]);
  notes.push(...unread.map((problem) => `Left out ${problem}`));
  if (found.length > 0 || WILDCARD.test(text)) return found;
  try {
    statSync(path);
    return [path];
  } catch (error) {
    return fail(at, `${path}: ${causeOf(error)}${adviceFor(options)}`);
  }
}

async function sourcesOf({ from }: Query, own: Entity[], options: InputOptions, notes: string[]): Promise<string[]> {
  const { sources, since } = options;
  const lists: string[][] = [];
  for (const entity of from) {
    if (isChosenLogs(entity) && sources.length === 0) fail(entity.at, 'Name the logs that [LOGFILEPATH] stands for.');
    lists.push(own.includes(entity) ? await pathsOf(entity, options, notes) : sources);
  }
  const isRecent = (path: string): boolean =>
    !since || (statSync(path, { throwIfNoEntry: false })?.mtime ?? since) >= since;
  const all = lists.flat().filter(isRecent);
  const wanted = resolve(options.folder, nativePath(from[0].text));
  if (all.length === 0)
    fail(
      from[0].at,
      lists.flat().length > 0 ? 'No file is recent enough.' : `No file matches ${wanted}.${adviceFor(options)}`,
    );
  notes.push(...from.flatMap(({ text }, index) => (lists[index].length > 0 ? [] : `No file matches ${text}.`)));
  return all;
}

async function filesIn(sources: string[], { from }: Query): Promise<Set<string>> {
  const listing = new Listing();
  for (const source of sources) {
    if (source === STDIN || isBlobUrl(source))
      fail(from[0].at, 'A query and its subquery can read different logs only from files.');
    await listing.add(source);
  }
  const paths = listing.files.map(({ path }) => path);
  const extracts = extractsAmong(paths);
  return new Set(paths.filter((path) => !extracts.has(path)));
}

export async function findInputs(query: Query, options: InputOptions): Promise<Inputs> {
  const notes: string[] = [];
  const named = new Map<Query, string[]>();
  const own = ownEntities(query, options.replacesFrom);
  for (const each of withSubqueries(query)) named.set(each, await sourcesOf(each, own, options, notes));
  const paths: Inputs['paths'] = new Map();
  if (new Set(Array.from(named.values(), String)).size > 1)
    for (const [each, sources] of named) paths.set(each, await filesIn(sources, each));
  return { sources: [...new Set([...named.values()].flat())], paths, notes: [...new Set(notes)] };
}
